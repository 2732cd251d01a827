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
 * Fits xₜ = μ + exp(fₜ/2)·zₜ by maximum likelihood, with z a standardised GH skewed t. The log variance f moves
 * with the score of the density, so that one extreme value in the heavy tail moves it less than in a GARCH model.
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
