import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

export type DecimalMark = "." | ",";

export interface SheetOptions {
  /** A workbook's sheet or a table in an R file, by name or by number from 1. By default the first, unless only another has dates. */
  readonly sheet?: string | number;
  /** The encoding of a text file that is neither UTF-8 nor UTF-16, such as "shift_jis". */
  readonly encoding?: string;
}

export interface TableOptions {
  /**
   * The headings to read. By default every column of numbers, or the closing price of a price history.
   * Where a file has several values for each firm, these may name the value, the firms, or both.
   */
  readonly columns?: readonly string[];
  /** The heading of the dates, where a file has several such columns. */
  readonly dateColumn?: string;
  /** In a table with a row for each firm and date, the heading of the firms' names. It is usually found. */
  readonly nameColumn?: string;
  /** Needed only where the dates leave it open, as 01/02/2024 does. */
  readonly dateOrder?: DateOrder;
  /** Needed only where the numbers leave it open, as 1,234 does. */
  readonly decimal?: DecimalMark;
}

export interface ReadOptions extends SheetOptions, TableOptions {}

export function checkTableOptions(caller: string, options: TableOptions, more: readonly string[] = []): void {
  checkOptions(caller, options, ["columns", "dateColumn", "nameColumn", "dateOrder", "decimal", ...more]);
  if (options.dateOrder !== undefined) checkChoice("dateOrder", options.dateOrder, DATE_ORDERS);
  if (options.decimal !== undefined) checkChoice("decimal", options.decimal, [".", ","]);
  if (options.columns !== undefined && !(Array.isArray(options.columns) && options.columns.length > 0)) {
    throw new InputError("columns must be a list of one or more headings.");
  }
}

export function checkOffered(columns: readonly string[] | undefined, offered: readonly string[]): void {
  const absent = columns?.find((name) => !offered.includes(name));
  if (absent !== undefined) throw new InputError(`No file has a column "${absent}". ${suggestName(absent, offered)}`);
}
