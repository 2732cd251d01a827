/** Estimates of the density of values from 0 to 1. */
import { normalLogPdf } from "../distributions/normal.js";
import { mean } from "../numerics/vectors.js";
import { standardDeviation } from "./moments.js";

/** A Gaussian kernel density of values from 0 to 1, reflected at both ends, with Silverman's bandwidth. */
export function unitKernelDensity(values: readonly number[], at: readonly number[]): number[] {
  const width = Math.max(0.01, 1.06 * standardDeviation(Float64Array.from(values)) * values.length ** -0.2);
  const kernel = (gap: number): number => Math.exp(normalLogPdf(gap / width)) / width;
  return at.map((x) => mean(values.map((value) => kernel(x - value) + kernel(x + value) + kernel(2 - x - value))));
}

/** The density of values from 0 to 1 in equal bins. */
export function unitHistogram(values: readonly number[], bins: number): number[] {
  const heights = new Array<number>(bins).fill(0);
  for (const value of values) heights[Math.min(bins - 1, Math.floor(value * bins))] += bins / values.length;
  return heights;
}
