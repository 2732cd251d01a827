/** What one series looks like, and what is suspect in it. */
import { isPresent, range, runsOf } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import type { Column } from "../../panel/panel.js";
import { median } from "../summaries.js";
import { findJumps, type Jump, type Split } from "./jumps.js";

/** "levels" are persistent but can be negative, as interest rates are. */
export type ValueKind = "prices" | "returns" | "levels" | "unclear";

export interface SeriesDiagnosis {
  readonly name: string;
  readonly looksLike: ValueKind;
  /** The dates of the first and the last value, if there is any. */
  readonly first?: string;
  readonly last?: string;
  readonly values: number;
  /** Missing values between the first and the last. */
  readonly holes: number;
  /** The date from which a price is zero to the end. */
  readonly zeroFrom?: string;
  /** The share of rows without a move: an unchanged level, or a return of zero. */
  readonly staleShare: number;
  readonly longestRun?: { readonly rows: number; readonly from: string; readonly to: string };
  readonly jumps: readonly Jump[];
  readonly splits: readonly Split[];
}

/** Returns cross their median on every other row, and levels seldom do. Outliers do not disturb that count. */
function kindOf(values: Float64Array): ValueKind {
  const moving = values.filter((value) => value !== 0);
  const centre = median(moving);
  const sides = moving.filter((value) => value !== centre).map((value) => Math.sign(value - centre));
  if (sides.length < 4) return "unclear";
  const crossings = sides.filter((side, t) => t > 0 && side !== sides[t - 1]).length / (sides.length - 1);
  const negative = moving.filter((value) => value < 0).length / moving.length;
  if (crossings < 0.25) return negative > 0 ? "levels" : "prices";
  if (negative > 0.1 && negative < 0.9) return "returns";
  return negative === 0 && sides.length < 30 ? "prices" : "unclear";
}

export function diagnoseSeries(allDates: readonly string[], [name, column]: Column): SeriesDiagnosis {
  const { first, last, present, holes } = coverageOf(column);
  const looksLike = kindOf(column.filter(isPresent));
  const isPrice = looksLike === "prices";
  const rows = range(0, column.length).filter((t) => (isPrice ? column[t] > 0 : isPresent(column[t])));
  const moved = looksLike === "returns" ? rows : rows.slice(1);
  const changes = new Float64Array(moved.length).map((_, i) => {
    const [now, before] = [column[moved[i]], column[rows[i]]];
    return looksLike === "returns" ? now : isPrice ? Math.log(now / before) : now - before;
  });
  const dates = moved.map((t) => allDates[t]);
  const still = runsOf(changes.length, (t) => changes[t] === 0).map(([from, to]) => ({
    rows: to + 1 - from,
    from: dates[from],
    to: dates[to],
  }));
  return {
    name,
    looksLike,
    first: allDates[first],
    last: allDates[last],
    values: present,
    holes,
    zeroFrom: isPrice && column[last] === 0 ? allDates[column.indexOf(0, rows.at(-1))] : undefined,
    staleShare: still.reduce((total, run) => total + run.rows, 0) / Math.max(1, changes.length),
    longestRun: still.sort((a, b) => b.rows - a.rows)[0],
    ...findJumps(dates, changes, isPrice),
  };
}
