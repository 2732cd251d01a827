/** The local search: Newton steps and changes of family in turn, for as long as BIC falls. */
import { ascend, predictedGainAt } from "./newton.js";
import type { Point, Surface } from "./surface.js";
import { meritOf, proposals, type SearchSpace } from "./swaps.js";

export interface SearchLimits {
  readonly rounds: number;
  /** Of Newton's method, in each round. */
  readonly steps: number;
  readonly tolerance: number;
  /** The proposals that a round may try. */
  readonly trials: number;
}

export interface LocalMaximum {
  readonly point: Point;
  readonly merit: number;
  /** Whether the parameters are at a maximum. */
  readonly settled: boolean;
}

/** A proposal that promises less is not tried. */
const LEAST_PREDICTED_GAIN = -2;
/** A point is no maximum if a Newton step promises this much more log-likelihood. */
const UNSETTLED = 1;

export function* improve(
  surface: Surface,
  start: Point,
  space: SearchSpace,
  limits: SearchLimits,
): Generator<void, LocalMaximum> {
  const { rows } = surface;
  const newton = { ...limits, ceilings: space.ceilings, damping: space.damping };
  let point = yield* ascend(surface, start, newton);
  let isStuck = false;
  const failed = new Set<string>();
  for (let round = 0; round < limits.rounds && !isStuck; round++) {
    const merit = meritOf(point, rows);
    const all = yield* proposals(surface, point, space);
    isStuck = true;
    for (const { links, key } of all
      .filter(({ gain, key }) => gain > LEAST_PREDICTED_GAIN && !failed.has(key))
      .slice(0, limits.trials)) {
      const first = surface.at(links, point);
      const goal = merit + first.logLikelihood - meritOf(first, rows);
      const next = yield* ascend(surface, first, { ...newton, goal });
      isStuck = meritOf(next, rows) < merit + limits.tolerance;
      if (!isStuck) {
        point = next;
        break;
      }
      failed.add(key);
    }
  }
  // A limit on the rounds may be the user's choice, so only the parameters have to have settled.
  return { point, merit: meritOf(point, rows), settled: predictedGainAt(point, space.ceilings) < UNSETTLED };
}
