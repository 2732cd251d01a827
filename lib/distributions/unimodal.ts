import { hermiteSpline, type Jet } from "../numerics/interpolation.js";
import { lazySpline } from "../numerics/lazy-spline.js";
import { gaussLegendre } from "../numerics/quadrature.js";
import { findRoot } from "../numerics/roots.js";
import { normalCdf, normalLogPdf, normalQuantile } from "./normal.js";

/** A smooth density with one mode on the whole line. Its probabilities follow from it by quadrature. */
export interface Unimodal {
  logPdf(x: number): number;
  /** The slope of the log density. */
  slope(x: number): number;
  /** Roughly where the mass lies, and how wide it is. */
  readonly centre: number;
  readonly width: number;
}

/** −1 for the lower tail, and 1 for the upper. */
export type Side = -1 | 1;

/** The trapezoid rule for ∫₀^∞ under s = exp(v − e⁻ᵛ), which suits polynomial and exponential decay alike. */
const TAIL_RULE = Array.from({ length: 900 }, (_, k) => {
  const v = (k - 29) / 8;
  const node = Math.exp(v - Math.exp(-v));
  return { node, weight: (node * (1 + Math.exp(-v))) / 8 };
});

/** The log of the probability beyond x, at full relative precision however small it is. */
export function logTail(density: Unimodal, x: number, side: Side): number {
  if (Math.abs(x) === Infinity) return x * side > 0 ? -Infinity : 0;
  const slope = density.slope(x);
  const outward = slope > 0 ? -1 : 1;
  const stride = 1 / (Math.abs(slope) + 1 / (density.width + Math.abs(x - density.centre)));
  const top = density.logPdf(x);
  let total = 0;
  for (const { node, weight } of TAIL_RULE) {
    const term = weight * Math.exp(density.logPdf(x + outward * stride * node) - top);
    total += term;
    if (!(term > 1e-16 * total)) break;
  }
  const beyond = top === -Infinity ? top : top + Math.log(stride * total);
  return outward === side ? beyond : Math.log1p(-Math.exp(beyond));
}

/** Φ⁻¹(F(x)), from the smaller tail. */
export function exactScore(density: Unimodal, x: number): number {
  if (Number.isNaN(x)) return NaN;
  const side = density.slope(x) > 0 ? -1 : 1;
  const log = logTail(density, x, side);
  if (log > -700) return -side * normalQuantile(Math.exp(log));
  if (log === -Infinity) return Math.sign(x - density.centre) * Infinity;
  // The probability underflows, so solve Mills's approximation for the score.
  let z = Math.sqrt(-2 * log);
  for (let step = 0; step < 4; step++) z = Math.sqrt(2 * (normalLogPdf(0) - log - Math.log(z + 1 / z)));
  return side * z;
}

/** Heavy tails are nearly straight lines on the scale y = asinh((x − centre)/(2·width)). */
function stretched({ centre, width }: Unimodal): { toX(y: number): number; toY(x: number): number } {
  return {
    toX(y) {
      const e = Math.exp(y);
      return centre + width * (e - 1 / e);
    },
    toY(x) {
      const r = Math.abs(x - centre) / (2 * width);
      return Math.sign(x - centre) * Math.log(r > 1e8 ? 2 * r : r + Math.sqrt(r * r + 1));
    },
  };
}

/** The log density of y and its slope. */
function densityOfY(density: Unimodal, y: number): [log: number, slope: number] {
  const x = density.centre + 2 * density.width * Math.sinh(y);
  const dx = 2 * density.width * Math.cosh(y);
  return [density.logPdf(x) + Math.log(dx), density.slope(x) * dx + Math.tanh(y)];
}

/** The point beyond which lies probability p. */
export function tailQuantile(density: Unimodal, p: number, side: Side): number {
  if (p === 0) return side * Infinity;
  const { toX } = stretched(density);
  const excess = (y: number): number => Math.max(-1e4, logTail(density, toX(side * y), side) - Math.log(p));
  let [inner, outer] = [-0.5, 1];
  while (excess(inner) < 0) [inner, outer] = [2 * inner, inner];
  while (excess(outer) > 0) {
    if (outer > 600) return side * Infinity;
    [inner, outer] = [outer, Math.min(2 * outer, 601)];
  }
  return toX(side * findRoot(excess, inner, outer));
}

const SCORE_STEP = 1 / 16;
const CELL_RULE = gaussLegendre(5);

/** y at the scores −reach, …, 0 (side −1) or reach, …, 0. Marching inward only ever adds to the tail's mass. */
function marchInward(density: Unimodal, cells: number, side: Side): Jet[] {
  const { toX, toY } = stretched(density);
  const mass = (from: number, to: number): number => {
    const [a, half] = [toX(from), (toX(to) - toX(from)) / 2];
    let total = 0;
    for (let i = 0; i < CELL_RULE.nodes.length; i++) {
      total += CELL_RULE.weights[i] * Math.exp(density.logPdf(a + half * (1 + CELL_RULE.nodes[i])));
    }
    return total * half;
  };
  const jets: Jet[] = [];
  let tail = normalCdf(-cells * SCORE_STEP);
  let y = toY(tailQuantile(density, tail, side));
  for (let k = cells; ; k--) {
    const z = side * k * SCORE_STEP;
    const [log, logSlope] = densityOfY(density, y);
    const slope = Math.exp(normalLogPdf(z) - log);
    const curvature = -slope * (z + slope * logSlope);
    jets.push([y, slope, curvature]);
    if (k === 0) return jets;
    const target = normalCdf(-(k - 1) * SCORE_STEP);
    let move = SCORE_STEP * (0.5 * SCORE_STEP * curvature - side * slope);
    for (let step = 0; step < 20; step++) {
      tail -= side * mass(y, y + move);
      y += move;
      const [here, rate] = densityOfY(density, y);
      const newton = side * (tail - target) * Math.exp(-here);
      move = newton * (1 - 0.5 * rate * newton);
      if (Math.abs(newton) * (1 + Math.abs(rate)) < 2e-5) break;
    }
    [y, tail] = [y + move, target];
  }
}

const REACH = 8.5;

/**
 * The map z ↦ F⁻¹(Φ(z)). Up to `reach` (at most 8.5) it is a spline on fixed scores, so a likelihood needs no
 * inversion per observation and stays smooth in the parameters. Beyond that it is inverted exactly.
 */
export function quantileOfScore(density: Unimodal, reach: number = REACH): (z: number) => number {
  const cells = Math.floor(Math.min(reach, REACH) / SCORE_STEP) + 1;
  const edge = cells * SCORE_STEP;
  const jets = [...marchInward(density, cells, -1), ...marchInward(density, cells, 1).reverse().slice(1)];
  const spline = hermiteSpline(jets, SCORE_STEP);
  const { toX } = stretched(density);
  return (z) => {
    if (Math.abs(z) < edge - 1e-9) return toX(spline(z + edge));
    return Number.isNaN(z) ? NaN : tailQuantile(density, normalCdf(-Math.abs(z)), z < 0 ? -1 : 1);
  };
}

/** The map x ↦ Φ⁻¹(F(x)), by a spline that fills as it is used. */
export function scoreOfQuantile(density: Unimodal): (x: number) => number {
  const { toX, toY } = stretched(density);
  const jetAt = (y: number): Jet => {
    const z = exactScore(density, toX(y));
    const [log, logSlope] = densityOfY(density, y);
    const slope = Math.exp(log - normalLogPdf(z));
    return [z, slope, slope * (logSlope + z * slope)];
  };
  const spline = lazySpline(jetAt, -8, 8, 1 / 48);
  return (x) => {
    const y = toY(x);
    const z = Math.abs(y) < 8 ? spline(y) : NaN;
    return Math.abs(z) < 12 ? z : exactScore(density, x);
  };
}
