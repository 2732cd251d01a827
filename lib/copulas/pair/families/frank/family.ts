import { quickExp, quickLog } from "../../../../numerics/elementary.js";
import { findRoot } from "../../../../numerics/roots.js";
import { debyeIntegral, logAbsExpm1, logAddExp, logistic, softplus } from "../../../../numerics/special.js";
import { INDEPENDENCE, NO_TAIL_DEPENDENCE, type PairFamily } from "../../family.js";
import { ArchimedeanKernel } from "../../kernels/archimedean.js";
import { densityFrom, negated, PERFECT_BOUND, strength } from "../parts.js";
import { FRANK } from "./kernel.js";

/** For θ > 0: (1 − e^−θ − (1 − e^−θu)(1 − e^−θv))·e^(θ·min(u, v)), as a sum of positive terms. */
function denominator(theta: number, u: number, v: number): number {
  const high = Math.max(u, v);
  return -Math.expm1(-theta * high) - Math.exp(-theta * Math.abs(u - v)) * Math.expm1(-theta * (1 - high));
}

/** Below this the denominator is so small that 1 − eˣ would lose too many digits. */
const SMALL_THETA = 0.05;

const density = densityFrom(
  (u) => u,
  (theta, u, v, out) => {
    const size = Math.abs(theta);
    const constant = Math.log(size) + logAbsExpm1(-size);
    for (let i = 0; i < out.length; i++) {
      const w = theta < 0 ? 1 - u[i] : u[i];
      const gap = size * Math.abs(w - v[i]);
      const high = 0.5 * (size * (w + v[i]) + gap);
      const positive =
        size < SMALL_THETA
          ? denominator(size, w, v[i])
          : 1 - quickExp(-high) + quickExp(-gap) * (1 - quickExp(high - size));
      out[i] = constant - gap - 2 * quickLog(positive);
    }
  },
  0,
);

function tau(theta: number): number {
  const size = Math.abs(theta);
  if (size < 0.1) return theta / 9 - theta ** 3 / 900 + theta ** 5 / 52920 - theta ** 7 / 2721600;
  return Math.sign(theta) * (1 - (4 / size) * (1 - debyeIntegral(size) / size));
}

/** The kernel's formulas take e^θ. */
const STRONGEST_KERNEL = 500;

/** C = −log(1 + (e^−θu − 1)(e^−θv − 1)/(e^−θ − 1))/θ, of either sign and without tail dependence. */
export const frank: PairFamily = {
  name: "frank",
  label: "Frank",
  parameters: [{ name: "theta", domain: "a finite number", isValid: () => true }],
  prepare: density.prepare,
  reflect: negated,
  kernel: ([theta], reflections) =>
    Math.abs(theta) > STRONGEST_KERNEL ? undefined : new ArchimedeanKernel(FRANK, theta, reflections),
  estimation: {
    ranges: [
      { at: (position) => 2 * Math.sinh(12 * (position - 0.5)), cells: 72, bounds: [PERFECT_BOUND, PERFECT_BOUND] },
    ],
    fromTau: (target) =>
      Math.sign(target) * findRoot((theta) => tau(theta) - Math.abs(target), 0, 5 / (1 - Math.abs(target))),
    // τ has no closed inverse, so the strength is a rational function that is close to it.
    coordinates: [strength(tau, (at) => (at * (9 - at * at)) / (1 - at * at), "both")],
    start: (target) => [target],
  },
  tau: ([theta]) => tau(theta),
  tailDependence: () => NO_TAIL_DEPENDENCE,
  create([theta]) {
    if (theta === 0) return INDEPENDENCE;
    const logGap = (x: number): number => logAbsExpm1(-theta * x);
    /** −log(1 + r)/θ from log |r|; r has the sign of −θ. Near r = −1 that cancels, and `logRest` gives log(1 + r). */
    const invert = (logSize: number, logRest: () => number): number => {
      if (theta < 0) return -softplus(logSize) / theta;
      return -(logSize < -1 ? Math.log1p(-Math.exp(logSize)) : logRest()) / theta;
    };
    return {
      logPdf: density.logPdf(theta),
      cdf: (u, v) =>
        invert(
          logGap(u) + logGap(v) - logGap(1),
          () => Math.log(denominator(theta, u, v)) - theta * Math.min(u, v) - logGap(1),
        ),
      hfunc: (u, v) => logistic(theta * (u - v) + logGap(u) - logGap(1 - u)),
      hinv(p, v) {
        const [logP, logOther] = [Math.log(p), Math.log1p(-p) - theta * v];
        const logBelow = logAddExp(logP, logOther);
        return invert(logP + logGap(1) - logBelow, () => logAddExp(logP - theta, logOther) - logBelow);
      },
    };
  },
};
