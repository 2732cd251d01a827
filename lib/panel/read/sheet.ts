/** A file as rows of cells, whatever its format. */

import { createHash } from "node:crypto";
import { InputError } from "../../runtime/errors.js";
import type { Saved } from "../saved-form.js";

/**
 * Text is trimmed, and an empty cell is "". The dates of binary formats arrive as ISO text, with the time unless it is
 * midnight: "2023-01-01T23:00:00" as a clock showed it, ending in "Z" for UTC, or in "+01:00" for another known zone.
 */
export type Cell = string | number;

export interface Row {
  /** In the file or the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

export interface Content {
  /** Made afresh on each pass, so that a large file is never held as cells. */
  readonly rows: Iterable<Row>;
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
  readonly separator?: string;
  /** Of a workbook's sheet. */
  readonly name?: string;
  /** Present if this library wrote it. */
  readonly saved?: Saved;
}

export interface Sheet extends Content {
  /** The file, as messages name it. */
  readonly file: string;
  readonly sha256: string;
  /** The first rows, which decide the layout. */
  readonly top: readonly Row[];
}

/** A file that holds something other than series by date. */
export class NoTable extends InputError {}

const ROWS_SEARCHED = 200;

export function sha256Of(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** The rows that pass a test, on each pass. A generator would double the cost of reading a short row. */
export function filterRows(rows: Iterable<Row>, keep: (row: Row) => boolean): Iterable<Row> {
  return {
    [Symbol.iterator]() {
      const source = rows[Symbol.iterator]();
      return {
        next() {
          let step = source.next();
          while (!step.done && !keep(step.value)) step = source.next();
          return step;
        },
      };
    },
  };
}

/** Empty rows are left out. */
export function sheetOf(content: Omit<Sheet, "top">): Sheet {
  const rows = filterRows(content.rows, ({ cells }) => cells.some((cell) => cell !== ""));
  const top: Row[] = [];
  for (const row of rows) if (top.push(row) === ROWS_SEARCHED) break;
  return { ...content, rows, top };
}
