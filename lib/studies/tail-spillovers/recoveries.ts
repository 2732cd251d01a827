/** What the study makes of simulated data, beside the truth. */
import type { RegionsTruth } from "../../datasets/simulated-regions.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMin, isPresent } from "../../numerics/vectors.js";
import { percent } from "../../runtime/text.js";
import { mean } from "../../statistics/summaries.js";
import type { Finding } from "../findings.js";
import { meanOverPairs, type Results } from "./measures.js";

const REASON = "the sample is too small to tell";

function errorFinding(
  claim: string,
  errors: readonly number[],
  bound: number,
  shown: (value: number) => string,
): Finding {
  const error = mean(errors.filter(isPresent).map(Math.abs));
  return {
    claim,
    expected: `Mean error below ${shown(bound)}`,
    found: shown(error),
    holds: error < bound,
    reason: REASON,
  };
}

export function recoveries({ sample, margins, fit, history }: Results, truth: RegionsTruth): Finding[] {
  const { names } = sample.returns;
  const decimal = (value: number): string => formatNumber(value, 3);
  const [fitted, known] = [fit.model, truth.model];
  const longRun = fitted.groupFactors.flatMap(({ loadings }, g) =>
    loadings.map((loading, i) => loading - known.groupFactors[g].loadings[i]),
  );
  const global =
    fitted.globalFactor?.loadings.map((loading, g) => loading - (known.globalFactor?.loadings[g] ?? NaN)) ?? [];
  const paths = names.flatMap((name) =>
    truth.loadings.column(name).map((loading, t) => fit.loadings[name][t] - loading),
  );
  const volatilities = names.flatMap((name) =>
    truth.volatilities.column(name).map((value, t) => margins.fits[name].volatilities[t] / value - 1),
  );
  const skewness = mean(fitted.groupFactors.map(({ gamma, factorGamma }) => (gamma + factorGamma) / 2));
  const worst = history.dates[argMin(meanOverPairs(history, "fijd"))];
  const [crisis] = truth.crises;
  const endOfYear = `${crisis.to.slice(0, 4)}-12-31`;
  return [
    errorFinding("Firms' long-run loadings", longRun, 0.05, decimal),
    errorFinding("Regions' long-run loadings", global, 0.05, decimal),
    errorFinding("Firms' loadings, week by week", paths, 0.05, decimal),
    errorFinding("Volatilities, week by week", volatilities, 0.2, percent),
    {
      claim: "Joint falls are likelier than joint rises",
      expected: `λ = ${decimal(known.groupFactors[0].gamma)}`,
      found: `${decimal(skewness)} on average`,
      holds: skewness < 0,
      reason: REASON,
    },
    {
      claim: "The FIJD is lowest in the crisis, or as it fades",
      expected: `${crisis.from} to ${endOfYear}`,
      found: worst,
      holds: worst >= crisis.from && worst <= endOfYear,
      reason: "a calm year had a larger shock",
    },
  ];
}
