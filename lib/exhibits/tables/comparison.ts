import type { ForecastComparison } from "../../forecast/rolling/compare.js";
import { type RankedModel, SCORES, type Score } from "../../forecast/rolling/record.js";
import { undecidedScores } from "../../forecast/rolling/undecided.js";
import { periodOf } from "../../panel/dates.js";
import { counted } from "../../runtime/text.js";
import type { NumberCell, Table } from "../exhibit.js";
import { fixed, starred, table } from "./table.js";

export const SCORE_LABELS: Readonly<Record<Score, string>> = {
  log: "Log score",
  copula: "Copula log score",
  conditional: "Conditional likelihood",
  variogram: "Variogram",
};

/** Bold for the best, and stars for a model that is significantly worse. */
export function scoreCell({ totals, versusBest }: RankedModel, score: Score): NumberCell {
  const { pValue } = versusBest[score];
  return starred(fixed(totals[score], 2, Number.isNaN(pValue) ? "bold" : undefined), pValue);
}

export function comparisonNotes({ dates, origins, tail, models }: ForecastComparison): string[] {
  return [
    `Sums over the ${counted(dates.length, periodOf(dates) ?? "date")} from ${dates[0]} to ${dates.at(-1)}, with ${counted(origins.length, "refit")}. Lower is better. The conditional likelihood counts the dates on which every firm is ${tail === "upper" ? "above" : "below"} its median.`,
    "The best model of the same firms is in bold. *, ** and *** mark one that is worse at 10%, 5% and 1%, by a Diebold–Mariano test that does not allow for having picked the best.",
    ...undecidedScores(models).flatMap(({ leads, text }) => (leads ? [] : text)),
  ];
}

/** A row of scores for each model of `compareForecasts`. */
export function comparisonTable(comparison: ForecastComparison): Table {
  return table({
    title: "Forecasts out of sample",
    columns: ["Model", "Firms", ...SCORES.map((score) => SCORE_LABELS[score])],
    rows: Object.entries(comparison.models).map(([label, model]) => [
      label,
      fixed(model.names.length, 0),
      ...SCORES.map((score) => scoreCell(model, score)),
    ]),
    notes: [...comparisonNotes(comparison), "Only the log score ranks models with different margins."],
    basis: [comparison],
  });
}
