import { logAbsExpm1, softplus } from "../../../../numerics/special.js";
import { InputError } from "../../../../runtime/errors.js";
import type { BaseCopula, PairFamily, Parameter, SearchRange } from "../../family.js";
import { ArchimedeanKernel } from "../../kernels/archimedean.js";
import { gumbel } from "../gumbel/family.js";
import { fromIndependence, PERFECT_BOUND, shape, strength } from "../parts.js";
import { toCoordinates, toParameters } from "./coordinates.js";
import { bb1Formulas } from "./kernel.js";

/** Rolling fits tabulate every pair of nodes, so each grid is coarser than that of a family with one parameter. */
function range(name: string, least: number, scale: number, most: number, edge: string): Parameter & SearchRange {
  const own = fromIndependence(least, scale, most);
  const bounds = [{ meaning: `which is the ${edge} copula`, isRoutine: true }, PERFECT_BOUND] as const;
  return { ...own, name, cells: Math.ceil(own.cells / 2), bounds };
}

const RANGES = [range("theta", 0, 0.05, 50, "Gumbel"), range("delta", 1, 1e-3, 25, "Clayton")];

/** Below this θ, no digit tells the copula from Gumbel's. */
const LEAST_THETA = 1e-20;

/** At a = −log u and b = −log v. The kernel explains X, Y, S and the log ratio. */
function logDensity(theta: number, delta: number, a: number, b: number): number {
  const y = logAbsExpm1(theta * b);
  const gap = logAbsExpm1(theta * a) - y;
  const logRatio = softplus(delta * gap) / delta;
  const rest = Math.log1p(theta * (delta + (delta - 1) * Math.exp(-y - logRatio)));
  return (theta + 1) * (a + b) - (1 / theta + 2) * softplus(y + logRatio) + (delta - 1) * (gap - 2 * logRatio) + rest;
}

function create([theta, delta]: readonly number[]): BaseCopula {
  if (theta < LEAST_THETA) return gumbel.create([delta]);
  /** log(u^−θ − 1). */
  const score = (u: number): number => logAbsExpm1(-theta * Math.log(u));
  const logRatioAt = (u: number, v: number): number => softplus(delta * (score(u) - score(v))) / delta;
  /** log(1 − v^θ). */
  const logRest = (v: number): number => logAbsExpm1(theta * Math.log(v));
  /** θ·log(v/C). */
  const excess = (logRatio: number, v: number): number => softplus(logRest(v) + logAbsExpm1(logRatio));
  const power = 1 + 1 / theta;
  return {
    logPdf: (u, v) => logDensity(theta, delta, -Math.log(u), -Math.log(v)),
    cdf: (u, v) => v * Math.exp(-excess(logRatioAt(u, v), v) / theta),
    hfunc(u, v) {
      const logRatio = logRatioAt(u, v);
      return Math.exp(-power * excess(logRatio, v) - (delta - 1) * logRatio);
    },
    hinv(p, v) {
      // −log p is convex in the log ratio, so Newton's method falls to the root.
      // Either term alone would need a larger one.
      const q = -Math.log(p);
      const rest = Math.exp(logRest(v));
      let logRatio = Math.min(Math.log1p(Math.expm1(q / power) / rest), q / (delta - 1));
      for (let move = logRatio; move > 1e-9 * logRatio; logRatio -= move) {
        const growth = rest * Math.expm1(logRatio);
        const slope = (power * (rest + growth)) / (1 + growth) + (delta - 1);
        move = (power * Math.log1p(growth) + (delta - 1) * logRatio - q) / slope;
      }
      return Math.exp(-softplus(score(v) + logAbsExpm1(delta * logRatio) / delta) / theta);
    },
  };
}

function fromTau(tau: number, delta: number): number {
  const theta = 2 / (delta * (1 - tau)) - 2;
  if (theta > -1e-12) return Math.max(0, theta);
  throw new InputError(
    `The BB1 copula with delta = ${delta} has a τ of at least ${1 - 1 / delta} in size, not ${tau}.`,
  );
}

const same = (at: number): number => at;

/**
 * C = (1 + ((u^−θ − 1)^δ + (v^−θ − 1)^δ)^(1/δ))^(−1/θ), with a dependence of its own in each tail. It is Clayton's
 * copula at δ = 1, and Gumbel's at θ = 0. Joe and Hu (1996).
 */
export const bb1: PairFamily = {
  name: "bb1",
  label: "BB1",
  parameters: RANGES,
  create,
  prepare(u, v) {
    const [a, b] = [u, v].map((values) => values.map((value) => -Math.log(value)));
    const [edge, out] = [gumbel.prepare(u, v)(), new Float64Array(u.length)];
    return (delta) => (theta) => {
      if (theta < LEAST_THETA) return edge(delta);
      for (let i = 0; i < out.length; i++) out[i] = logDensity(theta, delta, a[i], b[i]);
      return out;
    };
  },
  tau: (parameters) => toCoordinates(parameters)[0],
  tailDependence: ([theta, delta]) => ({ lower: 2 ** (-1 / (theta * delta)), upper: 2 - 2 ** (1 / delta) }),
  kernel: (parameters, reflections) => new ArchimedeanKernel(bb1Formulas(parameters), parameters[0], reflections),
  estimation: {
    ranges: RANGES,
    fromTau,
    coordinates: [strength(same, same, "positive"), shape(same)],
    jointly: { toParameters, toCoordinates },
    start: (tau) => [tau, 0.5],
    trialShapes: { early: [0.5], late: [0.3, 0.7] },
  },
};
