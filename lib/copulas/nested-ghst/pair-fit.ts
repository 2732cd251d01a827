import type { Series } from "../../panel/series.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { finished } from "../../runtime/steps.js";
import { criteriaOf, type Fit, FLAT_LIKELIHOOD, named } from "../../statistics/fit.js";
import { type PairCopula, pairCopula } from "../pair/pair-copula.js";
import { preparePair } from "../pair/uniform-pair.js";
import { scoreOf } from "../uniform-columns.js";
import { estimateStatic } from "./estimate-static.js";
import { firmRows } from "./evidence.js";
import { MOST_LOADING } from "./spec.js";
import { LEAST_ROWS, troublesOf } from "./troubles.js";

export interface GhstPairFit extends Fit {
  readonly copula: PairCopula<"ghst">;
}

const KEYS = ["rho", "nu", "gamma1", "gamma2"];

/**
 * Fits the generalised hyperbolic (GH) skewed t copula to two series of uniforms, by maximum likelihood. Its parameters
 * are the correlation `rho`, the degrees of freedom `nu`, and each series' skewness, `gamma1` and `gamma2`.
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`. Those compare with the criteria of `fitPairCopula`. The standard errors take
 * the uniforms as known and the dates as independent.
 *
 * @example
 * const { u, v } = pairCopula({ family: "ghst", parameters: [0.7, 6, -0.3, -0.3] }).simulate(500);
 * // The true correlation is 0.7.
 * console.log(fitGhstPairCopula(u, v).parameters.rho); // → 0.70
 */
export function fitGhstPairCopula(u: Series, v: Series): GhstPairFit {
  const pair = preparePair(u, v, LEAST_ROWS, "a GH skewed-t copula");
  const rows = firmRows([pair.x.map(scoreOf)]).map((row, t) => ({ ...row, factor: scoreOf(pair.y[t]) }));
  const estimate = finished(estimateStatic({ rows, count: 1, most: MOST_LOADING.firm }, { withErrors: true }));
  const { loadings, nu, gamma, factorGamma } = estimate.factor;
  const values = [loadings[0], nu, gamma, factorGamma];
  const description = "GH skewed t copula";
  const parameters = named(KEYS, values);
  const troubles = troublesOf(description, estimate, Object.entries(parameters));
  const warnings = estimate.errors.every(Number.isNaN) ? [FLAT_LIKELIHOOD] : [];
  return frozen({
    description,
    copula: pairCopula({ family: "ghst", parameters: values }),
    parameters,
    standardErrors: named(KEYS, estimate.errors),
    ...criteriaOf(estimate.logLikelihood, KEYS.length, rows.length),
    converged: estimate.converged,
    ...provenanceOf(pair, troubles, { warnings }),
  });
}
