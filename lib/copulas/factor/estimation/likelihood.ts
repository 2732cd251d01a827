/** Maximum likelihood with the factors integrated out, for given families. */
import { invertPositiveDefinite } from "../../../numerics/linear-algebra.js";
import { minimize } from "../../../numerics/minimize.js";
import { dot, range } from "../../../numerics/vectors.js";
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
/** It ends when no coordinate is further from its maximum than this many. */
const SETTLED = 0.02;
const MOST_ITERATIONS = 300;

interface Survey {
  readonly logLikelihood: number;
  /** For each coordinate, the derivative of each row's log-density. */
  readonly slopes: readonly Float64Array[];
  readonly latents: readonly Latent[];
}

function linksAt(links: readonly Link[], values: ArrayLike<number>, key: "at" | "spread" = "at"): Link[] {
  let next = 0;
  return links.map((link) => ({ ...link, [key]: link.at.map(() => values[next++]) }));
}

function surveyor({ layout, links }: State, { scores }: Problem): (at: ArrayLike<number>) => Survey {
  const network = networkOf(layout);
  const integral = new RowIntegral(network, TOLERANCE);
  const places = links.flatMap((link, k) => link.at.map((_, j) => 2 * k + j));
  const coordinates = links.flatMap(coordinatesOf);
  const rows = scores[0].length;
  const sums = emptySums(links.length);
  const row = new Float64Array(scores.length);
  return (at) => {
    const copulas = linksAt(links, at).map((link) => copulaOf(link, link.at));
    const kernels = kernelsOf(network, copulas);
    const chain = coordinates.map((coordinate, p) => slopeOf(coordinate, at[p]));
    const slopes = places.map(() => new Float64Array(rows));
    const latents = range(0, network.factors).map(() => emptyLatent(rows));
    let logLikelihood = 0;
    for (let t = 0; t < rows; t++) {
      for (let i = 0; i < row.length; i++) row[i] = scores[i][t];
      sums.gradient.fill(0);
      logLikelihood += integral.differentiate(kernels, row, sums);
      for (let p = 0; p < places.length; p++) slopes[p][t] = chain[p] * sums.gradient[places[p]];
      for (const [f, { mean, spread }] of latents.entries()) {
        mean[t] = integral.means[f];
        spread[t] = Math.sqrt(Math.max(0, integral.meanSquares[f] - mean[t] ** 2));
      }
    }
    return { logLikelihood, slopes, latents };
  };
}

/** From the outer product of the rows' gradients, among the coordinates that are off their bounds. */
function standardErrors(slopes: readonly Float64Array[], free: readonly number[]): number[] | undefined {
  if (free.length >= slopes[0]?.length) return undefined;
  const covariance = invertPositiveDefinite(free.map((p) => free.map((q) => dot(slopes[p], slopes[q]))));
  return covariance && slopes.map((_, p) => Math.sqrt(covariance[free.indexOf(p)]?.[free.indexOf(p)] ?? NaN));
}

/** Climbs from the state's links by L-BFGS with the exact gradient. */
export function* maximumLikelihood(start: State, problem: Problem): Generator<void, Maximum> {
  const survey = surveyor(start, problem);
  const ranges = start.links.flatMap(coordinatesOf).map(({ search }) => search);
  const first = start.links.flatMap((link) => link.at);
  const units = survey(first).slopes.map((slopes) => UNIT / Math.sqrt(1 + dot(slopes, slopes)));
  const [lower, upper] = [0, 1].map((end) => ranges.map((bounds, p) => bounds[end] / units[p]));
  const coordinatesAt = (x: Float64Array): Float64Array =>
    x.map((value, p) => (value <= lower[p] ? ranges[p][0] : value >= upper[p] ? ranges[p][1] : value * units[p]));
  const gradientOf = ({ slopes }: Survey): number[] =>
    slopes.map((column, p) => (-column.reduce((a, b) => a + b) * units[p]) / UNIT ** 2);

  const { x } = yield* minimize(
    (point, gradient) => {
      const result = survey(coordinatesAt(point));
      gradient.set(gradientOf(result));
      return -result.logLikelihood / UNIT ** 2;
    },
    first.map((value, p) => value / units[p]),
    { lower, upper, tolerance: SETTLED / UNIT, iterations: MOST_ITERATIONS, spreads: units.map(() => 1) },
  );
  const at = coordinatesAt(x);
  const last = survey(at);
  const gradient = gradientOf(last);
  const free = range(0, at.length).filter((p) => !ranges[p].includes(at[p]));
  const errors = standardErrors(last.slopes, free);
  const links = linksAt(linksAt(start.links, at), errors ?? at.map(() => NaN), "spread");
  return {
    state: oriented({ layout: start.layout, links, latents: last.latents }),
    // The line search may stop a little short, where the quadrature's error hides what is left.
    converged: free.every((p) => Math.abs(gradient[p]) < (5 * SETTLED) / UNIT),
    flat: !errors,
  };
}
