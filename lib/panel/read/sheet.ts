/** A file as rows of cells, whatever its format. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { InputError, messageOf, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { splitDelimited } from "./delimited.js";
import { isRData, readRData } from "./r/frames.js";

/** Text is trimmed, and an empty cell is "". A workbook's dates arrive as ISO text. */
export type Cell = string | number;

export interface Row {
  /** In the file or the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

export interface Content {
  readonly rows: readonly Row[];
  readonly notes: readonly string[];
  readonly separator?: string;
}

export interface Sheet extends Content {
  /** The file, as messages name it. */
  readonly file: string;
  readonly sha256: string;
}

export interface SheetOptions {
  /** A workbook's sheet or a table in an R file, by name or by number from 1. By default the first with content. */
  readonly sheet?: string | number;
  /** The encoding of a text file that is neither UTF-8 nor UTF-16, such as "shift_jis". */
  readonly encoding?: string;
}

export function sha256Of(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("hex");
}

function workbookCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString().slice(0, 10);
  return String(value ?? "").trim();
}

type Workbook = readonly { readonly sheet: string; readonly data: readonly (readonly unknown[])[] }[];

/** Workbooks being parsed now, by their hash, so that reading several sheets at once costs one parse. */
const parsing = new Map<string, Promise<Workbook>>();

function parseWorkbook(bytes: Buffer): Promise<Workbook> {
  const key = sha256Of(bytes);
  const workbook =
    parsing.get(key) ??
    import("read-excel-file/node")
      .then(({ default: readSheets }) => readSheets(bytes))
      .finally(() => parsing.delete(key));
  parsing.set(key, workbook);
  return workbook;
}

async function readWorkbook(file: string, bytes: Buffer, wanted: SheetOptions["sheet"]): Promise<Content> {
  const sheets = await parseWorkbook(bytes).catch((error: unknown) => {
    throw new InputError(
      `${file} is not a readable xlsx workbook (${messageOf(error)}). Save it again as xlsx or CSV.`,
    );
  });
  const names = sheets.map(({ sheet }) => sheet);
  const byName = typeof wanted === "string" ? sheets[names.indexOf(wanted)] : undefined;
  const chosen =
    wanted === undefined ? sheets.find(({ data }) => data.length > 0) : (byName ?? sheets[Number(wanted) - 1]);
  if (!chosen && wanted !== undefined) {
    throw new InputError(`${file} has no sheet "${wanted}". ${suggestName(String(wanted), names)}`);
  }
  return {
    rows: (chosen?.data ?? []).map((cells, i) => ({ line: i + 1, cells: cells.map(workbookCell) })),
    notes: names.length > 1 ? [`read the sheet "${chosen?.sheet}", of ${quoted(names)}.`] : [],
  };
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: "there is no such file",
      EISDIR: "it is a folder; name the files in it",
    };
    throw new InputError(
      `Cannot read ${path}: ${reasons[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

/** The format is told from the content, not from the file's name. Empty rows are left out. */
export async function readSheet(path: string, file: string, options: SheetOptions = {}): Promise<Sheet> {
  const bytes = await readBytes(path);
  const signature = bytes.subarray(0, 4).toString("hex");
  if (signature === "d0cf11e0") {
    throw new InputError(`${file} is an old or password-protected Excel file. Save it as plain xlsx or CSV.`);
  }
  const content =
    signature === "504b0304"
      ? await readWorkbook(file, bytes, options.sheet)
      : isRData(bytes)
        ? await readRData(file, bytes, options.sheet)
        : splitDelimited(file, bytes, options.encoding);
  const rows = content.rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
  if (rows.length === 0) throw new InputError(`${file} is empty.`);
  return { ...content, rows, file, sha256: sha256Of(bytes) };
}
