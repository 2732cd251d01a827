/** The same expectations from draws, for any copula. A firm's distress is one bit a path, 32 paths to a word. */
import { normalQuantile } from "../../distributions/normal.js";
import { type Forecast, forecastSources } from "../../forecast/forecast.js";
import { lookupTable } from "../../numerics/interpolation.js";
import { BATCHES, batchesOf, type Batch as Draw } from "../batches.js";
import { rowChange } from "../value.js";
import type { DistressLaw, EventMoments, Expectations, Objective, Search } from "./law.js";
import { type Catalogue, SCORE_REACH, SCORES_PER_UNIT, type Snapshot } from "./snapshot.js";

/** Fewer draws than this say little of an event. */
const LEAST_DRAWS = 30;

function bitsIn(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function countBoth(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let w = 0; w < a.length; w++) count += bitsIn(a[w] & b[w]);
  return count;
}

/** The sum of the values on the paths that are in both sets. */
function sumOverBoth(a: Int32Array, b: Int32Array, values: Float32Array): number {
  let total = 0;
  for (let w = 0; w < a.length; w++) {
    for (let word = a[w] & b[w]; word !== 0; word &= word - 1) total += values[32 * w + 31 - Math.clz32(word & -word)];
  }
  return total;
}

class Batch implements Expectations {
  private jointDistress?: Float64Array;

  constructor(
    readonly paths: number,
    readonly distress: readonly Int32Array[],
    readonly returns: readonly Float32Array[],
  ) {}

  allOf(firms: readonly number[], affected: readonly number[]): EventMoments {
    const { paths, distress, returns } = this;
    const event = distress[firms[0]].slice();
    for (const firm of firms) for (let w = 0; w < event.length; w++) event[w] &= distress[firm][w];
    return {
      probability: countBoth(event, event) / paths,
      distress: Float64Array.from(affected, (firm) => countBoth(event, distress[firm]) / paths),
      returns: Float64Array.from(affected, (firm) => sumOverBoth(event, event, returns[firm]) / paths),
    };
  }

  oneOf(firm: number): number {
    return countBoth(this.distress[firm], this.distress[firm]) / this.paths;
  }

  anyOf(firms: readonly number[]): number {
    const event = this.distress[firms[0]].slice();
    for (const firm of firms) for (let w = 0; w < event.length; w++) event[w] |= this.distress[firm][w];
    return countBoth(event, event) / this.paths;
  }

  pairs(): Float64Array {
    if (this.jointDistress) return this.jointDistress;
    const count = this.distress.length;
    const pairs = new Float64Array(count * count);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        pairs[i * count + j] = countBoth(this.distress[i], this.distress[j]) / this.paths;
        pairs[j * count + i] = pairs[i * count + j];
      }
    }
    this.jointDistress = pairs;
    return pairs;
  }

  shortfallWithout(firm: number, partners: readonly number[]): number[] {
    const event = this.distress[firm].slice();
    const left = [sumOverBoth(event, event, this.returns[firm]) / this.paths];
    for (const partner of partners) {
      for (let w = 0; w < event.length; w++) event[w] &= ~this.distress[partner][w];
      left.push(sumOverBoth(event, event, this.returns[firm]) / this.paths);
    }
    return left;
  }

  /** The objective on each path. */
  valuesOf({ of, firms, coefficients }: Objective): Float32Array {
    const values = new Float64Array(this.paths);
    firms.forEach((firm, j) => {
      const [coefficient, bits, returns] = [coefficients[j], this.distress[firm], this.returns[firm]];
      if (of === "returns") for (let p = 0; p < values.length; p++) values[p] += coefficient * returns[p];
      else for (let p = 0; p < values.length; p++) values[p] += coefficient * ((bits[p >>> 5] >>> p) & 1);
    });
    return new Float32Array(values);
  }
}

function searchAmong(
  batches: readonly Batch[],
  values: readonly Float32Array[],
  events: readonly Int32Array[],
): Search {
  return {
    tryAdding(firm) {
      let [count, total] = [0, 0];
      batches.forEach(({ distress }, b) => {
        count += countBoth(events[b], distress[firm]);
        total += sumOverBoth(events[b], distress[firm], values[b]);
      });
      return { probability: count / (batches.length * batches[0].paths), value: total / count };
    },
    with(firm) {
      const narrowed = events.map((event, b) => event.map((word, w) => word & batches[b].distress[firm][w]));
      return searchAmong(batches, values, narrowed);
    },
  };
}

const lookups = new WeakMap<Float64Array, (position: number) => number>();

function batchOf(scores: readonly Float64Array[], snapshot: Snapshot, { sign, rule, innovations }: Catalogue): Batch {
  const paths = scores[0].length;
  const distress = scores.map((column, i) => {
    const threshold = normalQuantile(snapshot.probabilities[i]);
    const bits = new Int32Array(Math.ceil(paths / 32));
    for (let p = 0; p < paths; p++) bits[p >>> 5] |= Number(sign * column[p] <= threshold) << p;
    return bits;
  });
  const returns = scores.map((column, i) => {
    const quantiles = innovations[snapshot.innovations[i]];
    const lookup = lookups.get(quantiles) ?? lookupTable(quantiles);
    lookups.set(quantiles, lookup);
    const [mean, volatility, values] = [snapshot.means[i], snapshot.volatilities[i], new Float32Array(paths)];
    for (let p = 0; p < paths; p++) values[p] = mean + volatility * lookup((column[p] + SCORE_REACH) * SCORES_PER_UNIT);
    return rule ? values.map((value) => rowChange(rule, value)) : values;
  });
  return new Batch(paths, distress, returns);
}

type Sampler = (forecast: Forecast, draw: Draw) => Float64Array[];

/** A constant copula gives the same scores on every date of a history, so it is drawn from once. */
export function sharedSampler(forecasts: readonly Forecast[]): Sampler {
  const isConstant = forecasts.every((one) => one.copula === forecasts[0].copula && forecastSources.kindOf(one));
  const kept = new Map<number, { names: string; scores: Float64Array[] }>();
  return (forecast, draw) => {
    const [names, known] = [JSON.stringify(forecast.names), kept.get(draw.seed)];
    if (known?.names === names) return known.scores;
    const scores = forecast.scores(draw);
    if (isConstant && forecasts.length > 1) kept.set(draw.seed, { names, scores });
    return scores;
  };
}

export async function simulatedLaw(
  forecast: Forecast,
  snapshot: Snapshot,
  catalogue: Catalogue,
  { paths, seed }: { readonly paths: number; readonly seed: number },
  advance: (share: number) => Promise<void>,
  sample: Sampler = sharedSampler([forecast]),
): Promise<DistressLaw> {
  const batches: Batch[] = [];
  for (const draw of batchesOf(paths, seed)) {
    await advance(batches.push(batchOf(sample(forecast, draw), snapshot, catalogue)) / BATCHES);
  }
  const size = batches[0].paths;
  const everyPath = batches.map(() => new Int32Array(Math.ceil(size / 32)).fill(-1));
  return {
    method: "simulation",
    batches,
    resolution: LEAST_DRAWS / (BATCHES * size),
    warnings: [],
    search: (objective) =>
      searchAmong(
        batches,
        batches.map((batch) => batch.valuesOf(objective)),
        everyPath,
      ),
  };
}
