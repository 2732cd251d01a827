import { isPresent } from "../numerics/vectors.js";
import { buildPanel, columnsOf, isPanel, type Panel } from "../panel/panel.js";
import { checkNumbers, type Numbers } from "../runtime/checks.js";
import { correlation } from "./moments.js";

/** How many of the sorted values lie below x, or at or below it. */
function countBelow(sorted: Float64Array, x: number, orEqual: boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < x || (orEqual && sorted[middle] === x)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rankShare(sorted: Float64Array, x: number): number {
  if (!isPresent(x)) return NaN;
  return (countBelow(sorted, x, false) + countBelow(sorted, x, true) + 1) / 2 / (sorted.length + 1);
}

/** Rank/(n + 1) among the n values present. Ties share their middle rank, and NaN stays NaN. */
export function rankShares(values: Float64Array): Float64Array {
  const sorted = values.filter(isPresent).sort();
  return values.map((value) => rankShare(sorted, value));
}

/**
 * Turns each series of a panel into uniforms for a copula, without a model of its margin. Each value becomes its rank
 * divided by n + 1, and tied values share their middle rank. A missing value stays missing. Ranks do not remove
 * volatility clusters, as the uniforms of `fitMargins` do.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * console.log(pseudoObservations(createPanel({ dates, columns: { A: [5, 1, 9] } })).column("A")); // → 0.5, 0.25, 0.75
 */
export function pseudoObservations(data: Panel): Panel;
/**
 * Given a list of n numbers, it returns the list of their ranks divided by n + 1.
 *
 * @example
 * console.log(pseudoObservations([5, 1, 9, 5])); // → 0.5, 0.2, 0.8, 0.5
 */
export function pseudoObservations(data: Numbers): number[];
export function pseudoObservations(data: Panel | Numbers): Panel | number[] {
  if (!isPanel(data)) return Array.from(rankShares(checkNumbers("The data", data)));
  return buildPanel(
    data.dates,
    columnsOf(data).map(([name, values]) => [name, rankShares(values)]),
    data,
  );
}

/**
 * Rank shares without hindsight: each value is ranked among those up to its own row, and the first
 * `burnIn` among themselves. The values must all be present.
 */
export function expandingRankShares(values: Float64Array, burnIn: number): Float64Array {
  const shares = new Float64Array(values.length);
  shares.set(rankShares(values.subarray(0, burnIn)));
  const seen = values.slice();
  seen.subarray(0, burnIn).sort();
  for (let t = burnIn; t < values.length; t++) {
    const place = countBelow(seen.subarray(0, t), values[t], true);
    seen.copyWithin(place + 1, place, t)[place] = values[t];
    shares[t] = rankShare(seen.subarray(0, t + 1), values[t]);
  }
  return shares;
}

/** For each value, how many are at or below it, itself included. */
export function countsAtOrBelow(values: Float64Array): Int32Array {
  const sorted = values.toSorted();
  return Int32Array.from(values, (value) => countBelow(sorted, value, true));
}

/** Spearman's rank correlation. */
export function rankCorrelation(x: Float64Array, y: Float64Array): number {
  return correlation(rankShares(x), rankShares(y));
}
