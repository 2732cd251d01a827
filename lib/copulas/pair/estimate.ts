/** Maximum likelihood for one family in one rotation. */
import { maximizeByScan, maximizeNear, type Peak, peaksByScan } from "../../numerics/scalar-search.js";
import { sum } from "../../numerics/vectors.js";
import type { RowDensities, SearchRange } from "./family.js";
import type { EstimableFamily } from "./registry.js";

export interface Estimate {
  /** Each parameter's position in its search range, from 0 to 1. */
  readonly positions: readonly number[];
  readonly logLikelihood: number;
}

export function parametersOf(family: EstimableFamily, { positions }: Estimate): number[] {
  return family.estimation.ranges.map((range, i) => range.at(positions[i]));
}

export function isOnBound(position: number): boolean {
  return position === 0 || position === 1;
}

function profileOut(
  shape: SearchRange,
  sample: (shape: number) => RowDensities,
  bestStrength: (densities: RowDensities) => Peak,
  search: (profile: (position: number) => number) => Peak,
): Estimate {
  const tried = new Map<number, Peak>();
  const { at, value } = search((position) => {
    const peak = bestStrength(sample(shape.at(position)));
    tried.set(position, peak);
    return peak.value;
  });
  return { positions: [(tried.get(at) as Peak).at, at], logLikelihood: value };
}

/**
 * Scans the whole range, because the likelihood can have several peaks where the margins are not uniform.
 * Given the estimate of a nearly equal sample, it climbs from there instead. A shape is profiled out.
 */
export function estimate(
  family: EstimableFamily,
  sample: (shape: number) => RowDensities,
  previous?: Estimate,
): Estimate {
  const [strength, shape] = family.estimation.ranges;
  const bestStrength = (densities: RowDensities): Peak => {
    const f = (position: number): number => sum(densities(strength.at(position)));
    return previous ? maximizeNear(f, previous.positions[0], 2e-3, 1e-6) : maximizeByScan(f, 16, 2e-8);
  };
  if (!shape) {
    const { at, value } = bestStrength(sample(NaN));
    return { positions: [at], logLikelihood: value };
  }

  return profileOut(shape, sample, bestStrength, (profile) =>
    previous ? maximizeNear(profile, previous.positions[1], 0.02, 1e-3) : maximizeByScan(profile, 4, 1e-5),
  );
}

/** About this many rows, evenly spread, show where the peaks of the likelihood lie. */
const THINNED_ROWS = 96;
const SCAN_CELLS = 16;
/** The position of the shape at which the scan is made, and from which the climb begins. */
const USUAL_SHAPE = 0.35;

/** `estimate` for long samples: it scans a thinned sample, and climbs from each of its peaks on the whole one. */
export function estimateQuickly(
  family: EstimableFamily,
  sample: (shape: number) => RowDensities,
  columns: readonly [Float64Array, Float64Array],
): Estimate {
  const stride = Math.floor(columns[0].length / THINNED_ROWS);
  if (stride < 3) return estimate(family, sample);
  const [strength, shape] = family.estimation.ranges;
  const [u, v] = columns.map((values) =>
    new Float64Array(Math.ceil(values.length / stride)).map((_, i) => values[i * stride]),
  );
  const thinned = family.prepare(u, v)(shape?.at(USUAL_SHAPE) ?? NaN);
  const guesses = peaksByScan((position) => sum(thinned(strength.at(position))), SCAN_CELLS, 2e-3);

  const climb = (guess: number): Estimate => {
    let latest: Peak | undefined;
    const bestStrength = (densities: RowDensities): Peak => {
      const f = (position: number): number => sum(densities(strength.at(position)));
      latest = maximizeNear(f, latest?.at ?? guess, latest ? 2e-3 : 0.02, 2e-7);
      return latest;
    };
    if (!shape) {
      const { at, value } = bestStrength(sample(NaN));
      return { positions: [at], logLikelihood: value };
    }
    return profileOut(shape, sample, bestStrength, (profile) => maximizeNear(profile, USUAL_SHAPE, 0.15, 5e-5));
  };
  return guesses.map(({ at }) => climb(at)).reduce((a, b) => (b.logLikelihood > a.logLikelihood ? b : a));
}
