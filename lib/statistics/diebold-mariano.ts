import { normalCdf } from "../distributions/normal.js";
import { dot } from "../numerics/vectors.js";
import { readSeries, type Series } from "../panel/series.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { frozen } from "../runtime/freeze.js";
import { remarksOf } from "../runtime/remarks.js";
import type { TestResult } from "./hypothesis-tests.js";
import { centred } from "./moments.js";
import { pairedRows, requireRows } from "./screening.js";
import { mean } from "./summaries.js";

export interface ScoreDifference extends TestResult {
  /** The first model's mean loss less the second's: negative if the first is better. */
  readonly difference: number;
  readonly standardError: number;
  readonly lags: number;
  readonly observations: number;
}

export const LEAST_SCORED_ROWS = 20;

/**
 * Runs Diebold and Mariano's (1995) two-sided test that two forecasts have the same expected loss. Give each forecast's
 * losses on the same dates, of which it needs 20. The `statistic` is the mean `difference`, which is negative if the
 * first is better, over its Newey–West `standardError`, and the `pValue` is from the normal distribution. It compares
 * the forecasts as they were made, with their estimation error.
 *
 * @example
 * // The losses are the squared errors of two forecasts of the return: zero, which is right, and 1% a day.
 * const returns = toyBanks().returns.column("A");
 * const test = dieboldMariano(returns.map((r) => r ** 2), returns.map((r) => (r - 0.01) ** 2));
 * console.log(test.statistic, test.pValue < 0.01); // → -5.21 true
 */
export function dieboldMariano(
  first: Series,
  second: Series,
  options: {
    /** The number of lags in Newey and West's variance. The default for n dates is 4·(n/100)^(2/9), rounded down. */
    readonly lags?: number;
  } = {},
): ScoreDifference {
  checkOptions("dieboldMariano", options, ["lags"]);
  const [a, b] = [readSeries(first, "the first losses"), readSeries(second, "the second losses")];
  const { x, y, ...remarks } = pairedRows([a.name, b.name], a.values, b.values);
  const n = x.length;
  requireRows("The pair of losses", n, LEAST_SCORED_ROWS, "the Diebold–Mariano test");
  const lags = checkInteger("lags", options.lags ?? Math.floor(4 * (n / 100) ** (2 / 9)), 0, n - 1);
  const gaps = x.map((loss, t) => loss - y[t]);
  const deviations = centred(gaps);
  let squares = dot(deviations, deviations);
  for (let k = 1; k <= lags; k++) squares += 2 * (1 - k / (lags + 1)) * dot(deviations.subarray(k), deviations);
  const [difference, standardError] = [mean(gaps), Math.sqrt(squares) / n];
  const statistic = difference === 0 ? 0 : difference / standardError;
  return frozen({
    statistic,
    pValue: 2 * normalCdf(-Math.min(Math.abs(statistic), 40)),
    difference,
    standardError,
    lags,
    observations: n,
    ...remarksOf(a, b, remarks),
  });
}
