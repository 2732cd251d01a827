/** To and from danfojs, which is never imported here: any object with a frame's shape will do. */
import { InputError } from "../../runtime/errors.js";
import { buildPanel, checkPanel, columnsOf, type Panel } from "../panel.js";
import { checkOffered, checkTableOptions, type TableOptions } from "./options.js";
import { type Cell, type Row, sha256Of, sheetOf } from "./sheet.js";
import { readTable } from "./table.js";

/** What is used of a danfojs `DataFrame`. */
export interface DataFrameLike {
  /** The headings of the columns. */
  readonly columns: readonly string[];
  /** The labels of the frame's rows, which may be its dates. */
  readonly index: readonly (string | number)[];
  /** The cells, as one list for each of the frame's rows. */
  readonly values: readonly unknown[];
}

export function isDataFrame(value: unknown): value is DataFrameLike {
  const frame: Partial<DataFrameLike> = Object(value);
  return Array.isArray(frame.columns) && Array.isArray(frame.index) && Array.isArray(frame.values);
}

export type DataFrameClass<Frame> = new (rows: (string | number)[][], options: { columns: string[] }) => Frame;

/** A notebook's Date may be another realm's, so `instanceof` would miss it. */
export const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === "[object Date]";

/** A Date at midnight UTC is of that day, and any other is of its day on this computer. */
export function dayOf(date: Date): string {
  const offset = date.getTime() % 86_400_000 === 0 ? 0 : date.getTimezoneOffset();
  return new Date(date.getTime() - 60_000 * offset).toISOString().slice(0, 10);
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  if (!isDate(value)) return String(value ?? "").trim();
  return Number.isNaN(value.getTime()) ? "" : dayOf(value);
}

export interface DataFrameOptions extends TableOptions {
  /**
   * The panel that the frame was made from, whose sources, notes and warnings then carry over. Without it the result
   * has only its own.
   */
  readonly basis?: Panel;
}

/**
 * Makes a panel from a data frame of danfojs, or from any object with a frame's `columns`, `index` and `values`. The
 * frame may be wide or long, its dates may be a column or the index, and it is read by the rules of `readPanel`.
 *
 * @example
 * const frame = { columns: ["A", "B"], index: ["2024-01-02", "2024-01-03"], values: [[100, 50], [102, 49]] };
 * const prices = fromDataFrame(frame);
 * console.log(prices.dates, prices.column("A")); // → 2024-01-02, 2024-01-03, 100, 102
 */
export function fromDataFrame(frame: DataFrameLike, { basis, ...options }: DataFrameOptions = {}): Panel {
  if (basis !== undefined) checkPanel("The option basis", basis);
  checkTableOptions("fromDataFrame", options);
  if (!isDataFrame(frame) || !frame.values.every(Array.isArray))
    throw new InputError("fromDataFrame takes a danfojs DataFrame. If it comes from readCSV, put await before that.");
  const { columns, index, values } = frame;
  if (values.length === 0) throw new InputError("The data frame is empty.");
  // An index of numbers only counts the rows.
  const isLabelled = index.some((label) => typeof label !== "number");
  const header = [...(isLabelled ? [""] : []), ...columns].map(cellOf);
  const body = (values as readonly unknown[][]).map((row, t) =>
    [...(isLabelled ? [index[t]] : []), ...row].map(cellOf),
  );
  const rows: Row[] = [header, ...body].map((cells, line) => ({ line, cells }));
  const sha256 = sha256Of(rows.map(({ cells }) => sha256Of(JSON.stringify(cells))).join());
  const { panel, offered } = readTable(sheetOf({ file: "data frame", sha256, rows, notes: [] }), options);
  checkOffered(options.columns, offered);
  return basis
    ? buildPanel(panel.dates, columnsOf(panel), basis, { notes: panel.notes, warnings: panel.warnings })
    : panel;
}

/**
 * Turns a panel into a data frame of danfojs, with a column "Date" and one for each series, and NaN for a missing
 * value. The second argument is the class `DataFrame` of the package danfojs-node. A frame has no place for notes,
 * warnings or sources, and danfojs does its arithmetic in single precision.
 *
 * @example
 * const { DataFrame } = await import("danfojs-node");
 * const frame = toDataFrame(toyBanks().returns, DataFrame);
 * console.log(frame.columns, frame.shape); // → Date, A, B, C, D, 500, 5
 */
export function toDataFrame<Frame>(panel: Panel, DataFrame: DataFrameClass<Frame>): Frame {
  checkPanel("toDataFrame", panel);
  if (typeof DataFrame !== "function")
    throw new InputError('toDataFrame takes the class as well: import { DataFrame } from "danfojs-node", and pass it.');
  if (panel.names.includes("Date"))
    throw new InputError('A series is named "Date", as the column of dates is. Rename it.');
  const columns = panel.names.map((name) => panel.column(name));
  const rows = panel.dates.map((date, t) => [date, ...columns.map((values) => values[t])]);
  return new DataFrame(rows, { columns: ["Date", ...panel.names] });
}
