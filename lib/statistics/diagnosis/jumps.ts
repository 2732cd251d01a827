/** Moves too large to be taken on trust. */

export interface Jump {
  readonly date: string;
  /** The log change of a price, the change of another level, or the return itself. */
  readonly change: number;
  /** Whether the next row undoes it, as after a typing error. */
  readonly reversed: boolean;
}

export interface Split {
  readonly date: string;
  /** New shares for one old: 2 where the price halves, and 0.1 where it grows tenfold. */
  readonly ratio: number;
}

/** A jump is this many standard deviations, as estimated from the median move of so many rows on either side. */
export const JUMP: { readonly size: number; readonly reach: number } = { size: 10, reach: 30 };

/** The median of |Z|. */
const NORMAL_MEDIAN = 0.6745;
const SPLIT_RATIOS = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000];

/** Zeros are left out, so that stale quotes do not make every move a jump. */
function robustDeviation(changes: Float64Array): number {
  const sizes = changes.map(Math.abs).sort();
  const from = sizes.findIndex((size) => size > 0);
  return from < 0 ? NaN : sizes[(from + sizes.length - 1) >> 1] / NORMAL_MEDIAN;
}

/** The usual ratio that is within the day's ordinary move, taken as between 2% and 6%, of a log change. */
function splitRatio(change: number, deviation: number): number | undefined {
  const tolerance = Math.min(0.06, Math.max(0.02, 3 * deviation));
  const ratio = SPLIT_RATIOS.find((usual) => Math.abs(Math.abs(change) - Math.log(usual)) < tolerance);
  return ratio && (change < 0 ? ratio : 1 / ratio);
}

/** A likely split is a jump in a price that lasts, and that is close to a usual ratio. It is listed as both. */
export function findJumps(
  dates: readonly string[],
  changes: Float64Array,
  ofPrices: boolean,
): { jumps: Jump[]; splits: Split[] } {
  const overall = robustDeviation(changes);
  const jumps: Jump[] = [];
  const splits: Split[] = [];
  for (let t = 0; t < changes.length; t++) {
    const change = changes[t];
    // A move that is ordinary for the whole sample is no jump, however calm its neighbours.
    if (!(Math.abs(change) > 0.5 * JUMP.size * overall)) continue;
    const deviation = robustDeviation(changes.subarray(Math.max(0, t - JUMP.reach), t + JUMP.reach + 1));
    if (Math.abs(change) <= JUMP.size * deviation) continue;
    const reversed = Math.abs(change + changes[t + 1]) < 0.2 * Math.abs(change);
    jumps.push({ date: dates[t], change, reversed });
    const ratio = ofPrices && !reversed ? splitRatio(change, deviation) : undefined;
    if (ratio) splits.push({ date: dates[t], ratio });
    if (reversed) t++;
  }
  return { jumps, splits };
}
