/** The log-density of shocks given their variances, with its derivatives. */
import { LOG_SQRT_TWO_PI } from "../../distributions/normal.js";
import { hansenConstants } from "../../distributions/skewed-t.js";
import { digamma } from "../../numerics/special.js";
import type { Trace } from "./mean.js";
import type { Sample } from "./sample.js";

/** The derivatives of the log-likelihood by each row's shock and variance. */
export interface Slopes {
  readonly byShock: Float64Array;
  readonly byVariance: Float64Array;
}

export interface Density {
  readonly total: number;
  readonly byNu: number;
  readonly byLambda: number;
}

/** A sum of logarithms is taken as the logarithm of a running product, which is emptied when it leaves this range. */
export const SMALL = 1e-100;
export const LARGE = 1e100;

export function normalDensity(sample: Sample, trace: Trace, slopes: Slopes): Density {
  const { y, first, count } = sample;
  const { shocks, variances } = trace;
  const { byShock, byVariance } = slopes;
  let deviance = 0;
  let product = 1;
  for (let t = first; t < y.length; t++) {
    if (Number.isNaN(y[t])) continue;
    const precision = 1 / variances[t];
    const square = shocks[t] * shocks[t] * precision;
    byShock[t] = -shocks[t] * precision;
    byVariance[t] = 0.5 * (square - 1) * precision;
    deviance += square;
    product *= variances[t];
    if (product < SMALL || product > LARGE) {
      deviance += Math.log(product);
      product = 1;
    }
  }
  return { total: -0.5 * (deviance + Math.log(product)) - count * LOG_SQRT_TWO_PI, byNu: 0, byLambda: 0 };
}

/** Hansen's density, in terms of w = (bz + a)/(1 ± λ) and the kernel 1 + w²/(ν − 2). */
export function skewTDensity(
  { nu, lambda }: { nu: number; lambda: number },
  sample: Sample,
  trace: Trace,
  slopes: Slopes,
): Density {
  const { y, first, count } = sample;
  const { shocks, variances } = trace;
  const { byShock, byVariance } = slopes;
  const { a, b } = hansenConstants(nu, lambda);
  const spread = 1 / (nu - 2);
  // 1/(1 ± λ) is even ∓ odd, so absolute values can stand in for a test of the side, which could not be predicted.
  const even = 1 / (1 - lambda * lambda);
  const odd = lambda * even;
  const scoreFactor = -(nu + 1) * spread;
  let byA = 0;
  let byB = 0;
  let bySide = 0;
  let logKernels = 0;
  let logVariances = 0;
  // The inner loop calls nothing, so its sums stay in registers.
  for (let t = first; t < y.length; ) {
    let kernelProduct = 1;
    let varianceProduct = 1;
    for (; t < y.length && kernelProduct < LARGE && varianceProduct > SMALL && varianceProduct < LARGE; t++) {
      if (Number.isNaN(y[t])) continue;
      const variance = variances[t];
      const inverseSigma = 1 / Math.sqrt(variance);
      const z = shocks[t] * inverseSigma;
      const w = even * (b * z + a) - odd * Math.abs(b * z + a);
      const kernel = 1 + w * w * spread;
      const slope = (scoreFactor * (even * w - odd * Math.abs(w))) / kernel;
      byShock[t] = slope * b * inverseSigma;
      byVariance[t] = -0.5 * (1 + slope * b * z) * inverseSigma * inverseSigma;
      byA += slope;
      byB += slope * z;
      bySide -= slope * Math.abs(w);
      kernelProduct *= kernel;
      varianceProduct *= variance;
    }
    logKernels += Math.log(kernelProduct);
    logVariances += Math.log(varianceProduct);
  }
  return skewTTotals({ nu, lambda }, { count, byA, byB, bySide, logKernels, logVariances });
}

/** Sums over the rows. The derivatives are those of the kernel's term, by a, by b and by λ through 1 ± λ. */
export type SkewTSums = Readonly<Record<"count" | "byA" | "byB" | "bySide" | "logKernels" | "logVariances", number>>;

export function skewTTotals({ nu, lambda }: { nu: number; lambda: number }, sums: SkewTSums): Density {
  const { count, byA, byB, bySide, logKernels, logVariances } = sums;
  const { a, b, c } = hansenConstants(nu, lambda);
  const logPeak = Math.log(b * c);
  const spread = 1 / (nu - 2);
  const byLogW = b * byB + a * byA;
  // b depends on ν only through a, and on λ both through a and directly.
  const totalByB = byB + count / b;
  const totalByA = byA - (totalByB * a) / b;
  const logCByNu = 0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) - spread);
  return {
    total: count * logPeak - 0.5 * ((nu + 1) * logKernels + logVariances),
    byNu: count * logCByNu - 0.5 * (logKernels + byLogW * spread) + totalByA * a * (logCByNu + spread - 1 / (nu - 1)),
    byLambda: bySide + (totalByA * 4 * c * (nu - 2)) / (nu - 1) + (totalByB * 3 * lambda) / b,
  };
}

/** Writes each row's log-density, less the part that does not depend on the shape. */
export function skewTTerms(
  { nu, lambda }: { nu: number; lambda: number },
  { y, first }: Sample,
  { shocks, variances }: Trace,
  terms: Float64Array,
): void {
  const { a, b, c } = hansenConstants(nu, lambda);
  const logPeak = Math.log(b * c);
  const spread = 1 / ((nu - 2) * (1 - lambda * lambda) ** 2);
  for (let t = first; t < y.length; t++) {
    if (Number.isNaN(y[t])) continue;
    const centred = (b * shocks[t]) / Math.sqrt(variances[t]) + a;
    const skewed = centred - lambda * Math.abs(centred);
    terms[t] = logPeak - 0.5 * (nu + 1) * Math.log(1 + skewed * skewed * spread);
  }
}
