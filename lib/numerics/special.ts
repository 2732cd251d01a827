import { cephes } from "./cephes.js";

export function logGamma(x: number): number {
  return cephes.lgam(x);
}

export function digamma(x: number): number {
  return cephes.psi(x);
}

/** The regularised incomplete beta function Iₓ(a, b). */
export function incompleteBeta(a: number, b: number, x: number): number {
  return cephes.incbet(a, b, x);
}

/** The regularised upper incomplete gamma function Q(a, x). */
export function upperIncompleteGamma(a: number, x: number): number {
  if (x <= 0) return 1;
  // Cephes throws where its leading factor underflows.
  if (a * Math.log(x) - x - logGamma(a) < -700) return x > a ? 0 : 1;
  return cephes.igamc(a, x);
}

/** ∫₀ˣ t/(eᵗ − 1) dt for x ≥ 0, which is the dilogarithm of 1 − e⁻ˣ. */
export function debyeIntegral(x: number): number {
  return cephes.spence(Math.exp(-x));
}

/** log(1 + eˣ). */
export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** log(eᵃ + eᵇ). */
export function logAddExp(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** log |eˣ − 1|. */
export function logAbsExpm1(x: number): number {
  return Math.max(x, 0) + Math.log(-Math.expm1(-Math.abs(x)));
}

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

export function logit(p: number): number {
  return Math.log(p / (1 - p));
}
