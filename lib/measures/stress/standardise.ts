/** Standardising and weighting with the whole sample's moments, or in real time with those known on each row. */
import { isPresent } from "../../numerics/vectors.js";
import { RunningMoments } from "../../statistics/moments.js";
import { firstComponentWeights } from "../../statistics/principal-components.js";

/** In real time, a series that starts late enters when it has this many values. */
const LEAST_HISTORY = 60;

/**
 * Calls `use` for each row with the moments of all complete rows up to it. The first `burnIn` rows share
 * the moments of that stretch, so a burn-in of all rows gives the whole sample's.
 */
function withKnownMoments<T>(
  columns: readonly Float64Array[],
  burnIn: number,
  use: (moments: RunningMoments, t: number) => T,
): T[] {
  const moments = new RunningMoments(columns.length);
  let known = 0;
  return Array.from(columns[0], (_, t) => {
    for (; known < Math.max(t + 1, burnIn); known++) {
      const row = columns.map((values) => values[known]);
      if (row.every(isPresent)) moments.add(row);
    }
    return use(moments, t);
  });
}

function isSettled({ count }: RunningMoments, burnIn: number, rows: number): boolean {
  return count >= (burnIn < rows ? Math.min(burnIn, LEAST_HISTORY) : 2);
}

/** Deviations from the mean in standard deviations. NaN until the series has varied. */
export function standardised(values: Float64Array, burnIn: number): Float64Array {
  const scores = withKnownMoments([values], burnIn, (moments, t) =>
    isSettled(moments, burnIn, values.length) ? (values[t] - moments.means[0]) / moments.standardDeviation(0) : NaN,
  );
  return Float64Array.from(scores);
}

/** Each row's weights of the first principal component; undefined until the columns have enough rows in common. */
export function componentWeights(columns: readonly Float64Array[], burnIn: number): (number[] | undefined)[] {
  let latest: number[] | undefined;
  return withKnownMoments(columns, burnIn, (moments, t) => {
    if (t > 0 && t < burnIn) return latest;
    const correlations = moments.correlations();
    const usable = isSettled(moments, burnIn, columns[0].length) && correlations.flat().every(Number.isFinite);
    latest = usable ? firstComponentWeights(correlations) : undefined;
    return latest;
  });
}
