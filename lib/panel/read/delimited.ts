/** Decoding and splitting of CSV and TSV. */
import { isUtf8 } from "node:buffer";
import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { InputError, messageOf } from "../../runtime/errors.js";

/** In order of preference: where another one fits, a comma is probably a decimal mark. */
const SEPARATORS = ["\t", ";", "|", ","];

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString("hex");
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (/^(fffe|..00..00)/.test(start)) return "utf-16le";
  if (/^(feff|00..00..)/.test(start)) return "utf-16be";
  return start.startsWith("efbbbf") ? "utf-8" : undefined;
}

function decode(file: string, bytes: Buffer, given: string | undefined): { text: string; notes: string[] } {
  if (given !== undefined && !iconv.encodingExists(given)) throw new InputError(`"${given}" is not a known encoding.`);
  const known = markedEncoding(bytes) ?? given ?? (isUtf8(bytes) ? "utf-8" : undefined);
  // DOS programs end a file with Ctrl-Z.
  const text = iconv
    .decode(bytes, known ?? "windows-1252")
    .replaceAll("\ufeff", "")
    .replaceAll("\x1a", "");
  if (text.includes("\0"))
    throw new InputError(`${file} is not text. The formats that can be read are CSV, TSV, xlsx and R data.`);
  return { text, notes: known ? [] : ["not UTF-8, so read as Windows-1252. If names look wrong, give the encoding."] };
}

function separatorOf(text: string): string {
  const declared = /^"?sep=(.)/i.exec(text);
  if (declared) return declared[1];
  const lines = text
    .slice(-100_000)
    .replace(/"[^"\r\n]*"/g, "")
    .split(/[\r\n]+/)
    .filter((line) => /^\s*[^#\s]/.test(line));
  const counts = SEPARATORS.map((separator) => lines.filter((line) => line.trim().includes(separator)).length);
  return SEPARATORS.find((_, i) => counts[i] > Math.max(...counts) / 2) ?? ",";
}

export function splitDelimited(
  file: string,
  bytes: Buffer,
  encoding: string | undefined,
): { rows: { line: number; cells: string[] }[]; notes: string[]; separator: string } {
  const { text, notes } = decode(file, bytes, encoding);
  const separator = separatorOf(text);
  const rows: { line: number; cells: string[] }[] = [];
  // Comments are blanked, not removed, so that lines keep their numbers. "#N/A" and a column named "#" are not comments.
  const plain = text
    .replace(/\r\n?/g, "\n")
    .replace(/^"?sep=.*/i, "")
    .replace(/^#(?!N\/A|[,;|\t]|\s*date\b).*/gim, "");
  try {
    parse(plain, {
      delimiter: separator,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== "\t",
      on_record(cells: string[], { lines }) {
        rows.push({ line: lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    throw new InputError(`${file} is not well-formed CSV. ${messageOf(error)}.`);
  }
  return { rows, notes, separator };
}
