/** Empirical tail dependence of a pair: Chen and Nasekin (2017), Eqs. 4 and 5. */
import { argMin, mean, range } from "../numerics/vectors.js";
import { standardDeviation } from "./moments.js";

/**
 * Λ(k) for k = 1, …, T: the rows on which both ranks are at most k, over k. Rank 1 is the most extreme. Where tied
 * mid-ranks put more than k rows in a tail, that number is the divisor, so that Λ remains a share.
 */
export function tailCurve(xRanks: Float64Array, yRanks: Float64Array): Float64Array {
  const [inX, inY, inBoth] = [0, 1, 2].map(() => new Int32Array(xRanks.length + 1));
  for (let t = 0; t < xRanks.length; t++) {
    const [x, y] = [Math.ceil(xRanks[t]), Math.ceil(yRanks[t])];
    inX[x]++;
    inY[y]++;
    inBoth[Math.max(x, y)]++;
  }
  return xRanks.map((_, below) => {
    for (const counts of [inX, inY, inBoth]) counts[below + 1] += counts[below];
    return inBoth[below + 1] / Math.max(below + 1, inX[below + 1], inY[below + 1]);
  });
}

export interface Plateau {
  readonly value: number;
  /** The k in its middle. */
  readonly threshold: number;
  /** False where no stretch is flat enough, and the flattest stands in. */
  readonly found: boolean;
}

/**
 * The mean of the first flat stretch of Λ(k). The curve is smoothed over 2b + 1 values, b = ⌊T/200⌋. A stretch has
 * ⌊√(T − 2b)⌋ values, and is flat if their distances from its first sum to at most twice the standard deviation of the
 * smoothed curve. Only stretches inside the first half count, since every curve flattens as it nears 1.
 */
export function plateauOf(curve: Float64Array): Plateau {
  const reach = Math.floor(curve.length / 200);
  const smooth = curve.slice(2 * reach).map((_, k) => mean(curve.subarray(k, k + 2 * reach + 1)));
  const length = Math.floor(Math.sqrt(smooth.length));
  const limit = 2 * standardDeviation(smooth);
  const roughness = (start: number): number => {
    let total = 0;
    for (let k = start + 1; k < start + length; k++) total += Math.abs(smooth[k] - smooth[start]);
    return total;
  };
  const starts = range(0, Math.floor(smooth.length / 2) - length + 1);
  const first = starts.find((start) => roughness(start) <= limit);
  const start = first ?? argMin(starts.map(roughness));
  return {
    value: mean(smooth.subarray(start, start + length)),
    threshold: start + reach + Math.ceil(length / 2),
    found: first !== undefined,
  };
}
