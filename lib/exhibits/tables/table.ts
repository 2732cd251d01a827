import type { Measured } from "../../measures/spillovers/law.js";
import { frozen } from "../../runtime/freeze.js";
import {
  type CaptionSpec,
  captionOf,
  type NumberCell,
  type Table,
  type TableCell,
  type TableColumn,
} from "../exhibit.js";

export interface TableSpec extends CaptionSpec {
  readonly columns: readonly (string | TableColumn)[];
  readonly rows: readonly (readonly TableCell[])[];
}

export function table(spec: TableSpec): Table {
  const columns = spec.columns.map((column) => (typeof column === "string" ? { heading: column } : column));
  if (spec.rows.some((row) => row.length !== columns.length))
    throw new Error(`A row of "${spec.title}" does not match its columns.`);
  return frozen({ kind: "table", ...captionOf(spec), columns, rows: spec.rows });
}

/** A fixed number of decimals, with thousands marks and a true minus sign. A dash for NaN. */
export function formatNumber(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return "–";
  const options = {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  } as const;
  return value.toLocaleString("en-US", options).replace("-", "−");
}

export function fixed(value: number, decimals: number, emphasis?: NumberCell["emphasis"]): NumberCell {
  return { value: Number.isFinite(value) ? value : null, text: formatNumber(value, decimals), emphasis };
}

export function percentCell(share: number, decimals: number = 1): NumberCell {
  return fixed(100 * share, decimals);
}

/** At least four significant digits, for numbers whose units are the user's. */
export function significant(value: number): NumberCell {
  const size = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  if (size < -5 || size > 9) return { ...fixed(value, 0), text: value.toExponential(3).replaceAll("-", "−") };
  return fixed(value, Math.max(0, 3 - size) || 0);
}

export const STARS_NOTE: string = "*, ** and *** mark significance at 10%, 5% and 1%.";

export function starred(cell: NumberCell, pValue: number): NumberCell {
  return { ...cell, text: cell.text + "*".repeat([0.1, 0.05, 0.01].filter((level) => pValue < level).length) };
}

export function textOf(cell: TableCell): string {
  return typeof cell === "string" ? cell : cell.text;
}

/** For each column, whether it holds numbers, which are set flush right. */
export function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, c) => rows.some((row) => typeof row[c] !== "string"));
}

/** A column's heading with its group's, for formats with one header row. */
export function fullHeading({ heading, group }: TableColumn): string {
  return group ? `${group}: ${heading}` : heading;
}

/** The upper header row, or an empty list if no column has a group. */
export function columnGroups({ columns }: Table): { name: string; start: number; span: number }[] {
  const groups: { name: string; start: number; span: number }[] = [];
  columns.forEach(({ group = "" }, start) => {
    const open = groups.at(-1);
    if (open?.name === group) open.span++;
    else groups.push({ name: group, start, span: 1 });
  });
  return groups.some(({ name }) => name !== "") ? groups : [];
}

/** A number with its standard error, which files for machines get, whether or not the text shows it. */
export function estimated(cell: NumberCell, error: number): NumberCell {
  return { ...cell, standardError: Number.isFinite(error) ? error : null };
}

/** An exact figure has no brackets. */
function bracketed(cell: NumberCell, error: number, format: (error: number) => string): NumberCell {
  return estimated(error > 0 ? { ...cell, text: `${cell.text} (${format(error)})` } : cell, error);
}

/** A simulated figure with its standard error in brackets, both times `scale`. */
export function withError({ value, standardError }: Measured, decimals: number, scale: number = 1): NumberCell {
  return bracketed(fixed(scale * value, decimals), scale * standardError, (error) => formatNumber(error, decimals));
}

/** The same in significant digits, for figures of any size. */
export function significantWithError({ value, standardError }: Measured): NumberCell {
  return bracketed(significant(value), standardError, (error) =>
    error < 10 ? error.toPrecision(2) : formatNumber(error, 0),
  );
}
