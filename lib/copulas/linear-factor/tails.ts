import { skewT } from "../../distributions/skewed-t.js";
import { logistic } from "../../numerics/special.js";
import type { Shape } from "./margin.js";

/** So far out, a t density is its power law to machine precision. */
const FAR = 1e18;

/**
 * The probability that an extreme value of a variable, on one side (−1 or 1), is due to the factor:
 * A_W·|θ|^ν / (A_W·|θ|^ν + A_ε·(1 − θ²)^(ν/2)), with A the constants of the power-law tails. Two variables
 * whose loadings have one sign have the smaller of their shares as tail dependence.
 * Chen and Nasekin (2017), Proposition 3.3.1.
 */
export function tailShare(theta: number, side: number, shape: Shape): number {
  const { nu } = shape;
  const logConstants = skewT(shape).logPdf(side * (theta < 0 ? -FAR : FAR)) - skewT({ nu, lambda: 0 }).logPdf(FAR);
  return logistic(logConstants + nu * Math.log(Math.abs(theta) / Math.sqrt(1 - theta * theta)));
}
