/** Table 2 and Figure 3, beside the paper's. */
import { LINEAR_FACTOR_FAMILIES } from "../../../copulas/linear-factor/copula.js";
import type { LinearFactorFit } from "../../../copulas/linear-factor/fit.js";
import { argMin } from "../../../numerics/vectors.js";
import type { Panel } from "../../../panel/panel.js";
import { entryOf } from "../../../runtime/by-name.js";
import { percent } from "../../../runtime/text.js";
import { standardDeviation } from "../../../statistics/moments.js";
import { compared, type Finding, guess, uncompared } from "../../findings.js";
import { nuOf } from "../model.js";
import { inYears, PUBLISHED } from "../published.js";
import { averageAic, nuLabel, readingOfNu } from "../rankings.js";
import type { Analysis } from "../steps.js";
import { countOf, listed, NEARLY_ALWAYS, nearlyAlways, spanOf } from "./rules.js";

/** Of an AIC, from the spread of the days' log-densities. */
function samplingError({ copula }: LinearFactorFit, uniforms: Panel): number {
  const columns = copula.names.map(uniforms.column);
  const densities = Float64Array.from(uniforms.dates, (_, t) => copula.logPdf(columns.map((values) => values[t])));
  return 2 * Math.sqrt(densities.length) * standardDeviation(densities);
}

export function gaussianFinding({ years, margins, latent }: Pick<Analysis, "years" | "margins" | "latent">): Finding {
  const ours = latent.map((fits) => averageAic(fits, "gaussian"));
  const theirs = inYears(PUBLISHED.gaussianAic, years);
  const bounds = latent.map((fits, y) => {
    const fit = fits.find(({ copula }) => copula.family === "gaussian");
    return fit ? 2 * samplingError(fit, margins[y].uniforms) : NaN;
  });
  const close = countOf(ours.map((aic, y) => Math.abs(aic - theirs[y]) <= bounds[y]));
  return compared({
    exhibits: ["Table 2"],
    claim: "Each year's Gaussian AIC",
    expected: listed(theirs, 0),
    found: `${listed(ours, 0)} (${close} of ${years.length} within tolerance)`,
    tolerance: `in every year, two standard errors of the AIC (${spanOf(bounds, 0)})`,
    holds: close === years.length,
    reason: guess("our prices are substitutes, and the paper's fits use too few quadrature nodes"),
    isOnDependence: true,
  });
}

/** Burnham and Anderson give a model no support if its AIC is this far behind. */
const DECISIVE_AIC = 10;

/** How many years each family wins, and in how many the double-t decisively beats both the Gaussian and independence, whose AIC is 0. */
export function familyRecord(latent: Analysis["latent"]): { wins: number[]; decisive: number } {
  const aics = latent.map((fits) => LINEAR_FACTOR_FAMILIES.map((family) => averageAic(fits, family)));
  return {
    wins: LINEAR_FACTOR_FAMILIES.map((_, f) => countOf(aics.map((all) => argMin(all) === f))),
    decisive: countOf(aics.map(([gaussian, doubleT]) => Math.min(gaussian, 0) - doubleT > DECISIVE_AIC)),
  };
}

export function familyFinding(latent: Analysis["latent"]): Finding {
  const { wins, decisive } = familyRecord(latent);
  const [gaussian, doubleT, skewed] = wins;
  const nu = nuOf(latent);
  return compared({
    exhibits: ["Table 2"],
    claim: `The double-t copula fits best, with ${nuLabel(nu)}`,
    expected: "best in 5 of 8 years (skewed 2, Gaussian 1); clear of the Gaussian in 7",
    found: `best in ${doubleT} of ${latent.length} (skewed ${skewed}, Gaussian ${gaussian}); clear in ${decisive}`,
    tolerance: `best in most years, and clear of the Gaussian and of independence by ${DECISIVE_AIC} ${NEARLY_ALWAYS}`,
    holds: doubleT > latent.length / 2 && nearlyAlways(decisive, latent.length),
    reason: guess(
      nu === "estimated" ? "the skewed and symmetric fits are close" : "the authors may have fixed another ν",
    ),
    reading: readingOfNu(nu),
    isOnDependence: true,
  });
}

export function loadingsFinding({
  data,
  years,
  conditional,
}: Pick<Analysis, "data" | "years" | "conditional">): Finding {
  const claim = { exhibits: ["Figure 3"], claim: "In 2008 and 2009 the US banks' loadings exceed 0.5, given any bank" };
  const loadings = conditional
    .filter((_, y) => [2008, 2009].includes(years[y].year))
    .flat()
    .flatMap(({ copula, given }) =>
      copula.names.flatMap((name, j) =>
        name !== given && entryOf(data.countries, name) === "United States" ? copula.loadings[j] : [],
      ),
    );
  if (loadings.length === 0) return uncompared({ ...claim, why: "these years or banks were left out" });
  const share = countOf(loadings.map((loading) => loading > 0.5)) / loadings.length;
  return compared({
    ...claim,
    expected: '"generally"',
    found: `${percent(share)} of them`,
    tolerance: "more than half of them, the least that the word can mean",
    holds: share > 0.5,
    reason: guess("the paper's loadings are on a latent factor, which can stay American whichever bank is given"),
    isOnDependence: true,
  });
}
