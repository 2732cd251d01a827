import { logGamma } from "../numerics/special.js";
import { checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { checkQuantileArgument, type Distribution } from "./distribution.js";
import { studentT } from "./student-t.js";

export interface SkewTParameters {
  /** The degrees of freedom ν, above 2. Fewer give heavier tails. */
  readonly nu: number;
  /**
   * The skewness λ, between −1 and 1. A negative value lengthens the left tail, and 0 gives Student's t with a variance
   * of one.
   */
  readonly lambda: number;
}

export interface SkewT extends Distribution, SkewTParameters {
  /** The same skewness as Fernández and Steel write it: λ = (ξ² − 1)/(ξ² + 1). */
  readonly xi: number;
}

/** Hansen's a, b and c. The mode is at −a/b, and the density there is bc. */
export function hansenConstants(nu: number, lambda: number): { a: number; b: number; c: number } {
  const c = Math.exp(logGamma((nu + 1) / 2) - logGamma(nu / 2)) / Math.sqrt(Math.PI * (nu - 2));
  const a = (4 * lambda * c * (nu - 2)) / (nu - 1);
  return { a, b: Math.sqrt(1 + 3 * lambda * lambda - a * a), c };
}

/**
 * Builds Hansen's (1994) skewed t distribution, with a mean of 0 and a variance of 1. Its density is
 *
 * bc·(1 + ((bx + a)/(1 ∓ λ))²/(ν − 2))^(−(ν + 1)/2),
 *
 * with the minus sign left of the mode, and constants a, b and c that follow from ν and λ. The result has the functions
 * `logPdf`, `cdf` and `quantile`.
 *
 * @example
 * // Without skewness, the 1% quantile is Student's −3.365 times √(3/5).
 * console.log(skewT({ nu: 5, lambda: 0 }).quantile(0.01)); // → -2.606
 * console.log(skewT({ nu: 5, lambda: -0.2 }).quantile(0.01)); // → -2.942
 */
export function skewT(parameters: SkewTParameters): SkewT {
  checkOptions("skewT", parameters, ["nu", "lambda"]);
  const { nu, lambda } = parameters;
  if (!(Number.isFinite(nu) && nu > 2)) {
    throw new InputError(`nu must be a finite number above 2, or the variance does not exist. It is ${nu}.`);
  }
  if (!(Number.isFinite(lambda) && Math.abs(lambda) < 1)) {
    throw new InputError(`lambda must lie strictly between −1 and 1, not at ${lambda}.`);
  }
  const { a, b } = hansenConstants(nu, lambda);
  const t = studentT(nu);
  const stretch = Math.sqrt(nu / (nu - 2));
  const logSlope = Math.log(b * stretch);
  const [left, right] = [1 - lambda, 1 + lambda];
  const toT = (x: number): number => (stretch * (b * x + a)) / (b * x + a < 0 ? left : right);

  return Object.freeze({
    nu,
    lambda,
    xi: Math.sqrt(right / left),
    logPdf: (x: number): number => logSlope + t.logPdf(toT(x)),
    cdf(x: number): number {
      if (Number.isNaN(x)) return NaN;
      const y = toT(x);
      return y < 0 ? left * t.cdf(y) : 1 - right * t.cdf(-y);
    },
    quantile(p: number): number {
      checkQuantileArgument(p);
      const y = p < left / 2 ? left * t.quantile(p / left) : -right * t.quantile((1 - p) / right);
      return (y / stretch - a) / b;
    },
  });
}
