/**
 * One step of stochastic gradient ascent on the evidence lower bound (ELBO), as in automatic differentiation
 * variational inference (ADVI). `Pass` differentiates in reverse mode.
 */
import { LOG_SQRT_TWO_PI } from "../../../distributions/normal.js";
import { seededRandom } from "../../../numerics/random.js";
import { logistic, logit } from "../../../numerics/special.js";
import { range } from "../../../numerics/vectors.js";
import type { Coordinate } from "../../pair/family.js";
import type { Kernel } from "../../pair/kernels/kernel.js";
import { kernelsOf, type Network, networkOf } from "../network.js";
import { emptySums, type LinkSums, Pass } from "../pass.js";
import { coordinatesOf, copulaOf, insidePrior, slopeOf } from "./link.js";
import type { Problem } from "./problem.js";
import type { Latent, State } from "./state.js";

/** Rows are taken in blocks that stay in the processor's cache. */
const BLOCK = 512;
/** Each step reads its draws from a random place in one pool of normals, this much longer than it needs. */
const SPARE_DRAWS = 4096;
/** No step follows a gradient beyond this many standard deviations. */
const STEEPEST = 4;

const clipped = (value: number, most: number): number => Math.min(most, Math.max(-most, value));

export function fromLogit({ prior: [lower, upper] }: Coordinate, eta: number): number {
  return lower + (upper - lower) * logistic(eta);
}

export function toLogit({ prior: [lower, upper] }: Coordinate, at: number): number {
  return logit((at - lower) / (upper - lower));
}

/** One of a pair of opposite draws. */
interface Side {
  readonly sign: number;
  readonly sums: LinkSums;
  /** For each factor, the gradient of log p − log q in the block's rows, per standard deviation of q. */
  readonly gradients: readonly Float64Array[];
}

/**
 * The variational posterior q is normal in the factors' scores and in the logits of the links' coordinates. A step
 * draws from q twice, with opposite signs, and differentiates log p − log q along the draws (Kucukelbir et al. 2017;
 * Roeder et al. 2017). The mean of the two gradients moves the means of q, and their difference its spreads. Steps
 * adapt by being natural gradients: they are measured in each quantity's own standard deviations.
 */
export class Ascent {
  /** The means of q: two places for each link, and then each factor's rows. */
  readonly means: Float64Array;
  /** In the same order, its standard deviations; and then each factor's coefficients. */
  readonly spreads: Float64Array;
  private readonly start: State;
  private readonly problem: Problem;
  private readonly holdsLinks: boolean;
  private readonly network: Network;
  private readonly latents: readonly Latent[];
  private readonly pass: Pass;
  private readonly blocks: readonly (readonly Float64Array[])[];
  private readonly pool: Float64Array;
  private readonly sides: readonly Side[];
  private readonly total = new Float64Array(BLOCK);
  private readonly ones = new Float64Array(BLOCK).fill(1);

  /** With `holdsLinks`, only the factors and the spreads of the links move. */
  constructor(start: State, problem: Problem, holdsLinks = false) {
    const { links, latents } = start;
    const rows = problem.scores[0].length;
    const places = 2 * links.length;
    this.start = start;
    this.problem = problem;
    this.holdsLinks = holdsLinks;
    this.network = networkOf(start.layout);
    this.pass = new Pass(this.network, BLOCK);
    this.means = new Float64Array(places + latents.length * rows);
    this.spreads = new Float64Array(places + 2 * latents.length * rows);
    this.eachCoordinate((coordinate, place, link, j) => {
      this.means[place] = toLogit(coordinate, insidePrior(coordinate, links[link].at[j]));
      this.spreads[place] = links[link].spread[j];
    });
    const view = (all: Float64Array, k: number): Float64Array =>
      all.subarray(places + k * rows, places + (k + 1) * rows);
    this.latents = latents.map(({ mean, spread, coefficient }, k) => {
      const own = {
        mean: view(this.means, k),
        spread: view(this.spreads, k),
        coefficient: view(this.spreads, latents.length + k),
      };
      own.mean.set(mean);
      own.spread.set(spread);
      if (problem.posterior === "coupled") own.coefficient.set(coefficient);
      return own;
    });
    this.blocks = range(0, Math.ceil(rows / BLOCK)).map((b) =>
      problem.scores.map((scores) => scores.subarray(b * BLOCK, (b + 1) * BLOCK)),
    );
    this.pool = standardisedNormals(Math.max(rows, places) + SPARE_DRAWS, problem.seed);
    this.sides = [1, -1].map((sign) => ({
      sign,
      sums: emptySums(links.length),
      gradients: latents.map(() => new Float64Array(BLOCK)),
    }));
  }

  private eachCoordinate(visit: (coordinate: Coordinate, place: number, link: number, j: number) => void): void {
    for (const [k, link] of this.start.links.entries()) {
      for (const [j, coordinate] of coordinatesOf(link).entries()) visit(coordinate, 2 * k + j, k, j);
    }
  }

  state(): State {
    const links = this.start.links.map((link, k) => ({
      ...link,
      at: coordinatesOf(link).map((coordinate, j) => fromLogit(coordinate, this.means[2 * k + j])),
      spread: link.at.map((_, j) => this.spreads[2 * k + j]),
    }));
    return { layout: this.start.layout, links, latents: this.latents };
  }

  /** Takes a step of the given lengths, from 0 to 1, and returns the ELBO that the draws estimate. Equal labels give equal draws. */
  step(label: number, factorLength: number, linkLength: number): number {
    const random = seededRandom(label);
    const [linkDraws, ...draws] = range(0, 1 + this.latents.length).map(() =>
      this.pool.subarray(Math.floor(random.uniform() * SPARE_DRAWS)),
    );
    const kernels = this.sides.map(({ sign, sums }) => {
      sums.gradient.fill(0);
      sums.squares.fill(0);
      return this.kernelsAt(sign, linkDraws);
    });
    let twice = 0;
    for (const [b, block] of this.blocks.entries()) {
      for (const [i, scores] of block.entries()) this.pass.values[i] = scores;
      const count = block[0].length;
      for (const [s, side] of this.sides.entries()) twice += this.evaluate(side, kernels[s], draws, b * BLOCK, count);
      this.moveFactors(draws, b * BLOCK, count, factorLength);
    }
    return twice / 2 + this.moveLinks(linkDraws, linkLength);
  }

  private kernelsAt(sign: number, draws: Float64Array): Kernel[] {
    const { means, spreads } = this;
    const copulas = this.start.links.map((link, k) =>
      copulaOf(
        link,
        coordinatesOf(link).map((c, j) =>
          fromLogit(c, means[2 * k + j] + sign * spreads[2 * k + j] * draws[2 * k + j]),
        ),
      ),
    );
    return kernelsOf(this.network, copulas);
  }

  /** Returns the block's log p − log q, and sets the side's gradients. */
  private evaluate(side: Side, kernels: Kernel[], draws: Float64Array[], from: number, count: number): number {
    const { pass, total, latents } = this;
    const { variables, edges } = this.network;
    const { sign, gradients, sums } = side;
    const [common] = draws;
    for (const [f, { mean, coefficient, spread }] of latents.entries()) {
      const z = pass.values[variables + f];
      const own = draws[f];
      for (let k = 0, t = from; k < count; k++, t++)
        z[k] = mean[t] + sign * (coefficient[t] * common[t] + spread[t] * own[t]);
    }
    pass.clearAdjoints(count);
    pass.forward(edges, kernels, count, total.fill(0));
    pass.backward(edges, kernels, count, total, this.ones, sums);

    let value = 0;
    const [commonGradient] = gradients;
    for (const [f, { coefficient, spread }] of latents.entries()) {
      const z = pass.values[variables + f];
      const adjoint = pass.adjoints[variables + f];
      const own = draws[f];
      const gradient = gradients[f];
      for (let k = 0, t = from; k < count; k++, t++) {
        const byScore = adjoint[k] - z[k];
        gradient[k] = spread[t] * byScore + sign * own[t];
        commonGradient[k] += coefficient[t] * byScore;
        value += 0.5 * (own[t] * own[t] - z[k] * z[k]) + (sign > 0 ? 2 * Math.log(spread[t]) : 0);
      }
    }
    for (let k = 0; k < count; k++) value += total[k];
    return value;
  }

  private moveFactors(draws: Float64Array[], from: number, count: number, length: number): void {
    const [plus, minus] = this.sides.map(({ gradients }) => gradients);
    const coupled = this.problem.posterior === "coupled";
    const [common, commonPlus, commonMinus] = [draws[0], plus[0], minus[0]];
    for (const [f, { mean, coefficient, spread }] of this.latents.entries()) {
      const [own, up, down] = [draws[f], plus[f], minus[f]];
      for (let k = 0, t = from; k < count; k++, t++) {
        const curvature = 0.5 * (up[k] - down[k]);
        mean[t] += length * spread[t] * clipped(0.5 * (up[k] + down[k]), STEEPEST);
        if (coupled && f > 0) {
          mean[t] += length * coefficient[t] * clipped(0.5 * (commonPlus[k] + commonMinus[k]), STEEPEST);
          coefficient[t] *= 1 + clipped(0.125 * length * (commonPlus[k] - commonMinus[k]) * common[t], 0.3);
          coefficient[t] += spread[t] * clipped(0.5 * length * curvature * common[t], 0.6);
        }
        spread[t] *= 1 + clipped(0.25 * length * curvature * own[t], 0.3);
      }
    }
  }

  /** Returns the links' log prior − log q. A mean's step is scaled by the information in the rows' gradients. */
  private moveLinks(draws: Float64Array, length: number): number {
    const { means, spreads } = this;
    let value = 0;
    this.eachCoordinate((coordinate, place) => {
      const [spread, draw] = [spreads[place], draws[place]];
      let information = 0;
      const [up, down] = this.sides.map(({ sign, sums }) => {
        const eta = means[place] + sign * spread * draw;
        const p = logistic(eta);
        const width = coordinate.prior[1] - coordinate.prior[0];
        const slope = slopeOf(coordinate, fromLogit(coordinate, eta)) * width * p * (1 - p);
        information += 0.5 * slope * slope * sums.squares[place];
        value += 0.5 * Math.log(p * (1 - p));
        return slope * sums.gradient[place] + 1 - 2 * p;
      });
      value += 0.5 * draw * draw + Math.log(spread) + LOG_SQRT_TWO_PI;
      const move = clipped((0.5 * (up + down)) / Math.max(information + 0.5, 0.5 / (spread * spread)), 1);
      if (!this.holdsLinks) means[place] += length * move;
      spreads[place] *= 1 + clipped(0.2 * length * (0.5 * spread * (up - down) + draw) * draw, 0.3);
    });
    return value;
  }
}

function standardisedNormals(count: number, seed: number): Float64Array {
  const normals = new Float64Array(count).map(seededRandom(seed).normal);
  const scale = Math.sqrt(count / normals.reduce((total, value) => total + value * value, 0));
  return normals.map((value) => value * scale);
}
