import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkFlag, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Fit } from "../../statistics/fit.js";
import type { MarginKind } from "../margin.js";
import { estimateGhstMargin, type GhstEstimate, type GhstMarginOptions } from "./estimate.js";
import { filterGhstMargin, type GhstMarginFilter } from "./filter.js";

export interface GhstMarginFit extends Fit, GhstMarginFilter {
  /** B. */
  readonly persistence: number;
}

function ghstMarginSettings({ leverage = true }: GhstMarginOptions): GhstMarginOptions {
  return { leverage: checkFlag("leverage", leverage) };
}

function assembleGhstMargin(series: NamedSeries, estimate: GhstEstimate): GhstMarginFit {
  const filter = filterGhstMargin(estimate.model, { ...series, ...provenanceOf(series, estimate) });
  return frozen({ ...estimate, persistence: estimate.model.B, ...filter });
}

/**
 * Fits a generalised autoregressive score (GAS) model of volatility to one series of returns, by maximum likelihood,
 * after Lucas, Schwaab and Zhang (2017). The shocks z have the generalised hyperbolic (GH) skewed t distribution, with
 * a mean of 0 and a variance of 1:
 *
 * xₜ = μ + exp(fₜ/2)·zₜ, and fₜ₊₁ = (1 − B)·ω + B·fₜ + A·sₜ + C·(a term for leverage).
 *
 * The log variance f moves with the scaled score s of the density, so one extreme value in the heavy tail moves it less
 * than in a GARCH model. The fit has the `parameters` and their `standardErrors`, each date's `volatilities`,
 * `residuals` and `uniforms`, and the methods `forecast`, `simulate` and `extend`.
 *
 * @example
 * // The toy banks' variance has a persistence of 0.95.
 * const fit = fitGhstMargin(toyBanks({ days: 1000 }).returns.select(["A"]), { leverage: false });
 * console.log(fit.parameters.B); // → 0.91
 */
export function fitGhstMargin(x: Series, options: GhstMarginOptions = {}): GhstMarginFit {
  checkOptions("fitGhstMargin", options, ["leverage"]);
  const series = readSeries(x);
  return assembleGhstMargin(series, estimateGhstMargin(series, ghstMarginSettings(options)));
}

export const ghstKind: MarginKind<GhstMarginOptions, GhstMarginOptions, GhstEstimate> = {
  name: "ghst",
  label: "GH skewed t",
  options: ["leverage"],
  settingsOf: ghstMarginSettings,
  estimate: estimateGhstMargin,
  assemble: assembleGhstMargin,
  restore: filterGhstMargin,
};
