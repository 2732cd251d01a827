/** Simulation errors from independent batches of draws. */
import { quantile, quantileSorted } from "simple-statistics";
import { concatenated, dot, mean } from "../numerics/vectors.js";
import { standardDeviation } from "./moments.js";

export interface Simulated {
  readonly value: number;
  /** Of the simulation alone. The model and its parameters are taken as known. */
  readonly standardError: number;
  /** The same statistic on each batch. Results from one seed have matching batches. */
  readonly batches: readonly number[];
}

export function simulated(value: number, batches: readonly number[]): Simulated {
  return { value, standardError: standardDeviation(Float64Array.from(batches)) / Math.sqrt(batches.length), batches };
}

export function averageOf(results: readonly Simulated[]): Simulated {
  return simulated(
    mean(results.map(({ value }) => value)),
    results[0].batches.map((_, b) => mean(results.map(({ batches }) => batches[b]))),
  );
}

/** Of results from one seed. It is missing if any of them is. */
export function weightedSum(results: readonly Simulated[], weights: readonly number[]): Simulated {
  return simulated(
    dot(
      weights,
      results.map(({ value }) => value),
    ),
    results[0].batches.map((_, b) =>
      dot(
        weights,
        results.map(({ batches }) => batches[b]),
      ),
    ),
  );
}

/** Batch by batch, so that the noise that common random numbers share cancels. */
export function differenceOf(first: Simulated, second: Simulated): Simulated {
  return simulated(
    first.value - second.value,
    first.batches.map((value, b) => value - second.batches[b]),
  );
}

/** By linear interpolation between order statistics, as R and pandas do by default. NaN of no values. */
export function sampleQuantile(sorted: ArrayLike<number>, probability: number): number {
  return sorted.length === 0 ? NaN : quantileSorted(sorted as readonly number[], probability);
}

/** By selection, which is quicker than sorting but cannot place a missing value. */
function quantilesOf(values: Float64Array, probabilities: readonly number[]): number[] {
  if (values.length > 0 && !values.some(Number.isNaN))
    return quantile(values as ArrayLike<number> as number[], [...probabilities]);
  const sorted = values.toSorted();
  return probabilities.map((probability) => sampleQuantile(sorted, probability));
}

/**
 * A conditional mean or probability, from each batch's total and its count of draws that met the condition. The
 * batches are the ratio's linear terms, so an empty one does no harm. NaN if no draw met it.
 */
export function ratioOf(totals: readonly number[], counts: readonly number[]): Simulated {
  const value = mean(totals) / mean(counts);
  return simulated(
    value,
    totals.map((total, b) => value + (total - value * counts[b]) / mean(counts)),
  );
}

/** A quantile of all the batches' draws together, with its error from each batch's own. */
export function pooledQuantile(batches: readonly Float64Array[], probability: number): Simulated {
  return pooledQuantiles(batches, [probability])[0];
}

/** `pooledQuantile` at several probabilities, for the cost of one. */
export function pooledQuantiles(batches: readonly Float64Array[], probabilities: readonly number[]): Simulated[] {
  const all = quantilesOf(concatenated(batches), probabilities);
  const each = batches.map((batch) => quantilesOf(batch, probabilities));
  return all.map((value, p) =>
    simulated(
      value,
      each.map((own) => own[p]),
    ),
  );
}
