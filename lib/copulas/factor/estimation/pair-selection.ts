/** Chooses one link's family by BIC, with the factor taken as known. */
import { dot, isPresent, sum } from "../../../numerics/vectors.js";
import { tauOfCorrelation } from "../../pair/families/elliptical.js";
import { LEAST_ROWS } from "../../pair/fit.js";
import { emptySlopes, type Slopes } from "../../pair/kernels/kernel.js";
import { kernelOf } from "../../pair/registry.js";
import type { Rotation } from "../../pair/rotation.js";
import {
  coordinatesOf,
  copulaOf,
  estimationOf,
  INDEPENDENT,
  insidePrior,
  type Link,
  rotates,
  slopeOf,
} from "./link.js";

interface Choice {
  readonly link: Link;
  /** The log-likelihood less half the penalty of BIC. */
  readonly merit: number;
}

interface Pair {
  readonly x: Float64Array;
  readonly z: Float64Array;
  readonly total: Float64Array;
  readonly slopes: Slopes;
}

interface Trial extends Choice {
  /** A step of Fisher scoring, and what it promises. */
  readonly step: readonly number[];
  readonly gain: number;
}

const MOST_STEPS = 15;
const SETTLED = 0.03;
/** A link keeps its family unless another beats it by this much, so that near ties do not keep the rounds going. */
const HYSTERESIS = 0.5;

function attempt({ x, z, total, slopes }: Pair, start: Link, moved: readonly number[]): Trial {
  const coordinates = coordinatesOf(start);
  const at = coordinates.map((coordinate, j) => insidePrior(coordinate, moved[j]));
  kernelOf(copulaOf(start, at)).evaluate(x, z, x.length, total.fill(0), undefined, slopes);
  const parts = coordinates.map((coordinate, j) => {
    const column = j === 0 ? slopes.strength : slopes.shape;
    const slope = slopeOf(coordinate, at[j]);
    const [gradient, information] = [slope * sum(column), slope * slope * dot(column, column) + 1];
    const step = insidePrior(coordinate, at[j] + gradient / information) - at[j];
    const [lower, upper] = coordinate.prior;
    const perLogit = ((at[j] - lower) * (upper - at[j])) / (upper - lower);
    const gain = step * (gradient - 0.5 * information * step);
    return { step, gain, spread: Math.min(0.5, 1 / (perLogit * Math.sqrt(information))) };
  });
  return {
    link: { ...start, at, spread: parts.map(({ spread }) => spread) },
    merit: sum(total) - 0.5 * at.length * Math.log(x.length),
    step: parts.map(({ step }) => step),
    gain: sum(parts.map(({ gain }) => gain)),
  };
}

/** Climbs by Fisher scoring, and gives up on a family that cannot reach the merit of its rival. */
function fitFamily(pair: Pair, start: Link, rival: number): Choice {
  let best = attempt(pair, start, start.at);
  let length = 1;
  for (let k = 0; k < MOST_STEPS && length * best.gain > SETTLED && best.merit + 4 * best.gain + 2 > rival; k++) {
    const { link, step } = best;
    const next = attempt(
      pair,
      link,
      link.at.map((value, j) => value + length * step[j]),
    );
    if (next.merit > best.merit) best = next;
    else length /= 2;
  }
  return best;
}

export function startsOf(family: string, tau: number): Link[] {
  const estimation = estimationOf({ family });
  if (!estimation) return [INDEPENDENT];
  if (!rotates(family)) return [{ family, rotation: 0, at: estimation.start(tau), spread: [] }];
  const rotations: Rotation[] = tau < 0 ? [90, 270] : [0, 180];
  return rotations.map((rotation) => ({ family, rotation, at: estimation.start(Math.abs(tau)), spread: [] }));
}

export function isSameFamily(a: Link, b: Link): boolean {
  return a.family === b.family && a.rotation === b.rotation;
}

/** Takes normal scores. If the current link's family wins, the current link itself is the answer. */
export function selectLink(
  first: Float64Array,
  second: Float64Array,
  families: readonly string[],
  current?: Link,
): Link {
  const complete = isPresent(dot(first, second));
  const [x, z] = [first, second].map((scores) =>
    complete ? scores : scores.filter((_, t) => isPresent(first[t] + second[t])),
  );
  if (x.length < LEAST_ROWS) return INDEPENDENT;
  const pair = { x, z, total: new Float64Array(x.length), slopes: emptySlopes(x.length) };
  const tau = tauOfCorrelation(0.9999 * (dot(x, z) / Math.sqrt(dot(x, x) * dot(z, z)) || 0));
  let best: Choice = { link: INDEPENDENT, merit: -Infinity };
  const kept = current && families.includes(current.family) ? current : undefined;
  if (kept) best = { link: kept, merit: fitFamily(pair, kept, -Infinity).merit + HYSTERESIS };
  for (const start of families.flatMap((family) => startsOf(family, tau))) {
    if (kept && isSameFamily(start, kept)) continue;
    const choice = fitFamily(pair, start, best.merit);
    if (choice.merit > best.merit) best = choice;
  }
  return best.link;
}
