/** Maximum likelihood from the scores of single rows, whose outer product (OPG) scales the search and gives the errors. */
import { invertPositiveDefinite } from "../numerics/linear-algebra.js";
import { type Bounds, minimize } from "../numerics/minimize.js";

/** Gives the log-likelihood, and passes on its gradient row by row. It may reuse the array. */
export type RowScores = (theta: Float64Array, visit: (score: Float64Array) => void) => number;

/** A search ends when no parameter alone would move by more than this share of its standard error. */
export const TOLERANCE: number = 0.02;
const ROUNDS = 3;
/** The matrix takes the cube of their number to invert. */
const MOST_WITH_ERRORS = 400;

interface Evaluation {
  readonly theta: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  /** The sums of the rows' squared scores. */
  readonly squares: Float64Array;
  /** The inverse outer product among the `free` parameters, NaN for others. Undefined if it is singular. */
  covariance(): ((p: number, q: number) => number) | undefined;
}

export function evaluation(scores: RowScores, theta: Float64Array, free: readonly number[] = []): Evaluation {
  const [gradient, squares] = [new Float64Array(theta.length), new Float64Array(theta.length)];
  const products = free.map(() => new Float64Array(free.length));
  const value = scores(theta, (score) => {
    for (let i = 0; i < score.length; i++) {
      gradient[i] += score[i];
      squares[i] += score[i] * score[i];
    }
    for (let i = 0; i < free.length; i++) {
      const [own, row] = [score[free[i]], products[i]];
      for (let j = 0; j <= i; j++) row[j] += own * score[free[j]];
    }
  });
  const covariance: Evaluation["covariance"] = () => {
    const inverse = invertPositiveDefinite(
      free.map((_, i) => free.map((_, j) => products[Math.max(i, j)][Math.min(i, j)])),
    );
    return inverse && ((p, q) => inverse[free.indexOf(p)]?.[free.indexOf(q)] ?? NaN);
  };
  return { theta, value, gradient, squares, covariance };
}

/** The search runs over (θ − origin)/units, and lowers −log-likelihood/size. A unit is about √size standard errors. */
interface Scaling extends Bounds {
  readonly origin: ArrayLike<number>;
  readonly units: Float64Array;
  readonly size: number;
  readonly iterations: number;
}

/** One run of L-BFGS. `evaluate` gives undefined to forbid a point. A parameter that ends on a bound is exactly on it. */
export function* climbScaled(
  evaluate: (theta: Float64Array) => Evaluation | undefined,
  start: Float64Array,
  { origin, units, size, iterations, lower, upper }: Scaling,
): Generator<void, Float64Array> {
  const scaled = (values: ArrayLike<number>): Float64Array => units.map((unit, i) => (values[i] - origin[i]) / unit);
  const [least, most] = [scaled(lower), scaled(upper)];
  const thetaAt = (x: Float64Array): Float64Array =>
    x.map((move, i) => (move <= least[i] ? lower[i] : move >= most[i] ? upper[i] : origin[i] + move * units[i]));
  const objective = (x: Float64Array, gradient: Float64Array): number => {
    const here = evaluate(thetaAt(x));
    if (!here) return Infinity;
    for (let i = 0; i < x.length; i++) gradient[i] = (-here.gradient[i] * units[i]) / size;
    return -here.value / size;
  };
  const options = { tolerance: TOLERANCE / Math.sqrt(size), iterations, spreads: units.map(() => 1) };
  return thetaAt((yield* minimize(objective, scaled(start), { lower: least, upper: most, ...options })).x);
}

export interface Maximum {
  readonly theta: Float64Array;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly onBound: readonly boolean[];
}

/**
 * For a rough start: it climbs again in new units if they have changed much. A search that needs more than
 * `evaluations` does not converge.
 */
export function* maximise(
  scores: RowScores,
  rows: number,
  start: ArrayLike<number>,
  { lower, upper, evaluations }: Bounds & { readonly evaluations: number },
): Generator<void, Maximum> {
  const inside = Float64Array.from(start, (value, i) => Math.min(upper[i], Math.max(lower[i], value)));
  let best = evaluation(scores, inside);
  const isSettled = ({ theta, gradient, squares }: Evaluation): boolean =>
    gradient.every(
      (slope, i) =>
        (slope > 0 ? theta[i] === upper[i] : theta[i] === lower[i]) ||
        Math.abs(slope) <= 5 * TOLERANCE * Math.sqrt(squares[i] + 1),
    );
  let left = evaluations;
  for (let round = 0; round < ROUNDS; round++) {
    const from = best;
    const evaluate = (theta: Float64Array): Evaluation | undefined => {
      if (left-- <= 0) return undefined;
      const here = theta.every((value, i) => value === from.theta[i]) ? from : evaluation(scores, theta);
      if (here.value > best.value) best = here;
      return here;
    };
    const units = from.squares.map((square) => Math.sqrt(rows / (square + 1)));
    const scaling = { origin: from.theta, units, size: rows, iterations: evaluations, lower, upper };
    yield* climbScaled(evaluate, from.theta, scaling);
    if (isSettled(best) || best === from) break;
  }
  const { theta, value } = best;
  const onBound = Array.from(theta, (at, i) => at === lower[i] || at === upper[i]);
  return { theta, logLikelihood: value, converged: Number.isFinite(value) && isSettled(best), onBound };
}

/**
 * Standard errors from the outer product of the scores, with NaN on a bound. Its inverse is too large by
 * rows/(rows − parameters − 1), which is taken out. Undefined where it is singular, too noisy or too large.
 */
export function outerProductErrors(scores: RowScores, rows: number, { theta, onBound }: Maximum): number[] | undefined {
  const free = Array.from(theta.keys()).filter((i) => !onBound[i]);
  if (free.length > Math.min(rows / 2, MOST_WITH_ERRORS)) return undefined;
  const covariance = evaluation(scores, theta, free).covariance();
  return covariance && Array.from(theta, (_, p) => Math.sqrt((covariance(p, p) * (rows - free.length - 1)) / rows));
}
