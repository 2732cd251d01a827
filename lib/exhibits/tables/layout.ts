/** How a table goes onto a page of fixed width, in LaTeX, in Word and in print. Lengths are in ems. */
import { range, sum } from "../../numerics/vectors.js";
import type { Table, TableCell } from "../exhibit.js";
import { columnGroups, numericColumns, textOf } from "./table.js";

/** Generous for the usual fonts of documents. The first pattern that matches counts. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[ .,:;'!|ijl]/, 0.31],
  [/[()[\]ftrI-]/, 0.4],
  [/[MW@—→∞\u2e80-\u{10ffff}]/u, 1.03],
  [/[mw%&#]/, 0.85],
  [/[\p{Lu}\p{Sm}]/u, 0.78],
];

export function widthOf(text: string): number {
  let width = 0;
  for (const sign of text) width += WIDTHS.find(([pattern]) => pattern.test(sign))?.[1] ?? 0.54;
  return width;
}

/** Bold type, which headings may have, is this much wider. */
const BOLD = 1.14;

export function cellWidth(cell: TableCell): number {
  return widthOf(textOf(cell)) * (typeof cell !== "string" && cell.emphasis === "bold" ? BOLD : 1);
}

const LONGEST_WORD = 20;

/** A word in the pieces between which a line may end. It has several if it joins two names by a dash, or is very long. */
export function piecesOf(word: string): string[] {
  if (word.length <= LONGEST_WORD) return word.split(/(?<=\p{L}{3}–)(?=\p{L}{3})/u);
  return word.split(/(?<=[/_–-])(?![/_–-])/).flatMap((part) => part.match(/(\P{M}\p{M}*){1,16}|\p{M}+/gu) ?? []);
}

const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);
const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
const widestPiece = (text: string): number => most(wordsOf(text).flatMap(piecesOf).map(widthOf));

export function linesOf(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of wordsOf(text)) {
    for (const [k, piece] of piecesOf(word).entries()) {
      const longer = `${lines.at(-1)}${k === 0 ? " " : ""}${piece}`;
      if (lines.length > 0 && widthOf(longer) <= width + 1e-6) lines[lines.length - 1] = longer;
      else lines.push(piece);
    }
  }
  return lines;
}

/** Between two columns. */
export const GAP: number = 0.8;

/** A column with longer text than this may set it on several lines. */
const SHORT_TEXT = 9;

export interface ColumnSize {
  /** The narrowest that still reads well. */
  readonly least: number;
  /** With every cell and the heading on one line. */
  readonly full: number;
  /** Whether its cells may take several lines. A number never does, and a heading always may. */
  readonly wraps: boolean;
  /** Its claim on spare room, which grows with the amount of its text. */
  readonly claim: number;
}

export function columnSizes(table: Table): ColumnSize[] {
  const sizes = table.columns.map(({ heading }, c) => {
    const cells = table.rows.map((row) => row[c]);
    const widths = cells.map(cellWidth);
    const usual = sum(widths) / (widths.length || 1);
    const floor = most(widths) > SHORT_TEXT ? Math.min(SHORT_TEXT, usual / 1.5) : SHORT_TEXT;
    const leasts = cells.map((cell, r) =>
      typeof cell === "string" && widths[r] > floor ? Math.max(floor, widestPiece(cell)) : widths[r],
    );
    // A heading takes about three lines at most.
    const least = most([...leasts, BOLD * widestPiece(heading), Math.min(SHORT_TEXT, widthOf(heading) / 3), 1]);
    const wraps = most(widths) > least;
    const full = most([...widths, BOLD * widthOf(heading), least]);
    return { least, full, wraps, claim: wraps ? usual ** 0.75 : 0.5 };
  });
  for (const { name, start, span } of columnGroups(table)) {
    const own = sizes.slice(start, start + span);
    const lack = Math.max(0, BOLD * widestPiece(name) + GAP - totalOf(own.map(({ least }) => least))) / span;
    for (const size of own) [size.least, size.full] = [size.least + lack, Math.max(size.full, size.least + lack)];
  }
  return sizes;
}

/** The width of columns side by side. */
export const totalOf = (widths: readonly number[]): number => sum(widths) + GAP * widths.length;

/** Each column has its least width, and what is left of the room goes to those that can use it. */
export function columnWidths(sizes: readonly ColumnSize[], room: number): number[] {
  let widths = sizes.map(({ least }) => least);
  for (const _ of sizes) {
    const spare = Math.max(0, room - totalOf(widths));
    const claims = sizes.map(({ full, claim }, c) => (widths[c] < full ? claim : 0));
    const all = sum(claims) || 1;
    widths = widths.map((width, c) => Math.min(sizes[c].full, width + (spare * claims[c]) / all));
  }
  return widths;
}

/** The number of lines that the headings and the rows take. */
export function lineCount(table: Table, widths: readonly number[]): number {
  const rows = [table.columns.map(({ heading }) => heading), ...table.rows.map((row) => row.map(textOf))];
  const heights = rows.map((row) => most([1, ...row.map((text, c) => linesOf(text, widths[c]).length)]));
  return sum(heights) + (columnGroups(table).length > 0 ? 2 : 0);
}

/** Runs of columns within a width. A group stays together if it can. */
function packed(groups: readonly number[][], width: (columns: readonly number[]) => number, room: number): number[][] {
  const parts: number[][] = [];
  for (const unit of groups.flatMap((group) => (width(group) <= room ? [group] : group.map((c) => [c])))) {
    const open = parts.at(-1);
    if (open && width([...open, ...unit]) <= room) open.push(...unit);
    else parts.push([...unit]);
  }
  return parts;
}

/** The table, or parts of it that fit the room, each with the columns that name its rows. */
export function partsOf(table: Table, room: number): Table[] {
  const leasts = columnSizes(table).map(({ least }) => least);
  if (totalOf(leasts) <= room || leasts.length < 3) return [table];
  const hasTwoLabels =
    !numericColumns(table)[1] && new Set(table.rows.map(([a]) => textOf(a))).size < table.rows.length;
  const labels = hasTwoLabels ? [0, 1] : [0];
  const width = (columns: readonly number[]): number => totalOf([...labels, ...columns].map((c) => leasts[c]));
  const groups: number[][] = [];
  for (const c of range(labels.length, leasts.length)) {
    const { group } = table.columns[c];
    if (group && groups.length > 0 && group === table.columns[c - 1].group) groups[groups.length - 1].push(c);
    else groups.push([c]);
  }
  // The narrowest room that needs no more parts makes them alike in width.
  const count = packed(groups, width, room).length;
  const isWhole = (narrow: number): boolean => groups.every((group) => width(group) <= narrow || width(group) > room);
  let even = room;
  while (even > 1 && isWhole(even - 1) && packed(groups, width, even - 1).length === count) even--;
  return packed(groups, width, even).map((part) => ({
    ...table,
    columns: [...labels, ...part].map((c) => table.columns[c]),
    rows: table.rows.map((row) => [...labels, ...part].map((c) => row[c])),
  }));
}
