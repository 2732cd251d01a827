/** The log-density of shocks given their variances, with its derivatives. */
import { LOG_SQRT_TWO_PI } from "../../distributions/normal.js";
import { hansenConstants } from "../../distributions/skewed-t.js";
import { digamma } from "../../numerics/special.js";
import type { Trace } from "./recursion.js";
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
const [SMALL, LARGE] = [1e-100, 1e100];

/** `terms`, if given, receives each row's log-density. */
export function normalDensity(sample: Sample, trace: Trace, slopes: Slopes, terms?: Float64Array): Density {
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
    if (terms) terms[t] = -0.5 * (square + Math.log(variances[t])) - LOG_SQRT_TWO_PI;
  }
  return { total: -0.5 * (deviance + Math.log(product)) - count * LOG_SQRT_TWO_PI, byNu: 0, byLambda: 0 };
}

/** Hansen's density, in terms of w = (bz + a)/(1 ± λ) and the kernel 1 + w²/(ν − 2). */
export function skewTDensity(
  { nu, lambda }: { nu: number; lambda: number },
  sample: Sample,
  trace: Trace,
  slopes: Slopes,
  terms?: Float64Array,
): Density {
  const { y, first, count } = sample;
  const { shocks, variances } = trace;
  const { byShock, byVariance } = slopes;
  const { a, b, c } = hansenConstants(nu, lambda);
  const logPeak = Math.log(b * c);
  const spread = 1 / (nu - 2);
  const skewScale = 1 / (1 - lambda * lambda);
  let byA = 0;
  let byB = 0;
  let bySide = 0;
  let byLogW = 0;
  let logKernels = 0;
  let logVariances = 0;
  let kernelProduct = 1;
  let varianceProduct = 1;
  for (let t = first; t < y.length; t++) {
    if (Number.isNaN(y[t])) continue;
    const inverseSigma = 1 / Math.sqrt(variances[t]);
    const z = shocks[t] * inverseSigma;
    const sign = 1 - 2 * Number(b * z + a < 0);
    const inverseSide = (1 - sign * lambda) * skewScale;
    const w = (b * z + a) * inverseSide;
    const kernel = 1 + w * w * spread;
    const byW = (-(nu + 1) * spread * w) / kernel;
    const slope = byW * inverseSide;
    byShock[t] = slope * b * inverseSigma;
    byVariance[t] = -0.5 * (1 + slope * b * z) * inverseSigma * inverseSigma;
    byA += slope;
    byB += slope * z;
    bySide -= slope * w * sign;
    byLogW += byW * w;
    kernelProduct *= kernel;
    varianceProduct *= variances[t];
    if (kernelProduct > LARGE || varianceProduct < SMALL || varianceProduct > LARGE) {
      logKernels += Math.log(kernelProduct);
      logVariances += Math.log(varianceProduct);
      kernelProduct = 1;
      varianceProduct = 1;
    }
    if (terms) terms[t] = logPeak - 0.5 * ((nu + 1) * Math.log(kernel) + Math.log(variances[t]));
  }
  logKernels += Math.log(kernelProduct);
  logVariances += Math.log(varianceProduct);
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
