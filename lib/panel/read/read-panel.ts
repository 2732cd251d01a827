import { basename, dirname, parse, resolve } from "node:path";
import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import { joinPanels } from "../join.js";
import { buildPanel, type Column, type Panel } from "../panel.js";
import { readColumns } from "./columns.js";
import { DATE_ORDERS, type DateOrder, readDates } from "./date-cells.js";
import { findTable } from "./layout.js";
import type { DecimalMark } from "./number-cells.js";
import { type Row, readSheet, type SheetOptions } from "./sheet.js";

export interface ReadOptions extends SheetOptions {
  /** The headings to read. By default every column of numbers, or the closing price of a price history. */
  readonly columns?: readonly string[];
  /** The heading of the dates, where a file has several such columns. */
  readonly dateColumn?: string;
  /** Needed only where the dates leave it open, as 01/02/2024 does. */
  readonly dateOrder?: DateOrder;
  /** Needed only where the numbers leave it open, as 1,234 does. */
  readonly decimal?: DecimalMark;
}

/** Headings and file names that say what a series is, but not whose. */
const GENERIC = /^(values?|obs_value|close|adj(usted)?[ ._]?close|last|px_last|prices?|(mid )?spread|returns?|data)$/i;

interface FileTable {
  readonly path: string;
  readonly header: readonly string[];
  readonly dates: readonly string[];
  readonly columns: readonly Column[];
  readonly notes: readonly string[];
  readonly source: { readonly name: string; readonly sha256: string; readonly kind: "real" };
  readonly priceHistory: boolean;
}

/** The rows to keep, oldest first. A row that repeats another exactly is dropped. */
function chronology(
  file: string,
  rows: readonly Row[],
  dates: readonly string[],
  columns: readonly Column[],
): { order: number[]; notes: string[] } {
  const firstOf = new Map<string, number>();
  dates.forEach((date, t) => {
    const first = firstOf.get(date) ?? t;
    firstOf.set(date, first);
    const clash = columns.find(([, values]) => !Object.is(values[first], values[t]));
    if (!clash) return;
    throw new InputError(
      `${file}, line ${rows[t].line}: ${date} repeats line ${rows[first].line} with another value of "${clash[0]}" (${clash[1][t]} against ${clash[1][first]}). Keep one row for each date, with one column for each series.`,
    );
  });
  const order = [...firstOf.values()].sort((a, b) => (dates[a] < dates[b] ? -1 : 1));
  const notes = order.some((t, i) => t < order[i - 1]) ? ["rows sorted, oldest first."] : [];
  if (order.length < dates.length)
    notes.push(`dropped ${counted(dates.length - order.length, "exact repeat")} of a row.`);
  return { order, notes };
}

async function readTable(path: string, file: string, options: ReadOptions): Promise<FileTable> {
  const sheet = await readSheet(path, file, options);
  const table = findTable(sheet, options.dateColumn);
  const dated = readDates(file, table.rows, table.dateColumn, options.dateOrder);
  const read = readColumns(sheet, table, options.columns, options.decimal);
  const sorted = chronology(file, table.rows, dated.dates, read.columns);
  return {
    path,
    header: table.header,
    dates: sorted.order.map((t) => dated.dates[t]),
    columns: read.columns.map(([name, values]) => [name, Float64Array.from(sorted.order, (t) => values[t])]),
    notes: [sheet, table, dated, read, sorted].flatMap(({ notes }) => notes.map((note) => `${file}: ${note}`)),
    source: { name: file, sha256: sheet.sha256, kind: "real" },
    priceHistory: read.priceHistory,
  };
}

/** A lone series whose heading does not tell it from the others takes the name of its file, or of the file's folder. */
function toPanel({ path, dates, columns, notes, source, priceHistory }: FileTable, amongOthers: boolean): Panel {
  const [heading, values] = columns[0];
  if (!priceHistory && !(amongOthers && columns.length === 1 && GENERIC.test(heading))) {
    return buildPanel(dates, columns, { notes, sources: [source] });
  }
  const stem = parse(path).name;
  const name =
    amongOthers && (GENERIC.test(stem) || source.name !== basename(path)) ? basename(dirname(resolve(path))) : stem;
  return buildPanel(dates, [[name, values]], {
    notes: [...notes, `${source.name}: "${heading}" is named "${name}".`],
    sources: [source],
  });
}

/** Reads one or more CSV, TSV, xlsx or R data files with a row for each date, and joins them by date. */
export async function readPanel(paths: string | readonly string[], options: ReadOptions = {}): Promise<Panel> {
  checkOptions("readPanel", options, ["columns", "dateColumn", "dateOrder", "decimal", "sheet", "encoding"]);
  if (options.dateOrder !== undefined) checkChoice("dateOrder", options.dateOrder, DATE_ORDERS);
  if (options.decimal !== undefined) checkChoice("decimal", options.decimal, [".", ","]);
  if (options.columns !== undefined && !(Array.isArray(options.columns) && options.columns.length > 0)) {
    throw new InputError("columns must be a list of one or more headings.");
  }
  const list = [paths].flat();
  if (list.length === 0 || list.some((path) => typeof path !== "string")) {
    throw new InputError("readPanel takes the path of a file, or a list of one or more paths.");
  }

  const tables: FileTable[] = [];
  for (const path of list) {
    const shared = list.some((other) => other !== path && basename(other) === basename(path));
    tables.push(
      await readTable(path, `${shared ? `${basename(dirname(resolve(path)))}/` : ""}${basename(path)}`, options),
    );
  }
  const found = tables.flatMap(({ columns }) => columns.map(([name]) => name));
  const absent = options.columns?.find((name) => !found.includes(name));
  if (absent !== undefined) {
    throw new InputError(
      `No file has a column "${absent}". ${suggestName(
        absent,
        tables.flatMap(({ header }) => header),
      )}`,
    );
  }
  return joinPanels(tables.map((table) => toPanel(table, tables.length > 1)));
}
