/** A file as rows of cells, whatever its format. */

import { createHash } from "node:crypto";
import { InputError } from "../../runtime/errors.js";
import { decompressed } from "./decompress.js";
import { readDelimited } from "./delimited.js";
import type { DataFile } from "./files.js";
import type { SheetOptions } from "./options.js";
import { isRData, readRData } from "./r/frames.js";
import { readWorkbook } from "./workbook.js";
import { isZip } from "./zip.js";

/** Text is trimmed, and an empty cell is "". A workbook's dates arrive as ISO text. */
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

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, "an old or password-protected Excel file. Save it as plain xlsx or CSV"],
  [
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i,
    "HTML or XML, whatever its name. Open it, and save it as xlsx or CSV",
  ],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[[{])/, "JSON. Save it as CSV, or pass its dates and columns to createPanel"],
  [/^version https:\/\/git-lfs/, 'only a Git LFS pointer to the data. Run "git lfs pull"'],
  [/^(%PDF-|PAR1[^ -~]|ARROW1|<stata_dta>|MATLAB \d)/, "a PDF, Parquet, Arrow, Stata or MATLAB file. Export it as CSV"],
];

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

/** The sheet that is asked for, or else all that have content. The format is told from the content. */
export async function readSheets(source: DataFile, options: SheetOptions = {}): Promise<Sheet[]> {
  const { file, sheet = options.sheet } = source;
  const packed = await source.bytes();
  const [sha256, bytes] = [sha256Of(packed), await decompressed(file, packed)];
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(bytes.toString("latin1", 0, 100)));
  if (other) throw new InputError(`${file} is ${other[1]}.`);
  const contents = isZip(bytes)
    ? await readWorkbook(file, bytes, sha256, sheet)
    : isRData(bytes) || (bytes !== packed && /\.rd(s|a|ata)$/i.test(file))
      ? [await readRData(file, bytes, sheet)]
      : [readDelimited(file, bytes, options.encoding)];
  const sheets = contents.map((content) => sheetOf({ ...content, file, sha256 })).filter(({ top }) => top.length > 0);
  if (sheets.length === 0) throw new InputError(`${file} is empty.`);
  return sheets;
}
