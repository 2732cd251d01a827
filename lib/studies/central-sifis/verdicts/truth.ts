/** The simulation's known truth beside an analysis of the stand-in. */
import type { BankTruth } from "../../../datasets/simulated-banks.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { rankCorrelation } from "../../../statistics/ranks.js";
import { mean, median } from "../../../statistics/summaries.js";
import type { Finding } from "../../findings.js";
import { nuOf } from "../model.js";
import { factorOf, tailNormOf } from "../rankings.js";
import type { Analysis } from "../steps.js";
import { familyRecord } from "./fits.js";

export function truthFindings(analysis: Analysis, truth: BankTruth): Finding[] {
  const { years, latentEstimated: latent = analysis.latent } = analysis;
  const { conditional } = factorOf(analysis) === "observed" ? analysis : analysis.other;
  const fits = latent
    .flat()
    .filter(({ copula }) => copula.family === "double-t")
    .map(({ copula }) => copula);
  const miss = Math.sqrt(
    mean(fits.flatMap(({ names, loadings }) => names.map((name, j) => (loadings[j] - truth.loadings[name]) ** 2))),
  );
  const nu = median(fits.map(({ nu }) => nu as number));
  const order = mean(
    conditional.map((own) =>
      rankCorrelation(
        Float64Array.from(own, tailNormOf),
        Float64Array.from(own, ({ given }) => truth.loadings[given as string]),
      ),
    ),
  );
  const { decisive } = familyRecord(latent);
  const recovery: Finding = {
    claim: "Degrees of freedom (median)",
    expected: formatNumber(truth.nu, 1),
    found: formatNumber(nu, 1),
    tolerance: "half of the true value, since one year measures tails poorly",
    holds: Math.abs(nu / truth.nu - 1) <= 0.5,
  };
  return [
    {
      claim: "The loadings' root mean square error",
      expected: "0",
      found: formatNumber(miss, 3),
      tolerance: "0.1, about two standard errors of a middling loading from 260 days",
      holds: miss <= 0.1,
      isOnDependence: true,
    },
    ...(nuOf(latent) === "estimated" ? [recovery] : []),
    {
      claim: "The double-t copula beats the Gaussian",
      expected: "always",
      found: `${decisive} of ${years.length}`,
      tolerance: "by 10 in AIC, the usual bound of a decisive gap, in most years",
      holds: decisive > years.length / 2,
      isOnDependence: true,
    },
    {
      claim: "Copula tails rank banks by their true loading",
      expected: "1",
      found: formatNumber(order, 2),
      tolerance: "a rank correlation of 0.7, over three standard errors from none among 28 banks",
      holds: order >= 0.7,
      isOnDependence: true,
    },
  ];
}
