import { quickExp, quickLog } from "../../../../numerics/elementary.js";
import { logAbsExpm1, softplus } from "../../../../numerics/special.js";
import { INDEPENDENCE, type PairFamily } from "../../family.js";
import { ArchimedeanKernel } from "../../kernels/archimedean.js";
import { densityFrom, fromIndependence, strength, weakerStart } from "../parts.js";
import { GUMBEL } from "./kernel.js";

const score = (u: number): number => Math.log(-Math.log(u));

const density = densityFrom(
  score,
  (theta, a, b, out) => {
    for (let i = 0; i < out.length; i++) {
      const gap = Math.abs(a[i] - b[i]);
      out[i] = 0.5 * (a[i] + b[i] + gap) + quickLog(1 + quickExp(-theta * gap)) / theta;
    }
    for (let i = 0; i < out.length; i++) {
      const logA = out[i];
      const A = quickExp(logA);
      out[i] = (theta - 1) * (a[i] + b[i] - 2 * logA) + quickLog(1 + (theta - 1) / A) - A;
    }
  },
  1,
  Math.exp,
);

const THETA = fromIndependence(1, 1e-4, 100);
const tau = (theta: number): number => 1 - 1 / theta;
const fromTau = (target: number): number => 1 / (1 - target);

/** C = exp(−A) with A = ((−log u)^θ + (−log v)^θ)^(1/θ), with dependence in the upper tail. */
export const gumbel: PairFamily = {
  name: "gumbel",
  label: "Gumbel",
  parameters: [THETA],
  prepare: density.prepare,
  kernel: ([theta], reflections) => new ArchimedeanKernel(GUMBEL, theta, reflections),
  estimation: { ranges: [THETA], fromTau, coordinates: [strength(tau, fromTau, "positive")], start: weakerStart },
  tau: ([theta]) => tau(theta),
  tailDependence: ([theta]) => ({ lower: 0, upper: 2 - 2 ** (1 / theta) }),
  create([theta]) {
    if (theta === 1) return INDEPENDENCE;
    /** log(A/y), with y = −log v. */
    const logRatio = (u: number, v: number): number => softplus(theta * (score(u) - score(v))) / theta;
    const logHfunc = (d: number, v: number): number => Math.log(v) * Math.expm1(d) - (theta - 1) * d;
    return {
      logPdf: density.logPdf(theta),
      cdf: (u, v) => v ** Math.exp(logRatio(u, v)),
      hfunc: (u, v) => Math.exp(logHfunc(logRatio(u, v), v)),
      hinv(p, v) {
        // Newton's method falls to the root of a convex function. Either term alone would need a larger log ratio.
        const y = -Math.log(v);
        const q = -Math.log(p);
        let d = Math.min(Math.log1p(q / y), q / (theta - 1));
        for (let move = d; move > 1e-9 * d; d -= move) {
          const growth = Math.expm1(d);
          move = (y * growth + (theta - 1) * d - q) / (y * (growth + 1) + theta - 1);
        }
        return v ** Math.exp(logAbsExpm1(theta * d) / theta);
      },
    };
  },
};
