/** One year's portfolio risks from plain data, so that years can go to worker threads. */

import { type LinearFactorSpec, linearFactorCopula } from "../../copulas/linear-factor/copula.js";
import { jointForecast } from "../../forecast/forecast.js";
import { marginFrom, type StoredMargin } from "../../margins/restore.js";
import { type PortfolioOptions, type PortfolioRisk, portfolioRisk } from "../../measures/portfolio-risk.js";
import { defineJob } from "../../runtime/job.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";

export interface YearOfRisks {
  readonly margins: readonly (readonly [name: string, margin: StoredMargin])[];
  readonly dates: readonly string[];
  readonly weights: Readonly<Record<string, number>>;
  /** Each with the provenance of the margins too. */
  readonly fits: readonly (Provenance & { readonly spec: LinearFactorSpec; readonly given: string | undefined })[];
}

async function* risksOfYear(
  year: YearOfRisks,
  draws: Pick<PortfolioOptions, "horizon" | "paths" | "seed">,
): AsyncGenerator<number, PortfolioRisk[]> {
  const names = year.margins.map(([name]) => name);
  const fits = Object.fromEntries(year.margins.map(([name, stored]) => [name, marginFrom(name, stored)]));
  const risks: PortfolioRisk[] = [];
  for (const fit of year.fits) {
    const margins = { names, fits, uniforms: { dates: year.dates }, ...provenanceOf(fit) };
    const forecast = jointForecast(margins, linearFactorCopula(fit.spec), { regressors: { market: 0 } });
    const weights = Object.fromEntries(
      forecast.names.map((name) => [name, name === fit.given ? 0 : year.weights[name]]),
    );
    risks.push(await portfolioRisk(forecast, { weights, ...draws, onProgress: () => {} }));
    yield risks.length / year.fits.length;
  }
  return risks;
}

export const yearJob = defineJob(import.meta.url, risksOfYear);
