import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { type Panel, withHistory } from "../panel.js";
import { combine, type FileTable } from "./combine.js";
import { DATE_ORDERS } from "./date-cells.js";
import { findFiles } from "./files.js";
import { checkShape, LIMITS } from "./limits.js";
import { NoTable, readSheets, type SheetOptions } from "./sheet.js";
import { mainSheet, readTable, type TableOptions } from "./table.js";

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

/**
 * Reads CSV, TSV, xlsx or R data files, wide or long, and joins them by date. A path may also be a folder,
 * a zip archive, or one sheet as `book.xlsx#Sheet`. What was assumed is in the panel's `notes`.
 */
export async function readPanel(paths: string | readonly string[], options: ReadOptions = {}): Promise<Panel> {
  checkTableOptions("readPanel", options, ["sheet", "encoding"]);
  const list = [paths].flat();
  if (list.length === 0 || list.some((path) => typeof path !== "string")) {
    throw new InputError("readPanel takes the path of a file or a folder, or a list of one or more paths.");
  }

  const { files, notes } = await findFiles(list);
  const tables: FileTable[] = [];
  const strays: string[] = [];
  let [cells, longest] = [0, 1];
  for (const source of files) {
    try {
      const table = readTable(mainSheet(await readSheets(source, options)), options);
      tables.push({ ...table, source });
      cells += table.panel.dates.length * table.panel.names.length;
      longest = Math.max(longest, table.panel.dates.length);
    } catch (error) {
      // A folder may also hold a list of firms, or a note.
      if (!(error instanceof NoTable && source.found)) throw error;
      strays.push(error.message);
    }
    if (cells > LIMITS.cells) checkShape("The files together", longest, Math.ceil(cells / longest));
  }
  if (tables.length === 0) throw new InputError(strays[0]);
  checkOffered(
    options.columns,
    tables.flatMap(({ offered }) => offered),
  );
  const panel = combine(tables, options.columns);
  const warnings = strays.map((message) => `Passed over a file. ${message}`);
  return notes.length + warnings.length > 0 ? withHistory(panel, { notes, warnings }) : panel;
}
