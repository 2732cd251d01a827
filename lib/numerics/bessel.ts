import type { Jet } from "./interpolation.js";
import { lazySpline } from "./lazy-spline.js";
import { digamma, logGamma } from "./special.js";

/** The modified Bessel function of the second kind, in forms that stay finite as z → 0 and z → ∞. */
export interface BesselValues {
  /** log(eᶻ·zᵃ·Kₐ(z)). */
  readonly logScaled: number;
  /** Kₐ₋₁(z)/(z·Kₐ(z)). The slope of log(zᵃ·Kₐ(z)) is −z times this. At z = 0 it is 1/(2a − 2). */
  readonly ratio: number;
  /** The slope of log(zᵃ·Kₐ(z)) in a. */
  readonly orderSlope: number;
}

/**
 * Kₐ(z) = ½∫exp(a·t − z·cosh t)dt for a real order a > 0 and z ≥ 0, by the trapezoid rule around the peak of
 * the integrand. That rule converges geometrically here, so some 30 to 100 nodes give full precision.
 */
export function besselValues(order: number, z: number): BesselValues {
  if (z === 0) {
    return {
      logScaled: (order - 1) * Math.LN2 + logGamma(order),
      ratio: order > 1 ? 0.5 / (order - 1) : Infinity,
      orderSlope: Math.LN2 + digamma(order),
    };
  }
  const curvature = Math.hypot(order, z);
  const excess = 0.5 * z * (z / (curvature + order));
  const step = 0.65 / Math.sqrt(curvature + 8);
  let [total, inverse, first] = [1, 1, 0];
  for (let side = -1; side <= 1; side += 2) {
    const move = Math.expm1(side * step);
    let growth = 1;
    let gain = 0;
    for (let k = 1; k < 4000; k++) {
      const u = side * k * step;
      gain += move * growth;
      growth += move * growth;
      const term = Math.exp(order * (u - gain) - (excess * gain * gain) / growth);
      total += term;
      inverse += term / growth;
      first += term * u;
      if (!(term + term / growth > 1e-17)) break;
    }
  }
  const logPeak = Math.log(order + curvature);
  return {
    logScaled: order * (logPeak - order / (curvature + z)) + Math.log(0.5 * step * total),
    ratio: inverse / total / (order + curvature),
    orderSlope: logPeak + first / total,
  };
}

/** Kₐ of one order, for many arguments. */
export interface BesselK {
  /** log(zᵃ·Kₐ(z)). */
  logPower(z: number): number;
  /** logPower(z) + z, for callers that can cancel the z exactly. */
  logScaled(z: number): number;
  /** Kₐ₋₁(z)/(z·Kₐ(z)). */
  ratio(z: number): number;
}

/** The range of log z that the splines cover, and the distance of their nodes. */
const [LOWEST, HIGHEST, STEP] = [-9, 7, 1 / 24];

/** Splines in log z through `besselValues`, good to about 1e-12 and smooth in the order. A value costs one logarithm. */
export function besselK(order: number): BesselK {
  const known = new Map<number, readonly [Jet, Jet]>();
  const jetsAt = (logZ: number): readonly [Jet, Jet] => {
    const found = known.get(logZ);
    if (found) return found;
    const z = Math.exp(logZ);
    const { logScaled, ratio } = besselValues(order, z);
    const q = z * z * ratio;
    const slope = ratio * (q + 2 * order - 2) - 1;
    const jets: [Jet, Jet] = [
      [logScaled, z - q, z - 2 * q - z * z * slope],
      [ratio, slope, 2 * q * ratio + 2 * (q + order - 1) * slope],
    ];
    known.set(logZ, jets);
    return jets;
  };
  const scaledSpline = lazySpline((logZ) => jetsAt(logZ)[0], LOWEST, HIGHEST, STEP);
  const ratioSpline = lazySpline((logZ) => jetsAt(logZ)[1], LOWEST, HIGHEST, STEP);
  const [least, most] = [Math.exp(LOWEST), Math.exp(HIGHEST)];
  const atZero = besselValues(order, 0);
  const outside = (z: number): BesselValues => (z === 0 ? atZero : besselValues(order, z));
  const logScaled = (z: number): number => (z > least && z < most ? scaledSpline(Math.log(z)) : outside(z).logScaled);
  return {
    logScaled,
    logPower: (z) => logScaled(z) - z,
    ratio: (z) => (z > least && z < most ? ratioSpline(Math.log(z)) : outside(z).ratio),
  };
}
