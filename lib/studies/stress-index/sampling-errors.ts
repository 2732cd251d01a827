/** Table 1's statistics with their sampling errors. The series are persistent, so the errors treat a year as one draw. */
import { nestedRegressions } from "../../numerics/linear-algebra.js";
import { dot, range, sum } from "../../numerics/vectors.js";
import { type Panel, valuesOf } from "../../panel/panel.js";
import { describeSeries } from "../../statistics/descriptives.js";
import { centred, kurtosis, skewness, standardDeviation } from "../../statistics/moments.js";
import type { PUBLISHED } from "./published.js";

export type Statistic = keyof typeof PUBLISHED.table1;

export interface Estimate {
  readonly value: number;
  /** How far the paper's value may lie from it. */
  readonly bound: number;
}

const LAGS = 5;
const YEAR = 260;
/** Half of the last digit in Table 1. */
const ROUNDING = 0.00005;

/** The delete-a-block jackknife (Künsch 1989), with whole years as blocks. `statistic` takes the rows that are kept. */
export function jackknifeError(rows: readonly number[], statistic: (kept: readonly number[]) => number): number {
  const count = Math.max(2, Math.round(rows.length / YEAR));
  const without = (block: number): number[] => rows.filter((_, k) => Math.floor((k * count) / rows.length) !== block);
  const deviations = centred(Float64Array.from(range(0, count), (block) => statistic(without(block))));
  return Math.sqrt(((count - 1) / count) * dot(deviations, deviations));
}

/** The F form of Engle's test, from the R² of its regression. */
function archF(rSquared: number, n: number): number {
  return rSquared / LAGS / ((1 - rSquared) / (n - 2 * LAGS - 1));
}

/** A row keeps its own lags when a year is left out, so that no seam enters the tests. */
export function table1Estimates(subindices: Panel, market: string): Record<Statistic, Estimate> {
  const found = describeSeries(subindices.select([market]));
  const values = centred(valuesOf(subindices, market));
  const n = values.length;
  const lagged = (kept: readonly number[], lag: number = 0): Float64Array =>
    new Float64Array(kept).map((t) => values[t - lag]);
  const withError = (value: number, statistic: (kept: readonly number[]) => number): Estimate => ({
    value,
    bound: jackknifeError(range(LAGS, n), statistic),
  });
  const sorted = valuesOf(subindices, market).sort();
  return {
    mean: { value: found.mean, bound: ROUNDING },
    maximum: { value: found.maximum, bound: sorted[n - 1] - sorted[n - 5] },
    minimum: { value: found.minimum, bound: sorted[4] - sorted[0] },
    standardDeviation: withError(found.standardDeviation, (kept) => standardDeviation(lagged(kept))),
    skewness: withError(found.skewness, (kept) => skewness(lagged(kept))),
    kurtosis: withError(found.kurtosis, (kept) => kurtosis(lagged(kept))),
    jarqueBera: withError(found.jarqueBera.statistic, (kept) => {
      const own = lagged(kept);
      return (n / 6) * (skewness(own) ** 2 + (kurtosis(own) - 3) ** 2 / 4);
    }),
    arch: withError(archF(found.arch.statistic / (n - LAGS), n), (kept) => {
      const [y, ...past] = range(0, LAGS + 1).map((lag) => centred(lagged(kept, lag).map((value) => value * value)));
      return archF(1 - (nestedRegressions(y, past)(LAGS)?.residualSquares ?? NaN) / dot(y, y), n);
    }),
    ljungBox: withError(found.ljungBox.statistic, (kept) => {
      const [y, ...past] = range(0, LAGS + 1).map((lag) => centred(lagged(kept, lag)));
      return n * sum(past.map((other) => dot(y, other) ** 2 / (dot(y, y) * dot(other, other))));
    }),
  };
}

/** Table 1's rows, with the decimals that a comparison needs. */
export const TABLE_1_ROWS: readonly (readonly [statistic: Statistic, name: string, decimals: number])[] = [
  ["mean", "Mean", 4],
  ["maximum", "Maximum", 2],
  ["minimum", "Minimum", 2],
  ["standardDeviation", "Standard deviation", 2],
  ["skewness", "Skewness", 2],
  ["kurtosis", "Kurtosis", 2],
  ["jarqueBera", "Jarque–Bera", 0],
  ["arch", "ARCH test (5), as an F statistic", 0],
  ["ljungBox", "Ljung–Box test (5)", 0],
];
