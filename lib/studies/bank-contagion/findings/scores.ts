/** Section 5.4: the copulas out of sample. */
import { SCORE_LABELS } from "../../../exhibits/tables/comparison.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { ForecastComparison } from "../../../forecast/rolling/compare.js";
import type { RankedModel, Score } from "../../../forecast/rolling/record.js";
import { undecidedScores } from "../../../forecast/rolling/undecided.js";
import { dieboldMariano } from "../../../statistics/diebold-mariano.js";
import { compared, type Finding, guess, tested, untestable } from "../../findings.js";
import { forecastLabel } from "../forecasts.js";
import { ALL, MODEL_LABELS } from "../models.js";
import { PUBLISHED } from "../published.js";
import { STRUCTURES, type Structure } from "../settings.js";
import type { AnyAnalysis } from "../steps.js";
import { STARTS_DISAGREE, UNDECIDED } from "./fits.js";

/** The name of the region's best model: a structure's, or the label of any other. */
export function bestOutOfSample({ models }: ForecastComparison, region: string = ALL, score: Score = "copula"): string {
  const [best] = STRUCTURES.flatMap((own) => models[forecastLabel(own, region)]?.versusBest[score].best ?? []);
  const structure = STRUCTURES.find((own) => forecastLabel(own, region) === best);
  return structure ? MODEL_LABELS[structure] : best;
}

/** Independence has a copula log score of zero on every row. */
function beatsIndependence({ scores }: RankedModel): boolean {
  const losses = scores.column("copula");
  const { difference, pValue } = dieboldMariano(
    losses,
    losses.map(() => 0),
  );
  return difference < 0 && pValue < 0.05;
}

export function scoreFinding(
  comparison: ForecastComparison,
  score: Score,
  region: string,
  expected: Structure,
): Finding {
  const { models, dates } = comparison;
  const years = `${dates[0].slice(0, 4)} to ${dates[dates.length - 1].slice(0, 4)}`;
  const about = {
    exhibits: ["Table 4"],
    claim: `Best ${SCORE_LABELS[score].toLowerCase()}, ${years}: ${region}`,
    expected: MODEL_LABELS[expected],
  };
  const model = models[forecastLabel(expected, region)];
  if (!model) return untestable({ ...about, lacks: "we hold too few of the region's banks to identify that copula" });
  const { best, pValue } = model.versusBest[score];
  const isBest = best === forecastLabel(expected, region);
  const isOpen =
    score === "copula" &&
    undecidedScores(models).some(
      ({ ahead, behind }) =>
        ahead.label === `"${best}"` && (isBest || behind.label === `"${forecastLabel(expected, region)}"`),
    );
  const otherwise = isOpen ? STARTS_DISAGREE : guess("the banks differ, and we refit less often");
  return compared({
    ...about,
    found:
      bestOutOfSample(comparison, region, score) +
      (isBest ? "" : ` (p = ${formatNumber(pValue, 3)})`) +
      (isOpen ? UNDECIDED : ""),
    tolerance: "the same winner, whose log score beats independence at 5%",
    holds: isBest && !isOpen && beatsIndependence(model),
    reason: pValue > 0.05 ? tested("the two do not differ significantly") : otherwise,
    isOnDependence: true,
  });
}

const WINNERS = [
  ["copula", PUBLISHED.bestByLogScore],
  ["conditional", PUBLISHED.bestByConditionalLikelihood],
  ["variogram", PUBLISHED.bestByVariogram],
] as const;

/** For each period that was forecast by several structures. */
export function scoreFindings({ comparison, distress }: Pick<AnyAnalysis, "comparison" | "distress">): Finding[] {
  return [...new Set([distress.comparison, comparison])]
    .filter(({ models }) => Object.keys(models).length > 1)
    .flatMap((own) =>
      WINNERS.flatMap(([score, winners]) =>
        Object.entries(winners).map(([region, model]) => scoreFinding(own, score, region, model)),
      ),
    );
}
