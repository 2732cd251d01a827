/** The inner loop of Algorithm 1: raises the ELBO until it settles. */
import { isPresent, mean, sum } from "../../../numerics/vectors.js";
import { Ascent } from "./ascent.js";
import type { Problem } from "./problem.js";
import type { State } from "./state.js";

export interface Trace {
  readonly state: State;
  /** The mean estimate of each sweep. */
  readonly elbo: readonly number[];
}

export interface Climb extends Trace {
  readonly converged: boolean;
}

/** Every sweep repeats the draws of these steps, so that the change from one to the next is free of their noise. */
const SWEEP = 8;
/** Of a step, as a share of a Newton step. */
const LENGTH = 0.6;
const FACTOR_LENGTH = 0.35;
const MOST_CYCLES = 60;
const MOST_EXTRAPOLATION = 12;
/** The ELBO has settled when it promises to rise by less than this for each value in the data. */
const SETTLED = 1e-5;
const LEAST_GAIN = 0.5;
const AVERAGED_STEPS = 24;
const HELD_SWEEPS = 3;

function* sweep(ascent: Ascent, linkLength: number): Generator<void, number> {
  let total = 0;
  for (let label = 0; label < SWEEP; label++) {
    total += ascent.step(label, FACTOR_LENGTH, linkLength);
    yield;
  }
  return total / SWEEP;
}

/** How many more moves like the last one a geometric series of them would make, judged by the links. */
function movesLeft({ means, spreads }: Ascent, places: number, [first, second]: readonly Float64Array[]): number {
  let [along, size] = [0, 0];
  for (let k = 0; k < places; k++) {
    if (spreads[k] === 0) continue;
    const before = (second[k] - first[k]) / spreads[k];
    along += (before * (means[k] - second[k])) / spreads[k];
    size += before * before;
  }
  const ratio = along / size;
  return ratio > 0 ? Math.min(MOST_EXTRAPOLATION, ratio / Math.max(1e-9, 1 - ratio)) : 0;
}

/**
 * Links and factors hold each other back along weakly identified directions, so after every three sweeps the means
 * leap to where their last moves lead (Aitken's extrapolation). `thaw` first fits the factors to the links as they are.
 */
export function* climb(start: State, problem: Problem, thaw: boolean): Generator<void, Climb> {
  const ascent = new Ascent(start, problem);
  const { means } = ascent;
  const tolerance = Math.max(
    LEAST_GAIN,
    SETTLED * sum(problem.scores.map((scores) => scores.filter(isPresent).length)),
  );
  const elbo: number[] = [];
  if (thaw) elbo.push(yield* sweep(ascent, 0));
  let reached = -Infinity;
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const trail: Float64Array[] = [];
    for (let k = 0; k < 3; k++) {
      if (k > 0) trail.push(means.slice());
      elbo.push(yield* sweep(ascent, LENGTH));
    }
    const [previous, latest] = elbo.slice(-2);
    if (!Number.isFinite(latest)) throw new Error("The ELBO is not finite.");
    const extrapolation = movesLeft(ascent, 2 * start.links.length, trail);
    if (Math.abs(latest - previous) * (1 + extrapolation) < tolerance || latest - reached < tolerance) {
      return { state: ascent.state(), elbo, converged: true };
    }
    reached = latest;
    for (let k = 0; k < means.length; k++) means[k] += extrapolation * (means[k] - trail[1][k]);
  }
  return { state: ascent.state(), elbo, converged: false };
}

/** A few sweeps, for comparing starts. */
export function* probe(start: State, problem: Problem, sweeps: number): Generator<void, Trace> {
  const ascent = new Ascent(start, problem);
  const elbo: number[] = [];
  while (elbo.length < sweeps) elbo.push(yield* sweep(ascent, LENGTH));
  return { state: ascent.state(), elbo };
}

/** Averages shorter steps with fresh draws, which takes their noise out of the answer (Polyak and Juditsky 1992). */
export function* averaged(start: State, problem: Problem, holdsLinks = false): Generator<void, Trace> {
  const ascent = new Ascent(start, problem, holdsLinks);
  const parts = [ascent.means, ascent.spreads];
  const totals = parts.map((part) => new Float64Array(part.length));
  const values: number[] = [];
  for (let step = 0; step < AVERAGED_STEPS; step++) {
    values.push(ascent.step(SWEEP + step, FACTOR_LENGTH / 2, LENGTH));
    for (const [p, part] of parts.entries()) {
      for (let k = 0; k < part.length; k++) totals[p][k] += part[k] / AVERAGED_STEPS;
    }
    yield;
  }
  for (const [p, part] of parts.entries()) part.set(totals[p]);
  return { state: ascent.state(), elbo: [mean(values)] };
}

/** The posterior of the factors, and the spreads of the links, around links that stay where they are. */
export function* around(start: State, problem: Problem): Generator<void, Trace> {
  const ascent = new Ascent(start, problem, true);
  const elbo: number[] = [];
  while (elbo.length < HELD_SWEEPS) elbo.push(yield* sweep(ascent, LENGTH));
  const { state, elbo: last } = yield* averaged(ascent.state(), problem, true);
  const links = start.links.map((link, k) => ({ ...link, spread: state.links[k].spread }));
  return { state: { ...state, links }, elbo: [...elbo, ...last] };
}
