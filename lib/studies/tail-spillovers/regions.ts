/** Whether one global factor fits the ties between the regions, and how far the answer depends on their borders. */
import { fitNestedGhstCopula, regroupedFit } from "../../copulas/nested-ghst/fit.js";
import { type GroupCorrelation, groupCorrelations } from "../../forecast/group-correlations.js";
import { forecastHistory } from "../../forecast/history.js";
import { spilloverHistory } from "../../measures/spillovers/history.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { isPaperCopula, type Measures, measureOptions, type NestedFitted } from "./measures.js";
import type { Sample } from "./sample.js";

export const EUROPE = "Europe";
const EUROPEAN = ["EA", "UK", "CH"];

export interface RegionComparison {
  readonly correlations: readonly GroupCorrelation[];
  /**
   * The large panel with one factor for all of Europe. Its history has the FSI and the FIJD only, and its
   * correlations are between the same regions as those above.
   */
  readonly europe?: Measures & NestedFitted & { readonly correlations: readonly GroupCorrelation[] };
}

export function withEuropeAsOne(sample: Sample): Sample {
  const regions = Object.fromEntries(
    Object.entries(sample.regions).map(([firm, region]) => [firm, EUROPEAN.includes(region) ? EUROPE : region]),
  );
  return { ...sample, regions, factors: regions };
}

/**
 * The correlations between the regions, in the data and in the fitted model. For the paper's copula on the
 * replication's large panel, it also fits the model anew with the euro area, the United Kingdom and Switzerland as one region.
 *
 * @example display(spilloverStudy.regionTables(main, await spilloverStudy.compareRegions(main)));
 */
export function compareRegions(measures: Measures, options: RunOptions = {}): Promise<RegionComparison> {
  const { sample, margins, settings } = measures;
  const correlationsIn = (forecasts: Measures["forecasts"]): GroupCorrelation[] =>
    groupCorrelations(margins.uniforms, forecasts, { groups: sample.regions, seed: settings.seed });
  return runTask("Ties between the regions", options, async (task) => {
    const correlations = measures.history.groups.length > 1 ? correlationsIn(measures.forecasts) : [];
    if (sample.kind !== "large" || !isPaperCopula(measures)) return { correlations };
    const merged = withEuropeAsOne(sample);
    const run = task.part(0.05, 0.75);
    const fit = await (regroupedFit(measures.fit, merged.factors, run) ??
      fitNestedGhstCopula(margins.uniforms, { groups: merged.factors, ...run }));
    const forecasts = forecastHistory(margins, fit);
    const history = await spilloverHistory(forecasts, {
      ...measureOptions(merged, settings),
      ...{ measures: ["spillovers"], scenarios: {}, gross: false, ...task.part(0.75, 0.95) },
    });
    return {
      correlations,
      europe: { sample: merged, settings, margins, fit, forecasts, history, correlations: correlationsIn(forecasts) },
    };
  });
}
