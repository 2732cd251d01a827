import { isUtf8 } from "node:buffer";
import { InputError } from "../../runtime/errors.js";
import { joinPanels } from "../join.js";
import { type Panel, withHistory } from "../panel.js";
import { type FileTable, withFirmNames } from "./file-names.js";
import { type DataFile, findFiles } from "./files.js";
import { readSheets } from "./formats.js";
import { checkShape, LIMITS } from "./limits.js";
import {
  type Conventions,
  checkOffered,
  checkTableOptions,
  type ReadOptions,
  type Request,
  withFallback,
} from "./options.js";
import type { Reading } from "./readings.js";
import { NoTable, type Sheet } from "./sheet.js";
import { chooseSheets } from "./sheets.js";
import { readParts, readTable } from "./table.js";

export type { ReadOptions };

export interface Read {
  readonly panel: Panel;
  readonly readings: readonly Reading[];
}

export async function sheetsOf(source: DataFile, request: Request, { encoding }: Conventions): Promise<Sheet[]> {
  const isOpen = request.encoding === undefined && encoding !== undefined && !isUtf8(await source.bytes());
  return readSheets(source, isOpen ? { ...request, encoding } : request);
}

function inherited({ top }: Sheet, { dateColumn, nameColumn, where = {}, timeZone, dateOrigin }: Conventions): Request {
  const ifHeading = (heading?: string): string | undefined =>
    heading !== undefined && top.slice(0, 20).some(({ cells }) => cells.includes(heading)) ? heading : undefined;
  const filters = Object.entries(where).filter(([heading]) => ifHeading(heading));
  return {
    dateColumn: ifHeading(dateColumn),
    nameColumn: ifHeading(nameColumn),
    where: filters.length > 0 ? Object.fromEntries(filters) : undefined,
    timeZone,
    dateOrigin,
  };
}

/** One table, or one for each sheet of a workbook that has a firm on each. */
export function tablesOf(source: DataFile, all: readonly Sheet[], request: Request, known: Conventions): FileTable[] {
  const { sheets, warnings } = chooseSheets(all, request.role);
  const read = (sheet: Sheet, own: Request): ReturnType<typeof readTable> =>
    withFallback({ ...inherited(sheet, known), ...own }, known, (settled) => readTable(sheet, settled));
  const bySheet = sheets.length > 1;
  const tables = bySheet
    ? readParts(sheets, request, (sheet, own) =>
        read({ ...sheet, file: `${sheet.file}#${sheet.name}`, notes: [] }, own),
      )
    : [read(sheets[0], request)];
  return tables.map((table, i) => ({
    ...table,
    panel: warnings.length > 0 ? withHistory(table.panel, { warnings }) : table.panel,
    isOneFirm: table.isOneFirm || (bySheet && table.panel.names.length === 1),
    source: bySheet ? { ...source, sheet: sheets[i].name } : source,
    sheet: all.length > 1 || source.sheet !== undefined || request.sheet !== undefined ? sheets[i].name : undefined,
    otherSheets: bySheet ? [] : all.flatMap((sheet) => (sheet === sheets[i] ? [] : (sheet.name ?? []))),
  }));
}

function joined(panels: readonly Panel[]): Panel {
  if (panels.length === 1) return panels[0];
  const [dates, names] = (["dates", "names"] as const).map((part) => {
    const all = new Set<string>();
    for (const panel of panels) for (const item of panel[part]) all.add(item);
    return all.size;
  });
  checkShape("The files together", dates, names);
  return joinPanels(panels);
}

export function combine(tables: readonly FileTable[], request: Request): Read {
  checkOffered(
    request.columns,
    tables.flatMap(({ offered }) => offered),
  );
  const named = withFirmNames(tables, request);
  return {
    panel: joined(named.map(({ panel }) => panel)),
    readings: named.map(({ source, sheet, otherSheets, panel, fields = [], titles, mended }) => ({
      file: source.file,
      sheet,
      otherSheets,
      names: panel.names,
      dates: panel.dates,
      fields,
      titles,
      remarks: [...mended, ...panel.warnings],
    })),
  };
}

/** As `readPanel`, for any role, and with an account of what each file gave. */
export async function readFiles(paths: readonly string[], request: Request, known: Conventions = {}): Promise<Read> {
  const { files, notes } = await findFiles(paths, { encoding: request.encoding ?? known.encoding });
  const tables: FileTable[] = [];
  const strays: string[] = [];
  let [cells, longest] = [0, 1];
  for (const source of files) {
    try {
      for (const table of tablesOf(source, await sheetsOf(source, request, known), request, known)) {
        tables.push(table);
        cells += table.panel.dates.length * table.panel.names.length;
        longest = Math.max(longest, table.panel.dates.length);
      }
    } catch (error) {
      // A folder may also hold a list of firms, or a note.
      if (!(error instanceof NoTable && source.found)) throw error;
      strays.push(error.message);
    }
    if (cells > LIMITS.cells) checkShape("The files together", longest, Math.ceil(cells / longest));
  }
  if (tables.length === 0) throw new InputError(strays[0]);
  const { panel, readings } = combine(tables, request);
  const warnings = strays.map((message) => `Passed over a file. ${message}`);
  return { panel: notes.length + warnings.length > 0 ? withHistory(panel, { notes, warnings }) : panel, readings };
}

export function checkReadOptions(options: ReadOptions): void {
  checkTableOptions("readPanel", options, ["sheet", "encoding"]);
}

/**
 * Reads dated series into a panel, from text files such as CSV, from Excel workbooks, or from R, Stata or Parquet
 * files. The table may be wide or long, and several files are joined by date. A path may also be a folder, a zip
 * archive, an http or https address, or one sheet, written as `book.xlsx#Sheet`.
 *
 * What was assumed or mended is in the panel's `notes`, and what may be wrong is in its `warnings`.
 *
 * @example
 * await savePanel(toyBanks().prices, "toy-prices.csv"); // This writes a file to read.
 * const prices = await readPanel("toy-prices.csv", { columns: ["A", "C"] });
 * console.log(prices.names, prices.dates.length); // → A, C, 501
 */
export async function readPanel(paths: string | readonly string[], options: ReadOptions = {}): Promise<Panel> {
  checkReadOptions(options);
  const list = [paths].flat();
  if (list.length === 0 || list.some((path) => typeof path !== "string")) {
    throw new InputError("readPanel takes the path of a file or a folder, an address, or a list of one or more paths.");
  }
  return (await readFiles(list, options)).panel;
}
