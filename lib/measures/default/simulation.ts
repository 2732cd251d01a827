/** Default risk from draws, in batches that give it a standard error. */
import { correlationRoot, mixingQuantiles } from "../../copulas/ghst/copula.js";
import { logMixingDensity } from "../../distributions/ghst-mixing.js";
import { normalCdf, normalQuantile } from "../../distributions/normal.js";
import { type Random, seededRandom } from "../../numerics/random.js";
import { dot, range } from "../../numerics/vectors.js";

import { ratioOf, type Simulated } from "../../statistics/simulated.js";
import type { Batch } from "../batches.js";
import { mixingEdges } from "./over-mixing.js";
import { type DefaultEvent, type Portfolio, SLACK } from "./portfolio.js";

/** One batch. For each figure: the draws that met its condition, and those among them in which the event came about. */
export class Tally {
  readonly hits: Float64Array;
  readonly counts: Float64Array;

  constructor(private readonly event: DefaultEvent) {
    [this.hits, this.counts] = [new Float64Array(event.hurdles.length), new Float64Array(event.hurdles.length)];
  }

  /** One draw, in which the first `count` of `defaulted` did. */
  add(defaulted: Int32Array, count: number): void {
    const { weights, hurdles, isConditional } = this.event;
    let lost = 0;
    for (let k = 0; k < count; k++) lost += weights[defaulted[k]];
    for (let k = 0; k < (isConditional ? count : 1); k++) {
      const i = isConditional ? defaulted[k] : 0;
      this.counts[i]++;
      if (lost - (isConditional ? weights[i] : 0) >= SLACK * hurdles[i]) this.hits[i]++;
    }
  }
}

export function ratiosOf(tallies: readonly Tally[]): Simulated[] {
  return Array.from(tallies[0].hits, (_, i) =>
    ratioOf(
      tallies.map(({ hits }) => hits[i]),
      tallies.map(({ counts }) => counts[i]),
    ),
  );
}

/** Counts the defaults in a copula's draws, one column of normal scores for each firm. */
export function tallyScores(event: DefaultEvent, scores: readonly Float64Array[]): Tally {
  const [tally, defaulted] = [new Tally(event), new Int32Array(scores.length)];
  const thresholds = event.probabilities.map(normalQuantile);
  for (let path = 0; path < scores[0].length; path++) {
    let count = 0;
    for (let i = 0; i < scores.length; i++) if (scores[i][path] < thresholds[i]) defaulted[count++] = i;
    tally.add(defaulted, count);
  }
  return tally;
}

/** Gives a function that draws Z into one reused array. */
function normalDrawer({ names, loadings, correlations }: Portfolio): (random: Random) => Float64Array {
  const z = new Float64Array(names.length);
  const root = correlations ? correlationRoot(correlations) : [];
  const rests = loadings?.map((rho) => Math.sqrt(1 - rho * rho)) ?? [];
  return (random) => {
    const kappa = random.normal();
    for (let i = 0; i < z.length; i++) z[i] = random.normal();
    for (let i = z.length - 1; i >= 0; i--) z[i] = loadings ? loadings[i] * kappa + rests[i] * z[i] : dot(root[i], z);
    return z;
  };
}

export function plainTallies(portfolio: Portfolio, batches: readonly Batch[]): Tally[] {
  const { thresholds, gamma } = portfolio;
  const [draw, toMixing] = [normalDrawer(portfolio), mixingQuantiles(portfolio.nu)];
  const defaulted = new Int32Array(thresholds.length);
  return batches.map(({ paths, seed }) => {
    const [tally, random] = [new Tally(portfolio), seededRandom(seed)];
    for (let path = 0; path < paths; path++) {
      const w = toMixing(random.normal());
      const root = Math.sqrt(w);
      const z = draw(random);
      let count = 0;
      for (let i = 0; i < z.length; i++) if (gamma[i] * w + root * z[i] < thresholds[i]) defaulted[count++] = i;
      tally.add(defaulted, count);
    }
    return tally;
  });
}

function firstReaching(running: Float64Array, level: number): number {
  let [low, high] = [0, running.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (running[middle] < level) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Draws of √W and of a firm's Z, given that the firm defaults. W comes by rejection under steps in log W. */
function defaultDrawer(portfolio: Portfolio): (firm: number, random: Random) => readonly [root: number, z: number] {
  const { thresholds, gamma, nu } = portfolio;
  const { logPdf, width } = logMixingDensity(nu);
  const edges = mixingEdges(portfolio);
  const step = Math.min(width / 8, 0.5 / nu);
  const nodes = range(Math.floor(edges[0] / step), Math.ceil(edges[edges.length - 1] / step) + 1).map((k) => k * step);
  const [roots, densities] = [nodes.map((node) => Math.exp(node / 2)), nodes.map((node) => Math.exp(logPdf(node)))];
  // The mode is a node, so each of the three parts is monotone on a step, and largest at one of its ends.
  const heights = thresholds.map((y, i) =>
    new Float64Array(nodes.length - 1).map((_, k) => {
      const limit = Math.max(y / roots[k], y / roots[k + 1]) - Math.min(gamma[i] * roots[k], gamma[i] * roots[k + 1]);
      return Math.max(densities[k], densities[k + 1]) * normalCdf(limit);
    }),
  );
  const masses = heights.map((own) => {
    const running = own.slice();
    for (let k = 1; k < running.length; k++) running[k] += running[k - 1];
    return running;
  });
  return (i, random) => {
    for (;;) {
      const k = firstReaching(masses[i], random.uniform() * masses[i][nodes.length - 2]);
      const logMixing = nodes[k] + step * random.uniform();
      const root = Math.exp(logMixing / 2);
      // Given that it is accepted, this level is uniform below the firm's default probability at that W.
      const level = (random.uniform() * heights[i][k]) / Math.exp(logPdf(logMixing));
      const z = level < 1 ? normalQuantile(level) : Infinity;
      if (z < thresholds[i] / root - gamma[i] * root) return [root, z];
    }
  };
}

/**
 * Each draw is moved into the default of each firm in turn: W from its law given that default, the firm's Z from
 * its tail, and the others by regression. So a rare default costs no more than a common one. The joint probability is
 * Σᵢ pᵢ·E[1{event}/defaults | i defaults] (Owen, Maximov and Chertkov 2019). The same draws serve all the
 * events, which must be about the same firms and weights. Gives each batch's means for each event.
 */
export function* importanceMeans(
  portfolio: Portfolio,
  events: readonly DefaultEvent[],
  batches: readonly Batch[],
): Generator<void, number[][][]> {
  const { probabilities, weights, loadings = [] } = portfolio;
  const correlations = (portfolio.correlations ?? loadings.map((a) => loadings.map((b) => a * b))).map((row) =>
    Float64Array.from(row),
  );
  const [thresholds, gamma] = [Float64Array.from(portfolio.thresholds), Float64Array.from(portfolio.gamma)];
  const [draw, drawDefault] = [normalDrawer(portfolio), defaultDrawer(portfolio)];
  const atRisk = range(0, weights.length).filter((i) => probabilities[i] > 0);
  const meansOf = ({ paths, seed }: Batch): number[][] => {
    // Rejections have a stream of their own, so that they leave the normals common to all portfolios.
    const [random, rejecting] = [seededRandom(seed), seededRandom(seed + 2 ** 50)];
    const totals = events.map(() => new Float64Array(weights.length));
    for (let path = 0; path < paths; path++) {
      const z = draw(random);
      for (const i of atRisk) {
        const [root, own] = drawDefault(i, rejecting);
        const shift = own - z[i];
        const correlationRow = correlations[i];
        let others = 0;
        let lost = 0;
        for (let j = 0; j < z.length; j++) {
          if (root * (gamma[j] * root + z[j] + correlationRow[j] * shift) >= thresholds[j] || j === i) continue;
          others++;
          lost += weights[j];
        }
        for (let e = 0; e < events.length; e++) {
          const { hurdles, isConditional } = events[e];
          if (isConditional) totals[e][i] += Number(lost >= SLACK * hurdles[i]);
          else totals[e][i] += Number(lost + weights[i] >= SLACK * hurdles[0]) / (others + 1);
        }
      }
    }
    return events.map(({ isConditional }, e) =>
      isConditional
        ? probabilities.map((p, i) => (p > 0 ? totals[e][i] / paths : NaN))
        : [dot(totals[e], probabilities) / paths],
    );
  };
  const means: number[][][] = [];
  for (const batch of batches) yield void means.push(meansOf(batch));
  return means;
}
