/** The exhibits of each section, for the notebook and the report alike. */
import type { Exhibit } from "../../../exhibits/exhibit.js";
import { type AnyAnalysis, episodesOf } from "../steps.js";
import { onTopic, type ResultsFor, topic } from "../topics.js";
import {
  benchmarkExhibits,
  contributionsFigure,
  figure4,
  figure12,
  formsFigure,
  windowsFigure,
} from "./index-charts.js";
import { calmFigure, episodesFigure } from "./overviews.js";
import { episodesTable, figure5, forecastTable, table5, table6 } from "./regimes.js";
import { figure3, figure11, table4, table9, windowsTable, withinWindowTable } from "./rolling-copulas.js";
import { table2, table3 } from "./static-copulas.js";
import { figure1, figure2, figure6, table1 } from "./subindices.js";

const marksOf = ({ data, settings }: Pick<AnyAnalysis, "data" | "settings">) => ({
  ...data,
  events: settings.events ?? data.events,
});

const TOPICS = {
  markets: topic(["subindices", "data"], ({ subindices, data }): Exhibit[] => [
    ...figure1(subindices, data),
    ...table1(subindices),
  ]),
  "static copulas": topic(["subindices", "statics"], ({ subindices, statics }): Exhibit[] => [
    ...figure2(subindices),
    ...table2(statics),
    ...table3(statics),
  ]),
  "rolling copulas": topic(["dependence", "withinWindow", "data"], ({ dependence, withinWindow, data }): Exhibit[] => [
    ...figure3(dependence, data),
    ...table4(dependence),
    ...withinWindowTable(withinWindow),
  ]),
  index: topic(["index", "data", "settings"], (results): Exhibit[] => [
    figure4(results.index, marksOf(results)),
    ...contributionsFigure(results.index, results.data),
  ]),
  forms: topic(["index", "ciss", "realTime", "subindices", "data"], (results): Exhibit[] => [
    calmFigure(results),
    formsFigure(results, results.data),
    ...benchmarkExhibits(results, results.data),
  ]),
  regimes: topic(["orders", "regimes", "index"], ({ orders, regimes, index }): Exhibit[] => [
    table5(orders, index),
    table6(regimes, index),
  ]),
  episodes: topic(
    ["episodes", "regimes", "allSwitching", "index", "subindices", "data", "settings"],
    (results): Exhibit[] => {
      const [{ regimes, allSwitching, index }, episodes] = [results, episodesOf(results)];
      return [
        episodesFigure(episodes, results),
        episodesTable(episodes, regimes, index),
        figure5([regimes, allSwitching], index, marksOf(results)),
        forecastTable(regimes, index),
      ];
    },
  ),
  robustness: topic(
    ["subindices", "dependence", "index", "components", "otherWindows", "extended", "data"],
    (results): Exhibit[] => {
      const { subindices, index, components, otherWindows, extended, data } = results;
      const windows = [results, ...otherWindows];
      return [
        ...figure6(subindices, components),
        ...(otherWindows.length > 0 ? [...windowsTable(windows), windowsFigure(windows)] : []),
        ...(extended
          ? [...table9(extended, data), ...figure11(extended, data), ...figure12(index, extended, data)]
          : []),
      ];
    },
  ),
};

export type ExhibitTopic = keyof typeof TOPICS;

/**
 * The charts and tables on one topic: "markets", "static copulas", "rolling copulas", "index", "forms", "regimes",
 * "episodes" or "robustness". `results` is an analysis, or those parts of one that the topic shows.
 *
 * @example display(stressStudy.exhibits("markets", { subindices, data }));
 */
export function exhibits<Name extends ExhibitTopic>(name: Name, results: ResultsFor<(typeof TOPICS)[Name]>): Exhibit[] {
  return onTopic(TOPICS, name, results);
}
