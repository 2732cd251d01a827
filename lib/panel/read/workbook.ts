/** The sheets of an xlsx workbook. */
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { sum } from "../../numerics/vectors.js";
import { InputError, messageOf, suggestName } from "../../runtime/errors.js";
import { PACKAGE_ROOT } from "../../runtime/package-root.js";
import { quoted } from "../../runtime/text.js";
import { checkShape, LIMITS, tooLarge } from "./limits.js";
import type { Cell, Content } from "./sheet.js";
import { type Member, membersOf } from "./zip.js";

type Workbook = readonly { readonly sheet: string; readonly data: readonly (readonly unknown[])[] }[];

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString().slice(0, 10);
  return String(value ?? "").trim();
}

const PIECE_BYTES = 1 << 16;

/** XML as short texts that each begin with a tag. */
function* piecesOf(xml: Buffer): Generator<string> {
  for (let from = 0; from < xml.length; ) {
    const tag = xml.indexOf("<", from + PIECE_BYTES);
    const to = tag < 0 ? xml.length : tag;
    yield xml.toString("latin1", from, to);
    from = to;
  }
}

/** One stray value far from the table makes a small file a vast sheet. */
function checkExtent(file: string, member: Member): void {
  if (member.size > LIMITS.bytes) throw tooLarge(file, "unpacks to");
  let [height, lastColumn] = [0, ""];
  const filledCell = /<(?:\w+:)?c r="([A-Z]+)(\d+)"[^<>]*(?<!\/)>/g;
  for (const piece of piecesOf(member.unpack())) {
    for (const [, column, row] of piece.matchAll(filledCell)) {
      height = Math.max(height, Number(row));
      if (column.length > lastColumn.length || (column.length === lastColumn.length && column > lastColumn))
        lastColumn = column;
    }
  }
  const width = [...lastColumn].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0);
  // A long table has many more rows than dates.
  if (height * width > LIMITS.cells) checkShape(file, height, width);
}

/** The parser recurses once for every few milliseconds of work, so a large workbook overflows an ordinary stack. */
const LARGE = { bytes: 30e6, resourceLimits: { stackSizeMb: 128, maxOldGenerationSizeMb: 4096 } };

async function parseXml(bytes: Buffer, size: number): Promise<Workbook> {
  if (size < LARGE.bytes) return (await import("read-excel-file/node")).default(bytes);
  const script = join(PACKAGE_ROOT, "dist", "panel", "read", "workbook-worker.js");
  const worker = new Worker(script, { workerData: bytes, resourceLimits: LARGE.resourceLimits, execArgv: [] });
  const [sheets] = await once(worker, "message");
  return sheets;
}

async function parse(file: string, bytes: Buffer): Promise<Workbook> {
  const members = membersOf(file, bytes);
  if (members.some(({ name }) => name === "content.xml" || name === "xl/workbook.bin"))
    throw new InputError(`${file} is an OpenDocument or binary Excel workbook. Save it as xlsx or CSV.`);
  const size = sum(members.map((member) => member.size));
  if (size > LIMITS.workbookBytes) throw tooLarge(file, "unpacks to", LIMITS.workbookBytes);
  for (const member of members) if (member.name.endsWith(".xml")) checkExtent(file, member);
  return parseXml(bytes, size).catch((error: unknown) => {
    throw new InputError(
      `${file} is not a readable xlsx workbook (${messageOf(error)}). Save it again as xlsx or CSV.`,
    );
  });
}

/** Workbooks being parsed now, by their hash, so that reading several sheets at once costs one parse. */
const parsing = new Map<string, Promise<Workbook>>();

/** The sheet that is wanted, by name or by number from 1, or else every sheet with content. */
export async function readWorkbook(
  file: string,
  bytes: Buffer,
  hash: string,
  wanted: string | number | undefined,
): Promise<Content[]> {
  const workbook = parsing.get(hash) ?? parse(file, bytes).finally(() => parsing.delete(hash));
  parsing.set(hash, workbook);
  const sheets = await workbook;
  const names = sheets.map(({ sheet }) => sheet);
  const named = (typeof wanted === "string" ? sheets[names.indexOf(wanted)] : undefined) ?? sheets[Number(wanted) - 1];
  if (wanted !== undefined && !named)
    throw new InputError(`${file} has no sheet "${wanted}". ${suggestName(String(wanted), names)}`);
  return (named ? [named] : sheets.filter(({ data }) => data.length > 0)).map(({ sheet, data }) => ({
    name: sheet,
    rows: {
      *[Symbol.iterator]() {
        for (const [i, cells] of data.entries()) yield { line: i + 1, cells: cells.map(cellOf) };
      },
    },
    notes: names.length > 1 ? [`read the sheet "${sheet}", of ${quoted(names)}.`] : [],
  }));
}
