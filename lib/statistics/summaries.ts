/**
 * Means and medians for reports, from simple-statistics. Unlike its own, these take typed arrays, and give NaN for
 * no values or a missing one. Hot loops and searches take the plain `mean` of `numerics/vectors.ts`.
 */
import { mean as compensatedMean, medianSorted } from "simple-statistics";

export function mean(values: ArrayLike<number>): number {
  return values.length === 0 ? NaN : compensatedMean(values as readonly number[]);
}

/** Halfway between the two middle values of an even number. */
export function median(values: ArrayLike<number>): number {
  const sorted: ArrayLike<number> = Float64Array.from(values).sort();
  return Number.isNaN(sorted[sorted.length - 1] ?? NaN) ? NaN : medianSorted(sorted as readonly number[]);
}
