/** What the Gaussian and t copulas share. */
import { integrate } from "../../../numerics/quadrature.js";
import type { Coordinate, Parameter, SearchRange } from "../family.js";
import { PERFECT_BOUND, strength } from "./parts.js";

export const CORRELATION: Parameter & SearchRange = {
  name: "rho",
  domain: "strictly between −1 and 1",
  isValid: (rho) => Math.abs(rho) < 1,
  at: (position) => Math.tanh(10 * (position - 0.5)),
  cells: 64,
  bounds: [PERFECT_BOUND, PERFECT_BOUND],
};

export function tauOfCorrelation(rho: number): number {
  return (2 / Math.PI) * Math.asin(rho);
}

export function correlationOfTau(tau: number): number {
  return Math.sin((Math.PI / 2) * tau);
}

export const ELLIPTICAL_STRENGTH: Coordinate = strength(tauOfCorrelation, correlationOfTau, "both");

/**
 * What an elliptical copula holds above the countermonotone one, at marginal quantiles x and y: Plackett's
 * derivative by ρ, integrated from ρ = −1 in s = atanh ρ. `radial` is P(R² > q). The integrand is positive
 * and smooth, so small probabilities keep their relative accuracy.
 */
export function massAboveLowerBound(x: number, y: number, rho: number, radial: (q: number) => number): number {
  const [along, across] = [(x + y) ** 2 / 4, (x - y) ** 2 / 4];
  const integrand = (s: number): number => {
    const e = Math.exp(s);
    return radial(along * (1 + 1 / (e * e)) + across * (1 + e * e)) / (e + 1 / e);
  };
  const upper = Math.atanh(rho);
  return integrate(integrand, Math.min(upper, 0) - 38, upper, 16) / Math.PI;
}
