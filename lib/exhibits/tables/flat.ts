/** A table as a rectangle under one header row, as CSV files and workbooks have it. */
import { bannerOf, footnotesOf, type NumberCell, type Table, type TableCell } from "../exhibit.js";
import { fullHeading, numericColumns } from "./table.js";

export interface FlatColumn {
  readonly heading: string;
  readonly cells: readonly TableCell[];
  /** Whether it holds the standard errors of the column before it. */
  readonly isError?: boolean;
}

const MISSING: NumberCell = { value: null, text: "" };

const errorOf = (cell: TableCell): number | null | undefined =>
  typeof cell === "string" ? undefined : cell.standardError;

/** A dash among numbers is a missing number. A column of estimates is followed by one of their standard errors. */
export function flatColumns(table: Table): FlatColumn[] {
  const numeric = numericColumns(table);
  return table.columns.flatMap((column, c) => {
    const cells = table.rows.map((row) => (numeric[c] && row[c] === "–" ? MISSING : row[c]));
    const own = { heading: fullHeading(column), cells };
    if (cells.every((cell) => errorOf(cell) === undefined)) return [own];
    const errors = cells.map((cell) => ({ ...MISSING, value: errorOf(cell) ?? null }));
    return [own, { heading: `${own.heading} (s.e.)`, cells: errors, isError: true }];
  });
}

/** The title, warnings, notes and credits stand in the first row of a last column. */
export function notesColumn(table: Table): FlatColumn {
  const text = [`${table.title}.`, ...footnotesOf(table).map((note) => note.text)].join(" ");
  return { heading: bannerOf(table) ?? "Notes", cells: [text, ...table.rows.slice(1).map(() => "")] };
}

/** The rows under the headings. A table without rows has one, for its notes. */
export function rowsOf(columns: readonly FlatColumn[]): TableCell[][] {
  return columns[columns.length - 1].cells.map((_, r) => columns.map(({ cells }) => cells[r] ?? ""));
}
