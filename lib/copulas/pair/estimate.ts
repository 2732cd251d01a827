/** Maximum likelihood for one family in one rotation. */
import { maximizeByScan, maximizeNear, type Peak } from "../../numerics/scalar-search.js";
import { sum } from "../../numerics/vectors.js";
import type { PairFamily, RowDensities } from "./family.js";

export interface Estimate {
  /** Each parameter's position in its search range, from 0 to 1. */
  readonly positions: readonly number[];
  readonly logLikelihood: number;
}

export function parametersOf(family: PairFamily, { positions }: Estimate): number[] {
  return family.parameters.map((range, i) => range.at(positions[i]));
}

export function isOnBound(position: number): boolean {
  return position === 0 || position === 1;
}

/**
 * Scans the whole range, because the likelihood can have several peaks where the margins are not uniform.
 * Given the estimate of a nearly equal sample, it climbs from there instead. A shape is profiled out.
 */
export function estimate(family: PairFamily, sample: (shape: number) => RowDensities, previous?: Estimate): Estimate {
  const [strength, shape] = family.parameters;
  const bestStrength = (densities: RowDensities): Peak => {
    const f = (position: number): number => sum(densities(strength.at(position)));
    return previous ? maximizeNear(f, previous.positions[0], 2e-3, 1e-6) : maximizeByScan(f, 16, 2e-8);
  };
  if (!shape) {
    const { at, value } = bestStrength(sample(NaN));
    return { positions: [at], logLikelihood: value };
  }

  const tried = new Map<number, Peak>();
  const profile = (position: number): number => {
    const peak = bestStrength(sample(shape.at(position)));
    tried.set(position, peak);
    return peak.value;
  };
  const { at, value } = previous
    ? maximizeNear(profile, previous.positions[1], 0.02, 1e-3)
    : maximizeByScan(profile, 4, 1e-5);
  return { positions: [(tried.get(at) as Peak).at, at], logLikelihood: value };
}
