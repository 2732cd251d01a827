/** The parts that several families' entries are made of. */
import { findRoot } from "../../../numerics/roots.js";
import type {
  BaseCopula,
  Bound,
  Coordinate,
  Interval,
  PairFamily,
  Parameter,
  Reflections,
  SearchRange,
} from "../family.js";

export const INDEPENDENT_BOUND: Bound = { meaning: "which is independence", isRoutine: true };
export const PERFECT_BOUND: Bound = { meaning: "the dependence is all but perfect", isRoutine: false };

/** θ from its value at independence up to `most`, with nodes that crowd within `scale` of independence. */
export function fromIndependence(independent: number, scale: number, most: number): Parameter & SearchRange {
  const span = Math.log1p((most - independent) / scale);
  return {
    name: "theta",
    domain: `at least ${independent}`,
    isValid: (theta) => theta >= independent,
    at: (position) => (position === 1 ? most : independent + scale * Math.expm1(position * span)),
    cells: Math.ceil(span / 0.17),
    bounds: [INDEPENDENT_BOUND, PERFECT_BOUND],
  };
}

/** `reflect` for a family whose first parameter changes sign with τ. */
export function negated(parameters: readonly number[], [first, second]: Reflections): readonly number[] {
  return first === second ? parameters : parameters.with(0, 0 - parameters[0]);
}

/** The bound on |τ| in the prior of Nguyen, Virbickaitė, Ausín and Galeano (2024). */
export const STRONGEST_PRIOR: number = 0.9;
export const STRONGEST_SEARCH: number = 0.99;
export const WEAKEST: number = 1e-4;

/** The coordinate of a link's strength. `parameter` is the inverse of `tau`, or close to it. */
export function strength(
  tau: (parameter: number) => number,
  parameter: (at: number) => number,
  signs: "positive" | "both",
): Coordinate {
  const most = findRoot((at) => tau(parameter(at)) - STRONGEST_PRIOR, 0.8, 0.95);
  const upTo = (upper: number): Interval => [signs === "positive" ? WEAKEST : -upper, upper];
  return { parameter, prior: upTo(most), search: upTo(STRONGEST_SEARCH) };
}

export function shape(parameter: (at: number) => number): Coordinate {
  return { parameter, prior: [0, 1], search: [0, 1] };
}

/** `start` for a family with one heavy tail, which fits symmetric data best at a weaker τ than theirs. */
export const weakerStart = (tau: number): number[] => [0.9 * tau];

/** Writes the log-densities at θ of rows whose uniforms have been turned into the family's scores. */
type RowFormula = (theta: number, a: Float64Array, b: Float64Array, out: Float64Array) => void;

/** Both uses of a one-parameter density, for a whole sample and at a point, from one formula. */
export function densityFrom(
  score: (u: number) => number,
  formula: RowFormula,
  independent: number,
  /** What each score adds to the log-density, whatever θ is. */
  margin?: (score: number) => number,
): { prepare: PairFamily["prepare"]; logPdf(theta: number): BaseCopula["logPdf"] } {
  const [a1, b1, out1] = [new Float64Array(1), new Float64Array(1), new Float64Array(1)];
  return {
    prepare(u, v) {
      const [a, b, out] = [u.map(score), v.map(score), new Float64Array(u.length)];
      const margins = margin && a.map((first, i) => margin(first) + margin(b[i]));
      return () => (theta) => {
        if (theta === independent) return out.fill(0);
        formula(theta, a, b, out);
        if (margins) for (let i = 0; i < out.length; i++) out[i] += margins[i];
        return out;
      };
    },
    logPdf: (theta) => (u, v) => {
      a1[0] = score(u);
      b1[0] = score(v);
      formula(theta, a1, b1, out1);
      return out1[0] + (margin ? margin(a1[0]) + margin(b1[0]) : 0);
    },
  };
}
