/** On the simulated stand-in, the truth that it was drawn from takes the paper's place. */
import type { SpreadsTruth } from "../../../datasets/simulated-spreads.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { DistressRisk, PathMean } from "../../../measures/distress/distress-risk.js";
import { isPresent } from "../../../numerics/vectors.js";
import { imputeGaps } from "../../../panel/impute.js";
import { percent } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess } from "../../findings.js";
import type { Sample } from "../data.js";
import { fitOf, type InSample } from "../in-sample.js";
import { ALL } from "../models.js";
import type { AnyAnalysis } from "../steps.js";
import { peakOf } from "./distress.js";
import { bicFinding, tLinksFinding } from "./fits.js";
import { scoreFinding } from "./scores.js";

const CHANCE = { exhibits: [], reason: guess("chance, or a search that stopped short") };

const rootMeanSquare = (errors: readonly number[]): number => Math.sqrt(mean(errors.map((error) => error ** 2)));

function imputationFinding({ spreads }: Sample, { complete }: SpreadsTruth): Finding {
  const truth = complete.between(spreads.dates[0]);
  const [bridge, linear] = (["bridge", "linear"] as const).map((method) => {
    const filled = imputeGaps(spreads, { method });
    const errors = spreads.names.flatMap((name) => {
      const [given, known] = [spreads.column(name), truth.column(name)];
      return filled.column(name).flatMap((value, t) => (isPresent(given[t]) ? [] : Math.log(value / known[t])));
    });
    return rootMeanSquare(errors.filter(isPresent));
  });
  return compared({
    ...CHANCE,
    claim: "Imputed spreads are near the hidden ones",
    expected: "an error of 0",
    found: `${percent(bridge, 1)} against ${percent(linear, 1)}`,
    tolerance: "a smaller error than a straight line's",
    holds: bridge < linear,
  });
}

function tausFinding(inSample: InSample, truth: SpreadsTruth): Finding {
  const errors = (fitOf(inSample, "bi-factor")?.links ?? []).map(({ from, to, given, tau }) => {
    const taus = given.length === 0 ? truth.commonTaus : truth.groupTaus;
    return tau.mean - (taus[from] ?? taus[to]);
  });
  return compared({
    ...CHANCE,
    claim: "The error in Kendall's τ of its links",
    expected: "0",
    found: formatNumber(rootMeanSquare(errors), 3),
    tolerance: "a root mean square of 0.1",
    holds: rootMeanSquare(errors) <= 0.1,
  });
}

function crisisFindings(risks: readonly DistressRisk[], { from, to }: SpreadsTruth["crisis"]): Finding[] {
  const average = ({ probabilities }: DistressRisk): PathMean => ({
    ...probabilities[0],
    value: mean(probabilities.map(({ value }) => value)),
  });
  const [peak, during] = [peakOf(risks, ["0000", "9999"], average), peakOf(risks, [from, to], average)];
  if (!peak || !during) return [];
  return [
    compared({
      ...CHANCE,
      claim: "The average PD is highest in the crisis",
      expected: `${from} to ${to}`,
      found: peak.risk.date,
      tolerance: "any date of the crisis",
      holds: peak.risk === during.risk,
    }),
  ];
}

export function truthFindings(analysis: AnyAnalysis, truth: SpreadsTruth): Finding[] {
  const { inSample, comparison, distress, appendix, data } = analysis;
  const lowest = (claim: string, fits: InSample): Finding => bicFinding({ ...CHANCE, claim }, fits, ALL, "bi-factor");
  return [
    lowest("Lowest BIC for all banks", inSample),
    tausFinding(inSample, truth),
    { ...tLinksFinding(inSample, "all"), ...CHANCE },
    { ...scoreFinding(comparison, "copula", ALL, "bi-factor"), ...CHANCE },
    ...crisisFindings(distress.history.risks, data.recent?.truth?.crisis ?? truth.crisis),
    ...(data.wide?.truth ? [imputationFinding(data.wide, data.wide.truth)] : []),
    ...(appendix ? [lowest("Lowest BIC in higher dimensions", appendix.inSample)] : []),
  ];
}
