import type { PathMean } from "../../measures/distress/distress-risk.js";
import type { DistressHistory } from "../../measures/distress/history.js";
import { buildPanel, type Column, renamed } from "../../panel/panel.js";
import type { StudyOutput } from "../study.js";

const MEASURES = [
  ["PD", "probabilities"],
  ["JPD", "jointProbabilities"],
  ["EPD", "expectedProportions"],
  ["ES", "shortfalls"],
] as const;

/** The measures of distress through time, and their simulation errors. */
export function seriesOf(history: DistressHistory): Pick<StudyOutput, "series" | "standardErrors"> {
  return {
    series: MEASURES.map(([prefix, measure]) => renamed(history[measure], (name) => `${prefix} ${name}`)),
    standardErrors: MEASURES.map(([prefix, measure]) => {
      const { dates, names } = history[measure];
      const columns = names.map((name): Column => {
        const errors = history.risks.map((risk) => {
          const position = measure === "jointProbabilities" ? Number(name) - 1 : risk.names.indexOf(name);
          const mean: PathMean | undefined = risk[measure][position];
          return mean?.standardError ?? NaN;
        });
        return [`${prefix} ${name}`, Float64Array.from(errors)];
      });
      return buildPanel(dates, columns);
    }),
  };
}
