import { argMax, runsOf } from "../../numerics/vectors.js";
import { checkPanel, type Panel } from "../../panel/panel.js";
import { readSeries } from "../../panel/series.js";
import { checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";

export interface Episode {
  readonly from: string;
  readonly to: string;
  /** The number of its dates that are in the high regime. */
  readonly highRows: number;
  readonly peak: number;
  readonly peakDate: string;
}

export interface EpisodeOptions {
  /** A date is in the high regime if its probability is above this. The default is 0.5. */
  readonly threshold?: number;
  /** Spells with at most this many dates between them are one episode. The default is 20. */
  readonly bridge?: number;
}

/**
 * Dates the episodes in which an index is in its high regime. Give the index as a panel of one column, and that
 * regime's probability on each date, such as `smoothed` of `fitMarkovSwitching`. It returns a list of episodes, each
 * with `from` and `to`, its `peak` and `peakDate`, and as `highRows` the number of its dates in the high regime.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05"];
 * const index = createPanel({ dates, columns: { stress: [1, 6, 9, 2] } });
 * const [{ from, to, peak }] = stressEpisodes(index, [0.1, 0.8, 0.9, 0.2]);
 * console.log(from, to, peak); // → 2024-01-03 2024-01-04 9
 */
export function stressEpisodes(index: Panel, probabilities: Numbers, options: EpisodeOptions = {}): readonly Episode[] {
  checkPanel("stressEpisodes", index);
  checkOptions("stressEpisodes", options, ["threshold", "bridge"]);
  const { threshold = 0.5 } = options;
  if (!(threshold > 0 && threshold < 1)) throw new InputError(`threshold must be between 0 and 1, not ${threshold}.`);
  const bridge = checkInteger("bridge", options.bridge ?? 20, 0);
  const { values } = readSeries(index);
  const high = checkNumbers("probabilities", probabilities);
  if (high.length !== values.length)
    throw new InputError(`There are ${high.length} probabilities for ${values.length} dates.`);

  const wrong = high.findIndex((p) => p < 0 || p > 1);
  if (wrong >= 0) throw new InputError(`${high[wrong]} on ${index.dates[wrong]} is not a probability from 0 to 1.`);
  const spans: [number, number][] = [];
  for (const [first, last] of runsOf(high.length, (t) => high[t] > threshold)) {
    const open = spans.at(-1);
    if (open && first - open[1] - 1 <= bridge) open[1] = last;
    else spans.push([first, last]);
  }
  return frozen(
    spans.map(([first, last]) => {
      const top = first + argMax(values.subarray(first, last + 1));
      const highRows = high.subarray(first, last + 1).filter((p) => p > threshold).length;
      return {
        from: index.dates[first],
        to: index.dates[last],
        highRows,
        peak: values[top],
        peakDate: index.dates[top],
      };
    }),
  );
}
