/** Dates as people and spreadsheets write them. A time of day is ignored. */

import { dateOfDay, dayNumber, isoDate } from "../dates.js";
import { isWeekday, monthNamed } from "./month-names.js";
import { westernDigits } from "./number-cells.js";
import type { DateOrder } from "./options.js";
import type { Cell } from "./sheet.js";

/** A cell that has the shape of a date. */
export interface Spelling {
  readonly kind: "plain" | "unordered" | "serial" | "period" | "instant";
  readonly shortYear: boolean;
  /** Undefined where, in that order, the calendar has no such day. */
  readonly readings: Readonly<Record<DateOrder, string | undefined>>;
}

const TIME =
  /(?:[T\s,]+(?:[上下]午|午[前後]|오[전후])? ?\d{1,2}:\d\d(:\d\d([.,]\d+)?)?|\s\d\d?\.\d\d\.\d\d)\s*([ap]\.? ?m\.?|Uhr)?\s*(Z|[A-Z]{3,4})?\s*([+-]\d\d(:?\d\d)?)?$/i;
const EXCEL_EPOCH = dayNumber("1899-12-30");
const LONGEST = 70;

/** A two-digit year is the latest one that is not beyond next year. */
function fullYear(digits: string): number {
  if (digits.length !== 2) return Number(digits);
  const latest = new Date().getUTCFullYear() + 1;
  return latest - ((latest - Number(digits)) % 100);
}

function dayOf(year: string, month: string, day: string): string | undefined {
  return isoDate(fullYear(year), /^\d/.test(month) ? Number(month) : monthNamed(month), Number(day));
}

function certain(kind: Spelling["kind"], date: string | undefined, shortYear: boolean = false): Spelling {
  return { kind, shortYear, readings: { dmy: date, mdy: date, ymd: date } };
}

function plain(year: string, month: string, day: string): Spelling {
  return certain("plain", dayOf(year, month, day), year.length === 2);
}

function period(year: string, month: string | number): Spelling {
  const end = ["31", "30", "29", "28"].map((day) => dayOf(year, String(month), day)).find(Boolean);
  return certain("period", end, year.length === 2);
}

function unordered(a: string, b: string, c: string): Spelling {
  const readings = { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b), ymd: dayOf(a, b, c) };
  return { kind: "unordered", shortYear: c.length === 2, readings };
}

/** For shapes that ordinary text has too. */
function ifValid(spelling: Spelling): Spelling | undefined {
  return spelling.readings.dmy ? spelling : undefined;
}

const SPELLINGS: readonly [RegExp, (...parts: string[]) => Spelling | undefined][] = [
  [/^(\d{4}) ?[-/.年년] ?(\d{1,2}|[a-z]{3,9}) ?[-/.月월] ?(\d{1,2}) ?[.日일]?$/i, plain],
  [/^((?:18|19|20)\d\d)([01]\d)([0-3]\d)$/, plain],
  [/^(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)(?:\.| ?[гr]\.)?$/, unordered],
  [/^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i, (d, m, y) => plain(y, m, d)],
  [/^([a-z]{3,9})[-/. ]+(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/i, (m, d, y) => plain(y, m, d)],
  [/^(\d{4})[-:/ ]?[QT]([1-4])$/i, (year, quarter) => period(year, 3 * Number(quarter))],
  [/^(?:[QT]([1-4])|([1-4])[QT])[-/ ]?(\d{4})$/i, (q, other, year) => period(year, 3 * Number(q ?? other))],
  [/^(\d{4})[-M](\d\d)$/, period],
  [/^([1-7]\d{4})(?:[.,]\d+)?$/, (days) => certain("serial", dateOfDay(EXCEL_EPOCH + Number(days)))],
  [/^(\d{9,10})(?:\d{3})?$/, (seconds) => certain("instant", dateOfDay(Math.floor(Number(seconds) / 86_400)))],
  [
    /^(\d{1,2})(?:er|º)?[-/. ]*(?:de )?(\p{L}{3,14})[-/., ]*(?:del? )?(\d{4}|\d\d)(?: ?[гrр]\.)?$/iu,
    (d, m, y) => ifValid(plain(y, m, d)),
  ],
  [/^(\p{L}{3,14})[-/. ]+(\d{1,2})[-/, ]+(\d{4})$/u, (m, d, y) => ifValid(plain(y, m, d))],
  [/^(\d{4})[-/. ]+(\p{L}{3,14})[-/. ]+(\d{1,2})\.?$/u, (y, m, d) => ifValid(plain(y, m, d))],
  [/^(\p{L}{3,14})\.?[-/ ](\d{4})$/u, (month, year) => ifValid(period(year, month))],
  [/^(\d\d?)[-/]((?:19|20)\d\d)$/, (month, year) => ifValid(period(year, month))],
  [
    /^((?:19|20)\d\d)(?:-M|[m/年]|[- ]?(?=[a-z]{3}))(\d\d?|[a-z]{3,9})月?$/i,
    (year, month) => ifValid(period(year, month)),
  ],
];

function match(text: string): Spelling | undefined {
  for (const [pattern, make] of SPELLINGS) {
    const parts = pattern.exec(text);
    const spelling = parts && make(...parts.slice(1));
    if (spelling) return spelling;
  }
  return undefined;
}

function spell(cell: string): Spelling | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = westernDigits(cell)
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/\s+/g, " ")
    .replace(/[‐‑–−]/g, "-")
    .replace(TIME, "")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, "");
  const [, word, rest] = /^([\p{L}-]+)\.?,? (?:den )?(\d.*)$/u.exec(text) ?? [];
  return match(text) ?? (word && match(rest) && isWeekday(word) ? match(rest) : undefined);
}

/** The same dates come again in each firm's file, and in each firm's rows of a long one. */
const remembered = new Map<Cell, Spelling | null>();

export function spellingOf(cell: Cell | undefined): Spelling | undefined {
  if (cell === undefined || cell === "") return undefined;
  let spelling = remembered.get(cell);
  if (spelling === undefined) {
    if (remembered.size >= 50_000) remembered.clear();
    spelling = spell(String(cell)) ?? null;
    // A slice of a file's text would keep the whole of it in memory, so the key is a copy.
    if (String(cell).length <= LONGEST) remembered.set(structuredClone(cell), spelling);
  }
  return spelling ?? undefined;
}
