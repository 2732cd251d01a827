/** Tells a file's format from its content, and hands it to the reader of that format. */

import { InputError } from "../../runtime/errors.js";
import { decompressed } from "./decompress.js";
import { readDelimited } from "./delimited.js";
import { checkEncoding, type DataFile } from "./files.js";
import type { SheetOptions } from "./options.js";
import { isParquet, readParquet, readParquetParts } from "./parquet/read-parquet.js";
import { isRData, readRData } from "./r/frames.js";
import { savedCsv } from "./saved.js";
import { type Content, type Sheet, sha256Of, sheetOf } from "./sheet.js";
import { readStata } from "./stata/read-stata.js";
import { isStata } from "./stata/sections.js";
import { isWorkbook, readWorkbook } from "./workbook.js";

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i,
    "HTML or XML, whatever its name. Open it, and save it as xlsx or CSV",
  ],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[[{])/, "JSON. Save it as CSV, or pass its dates and columns to createPanel"],
  [/^version https:\/\/git-lfs/, 'only a Git LFS pointer to the data. Run "git lfs pull"'],
  [/^(%PDF-|ARROW1|MATLAB \d|\$FL[23]@)/, "a PDF, Arrow, MATLAB or SPSS file. Export it as CSV"],
];

async function contentsOf(
  file: string,
  bytes: Buffer,
  wasPacked: boolean,
  { sheet, encoding }: SheetOptions,
): Promise<Content[]> {
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(bytes.toString("latin1", 0, 100)));
  if (other) throw new InputError(`${file} is ${other[1]}.`);
  if (isWorkbook(bytes)) return readWorkbook(file, bytes, sheet);
  if (isParquet(bytes)) return [await readParquet(file, bytes)];
  if (isStata(bytes)) return [readStata(file, bytes, encoding)];
  if (isRData(bytes) || (wasPacked && /\.rd(s|a|ata)$/i.test(file))) return [await readRData(file, bytes, sheet)];
  return [savedCsv(bytes) ?? readDelimited(file, bytes, encoding)];
}

/** The sheet that is asked for, or else all visible ones that have content. The format is told from the content. */
export async function readSheets(source: DataFile, options: SheetOptions = {}): Promise<Sheet[]> {
  const { file, sheet = options.sheet } = source;
  checkEncoding(options.encoding);
  const packed = await source.bytes();
  const [sha256, bytes] = [sha256Of(packed), await decompressed(file, packed)];
  const contents = source.parts
    ? [await readParquetParts(file, source.parts)]
    : await contentsOf(file, bytes, bytes !== packed, { sheet, encoding: options.encoding });
  const sheets = contents
    .map(({ warnings = [], ...content }) =>
      sheetOf({ ...content, file, sha256, warnings: [...(source.warnings ?? []), ...warnings] }),
    )
    .filter(({ top }) => top.length > 0);
  if (sheets.length === 0) throw new InputError(`${file} is empty.`);
  return sheets;
}
