/** Maximum likelihood from the scores of single rows, whose outer product scales the search and gives the errors. */
import { invertPositiveDefinite } from "../../numerics/linear-algebra.js";
import { type Bounds, minimize } from "../../numerics/minimize.js";

/** Gives the log-likelihood, and passes on its gradient row by row. It may reuse the array. */
export type RowScores = (theta: Float64Array, visit: (score: Float64Array) => void) => number;

export interface Maximum {
  readonly theta: Float64Array;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly onBound: readonly boolean[];
}

/** The search ends when no parameter alone would move by more than this share of its standard error. */
const TOLERANCE = 0.02;

const ROUNDS = 3;

interface Evaluation {
  readonly theta: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  /** The sums of the rows' squared scores. */
  readonly squares: Float64Array;
}

function evaluation(scores: RowScores, theta: Float64Array): Evaluation {
  const [gradient, squares] = [new Float64Array(theta.length), new Float64Array(theta.length)];
  const value = scores(theta, (score) => {
    for (let i = 0; i < score.length; i++) {
      gradient[i] += score[i];
      squares[i] += score[i] * score[i];
    }
  });
  return { theta, value, gradient, squares };
}

export interface Limits extends Bounds {
  /** The most evaluations. A search that needs more does not converge. */
  readonly evaluations: number;
}

/** L-BFGS in units of each parameter's standard error. It starts again with new units if they have changed much. */
export function* maximise(
  scores: RowScores,
  rows: number,
  start: ArrayLike<number>,
  { lower, upper, evaluations }: Limits,
): Generator<void, Maximum> {
  let best = evaluation(
    scores,
    Float64Array.from(start, (value, i) => Math.min(upper[i], Math.max(lower[i], value))),
  );
  const isSettled = ({ theta, gradient, squares }: Evaluation): boolean =>
    gradient.every(
      (slope, i) =>
        (slope > 0 ? theta[i] === upper[i] : theta[i] === lower[i]) ||
        Math.abs(slope) <= 5 * TOLERANCE * Math.sqrt(squares[i] + 1),
    );
  let left = evaluations;
  for (let round = 0; round < ROUNDS; round++) {
    const from = best;
    const units = from.squares.map((square) => Math.sqrt(rows / (square + 1)));
    const scaled = (values: ArrayLike<number>): Float64Array =>
      units.map((unit, i) => (values[i] - from.theta[i]) / unit);
    const [least, most] = [scaled(lower), scaled(upper)];
    const objective = (x: Float64Array, gradient: Float64Array): number => {
      if (left-- <= 0) return Infinity;
      const theta = x.map((move, i) =>
        move <= least[i] ? lower[i] : move >= most[i] ? upper[i] : from.theta[i] + move * units[i],
      );
      const here = x.some((move) => move !== 0) ? evaluation(scores, theta) : from;
      if (here.value > best.value) best = here;
      for (let i = 0; i < x.length; i++) gradient[i] = (-here.gradient[i] * units[i]) / rows;
      return -here.value / rows;
    };
    const options = { tolerance: TOLERANCE / Math.sqrt(rows), iterations: evaluations, spreads: units.map(() => 1) };
    yield* minimize(objective, new Float64Array(units.length), { lower: least, upper: most, ...options });
    if (isSettled(best) || best === from) break;
  }
  const { theta, value } = best;
  const onBound = Array.from(theta, (at, i) => at === lower[i] || at === upper[i]);
  return { theta, logLikelihood: value, converged: Number.isFinite(value) && isSettled(best), onBound };
}

/** The matrix takes the cube of their number to invert. */
const MOST_WITH_ERRORS = 400;

/**
 * Standard errors from the outer product of the scores, with NaN on a bound. Its inverse is too large by
 * rows/(rows − parameters − 1), which is taken out. Undefined where it is singular, too noisy or too large.
 */
export function outerProductErrors(scores: RowScores, rows: number, { theta, onBound }: Maximum): number[] | undefined {
  const free = Array.from(theta.keys()).filter((i) => !onBound[i]);
  if (free.length > Math.min(rows / 2, MOST_WITH_ERRORS)) return undefined;
  const products = free.map(() => new Float64Array(free.length));
  scores(theta, (score) => {
    for (let i = 0; i < free.length; i++) {
      const [own, row] = [score[free[i]], products[i]];
      for (let j = 0; j <= i; j++) row[j] += own * score[free[j]];
    }
  });
  const covariance = invertPositiveDefinite(
    free.map((_, i) => free.map((_, j) => products[Math.max(i, j)][Math.min(i, j)])),
  );
  if (!covariance) return undefined;
  const errors = Array.from(theta, () => NaN);
  free.forEach((at, i) => {
    errors[at] = Math.sqrt((covariance[i][i] * (rows - free.length - 1)) / rows);
  });
  return errors;
}
