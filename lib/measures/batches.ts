/** Simulation in independent batches, which bounds the memory and gives each figure its error. */
import { checkInteger } from "../runtime/checks.js";
import { type RunOptions, runTask } from "../runtime/progress.js";

export const BATCHES: number = 20;

export interface SimulationOptions extends RunOptions {
  /** The number of simulated paths, which is rounded up to a multiple of 20. The default is 100,000. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface Batch {
  readonly paths: number;
  readonly seed: number;
}

/** The batches of one seed are the same for every measure. */
export function batchesOf(paths: number, seed: number = 1): Batch[] {
  checkInteger("seed", seed, 0, 2 ** 40);
  return Array.from({ length: BATCHES }, (_, b) => ({ paths: Math.ceil(paths / BATCHES), seed: BATCHES * seed + b }));
}

export function inBatches<T>(
  label: string,
  options: SimulationOptions & { readonly paths: number },
  work: (batch: Batch) => T,
): Promise<T[]> {
  const batches = batchesOf(options.paths, options.seed);
  return runTask(label, options, async (task) => {
    const results: T[] = [];
    for (const batch of batches) await task.advance(results.push(work(batch)) / BATCHES);
    return results;
  });
}
