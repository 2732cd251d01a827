/** Numerical stand-ins for the formulas that a user's pair family leaves out. */
import { normalCdf, normalLogPdf } from "../../../distributions/normal.js";
import { findRoot } from "../../../numerics/roots.js";
import { range } from "../../../numerics/vectors.js";
import type { BaseCopula, TailDependence } from "../family.js";
import { EDGE_SCORE, scoreOf } from "../rotation.js";

type Formula = BaseCopula["cdf"];

/** ∂C/∂v. Near an edge the step is a larger share of the distance to it, which balances rounding against curvature. */
export function hfuncFrom(cdf: Formula): Formula {
  return (u, given) => {
    const v = Math.min(1 - 1e-12, Math.max(1e-12, given));
    const edge = Math.min(v, 1 - v);
    const step = edge * Math.cbrt(Number.EPSILON / edge);
    return Math.min(1, Math.max(0, (cdf(u, v + step) - cdf(u, v - step)) / (v + step - (v - step))));
  };
}

/** The root is sought between normal scores, on which an h-function is nearly straight. */
export function hinvFrom(hfunc: Formula): Formula {
  return (p, v) => {
    const target = scoreOf(p);
    const gap = (z: number): number => {
      const found = (Math.abs(z) === EDGE_SCORE ? z : scoreOf(hfunc(normalCdf(z), v))) - target;
      return Math.abs(found) < 1e-9 ? 0 : found;
    };
    return normalCdf(findRoot(gap, -EDGE_SCORE, EDGE_SCORE));
  };
}

const STEP = 0.35;

/**
 * τ = 1 − 4∫∫ h(u|v)·h(v|u) du dv. The integrand has its ridge on a diagonal, so the square is cut along both, and
 * the nodes crowd towards the cuts. Two of the four triangles mirror the others.
 */
export function tauFrom(hfunc: Formula): number {
  const nodes = range(-16, 17).map((k) => [normalCdf(k * STEP), STEP * Math.exp(normalLogPdf(k * STEP))]);
  let total = 0;
  for (const [twice, weight] of nodes) {
    for (const [along, otherWeight] of nodes) {
      const [u, v] = [twice / 2, twice / 2 + along * (1 - twice)];
      total += weight * otherWeight * (1 - twice) * (hfunc(u, v) * hfunc(v, u) + hfunc(1 - u, v) * hfunc(v, 1 - u));
    }
  }
  return 1 - 4 * total;
}

/** The share of a corner's margin that lies in the corner, carried to its limit by Aitken's extrapolation. */
export function tailsFrom(cdf: Formula): TailDependence {
  const limit = (corner: (q: number) => number): number => {
    const [a, b, c] = [2 ** -14, 2 ** -20, 2 ** -26].map((q) => corner(q) / q);
    const ratio = (c - b) / (b - a);
    return Math.min(1, Math.max(0, ratio > 0 && ratio < 0.95 ? c + ((c - b) * ratio) / (1 - ratio) : c));
  };
  return { lower: limit((q) => cdf(q, q)), upper: limit((q) => 2 * q - 1 + cdf(1 - q, 1 - q)) };
}
