import type { QuadratureRule } from "../numerics/quadrature.js";
import { logGamma } from "../numerics/special.js";
import { quantileOfScore, type Unimodal } from "./unimodal.js";

/** The density of log W, where W is inverse gamma with shape and scale ν/2. */
export function logMixingDensity(nu: number): Unimodal {
  const a = nu / 2;
  const constant = a * Math.log(a) - logGamma(a);
  return {
    logPdf: (x) => constant - a * (x + Math.exp(-x)),
    slope: (x) => a * Math.expm1(-x),
    centre: 0,
    width: 1 / Math.sqrt(a),
  };
}

/** The map from a normal score to the W of the same probability, which turns normal draws into draws of W. */
export function normalScoreToMixing(nu: number): (z: number) => number {
  const logMixing = quantileOfScore(logMixingDensity(nu));
  return (z) => Math.exp(logMixing(z));
}

/**
 * Nodes w and weights for E[g(W)] ≈ Σ weight·g(w): the trapezoid rule in log W, which converges geometrically.
 * `step` is in units of √(2/ν), about one standard deviation of log W. Nodes that weigh less than `least` are left out.
 */
export function mixingRule(nu: number, step = 0.5, least = 1e-14): QuadratureRule {
  const { logPdf, width } = logMixingDensity(nu);
  const h = step * width;
  const weightAt = (k: number): number => h * Math.exp(logPdf(k * h));
  let k = 0;
  while (weightAt(k - 1) > least) k--;
  const [nodes, weights]: number[][] = [[], []];
  for (; weightAt(k) > least; k++) {
    nodes.push(Math.exp(k * h));
    weights.push(weightAt(k));
  }
  return { nodes, weights };
}
