/** The index squares its inputs, so unusual calm raises it too. These tell calm from stress. */
import type { Episode } from "../../measures/stress/episodes.js";
import type { Panel } from "../../panel/panel.js";
import { mean, median } from "../../statistics/summaries.js";

/** The average of the subindices on each of the dates. It is below zero when the markets are calmer than usual. */
export function averageStress(subindices: Panel, dates: readonly string[]): number[] {
  const columns = subindices.names.map((market) => subindices.column(market));
  const places = new Map(subindices.dates.map((date, t) => [date, t]));
  return dates.map((date) => mean(columns.map((values) => values[places.get(date) ?? NaN])));
}

/** The episodes at whose peak average stress was below its usual level, as in calm or in a sharp rally. */
export function calmEpisodes(episodes: readonly Episode[], subindices: Panel): Episode[] {
  const peaks = episodes.map(({ peakDate }) => peakDate);
  const stress = averageStress(subindices, peaks);
  return episodes.filter((_, k) => stress[k] < 0);
}

/**
 * Takes the tenth of the dates with the lowest average stress, and the tenth with the highest. For each it gives the
 * share of all dates on which the index is below its median in that tenth.
 */
export function standingInTenths(index: Panel, subindices: Panel): { calmest: number; mostStressed: number } {
  const [values, stress] = [index.column("fssi"), averageStress(subindices, index.dates)];
  const byStress = [...values.keys()].sort((a, b) => stress[a] - stress[b]).map((t) => values[t]);
  const tenth = Math.ceil(values.length / 10);
  const standing = (part: readonly number[]): number => {
    const middle = median(part);
    return values.filter((value) => value < middle).length / values.length;
  };
  return { calmest: standing(byStress.slice(0, tenth)), mostStressed: standing(byStress.slice(-tenth)) };
}
