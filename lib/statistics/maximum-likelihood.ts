/** Maximum likelihood for models of a few parameters whose likelihood has no analytic gradient. */

import { hessianFromValues } from "../numerics/derivatives.js";
import { minimize, type SmoothObjective } from "../numerics/minimize.js";
import { dot, range } from "../numerics/vectors.js";
import type { Remarks } from "../runtime/remarks.js";
import { boundRemark, searchRemarks } from "./bounds.js";
import { deltaStandardErrors, named } from "./fit.js";

/** A parameter, and the scale on which it is searched. */
export interface Searched {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** Roughly its standard error from one row, on the search scale. It sets the size of steps. */
  readonly spread: number;
  readonly scale?: Scale;
}

interface Scale {
  to(value: number): number;
  from(x: number): number;
}

const PLAIN: Scale = { to: (value) => value, from: (x) => x };
export const LOG_SCALE: Scale = { to: Math.log, from: Math.exp };
/** For a persistence close to 1. */
export const NEAR_ONE: Scale = { to: (value) => -Math.log1p(-value), from: (x) => -Math.expm1(-x) };

export interface Problem {
  readonly parameters: readonly Searched[];
  readonly rows: number;
  /** Adds each row's part to `byRow`, if that is given. */
  logLikelihood(values: readonly number[], byRow?: Float64Array): number;
}

export interface Peak {
  readonly values: readonly number[];
  readonly logLikelihood: number;
  readonly converged: boolean;
}

export interface Estimates {
  readonly parameters: Record<string, number>;
  readonly standardErrors: Record<string, number>;
  readonly converged: boolean;
  /** Each goes after the model's name and a colon. */
  readonly troubles: Remarks;
}

const valuesAt = ({ parameters }: Problem, x: ArrayLike<number>): number[] =>
  parameters.map(({ scale = PLAIN }, i) => scale.from(x[i]));

const searchPoint = ({ parameters }: Problem, values: readonly number[]): number[] =>
  parameters.map(({ scale = PLAIN }, i) => scale.to(values[i]));

/** Climbs from the start, with central differences. Yields after each iteration. */
export function* climb(problem: Problem, start: readonly number[], iterations = 300): Generator<void, Peak> {
  const { parameters, rows } = problem;
  const loss = (x: Float64Array): number => {
    const value = -problem.logLikelihood(valuesAt(problem, x)) / rows;
    return Number.isFinite(value) ? value : 1e10;
  };
  const objective: SmoothObjective = (x, gradient) => {
    const value = loss(x);
    parameters.forEach(({ spread }, i) => {
      const step = 2e-6 * spread;
      gradient[i] = (loss(x.with(i, x[i] + step)) - loss(x.with(i, x[i] - step))) / (2 * step);
    });
    return value;
  };
  const [lower, upper] = (["least", "most"] as const).map((end) =>
    searchPoint(
      problem,
      parameters.map((p) => p[end]),
    ),
  );
  const spreads = parameters.map(({ spread }) => spread);
  const options = { lower, upper, spreads, tolerance: 1e-5, iterations };
  const { x, value, converged } = yield* minimize(objective, searchPoint(problem, start), options);
  return { values: valuesAt(problem, x), logLikelihood: -rows * value, converged: converged && value < 1e10 };
}

/** The start with the highest likelihood. */
export function bestStart(problem: Problem, starts: readonly (readonly number[])[]): readonly number[] {
  const heights = starts.map((start) => problem.logLikelihood(start) || -Infinity);
  return starts[heights.indexOf(Math.max(...heights))];
}

export interface ReportOptions {
  /** Godambe's H⁻¹JH⁻¹, with J from each row's score, which a composite likelihood needs. */
  readonly sandwich?: boolean;
  /** The parameters as they are reported, where that is not as they are searched. */
  readonly reported?: (values: readonly number[]) => readonly number[];
}

/** The estimates with standard errors from the Hessian H. */
export function estimatesAt(problem: Problem, peak: Peak, options: ReportOptions = {}): Estimates {
  const { sandwich = false, reported = (values) => values } = options;
  const { parameters, rows } = problem;
  const { values, converged } = peak;
  const x = searchPoint(problem, values);
  const onBound = parameters.map(({ least, most }, i) => Math.min(values[i] - least, most - values[i]) < 1e-9);
  const free = range(0, x.length).filter((i) => !onBound[i]);
  // A tenth of a standard error is small against the curvature's changes, and large against a kink from one row.
  const steps = free.map((i) => (0.1 * parameters[i].spread) / Math.sqrt(rows));
  const at = (moved: readonly number[], byRow?: Float64Array): number =>
    problem.logLikelihood(
      valuesAt(
        problem,
        x.map((value, i) => moved[free.indexOf(i)] ?? value),
      ),
      byRow,
    );
  const centre = free.map((i) => x[i]);
  const information = hessianFromValues((moved) => -at(moved), centre, steps);
  const rowScores = (k: number): Float64Array => {
    const [above, below] = [new Float64Array(rows), new Float64Array(rows)];
    at(centre.with(k, centre[k] + steps[k]), above);
    at(centre.with(k, centre[k] - steps[k]), below);
    return above.map((value, t) => (value - below[t]) / (2 * steps[k]));
  };
  const scores = sandwich ? free.map((_, k) => rowScores(k)) : [];
  const outer = scores.map((a) => scores.map((b) => dot(a, b)));
  const shifted = (j: number, shift: number): readonly number[] => reported(valuesAt(problem, x.with(j, x[j] + shift)));
  const gradients = parameters.map((_, i) =>
    free.map((j) => (onBound[i] ? 0 : (shifted(j, 1e-6)[i] - shifted(j, -1e-6)[i]) / 2e-6)),
  );
  const errors = deltaStandardErrors(information, gradients, sandwich ? outer : undefined);
  const estimates = reported(values);
  const names = parameters.map(({ name }) => name);
  const bounded = (name: string, i: number): Remarks[] => (onBound[i] ? [boundRemark(name, estimates[i])] : []);
  return {
    parameters: named(names, estimates),
    standardErrors: named(names, errors ?? names.map(() => NaN)),
    converged,
    troubles: searchRemarks(names.flatMap(bounded), converged, !errors),
  };
}
