/** The answer in two pictures: when spillovers are large, and where they come from. */
import { heatMap } from "../../../exhibits/charts/heat-map.js";
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import type { ScenarioIndex } from "../../../measures/spillovers/scenarios.js";
import { isPresent } from "../../../numerics/vectors.js";
import type { Measures } from "../measures.js";
import { membersOf } from "../sample.js";
import { meansOnCommonWeeks, overallShares } from "../series.js";
import { basisOf, distressNote, eventsOf, headingOf, regionName, scenarioNote } from "./common.js";

export function overviewChart(measures: Measures): Figure {
  const { sample, history } = measures;
  const hasRegions = history.groups.length > 1;
  const pane = (index: ScenarioIndex, title: string, unit: string) => ({
    title,
    unit,
    lines: [
      {
        name: "Worst plausible scenario",
        dates: history.dates,
        values: overallShares(measures, index).map((share) => 100 * share),
      },
    ],
  });
  const title = hasRegions
    ? "What distress in one region does to the others"
    : "What the distress of some firms does to all";
  return timeChart({
    ...headingOf(sample, "overview", title),
    panes: [
      pane("fsi", "How many more firms are in distress: the net financial spillover index (FSI)", "% of the firms"),
      pane("fijd", "How much they lose: the financial index of joint distress (FIJD)", "Weekly log return, %"),
    ],
    events: eventsOf(measures),
    notes: [
      `${hasRegions ? "Each line is the mean over all pairs of regions" : "Each line is for the one group of firms"}, in the worst plausible scenario. ${scenarioNote(measures)} A gap is a week without one. ${distressNote(measures)}`,
    ],
    basis: [basisOf(measures)],
  });
}

/** None for a single region, or where no week has a scenario in every source. */
export function sourcesMap(measures: Measures): Figure[] {
  const { sample, history } = measures;
  const { groups } = history;
  const values = groups.map((to) => {
    const { means } = meansOnCommonWeeks(measures, "fsi", to);
    return groups.map((from) => (means.get(from) ?? NaN) / membersOf(sample.regions, to).length);
  });
  const present = values.flat().filter(isPresent);
  if (groups.length === 1 || present.length === 0) return [];
  const [least, most] = [Math.min(...present), Math.max(...present)];
  return [
    heatMap({
      ...headingOf(sample, "sources", "Who harms whom: the mean net financial spillover index (FSI)"),
      panes: [
        {
          title: "Effect on the row's region, of a scenario in the column's",
          matrix: { names: groups.map((region) => regionName(sample, region)), values },
        },
      ],
      unit: "Added share of the firms in distress",
      scale: "sequential",
      range: least < most ? [least, most] : undefined,
      notes: [
        `The lightest cell of a row is its most harmful source. A row's means are over the weeks in which every source has a scenario. ${scenarioNote(measures)} ${distressNote(measures)}`,
      ],
      basis: [basisOf(measures)],
    }),
  ];
}
