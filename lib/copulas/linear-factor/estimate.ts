/** Maximum likelihood on normal scores, in plain data so that it can run on a worker thread. */

import { hessianFromGradient } from "../../numerics/derivatives.js";
import { type Bounds, minimize, type SmoothObjective } from "../../numerics/minimize.js";
import { addMultiple, dot, isPresent, range, sum } from "../../numerics/vectors.js";
import { defineJob } from "../../runtime/job.js";
import { finished } from "../../runtime/steps.js";
import { deltaStandardErrors } from "../../statistics/fit.js";
import { LINEAR_FACTOR_FAMILIES, type LinearFactorFamily } from "./copula.js";
import { directLikelihood, gaussianLikelihood, type Scores, tabulatedLikelihood } from "./likelihood.js";
import { shapeAt } from "./margin-table.js";

export interface EstimationTask extends Scores {
  readonly families: readonly LinearFactorFamily[];
  readonly standardErrors: boolean;
  /** Where ν is fixed. */
  readonly nu?: number;
}

export interface Estimate {
  readonly family: LinearFactorFamily;
  /** The loadings, then ν and λ where the family has them. */
  readonly values: readonly number[];
  /** A fixed ν is on its bound. */
  readonly onBound: readonly boolean[];
  /** Undefined if not asked for, or without a strict maximum. */
  readonly errors: readonly number[] | undefined;
  readonly logLikelihood: number;
  readonly converged: boolean;
}

export const LIMITS = { loading: 0.995, nu: [2.2, 100], lambda: 0.8 } as const;

function boundsOf(d: number, fixedNu: number | undefined): Bounds {
  const [loading, lambda] = [LIMITS.loading, LIMITS.lambda].map(Math.atanh);
  const [least, most] = LIMITS.nu.map((nu) => Math.log((fixedNu ?? nu) - 2));
  return {
    lower: [...range(0, d).map(() => -loading), least, -lambda],
    upper: [...range(0, d).map(() => loading), most, lambda],
  };
}

/**
 * Loadings on the observed factor, or else on the leading principal components, found by power iteration
 * on the rows. Groups of variables can each give the likelihood a peak, and the components point to them.
 */
function startingLoadings({ variables, factor }: Scores): Float64Array[] {
  const filled = variables.map((scores) => scores.map((score) => score || 0));
  const loadingsOn = (w: Float64Array): Float64Array => {
    const size = Math.sqrt(dot(w, w) * w.length);
    return Float64Array.from(filled.map((scores) => dot(scores, w) / size));
  };
  const asStart = (loadings: Float64Array): Float64Array =>
    loadings.map((theta) => Math.atanh(Math.max(-0.9, Math.min(0.9, 0.9 * theta))));
  if (factor.some(isPresent)) return [asStart(loadingsOn(factor.map((score) => score || 0)))];

  const components: Float64Array[] = [];
  for (let k = 0; k < Math.min(3, filled.length - 2); k++) {
    let loadings: Float64Array = Float64Array.from(filled, (_, j) => 1 + Math.sin((k + 1) * (j + 1)) / 2);
    for (let step = 0; step < 12; step++) {
      for (const earlier of components) {
        const overlap =
          sum(earlier.map((value, j) => value * loadings[j])) / sum(earlier.map((value) => value * value));
        loadings = loadings.map((value, j) => value - overlap * earlier[j]);
      }
      const w = new Float64Array(factor.length);
      for (let j = 0; j < filled.length; j++) addMultiple(w, loadings[j], filled[j]);
      loadings = loadingsOn(w);
    }
    components.push(loadings);
  }
  const [first, ...later] = components;
  const mixed = later.flatMap((other) =>
    [1, -1].map((sign) => first.map((value, j) => (value + sign * other[j]) / Math.SQRT2)),
  );
  return [first, ...later, ...mixed].map(asStart);
}

interface Climb {
  readonly x: Float64Array;
  readonly value: number;
  readonly converged: boolean;
}

function climb(logLikelihood: SmoothObjective, start: Float64Array, task: EstimationTask): Climb {
  const [d, rows] = [task.variables.length, task.factor.length];
  const perRow: SmoothObjective = (x, gradient) => {
    const value = logLikelihood(x, gradient);
    for (let i = 0; i < gradient.length; i++) gradient[i] /= -rows;
    return -value / rows;
  };
  const spreads = start.map((_, i) => (i === d ? 4 : i > d ? 2 : 1));
  return finished(minimize(perRow, start, { ...boundsOf(d, task.nu), tolerance: 2e-5, iterations: 300, spreads }));
}

/** Gaussian peaks within this of the best, per row, may be the best under heavy tails. */
const RIVAL_MARGIN = 0.15;
const STARTING_NU = 6;

/** Each family starts from the peaks of the one before, so the skewed model never fits worse than the symmetric. */
function estimateLinearFactor(task: EstimationTask): Estimate[] {
  const d = task.variables.length;
  const rows = task.factor.length;
  const latent = !task.factor.some(isPresent);
  const needed = Math.max(...task.families.map((family) => LINEAR_FACTOR_FAMILIES.indexOf(family)));
  let starts = startingLoadings(task);

  const all = LINEAR_FACTOR_FAMILIES.slice(0, needed + 1).flatMap((family, stage): Estimate[] => {
    const logLikelihood = stage === 0 ? gaussianLikelihood(task) : tabulatedLikelihood(task, stage === 2);
    const peaks = starts.map((start) => climb(logLikelihood, start, task)).sort((a, b) => a.value - b.value);
    const rivals = peaks.filter(
      ({ value }, i) => i === 0 || (value - peaks[i - 1].value > 1e-5 && value - peaks[0].value < RIVAL_MARGIN),
    );
    starts = rivals
      .slice(0, stage === 0 ? 2 : 1)
      .map(({ x }) => Float64Array.of(...x, stage === 0 ? Math.log((task.nu ?? STARTING_NU) - 2) : 0));
    if (!task.families.includes(family)) return [];

    // A latent factor's sign is free, and is chosen to make the mean loading positive.
    const flip = latent && sum(peaks[0].x.subarray(0, d).map(Math.tanh)) < 0;
    const x = peaks[0].x.map((value, i) => (flip && i !== d ? -value : value));
    const values = Array.from(x, (value, i) => (i === d ? (task.nu ?? 2 + Math.exp(value)) : Math.tanh(value)));
    const { lower, upper } = boundsOf(d, task.nu);
    const onBound = values.map((_, i) => x[i] <= lower[i] + 1e-9 || x[i] >= upper[i] - 1e-9);
    const free = range(0, x.length).filter((i) => !onBound[i]);
    const errors = task.standardErrors
      ? deltaStandardErrors(
          hessianFromGradient(logLikelihood, x, free).map((row) => row.map((h) => -h)),
          values.map((value, i) => free.map((j) => (j !== i ? 0 : i === d ? value - 2 : 1 - value * value))),
        )
      : undefined;
    const exact =
      stage === 0 ? -rows * peaks[0].value : directLikelihood(values.slice(0, d), shapeAt(x[d], x[d + 1] ?? 0))(task);
    return [{ family, values, onBound, errors, logLikelihood: exact, converged: peaks[0].converged }];
  });
  return task.families.map((family) => all.find((estimate) => estimate.family === family) as Estimate);
}

export const linearFactorJob = defineJob(import.meta.url, estimateLinearFactor);
