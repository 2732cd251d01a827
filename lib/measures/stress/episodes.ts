import { argMax, runsOf } from "../../numerics/vectors.js";
import { checkPanel, type Panel } from "../../panel/panel.js";
import { readSeries } from "../../panel/series.js";
import { checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";

export interface Episode {
  readonly from: string;
  readonly to: string;
  /** The rows between those dates that are in the high regime. */
  readonly highRows: number;
  readonly peak: number;
  readonly peakDate: string;
}

export interface EpisodeOptions {
  /** A row is in the high regime when its probability is above this; 0.5 by default. */
  readonly threshold?: number;
  /** Spells with at most this many rows between them are one episode; 20 by default. */
  readonly bridge?: number;
}

/** Dates the spells in which an index is in its high regime, given that regime's probability on each row. */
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
