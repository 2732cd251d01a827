/** Dates as people and spreadsheets write them. A time of day is ignored. */
import { InputError } from "../../runtime/errors.js";
import { dateOfDay, dayNumber, isoDate } from "../dates.js";
import type { Cell, Row } from "./sheet.js";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /[T\s,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$/i;
const EXCEL_EPOCH = dayNumber("1899-12-30");

/** A cell that has the shape of a date. `read` gives undefined if, in that order, the calendar has no such day. */
interface Spelling {
  readonly kind: "plain" | "unordered" | "serial" | "period";
  readonly shortYear: boolean;
  read(order: DateOrder): string | undefined;
}

/** A two-digit year is the latest one that is not beyond next year. */
function fullYear(digits: string): number {
  if (digits.length !== 2) return Number(digits);
  const latest = new Date().getUTCFullYear() + 1;
  return latest - ((latest - Number(digits)) % 100);
}

function monthOf(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((month) => month.startsWith(text.toLowerCase())) + 1;
}

function plain(year: string, month: string, day: string): Spelling {
  return {
    kind: "plain",
    shortYear: year.length === 2,
    read: () => isoDate(fullYear(year), monthOf(month), Number(day)),
  };
}

function period(year: string, month: number): Spelling {
  const end = (): string | undefined => [31, 30, 29, 28].map((day) => isoDate(Number(year), month, day)).find(Boolean);
  return { kind: "period", shortYear: false, read: end };
}

function unordered(a: string, b: string, c: string): Spelling {
  const readings = { dmy: plain(c, b, a), mdy: plain(c, a, b), ymd: plain(a, b, c) };
  return { kind: "unordered", shortYear: c.length === 2, read: (order) => readings[order].read(order) };
}

const SPELLINGS: readonly [RegExp, (...parts: string[]) => Spelling][] = [
  [/^(\d{4})[-/.年] ?(\d{1,2}|[a-z]{3,9})[-/.月] ?(\d{1,2})[.日]?$/i, plain],
  [/^((?:18|19|20)\d\d)([01]\d)([0-3]\d)$/, plain],
  [/^(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)$/, unordered],
  [
    /^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i,
    (day, month, year) => plain(year, month, day),
  ],
  [/^([a-z]{3,9})[-/. ]+(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/i, (month, day, year) => plain(year, month, day)],
  [/^(\d{4})[- ]?Q([1-4])$/i, (year, quarter) => period(year, 3 * Number(quarter))],
  [/^Q([1-4])[- ]?(\d{4})$/i, (quarter, year) => period(year, 3 * Number(quarter))],
  [/^(\d{4})[-M](\d\d)$/, (year, month) => period(year, Number(month))],
  [
    /^([1-7]\d{4})(?:[.,]\d+)?$/,
    (days) => ({ kind: "serial", shortYear: false, read: () => dateOfDay(EXCEL_EPOCH + Number(days)) }),
  ],
];

export function spellingOf(cell: Cell | undefined): Spelling | undefined {
  const text = String(cell ?? "")
    .replace(TIME, "")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, "");
  for (const [pattern, make] of SPELLINGS) {
    const match = pattern.exec(text);
    if (match) return make(...match.slice(1));
  }
  return undefined;
}

const ORDER_WORDS = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" };

function isMonotone(dates: readonly (string | undefined)[]): boolean {
  const steps = dates.slice(1).map((date, t) => Math.sign(dayNumber(date ?? "") - dayNumber(dates[t] ?? "")));
  return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
}

/** Reads a column of dates. The order of day and month is the one in which every date exists. */
export function readDates(
  file: string,
  rows: readonly Row[],
  column: number,
  given?: DateOrder,
): { dates: string[]; notes: string[] } {
  const spellings = rows.map(({ cells }) => spellingOf(cells[column]));
  const has = (kind: Spelling["kind"]): boolean => spellings.some((spelling) => spelling?.kind === kind);
  const where = (t: number): string => `${file}, line ${rows[t].line}: "${rows[t].cells[column] ?? ""}"`;
  const orders = given ? [given] : has("unordered") ? DATE_ORDERS : DATE_ORDERS.slice(0, 1);
  const readings = orders.map((order) => ({ order, dates: spellings.map((spelling) => spelling?.read(order)) }));

  const valid = readings.filter(({ dates }) => !dates.includes(undefined));
  if (valid.length === 0) {
    const failures = readings.map(({ dates }) => dates.filter((date) => date === undefined).length);
    const { order, dates } = readings[failures.indexOf(Math.min(...failures))];
    const t = dates.indexOf(undefined);
    const context = spellings[t]?.kind === "unordered" ? ` in the order ${ORDER_WORDS[order]}` : "";
    throw new InputError(`${where(t)} is not a date${context}. Write dates as yyyy-mm-dd.`);
  }
  // A two-digit year rarely comes first, so that order is taken only where no other puts the rows in sequence.
  const yearLast = valid.filter(({ order }) => order !== "ymd");
  const yearFirst = valid.filter(({ order, dates }) => order === "ymd" && (yearLast.length === 0 || isMonotone(dates)));
  const [chosen, rival] =
    yearFirst.length > 0 && !yearLast.some(({ dates }) => isMonotone(dates)) ? yearFirst : yearLast;
  const clash = rival ? chosen.dates.findIndex((date, t) => date !== rival.dates[t]) : -1;
  if (clash >= 0) {
    throw new InputError(
      `${where(clash)} could be ${chosen.dates[clash]} or ${rival.dates[clash]}: day and month cannot be told apart. Say which comes first, with dateOrder: "dmy" or "mdy" (--date-order).`,
    );
  }

  const dates = chosen.dates as string[];
  const notes = [
    has("unordered") && `dates read as ${ORDER_WORDS[chosen.order]}.`,
    has("serial") && "dates read as Excel day numbers.",
    has("period") && "each month or quarter is dated by its last day.",
    spellings.some((spelling) => spelling?.shortYear) && `two-digit years read so that the first row is ${dates[0]}.`,
  ];
  return { dates, notes: notes.filter((note) => note !== false) };
}
