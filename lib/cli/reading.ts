/** The flags of every command that reads the user's files. */
import { type Command, Option } from "commander";
import type { Panel } from "../panel/panel.js";
import { DATE_ORDERS } from "../panel/read/options.js";
import { type ReadOptions, readPanel } from "../panel/read/read-panel.js";

export interface ReadFlags extends Omit<ReadOptions, "columns" | "sheet"> {
  readonly column?: readonly string[];
  readonly sheet?: string;
}

export function withReadFlags(command: Command): Command {
  return command
    .option("--column <heading>", "read only this column (repeatable)", (name: string, earlier: string[] = []) => [
      ...earlier,
      name,
    ])
    .option("--sheet <name>", "the sheet of a workbook, by name or number")
    .option("--date-column <heading>", "the column of dates")
    .option("--name-column <heading>", "the column of firms, in a table with a row for each firm and date")
    .addOption(new Option("--date-order <order>", "the order of day, month and year").choices(DATE_ORDERS))
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .option("--encoding <name>", "the encoding of a text file that is not Unicode");
}

export function readFiles(
  paths: readonly string[],
  { column, sheet, dateColumn, nameColumn, dateOrder, decimal, encoding }: ReadFlags,
): Promise<Panel> {
  return readPanel(paths, { columns: column, sheet, dateColumn, nameColumn, dateOrder, decimal, encoding });
}
