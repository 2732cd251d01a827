/** One factor in two steps: its constant copula, and then the α and β that move the loadings around it. */

import { sum } from "../../numerics/vectors.js";
import { defineJob } from "../../runtime/job.js";
import { maximise, outerProductErrors, type RowScores } from "../../statistics/row-scores.js";
import { type FactorPath, filterFactor, LoadingFilter } from "./dynamics.js";
import { type Estimate, type EstimateOptions, estimateStatic, type FactorData } from "./estimate-static.js";
import { isInformative } from "./evidence.js";
import { RowDensity } from "./row-density.js";
import type { DynamicGhstFactor, GhstFactor } from "./spec.js";

export interface FactorTask extends FactorData, EstimateOptions<DynamicGhstFactor> {
  readonly dynamic: boolean;
  readonly withPosteriors: boolean;
}

export interface FactorResult extends Estimate<DynamicGhstFactor> {
  readonly path: FactorPath;
}

/** The search runs over α and the log of the memory 1/(1 − β). */
const memoryOf = (beta: number): number => -Math.log1p(-beta);
const betaOf = (memory: number): number => -Math.expm1(-memory);
/** With a larger α the filter no longer forgets small changes, and the likelihood has many spurious peaks. */
const LIMITS = { lower: [0, 0], upper: [0.3, memoryOf(0.999)], evaluations: 50 };
const DIFFERENCES = [2e-5, 1e-3];
const FIRST_GUESSES = [
  { alpha: 0.02, beta: 0.98 },
  { alpha: 0.06, beta: 0.95 },
  { alpha: 0.05, beta: 0.7 },
];

function* estimateDynamics(
  task: FactorTask,
  constant: Estimate<GhstFactor>,
): Generator<void, Estimate<DynamicGhstFactor>> {
  const density = new RowDensity(constant.factor);
  const factorOf = ([alpha, memory]: Iterable<number>): DynamicGhstFactor => ({
    ...constant.factor,
    alpha,
    beta: betaOf(memory),
  });
  // The search starts at a guess, and the errors are taken where it ended, so those passes are needed twice.
  const passes = new Map<string, number[]>();
  const logDensities = (theta: Iterable<number>): number[] => {
    const key = [...theta].join();
    const filter = new LoadingFilter(factorOf(theta), task.most, density);
    const pass = passes.get(key) ?? task.rows.map((row) => filter.step(row));
    passes.set(key, pass);
    return pass;
  };
  // A score depends on all earlier loadings of all members, so two more passes cost less than the exact gradient.
  const scores: RowScores = (theta, visit) => {
    const here = logDensities(theta);
    const moved = DIFFERENCES.map((step, i) => logDensities(theta.with(i, theta[i] + step)));
    for (let t = 0; t < here.length; t++) visit(theta.map((_, i) => (moved[i][t] - here[t]) / DIFFERENCES[i]));
    return sum(here);
  };
  const guesses = [...(task.start?.alpha ? [task.start] : []), ...FIRST_GUESSES].map(({ alpha, beta }) => [
    alpha,
    memoryOf(beta),
  ]);
  const values = guesses.map((guess) => sum(logDensities(guess)));
  const rows = task.rows.filter(isInformative).length;
  const maximum = yield* maximise(scores, rows, guesses[values.indexOf(Math.max(...values))], LIMITS);
  // At α = 0 the model is the constant one, in which β means nothing.
  const moves = maximum.theta[0] > 0 && maximum.logLikelihood > constant.logLikelihood;
  const factor = factorOf(moves ? maximum.theta : [0, 0]);
  const [alphaError, memoryError] = (moves && task.withErrors && outerProductErrors(scores, rows, maximum)) || [
    NaN,
    NaN,
  ];
  return {
    factor,
    logLikelihood: moves ? maximum.logLikelihood : constant.logLikelihood,
    converged: constant.converged && (maximum.converged || !moves),
    onBound: [...constant.onBound, ...(moves ? maximum.onBound : [true, true])],
    errors: [...constant.errors, alphaError, memoryError * (1 - factor.beta)],
    size: constant.size + 2,
  };
}

/** Yields after each iteration. */
export function* estimateFactor(task: FactorTask): Generator<void, FactorResult> {
  const constant = yield* estimateStatic(task, task);
  const estimate = task.dynamic
    ? yield* estimateDynamics(task, constant)
    : { ...constant, factor: { ...constant.factor, alpha: 0, beta: 0 } };
  return { ...estimate, path: filterFactor(estimate.factor, task.most, task.rows, task.withPosteriors) };
}

export const factorJob = defineJob(import.meta.url, estimateFactor);
