import type { Command } from "commander";
import { display } from "../exhibits/display.js";
import { inspectPanel } from "../exhibits/tables/inspection.js";
import { describePanel } from "../exhibits/tables/summaries.js";
import { type ReadFlags, readData, withReadFlags } from "./reading.js";

export function addInspectCommand(program: Command): void {
  withReadFlags(program.command("inspect"))
    .description("show what is read from files, and what is assumed")
    .argument("<files...>", "text files, workbooks, or R, Stata or Parquet data, or folders of them")
    .option("--json", "print dates, columns, notes and warnings as JSON")
    .action(async (files: string[], flags: ReadFlags & { json?: boolean }) => {
      const panel = await readData(files, flags, flags.json ? console.error : console.log);
      if (!flags.json) return display(describePanel(panel), inspectPanel(panel));
      const columns = Object.fromEntries(panel.names.map((name) => [name, panel.column(name)]));
      const { dates, notes, warnings } = panel;
      console.log(JSON.stringify({ dates, columns, notes, ...(warnings.length > 0 && { warnings }) }));
    });
}
