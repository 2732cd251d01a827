/** Charts that the paper has not, and that say at a glance what its own leave to be worked out. */
import { scatterChart } from "../../../exhibits/charts/general/scatter-chart.js";
import { lineOf, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import type { Episode } from "../../../measures/stress/episodes.js";
import { averageStress, calmEpisodes } from "../calm.js";
import type { AnyAnalysis } from "../steps.js";
import { rowWord } from "./common.js";
import { indexPane } from "./index-charts.js";
import { modelNote } from "./regimes.js";

export function episodesFigure(
  episodes: readonly Episode[],
  { index, subindices, regimes }: Pick<AnyAnalysis, "index" | "subindices" | "regimes">,
): Figure {
  const calm = calmEpisodes(episodes, subindices);
  const peaks = (name: string, of: readonly Episode[]) =>
    of.length === 0
      ? []
      : [
          {
            name,
            dates: of.map(({ peakDate }) => peakDate),
            values: of.map(({ peak }) => peak),
            style: "points" as const,
          },
        ];
  const stressed = episodes.filter((episode) => !calm.includes(episode));
  const lines = [
    lineOf(index, "fssi", "Stress index"),
    ...peaks("Peak of an episode", stressed),
    ...peaks("Peak that comes from calm or a rally", calm),
  ];
  return timeChart({
    id: "index-episodes",
    title: "The index and its episodes of high stress",
    panes: [{ ...indexPane(index), lines }],
    shaded: episodes.length > 0 ? { name: "Episode", periods: episodes } : undefined,
    notes: [
      `An episode joins nearby ${rowWord(index)}s in the high regime${episodes.length > 0 ? "" : ", and this sample has none"}. ${modelNote(regimes)}`,
    ],
    basis: [index, regimes],
  });
}

export function calmFigure({ index, subindices }: Pick<AnyAnalysis, "index" | "subindices">): Figure {
  const { unit } = indexPane(index);
  return scatterChart(
    { stress: averageStress(subindices, index.dates), index: index.column("fssi") },
    {
      id: "index-and-calm",
      title: "The index against the average stress of the markets",
      xUnit: "Average of the subindices (below zero is calmer than usual)",
      unit,
      notes: [
        `Each point is a ${rowWord(index)}. Where the points rise towards the left, it is unusual calm or a sharp rally that raises the index.`,
      ],
      basis: [index],
    },
  );
}
