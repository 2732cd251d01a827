import { quickExp, quickLog } from "../../../../numerics/elementary.js";
import { findRoot } from "../../../../numerics/roots.js";
import { digamma, logAbsExpm1, logistic, softplus } from "../../../../numerics/special.js";
import { INDEPENDENCE, type PairFamily } from "../../family.js";
import { ArchimedeanKernel } from "../../kernels/archimedean.js";
import { densityFrom, fromIndependence, strength, weakerStart } from "../parts.js";
import { JOE } from "./kernel.js";

const score = (u: number): number => Math.log1p(-u);

/** log S for scores a and b. */
function logS(theta: number, a: number, b: number): number {
  const top = theta * Math.max(a, b);
  return top + Math.log(1 + Math.exp(-theta * Math.abs(a - b)) * (1 - Math.exp(top)));
}

const density = densityFrom(
  score,
  (theta, a, b, out) => {
    for (let i = 0; i < out.length; i++) {
      // S is the larger power times a factor from 1 to 2, which keeps log S finite where S underflows.
      const gap = theta * Math.abs(a[i] - b[i]);
      const top = 0.5 * (theta * (a[i] + b[i]) + gap);
      const larger = quickExp(top);
      const factor = 1 + quickExp(-gap) * (1 - larger);
      out[i] =
        (1 / theta - 2) * (top + quickLog(factor)) +
        (theta - 1) * (a[i] + b[i]) +
        quickLog(theta - 1 + larger * factor);
    }
  },
  1,
);

/** ζ(k) − 1 for k = 2 to 5: the Taylor coefficients of ψ at 2, apart from their signs. */
const ZETA_LESS_ONE = [0.6449340668482264, 0.2020569031595943, 0.0823232337111382, 0.0369277551433699];

/** τ = 1 − (2/θ)·(ψ(2 + δ) − ψ(2))/δ with δ = 2/θ − 1. The quotient is 0/0 at θ = 2, where its series takes over. */
function tau(theta: number): number {
  if (theta === 1) return 0;
  const delta = 2 / theta - 1;
  const quotient =
    Math.abs(delta) < 1e-3
      ? ZETA_LESS_ONE.reduceRight((total, coefficient) => coefficient - delta * total)
      : (digamma(2 + delta) - digamma(2)) / delta;
  return 1 - (2 / theta) * quotient;
}

const THETA = fromIndependence(1, 1e-4, 200);

/** C = 1 − S^(1/θ) with S = 1 − (1 − (1 − u)^θ)(1 − (1 − v)^θ), with dependence in the upper tail. */
export const joe: PairFamily = {
  name: "joe",
  label: "Joe",
  parameters: [THETA],
  prepare: density.prepare,
  kernel: ([theta], reflections) => new ArchimedeanKernel(JOE, theta, reflections),
  estimation: {
    ranges: [THETA],
    fromTau: (target) => findRoot((theta) => tau(theta) - target, 1, 4 / (1 - target)),
    // τ has no closed inverse, so the strength is a rational function that is close to it.
    coordinates: [strength(tau, (at) => (1 + 0.85 * at) / (1 - at), "positive")],
    start: weakerStart,
    // A rotated Clayton copula is nearly the same.
    resembles: "clayton",
  },
  tau: ([theta]) => tau(theta),
  tailDependence: ([theta]) => ({ lower: 0, upper: 2 - 2 ** (1 / theta) }),
  create([theta]) {
    if (theta === 1) return INDEPENDENCE;
    const logHfunc = (a: number, b: number): number =>
      (1 / theta - 1) * softplus(theta * a + logAbsExpm1(-theta * b)) + logAbsExpm1(theta * a);
    return {
      logPdf: density.logPdf(theta),
      cdf(u, v) {
        const product = Math.expm1(theta * score(u)) * Math.expm1(theta * score(v));
        return -Math.expm1((product < 0.5 ? Math.log1p(-product) : logS(theta, score(u), score(v))) / theta);
      },
      hfunc: (u, v) => Math.exp(logHfunc(score(u), score(v))),
      hinv(p, v) {
        // With (1 − u)^θ = 1/(1 + eᵗ), −log p is convex and falling in t, so Newton's method rises to the root.
        const shift = -theta * score(v);
        const q = -Math.log(p);
        const share = (theta - 1) / theta;
        let t = Math.max(-logAbsExpm1(q), shift - logAbsExpm1(q / share));
        for (let move = 1; move > 1e-8; t += move) {
          const gap = softplus(-t) / theta + share * softplus(shift - t) - q;
          move = gap / (logistic(-t) / theta + share * logistic(shift - t));
        }
        return -Math.expm1(-softplus(t) / theta);
      },
    };
  },
};
