/** Which series trade on the same days. */
import { isPresent, runsOf } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import type { Column } from "../../panel/panel.js";

/** A longer hole is a suspension or a gap in the source, and not a holiday. */
const LONGEST_HOLIDAY = 5;

interface Calendar {
  readonly name: string;
  readonly values: Float64Array;
  readonly closed: readonly number[];
}

function calendarOf([name, values]: Column, anyOpen: Uint8Array): Calendar {
  const { first, last } = coverageOf(values);
  const closed = runsOf(last, (t) => t > first && !isPresent(values[t]))
    .filter(([from, to]) => to - from < LONGEST_HOLIDAY)
    .flatMap(([from, to]) => Array.from({ length: to + 1 - from }, (_, i) => from + i))
    .filter((t) => anyOpen[t]);
  return { name, values, closed };
}

/** Two series share a calendar if one is closed while the other trades on under 0.5% of rows: about one a year. */
function agree(a: Calendar, b: Calendar): boolean {
  const alone = (x: Calendar, y: Calendar): number => x.closed.filter((t) => isPresent(y.values[t])).length;
  return alone(a, b) + alone(b, a) <= 0.005 * a.values.length;
}

/** For each series, the number of its holidays on which another trades; and the series grouped by calendar. */
export function findHolidays(columns: readonly Column[]): { holidays: number[]; calendars: string[][] } {
  const anyOpen = new Uint8Array(columns[0][1].length);
  for (const [, values] of columns) for (let t = 0; t < values.length; t++) if (isPresent(values[t])) anyOpen[t] = 1;
  const all = columns.map((column) => calendarOf(column, anyOpen));
  const groups: Calendar[][] = [];
  for (const calendar of all) {
    const group = groups.find(([model]) => agree(model, calendar));
    if (group) group.push(calendar);
    else groups.push([calendar]);
  }
  return {
    holidays: all.map(({ closed }) => closed.length),
    calendars: groups.map((group) => group.map(({ name }) => name)),
  };
}

/** Rows on which two or more series have a value and none moves, as when a source fills a holiday in. */
export function countRepeatedRows(columns: readonly Column[], ofReturns: boolean): number {
  let count = 0;
  for (let t = 1; t < columns[0][1].length; t++) {
    const isStill = ([, values]: Column): boolean => values[t] === (ofReturns ? 0 : values[t - 1]);
    if (columns.every((column) => isStill(column) || !isPresent(column[1][t])) && columns.filter(isStill).length > 1)
      count++;
  }
  return count;
}
