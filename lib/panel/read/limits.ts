/** Sizes past which a file is refused at once, before it can exhaust the memory. */
import { InputError } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";

export const LIMITS = {
  /** Of one file, after unpacking. A JavaScript string can hardly be longer. */
  bytes: 530e6,
  /** Of the XML inside a workbook, which is never one string. */
  workbookBytes: 800e6,
  /** Dates times series, counting the empty cells. */
  cells: 50e6,
  series: 20_000,
  dates: 200_000,
  files: 20_000,
} as const;

export function tooLarge(file: string, verb: "is" | "unpacks to", most: number = LIMITS.bytes): InputError {
  return new InputError(`${file} ${verb} more than the limit of ${most / 1e6} MB. Split it, or export fewer columns.`);
}

export function checkShape(file: string, dates: number, series: number): void {
  const limit =
    (dates > LIMITS.dates && counted(LIMITS.dates, "date")) ||
    (series > LIMITS.series && counted(LIMITS.series, "series", "series")) ||
    (dates * series > LIMITS.cells && counted(LIMITS.cells, "cell"));
  if (!limit) return;
  throw new InputError(
    `${file}: at least ${counted(dates, "row")} by ${counted(series, "column")} is past the limit of ${limit}. Read a part of it.`,
  );
}
