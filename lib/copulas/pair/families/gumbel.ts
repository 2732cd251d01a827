import { quickExp, quickLog } from "../../../numerics/elementary.js";
import { logAbsExpm1, softplus } from "../../../numerics/special.js";
import { densityFrom, fromIndependence, INDEPENDENCE, type PairFamily } from "../family.js";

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

/** C = exp(−A) with A = ((−log u)^θ + (−log v)^θ)^(1/θ), with dependence in the upper tail. */
export const gumbel: PairFamily = {
  label: "Gumbel",
  parameters: [fromIndependence(1, 1e-4, 100)],
  rotates: true,
  prepare: density.prepare,
  tau: (theta) => 1 - 1 / theta,
  fromTau: (tau) => 1 / (1 - tau),
  tailDependence: ([theta]) => ({ lower: 0, upper: 2 - 2 ** (1 / theta) }),
  create([theta]) {
    if (theta === 1) return INDEPENDENCE;
    /** log(A/y), with y = −log v. */
    const lift = (u: number, v: number): number => softplus(theta * (score(u) - score(v))) / theta;
    const logConditional = (d: number, v: number): number => Math.log(v) * Math.expm1(d) - (theta - 1) * d;
    return {
      logPdf: density.logPdf(theta),
      cdf: (u, v) => v ** Math.exp(lift(u, v)),
      conditionalCdf: (u, v) => Math.exp(logConditional(lift(u, v), v)),
      conditionalQuantile(p, v) {
        // Newton's method falls to the root of a convex function. Either term alone would need a larger lift.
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
