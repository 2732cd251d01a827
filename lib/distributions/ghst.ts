import { checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { rememberRecent } from "../runtime/recent.js";
import type { Distribution } from "./distribution.js";
import { checkQuantileArgument } from "./distribution.js";
import { ghstKernel } from "./ghst-kernel.js";
import { exactScore, logTail, quantileOfScore, scoreOfQuantile, tailQuantile, type Unimodal } from "./unimodal.js";

export interface GhstParameters {
  /** The degrees of freedom ν, above 0. With skewness, the mean exists for ν above 2 and the variance for ν above 4. */
  readonly nu: number;
  /** The skewness γ. A negative value makes the left tail heavy and the right one light, and 0 gives Student's t. */
  readonly gamma: number;
  /** The location, which is the mean only without skewness. The default is 0. */
  readonly location?: number;
  /** The scale, above 0. The default is 1. */
  readonly scale?: number;
}

export interface Ghst extends Distribution, Required<GhstParameters> {
  /** P(X > x), which keeps its precision where `cdf` rounds to 1. */
  survival(x: number): number;
  /** The x with P(X > x) = p. */
  upperQuantile(p: number): number;
  /** Φ⁻¹(cdf(x)), precise in both tails. */
  normalScore(x: number): number;
  /** NaN where it does not exist. */
  readonly mean: number;
  /** Infinity where it does not exist. */
  readonly variance: number;
}

/** Refuses a shape that no GH skewed t has. */
export function checkGhstShape(nu: number, gamma: number): void {
  if (!(Number.isFinite(nu) && nu > 0)) throw new InputError(`nu must be a finite number above 0, not ${nu}.`);
  if (!Number.isFinite(gamma)) throw new InputError(`gamma must be a finite number, not ${gamma}.`);
}

/** Beyond this, x² overflows. The density there is below 1e-150, and counts as zero. */
const FARTHEST = 1e150;

/** The density of γW + √W·Z and the slope of its log, unchecked, for hot loops. */
export function ghstDensity(nu: number, gamma: number): Unimodal {
  const kernel = ghstKernel(nu, 1);
  const gg = gamma * gamma;
  return {
    logPdf: (x) => (Math.abs(x) > FARTHEST ? -Infinity : kernel.logPdf(x * x, x * gamma, gg)),
    slope(x) {
      if (Math.abs(x) > FARTHEST) return -1 / x;
      // Far out in the polynomial tail the two terms below cancel.
      if (x * gamma > 1e7 * (1 + nu * nu + gg * nu)) return -(nu / 2 + 1) / x;
      return gamma - x * kernel.meanPrecision(x * x, gg);
    },
    centre: (gamma * nu) / (nu + 2),
    width: Math.sqrt(1 + (2 * gg * nu) / (nu + 2) ** 2),
  };
}

/** The variance of γW + √W·Z. */
export function ghstVariance(nu: number, gamma: number): number {
  if (nu <= (gamma === 0 ? 2 : 4)) return Infinity;
  return nu / (nu - 2) + (gamma === 0 ? 0 : (2 * (nu * gamma) ** 2) / ((nu - 2) ** 2 * (nu - 4)));
}

/**
 * Builds the generalised hyperbolic (GH) skewed t distribution of Aas and Haff (2006), which has one heavy tail and one
 * light. It is the distribution of
 *
 * X = location + scale·(γW + √W·Z),
 *
 * where Z is standard normal and W is inverse gamma with shape and scale ν/2. The result has the functions `logPdf`,
 * `cdf`, `quantile`, `survival`, `upperQuantile` and `normalScore`, and the `mean` and `variance`.
 *
 * @example
 * // The mean is γν/(ν − 2), and without skewness the quantiles are those of Student's t.
 * console.log(ghst({ nu: 10, gamma: -0.4 }).mean); // → -0.500
 * console.log(ghst({ nu: 10, gamma: 0 }).quantile(0.975)); // → 2.228
 */
export function ghst(parameters: GhstParameters): Ghst {
  checkOptions("ghst", parameters, ["nu", "gamma", "location", "scale"]);
  const { nu, gamma, location = 0, scale = 1 } = parameters;
  checkGhstShape(nu, gamma);
  if (!Number.isFinite(location)) throw new InputError(`location must be a finite number, not ${location}.`);
  if (!(Number.isFinite(scale) && scale > 0)) {
    throw new InputError(`scale must be a finite number above 0, not ${scale}.`);
  }
  const density = ghstDensity(nu, gamma);
  const standard = (x: number): number => (x - location) / scale;
  const beyond = (p: number, side: -1 | 1): number => {
    checkQuantileArgument(p);
    const x = p <= 0.5 ? tailQuantile(density, p, side) : tailQuantile(density, 1 - p, side < 0 ? 1 : -1);
    return location + scale * x;
  };
  const hasMean = nu > (gamma === 0 ? 1 : 2);
  return Object.freeze({
    nu,
    gamma,
    location,
    scale,
    mean: hasMean ? location + (gamma === 0 ? 0 : (scale * gamma * nu) / (nu - 2)) : NaN,
    variance: scale * scale * ghstVariance(nu, gamma),
    logPdf: (x: number): number => density.logPdf(standard(x)) - Math.log(scale),
    cdf: (x: number): number => Math.exp(logTail(density, standard(x), -1)),
    survival: (x: number): number => Math.exp(logTail(density, standard(x), 1)),
    normalScore: (x: number): number => exactScore(density, standard(x)),
    quantile: (p: number): number => beyond(p, -1),
    upperQuantile: (p: number): number => beyond(p, 1),
  });
}

/** The map from a normal score to the γW + √W·Z of the same probability: a spline up to `reach`, and exact beyond. */
export function normalScoreToGhst(nu: number, gamma: number, reach?: number): (z: number) => number {
  return quantileOfScore(ghstDensity(nu, gamma), reach);
}

/** The inverse of `normalScoreToGhst`, for many draws. */
export function ghstToNormalScore(nu: number, gamma: number): (x: number) => number {
  return scoreOfQuantile(ghstDensity(nu, gamma));
}

/** The same for the shapes that were used lately. Variables and links share shapes, and a table takes milliseconds. */
export const ghstQuantiles = rememberRecent(256, (nu: number, gamma: number) => normalScoreToGhst(nu, gamma));
export const ghstScores = rememberRecent(256, ghstToNormalScore);
export const ghstDensities = rememberRecent(256, ghstDensity);
