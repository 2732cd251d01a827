/** What the study makes of simulated data, beside the truth. */
import type { RegionsTruth } from "../../datasets/simulated-regions.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMin, isPresent } from "../../numerics/vectors.js";
import { percent } from "../../runtime/text.js";
import { mean } from "../../statistics/summaries.js";
import { compared, type Finding, guess } from "../findings.js";
import { isPaperCopula, type Measures, meanOverPairs, type NestedFitted } from "./measures.js";
import type { RegionComparison } from "./regions.js";

const REASON = guess("the sample is too small to tell");

function errorFinding(
  claim: string,
  errors: readonly number[],
  bound: number,
  shown: (value: number) => string,
  origin: string = "about two standard errors of a correlation over ten years of weeks",
): Finding {
  const error = mean(errors.filter(isPresent).map(Math.abs));
  return compared({
    exhibits: [],
    claim,
    expected: "No error",
    found: `A mean error of ${shown(error)}`,
    tolerance: `${shown(bound)}, which is ${origin}`,
    holds: error < bound,
    reason: REASON,
  });
}

const decimal = (value: number): string => formatNumber(value, 3);

function loadingRecoveries({ sample, fit }: NestedFitted, truth: RegionsTruth): Finding[] {
  const [fitted, known] = [fit.model, truth.model];
  const longRun = fitted.groupFactors.flatMap(({ loadings }, g) =>
    loadings.map((loading, i) => loading - known.groupFactors[g].loadings[i]),
  );
  const global =
    fitted.globalFactor?.loadings.map((loading, g) => loading - (known.globalFactor?.loadings[g] ?? NaN)) ?? [];
  const paths = sample.returns.names.flatMap((name) =>
    truth.loadings.column(name).map((loading, t) => fit.loadings[name][t] - loading),
  );
  return [
    errorFinding("Firms' long-run loadings", longRun, 0.05, decimal),
    errorFinding("Regions' long-run loadings", global, 0.05, decimal),
    errorFinding("Firms' loadings, week by week", paths, 0.05, decimal),
  ];
}

function skewnessRecovery({ fit }: NestedFitted, truth: RegionsTruth): Finding {
  const skewness = mean(fit.model.groupFactors.map(({ gamma, factorGamma }) => (gamma + factorGamma) / 2));
  const [{ gamma }] = truth.model.groupFactors;
  return compared({
    exhibits: [],
    claim: "Joint falls are likelier than joint rises",
    expected: `λ = ${decimal(gamma)}`,
    found: `${decimal(skewness)} on average`,
    tolerance: "half of λ, so that symmetry fails",
    holds: Math.abs(skewness / gamma - 1) < 0.5,
    reason: REASON,
  });
}

/** Only the copula that made the data can recover its parameters. */
export function recoveries(measures: Measures, truth: RegionsTruth, regions?: RegionComparison): Finding[] {
  const { sample, margins, history } = measures;
  const volatilities = sample.returns.names.flatMap((name) =>
    truth.volatilities.column(name).map((value, t) => margins.fits[name].volatilities[t] / value - 1),
  );
  const worst = history.dates[argMin(meanOverPairs(history, "fijd"))];
  const gaps = regions?.correlations.map(({ implied, observed }) => implied - observed) ?? [];
  const [crisis] = truth.crises;
  const endOfYear = `${crisis.to.slice(0, 4)}-12-31`;
  return [
    ...(isPaperCopula(measures) ? loadingRecoveries(measures, truth) : []),
    errorFinding(
      "Volatilities, week by week",
      volatilities,
      0.2,
      percent,
      "the error of a volatility that is estimated from a quarter's weeks",
    ),
    ...(regions ? [errorFinding("Correlations between regions, implied less observed", gaps, 0.05, decimal)] : []),
    ...(isPaperCopula(measures) ? [skewnessRecovery(measures, truth)] : []),
    compared({
      exhibits: [],
      claim: "The FIJD is lowest in the crisis, or as it fades",
      expected: `${crisis.from} to ${endOfYear}`,
      found: worst,
      tolerance: "any week of that period",
      holds: worst >= crisis.from && worst <= endOfYear,
      reason: guess("a calm year had a larger shock"),
    }),
  ];
}
