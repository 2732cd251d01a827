/** To and from danfojs, which is never imported here: any object with a frame's shape will do. */
import { InputError } from "../../runtime/errors.js";
import { buildPanel, checkPanel, columnsOf, type Panel } from "../panel.js";
import { checkOffered, checkTableOptions, type TableOptions } from "./options.js";
import { type Cell, type Row, sha256Of, sheetOf } from "./sheet.js";
import { readTable } from "./table.js";

/** What is used of a danfojs `DataFrame`. */
export interface DataFrameLike {
  readonly columns: readonly string[];
  readonly index: readonly (string | number)[];
  readonly values: readonly unknown[];
}

export function isDataFrame(value: unknown): value is DataFrameLike {
  const frame: Partial<DataFrameLike> = Object(value);
  return Array.isArray(frame.columns) && Array.isArray(frame.index) && Array.isArray(frame.values);
}

export type DataFrameClass<Frame> = new (rows: (string | number)[][], options: { columns: string[] }) => Frame;

/** A Date at midnight UTC is of that day, and any other is of its day on this computer. */
function cellOf(value: unknown): Cell {
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  // A notebook's Date may be another realm's.
  if (Object.prototype.toString.call(value) !== "[object Date]") return String(value ?? "").trim();
  const time = (value as Date).getTime();
  if (Number.isNaN(time)) return "";
  const offset = time % 86_400_000 === 0 ? 0 : (value as Date).getTimezoneOffset();
  return new Date(time - 60_000 * offset).toISOString().slice(0, 10);
}

export interface DataFrameOptions extends TableOptions {
  /** The panel that the frame was made from. Its sources, notes and warnings carry over, as a frame has none. */
  readonly basis?: Panel;
}

/** A panel from a danfojs frame, wide or long, by the rules of `readPanel`. The dates may be a column or the index. */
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
 * A danfojs frame with a column "Date" and one for each series, with NaN for missing. A frame has no place
 * for notes, warnings or sources, and danfojs does its arithmetic in single precision.
 * @param DataFrame The class, from `import { DataFrame } from "danfojs-node"`.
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
