/** The search for the highest likelihood, from several starts. */
import { minimizeInPolytope, type PolytopeMinimum } from "../../numerics/polytope.js";
import { argMin } from "../../numerics/vectors.js";
import { type Bound, bindingAt } from "./bounds.js";
import type { Likelihood } from "./likelihood.js";
import type { Layout } from "./model.js";
import { crossProducts } from "./sums.js";

type Start = readonly [alpha: number, beta: number, omega?: number];

/** The usual persistence, and a short memory. */
const FIRST_STARTS: readonly Start[] = [
  [0.08, 0.9],
  [0.25, 0.4],
];
/** Tried next where the first starts end on a bound. On long samples it is the one that finds rival peaks. */
const LONG_MEMORY: Start = [0.015, 0.984];
/** Tried where those disagree, end on an unusual bound, or have few rows to go on. */
const FURTHER_STARTS: readonly Start[] = [
  [0.001, 0.998],
  [0.2, 0.79],
  [0.04, 0.7],
  [0.1, 0.01],
  [0.7, 0.25],
];
/** A variance that ignores the shocks and fades from its start. No start with a constant variance leads there. */
const FADING: Start = [0, 0.999, 2e-4];
const SHORT_SAMPLE = 1000;
const LEAST_RESPONSE = 0.02;
const [ROUGH, FINE] = [1e-4, 1e-13];
const STEP = 1e-7;

function startAt({ at, names, arch, garch, innovations }: Layout, [alpha, beta, omega]: Start): Float64Array {
  const theta = new Float64Array(names.length).fill(alpha / arch, at.rise, at.beta);
  if (garch > 0) theta[at.beta] = beta;
  theta[at.omega] = omega ?? 1 - alpha - (garch > 0 ? beta : 0);
  if (innovations !== "normal") theta[at.inverseNu] = 1 / 6;
  return theta;
}

/** The outer product of the rows' scores (Berndt, Hall, Hall and Hausman), with a ridge to keep it definite. */
function outerProduct(likelihood: Likelihood, theta: Float64Array): Float64Array[] {
  const steps = Array.from(theta, (_, i) => new Float64Array(theta.length).fill(STEP, i, i + 1));
  const matrix = crossProducts(likelihood.scores(theta, steps)).map((row) => row.map((value) => value / STEP ** 2));
  for (const [i, row] of matrix.entries()) row[i] = 1.000001 * row[i] + 1e-3;
  return matrix;
}

/** A smaller model's estimate as a point of a larger one with the same likelihood. */
export function embedded(theta: Float64Array, from: Layout, into: Layout): Float64Array {
  return Float64Array.from(into.names, (name) => theta[from.names.indexOf(name)] ?? 0);
}

/** Ordinary returns often have a persistence of 1, or a variance that only falls move. Other bounds hint at trouble. */
function isOrdinary({ at }: Layout, theta: Float64Array, binding: readonly Bound[]): boolean {
  return (
    theta.subarray(at.rise, at.beta).some((response) => response > LEAST_RESPONSE) &&
    binding.every(({ place }) => place === undefined || (place >= at.rise && place < at.beta))
  );
}

/** The result is no worse than any of the `known` points. */
export function searchPeak(
  likelihood: Likelihood,
  bounds: readonly Bound[],
  known: readonly Float64Array[],
  iterations: number,
): PolytopeMinimum {
  const { layout, sample, loss } = likelihood;
  const climb = (start: Float64Array, tolerance: number, curvature = outerProduct(likelihood, start)) => ({
    ...minimizeInPolytope(loss, start, { constraints: bounds, curvature, tolerance, iterations }),
    curvature,
  });
  const from = (start: Start) => climb(startAt(layout, start), ROUGH);
  const peaks = [...FIRST_STARTS.map(from), ...known.map((start) => climb(start, ROUGH))];
  const agree = (): boolean =>
    sample.count >= SHORT_SAMPLE &&
    peaks.every((peak) => peak.converged && Math.abs(peak.value - peaks[0].value) < 100 * ROUGH);
  const binding = bindingAt(peaks[0].x, bounds);
  if (binding.length > 0 || !agree()) peaks.push(from(LONG_MEMORY));
  const settled = agree() && (binding.length === 0 || isOrdinary(layout, peaks[0].x, binding));
  if (!settled) peaks.push(...FURTHER_STARTS.map(from));
  if (!settled && layout.garch > 0) peaks.push(from(FADING));
  if (layout.ar > 0 && layout.ma > 0) {
    // AR and MA roots that nearly cancel give peaks at both ends of a ridge.
    for (const root of [-0.9, 0.9]) {
      peaks.push(climb(startAt(layout, FIRST_STARTS[0]).with(layout.at.ar, root).with(layout.at.ma, -root), ROUGH));
    }
  }
  const best = peaks[argMin(peaks.map(({ value }) => value))];
  const polished = climb(best.x, FINE, best.curvature);
  const { x, value, converged } = settled && polished.converged ? polished : climb(polished.x, FINE);
  const exact = x.slice();
  for (const { place, normal, least } of bindingAt(x, bounds)) {
    if (place !== undefined) exact[place] = least / normal[place];
  }
  return { x: exact, value, converged };
}
