import { quickExp, quickLog } from "../../../../numerics/elementary.js";
import { logAbsExpm1, softplus } from "../../../../numerics/special.js";
import { INDEPENDENCE, type PairFamily } from "../../family.js";
import { ArchimedeanKernel } from "../../kernels/archimedean.js";
import { densityFrom, fromIndependence, strength, weakerStart } from "../parts.js";
import { CLAYTON } from "./kernel.js";

const score = (u: number): number => -Math.log(u);

/** log(u^−θ + v^−θ − 1) − θ·max(a, b), for scores a and b. */
function excess(theta: number, a: number, b: number): number {
  return Math.log1p(-Math.exp(-theta * Math.abs(a - b)) * Math.expm1(-theta * Math.min(a, b)));
}

/** Below this, dividing by θ would magnify the absolute error of the quick functions beyond 1e-13. */
const SMALL_THETA = 0.005;

const density = densityFrom(
  score,
  (theta, a, b, out) => {
    const constant = Math.log1p(theta);
    const power = 2 + 1 / theta;
    for (let i = 0; i < out.length; i++) {
      const gap = Math.abs(a[i] - b[i]);
      const least = 0.5 * (a[i] + b[i] - gap);
      const rest =
        theta < SMALL_THETA
          ? excess(theta, a[i], b[i])
          : quickLog(1 + quickExp(-theta * gap) * (1 - quickExp(-theta * least)));
      out[i] = constant + least - theta * gap - power * rest;
    }
  },
  0,
);

const THETA = fromIndependence(0, 0.02, 200);
const tau = (theta: number): number => theta / (theta + 2);
const fromTau = (target: number): number => (2 * target) / (1 - target);

/** C = (u^−θ + v^−θ − 1)^(−1/θ), with dependence in the lower tail. */
export const clayton: PairFamily = {
  name: "clayton",
  label: "Clayton",
  parameters: [THETA],
  prepare: density.prepare,
  kernel: ([theta], reflections) => new ArchimedeanKernel(CLAYTON, theta, reflections),
  estimation: { ranges: [THETA], fromTau, coordinates: [strength(tau, fromTau, "positive")], start: weakerStart },
  tau: ([theta]) => tau(theta),
  tailDependence: ([theta]) => ({ lower: 2 ** (-1 / theta), upper: 0 }),
  create([theta]) {
    if (theta === 0) return INDEPENDENCE;
    return {
      logPdf: density.logPdf(theta),
      cdf: (u, v) => Math.min(u, v) * Math.exp(-excess(theta, score(u), score(v)) / theta),
      hfunc: (u, v) => Math.exp(-(1 + 1 / theta) * softplus(logAbsExpm1(theta * score(u)) - theta * score(v))),
      hinv: (p, v) => Math.exp(-softplus(theta * score(v) + logAbsExpm1((theta / (1 + theta)) * score(p))) / theta),
    };
  },
};
