/** What the GH skewed-t pair copula shares with the factor copula that is built from it. */
import type { Unimodal } from "../../../../distributions/unimodal.js";
import { besselValues } from "../../../../numerics/bessel.js";

/** The most likely log W given γW + √W·Z = y. */
export function logMixingMode(nu: number, gamma: number, y: number): number {
  const order = (nu + 1) / 2;
  const chi = nu + y * y;
  return Math.log(chi / (order + Math.sqrt(order * order + chi * gamma * gamma)));
}

/** The density of log W given y. W is then generalised inverse Gaussian, with index −(ν + 1)/2, χ = ν + y² and ψ = γ². */
export function logMixingGiven(nu: number, gamma: number, y: number): Unimodal {
  const [order, z] = [(nu + 1) / 2, Math.sqrt(nu + y * y) * Math.abs(gamma)];
  const [centre, curvature] = [logMixingMode(nu, gamma, y), Math.hypot(order, z)];
  const [left, right] = [(curvature + order) / 2, (z * z) / (curvature + order) / 2];
  const top = order * (Math.log(2 * left) - order / (curvature + z)) - Math.LN2 - besselValues(order, z).logScaled;
  const rising = (t: number): number => (right === 0 ? 0 : right * Math.expm1(t - centre));
  return {
    logPdf: (t) => top - order * (t - centre) - left * Math.expm1(centre - t) - rising(t),
    slope: (t) => left * Math.expm1(centre - t) - rising(t),
    centre,
    width: 1 / Math.sqrt(curvature),
  };
}
