/** A column of dates, read in one order of day and month. */

import { InputError } from "../../runtime/errors.js";
import { type Spelling, spellingOf } from "./date-spellings.js";
import { DATE_ORDERS, type DateOrder } from "./options.js";
import type { Cell } from "./sheet.js";

const ORDER_WORDS = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" };

export interface DateCell {
  readonly line: number;
  readonly cell: Cell;
}

function isMonotone(dates: readonly (string | undefined)[]): boolean {
  const steps = dates.slice(1).map((date = "", t) => [dates[t] ?? "", date]);
  return steps.every(([a, b]) => a <= b) || steps.every(([a, b]) => a >= b);
}

/** A time stamp in the late evening of UTC is probably midnight, and so the next day, further east. */
function checkInstants(cells: readonly DateCell[], where: (t: number) => string): void {
  const late = cells.findIndex(
    ({ cell }) => spellingOf(cell)?.kind === "instant" && /^2[23]:00:00/.test(timeOfInstant(String(cell))),
  );
  if (late < 0) return;
  throw new InputError(`${where(late)} is a Unix time whose date depends on the time zone. Write dates as yyyy-mm-dd.`);
}

function timeOfInstant(digits: string): string {
  return new Date(Number(digits) * (digits.length > 10 ? 1 : 1000)).toISOString().slice(11);
}

/** The order of day and month is the one in which every date exists. */
export function readDates(
  file: string,
  cells: readonly DateCell[],
  given?: DateOrder,
): { dates: string[]; notes: string[] } {
  const spellings = cells.map(({ cell }) => spellingOf(cell));
  const has = (kind: Spelling["kind"]): boolean => spellings.some((spelling) => spelling?.kind === kind);
  const where = (t: number): string => `${file}, line ${cells[t].line}: "${String(cells[t].cell).slice(0, 80)}"`;
  const orders = given ? [given] : has("unordered") ? DATE_ORDERS : DATE_ORDERS.slice(0, 1);
  const readings = orders.map((order) => ({ order, dates: spellings.map((spelling) => spelling?.readings[order]) }));
  if (has("instant")) checkInstants(cells, where);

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
    has("instant") && "dates read as Unix times, in UTC.",
    has("period") && "each month or quarter is dated by its last day.",
    spellings.some((spelling) => spelling?.shortYear) && `two-digit years read so that the first row is ${dates[0]}.`,
  ];
  return { dates, notes: notes.filter((note) => note !== false) };
}
