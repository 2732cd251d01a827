/** One family's fits over a moving window, from plain data to plain data, so that it can run on a worker thread. */

import { mean } from "../../numerics/vectors.js";
import { defineJob } from "../../runtime/job.js";
import { type Criterion, criteriaOf } from "../../statistics/fit.js";
import { expandingRankShares, rankShares } from "../../statistics/ranks.js";
import { type Estimate, estimate, isOnBound, parametersOf } from "./estimate.js";
import type { PairFamilyName } from "./family.js";
import { type EstimableFamily, estimableFamily } from "./registry.js";
import { type Rotation, rotatedSample, rotatedTau, rotationsOf } from "./rotation.js";
import { tabulatedEstimator, type Windows } from "./window-tables.js";

/** Among which values a value is ranked: the whole sample's, its window's, or those up to its own row. */
export type RankScope = "sample" | "window" | "expanding";

/** One family's fits, window by window, each in its best rotation. */
export interface RollingFamily<Family extends string = PairFamilyName> {
  readonly family: Family;
  readonly rotation: readonly Rotation[];
  /** One series for each parameter. */
  readonly parameters: readonly (readonly number[])[];
  readonly tau: readonly number[];
  readonly logLikelihood: readonly number[];
  readonly averageCriterion: number;
}

export interface FamilyPath {
  readonly fits: RollingFamily<string>;
  readonly criteria: readonly number[];
  readonly onBound: readonly boolean[];
  /** Whether a bound holds the dependence down. */
  readonly isCapped: readonly boolean[];
}

export interface RollingTask {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ranks: RankScope;
  readonly windows: Windows;
  readonly criterion: Criterion;
}

/** Beyond this τ, a bound on the shape may hold the dependence down too. */
const NEARLY_PERFECT = 0.9;

type Estimator = (k: number) => Estimate;

/** How windows are estimated for a family and rotation. Windows must be asked for in order. */
function estimatorsFor({
  x,
  y,
  ranks,
  windows,
}: RollingTask): (family: EstimableFamily, rotation: Rotation) => Estimator {
  if (ranks !== "window") {
    const [u, v] = [x, y].map((values) =>
      ranks === "sample" ? rankShares(values) : expandingRankShares(values, windows.length),
    );
    return (family, rotation) => tabulatedEstimator(family, family.prepare(...rotatedSample(u, v, rotation)), windows);
  }
  let latest: { k: number; uniforms: Float64Array[] } | undefined;
  return (family, rotation) => {
    let previous: Estimate | undefined;
    return (k) => {
      const first = k * windows.step;
      if (latest?.k !== k)
        latest = { k, uniforms: [x, y].map((values) => rankShares(values.subarray(first, first + windows.length))) };
      const [u, v] = latest.uniforms;
      previous = estimate(family, family.prepare(...rotatedSample(u, v, rotation)), previous);
      return previous;
    };
  };
}

/** Yields the share done. */
function* rollFamily(name: string, task: RollingTask): Generator<number, FamilyPath> {
  const { windows, criterion } = task;
  const family = estimableFamily(name);
  const rotations = rotationsOf(family);
  const estimatorOf = estimatorsFor(task);
  const estimators = rotations.map((rotation) => estimatorOf(family, rotation));
  const best: Estimate[] = [];
  const rotation: Rotation[] = [];
  for (let k = 0; k < windows.count; k++) {
    for (let r = 0; r < rotations.length; r++) {
      const found = estimators[r](k);
      if (r > 0 && !(found.logLikelihood > best[k].logLikelihood)) continue;
      best[k] = found;
      rotation[k] = rotations[r];
    }
    if (k % 16 === 0) yield k / windows.count;
  }
  const parameters = best.map((fit) => parametersOf(family, fit));
  const criteria = best.map((fit) => criteriaOf(fit.logLikelihood, fit.positions.length, windows.length)[criterion]);
  const fits: RollingFamily<string> = {
    family: name,
    rotation,
    parameters: family.parameters.map((_, i) => parameters.map((values) => values[i])),
    tau: parameters.map((values, k) => rotatedTau(family.tau(values), rotation[k])),
    logLikelihood: best.map((fit) => fit.logLikelihood),
    averageCriterion: mean(criteria),
  };
  const onBound = best.map((fit) => fit.positions.some(isOnBound));
  const { bounds } = family.estimation.ranges[0];
  const isCapped = best.map(
    ({ positions: [at] }, k) =>
      (isOnBound(at) && !bounds[at].isRoutine) || (onBound[k] && Math.abs(fits.tau[k]) > NEARLY_PERFECT),
  );
  return { fits, criteria, onBound, isCapped };
}

export const rollingJob = defineJob(import.meta.url, rollFamily);
