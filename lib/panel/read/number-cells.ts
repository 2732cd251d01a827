/** Numbers as people and spreadsheets write them. */
import { InputError } from "../../runtime/errors.js";
import type { Cell, Row, Sheet } from "./sheet.js";

export type DecimalMark = "." | ",";

const MISSING =
  /^(|\.{1,2}|-{1,2}|[–—]|na|n\/a|n\.a\.|nd|nan|null|none|<na>|#n\/a.*|#na|#(value|ref|div\/0|num|null)!|#name\?)$/i;

const PATTERNS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3}|[1-9]\d{0,2}([\s'’]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([.\s'’]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};

export function isMissing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && MISSING.test(cell));
}

export function isPercentage(cell: Cell | undefined): boolean {
  return typeof cell === "string" && cell.endsWith("%");
}

/** Undefined if the cell is no finite number under this decimal mark. A percentage is divided by 100. */
export function numberOf(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell === "number") return cell;
  const bare = cell.replace(/\s*[$€£¥]\s*|\s*%$/g, "").replace(/^\((.*)\)$|^[−–](.*)/, "-$1$2");
  if (!PATTERNS[mark].test(bare)) return undefined;
  const value = Number(mark === "." ? bare.replace(/[,\s'’]/g, "") : bare.replace(/[.\s'’]/g, "").replace(",", "."));
  if (!Number.isFinite(value)) return undefined;
  return isPercentage(cell) ? value / 100 : value;
}

export function isNumeric(cell: Cell | undefined): boolean {
  return cell !== undefined && (numberOf(cell, ".") ?? numberOf(cell, ",")) !== undefined;
}

/** The decimal mark that the first unambiguous number shows. "1,234" alone shows none. */
export function decimalMarkOf(
  { file, separator }: Sheet,
  rows: readonly Row[],
  columns: readonly number[],
): DecimalMark {
  let unclear: string | undefined;
  for (const { line, cells } of rows) {
    for (const column of columns) {
      const cell = cells[column] ?? "";
      const [point, comma] = [numberOf(cell, "."), numberOf(cell, ",")];
      if (point === comma) continue;
      if (point === undefined || comma === undefined) return point === undefined ? "," : ".";
      // Outside the semicolon's locales, 1.234 has only its usual reading.
      if (separator === ";" || String(cell).includes(","))
        unclear ??= `line ${line}: "${cell}" could be ${point} or ${comma}`;
    }
  }
  if (unclear)
    throw new InputError(`${file}, ${unclear}. Say which mark is decimal, with decimal: "." or "," (--decimal).`);
  return ".";
}
