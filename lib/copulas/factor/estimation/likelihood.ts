/** Maximum likelihood with the factors integrated out, for given families. */

import { range } from "../../../numerics/vectors.js";
import { climbScaled, evaluation, type RowScores, TOLERANCE as SETTLED } from "../../../statistics/row-scores.js";
import { RowIntegral } from "../integral.js";
import { TOLERANCE } from "../model.js";
import { kernelsOf, networkOf } from "../network.js";
import { emptySums } from "../pass.js";
import { coordinatesOf, copulaOf, type Link, slopeOf } from "./link.js";
import type { Problem } from "./problem.js";
import { emptyLatent, type Latent, oriented, type State } from "./state.js";

export interface Maximum {
  /** A link's spreads are standard errors, NaN on a bound or where the likelihood is flat. */
  readonly state: State;
  readonly converged: boolean;
  readonly flat: boolean;
}

/** The search measures coordinates in this many rough standard errors. */
const UNIT = 10;
const MOST_ITERATIONS = 300;

function linksAt(links: readonly Link[], values: ArrayLike<number>): Link[] {
  let next = 0;
  return links.map((link) => ({ ...link, at: link.at.map(() => values[next++]) }));
}

/** Each pass leaves the factors' posterior in `latents`. */
function rowScoresOf({ layout, links }: State, { scores }: Problem, latents: readonly Latent[]): RowScores {
  const network = networkOf(layout);
  const integral = new RowIntegral(network, TOLERANCE);
  const places = links.flatMap((link, k) => link.at.map((_, j) => 2 * k + j));
  const coordinates = links.flatMap(coordinatesOf);
  const sums = emptySums(links.length);
  const [row, score] = [new Float64Array(scores.length), new Float64Array(places.length)];
  return (at, visit) => {
    const copulas = linksAt(links, at).map((link) => copulaOf(link, link.at));
    const kernels = kernelsOf(network, copulas);
    const chain = coordinates.map((coordinate, p) => slopeOf(coordinate, at[p]));
    let logLikelihood = 0;
    for (let t = 0; t < scores[0].length; t++) {
      for (let i = 0; i < row.length; i++) row[i] = scores[i][t];
      sums.gradient.fill(0);
      logLikelihood += integral.differentiate(kernels, row, sums);
      for (let p = 0; p < places.length; p++) score[p] = chain[p] * sums.gradient[places[p]];
      visit(score);
      for (const [f, { mean, spread }] of latents.entries()) {
        mean[t] = integral.means[f];
        spread[t] = Math.sqrt(Math.max(0, integral.meanSquares[f] - mean[t] ** 2));
      }
    }
    return logLikelihood;
  };
}

/** Climbs from the state's links, which are near the maximum, with the exact gradient. */
export function* maximumLikelihood(start: State, problem: Problem): Generator<void, Maximum> {
  const rows = problem.scores[0].length;
  const latents = start.latents.map(() => emptyLatent(rows));
  const scores = rowScoresOf(start, problem, latents);
  const ranges = start.links.flatMap(coordinatesOf).map(({ search }) => search);
  const [lower, upper] = [0, 1].map((end) => ranges.map((bounds) => bounds[end]));
  const first = Float64Array.from(start.links.flatMap((link) => link.at));
  const units = evaluation(scores, first).squares.map((square) => UNIT / Math.sqrt(1 + square));
  const scaling = { origin: first.map(() => 0), units, size: UNIT ** 2, iterations: MOST_ITERATIONS, lower, upper };
  const at = yield* climbScaled((theta) => evaluation(scores, theta), first, scaling);
  const free = range(0, at.length).filter((p) => !ranges[p].includes(at[p]));
  const { gradient, covariance } = evaluation(scores, at, free);
  const errors = free.length < rows ? covariance() : undefined;
  let next = 0;
  const links = linksAt(start.links, at).map((link): Link => {
    const places = link.at.map(() => next++);
    const spread = places.map((p) => Math.sqrt(errors?.(p, p) ?? NaN));
    const correlation = (errors?.(places[0], places[1]) ?? NaN) / (spread[0] * spread[1]);
    return { ...link, spread, correlation: correlation || 0 };
  });
  return {
    state: oriented({ layout: start.layout, links, latents }),
    // The line search may stop a little short, where the quadrature's error hides what is left.
    converged: free.every((p) => Math.abs(gradient[p] * units[p]) < 5 * SETTLED * UNIT),
    flat: !errors,
  };
}
