import { dot } from "../../numerics/vectors.js";
import type { Series } from "../../panel/series.js";
import { checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Fit } from "../../statistics/fit.js";
import { type Innovations, shapeOf } from "../arma/layout.js";
import { readRows } from "../arma/regressors.js";
import type { MarginKind, MarginSeries } from "../margin.js";
import { persistenceWeights } from "./bounds.js";
import { type Estimate, estimateGarch, type GarchCandidate } from "./estimate.js";
import { filterGarch, type GarchFilter } from "./filter.js";
import { describeModel, type GarchOrders, layoutOf } from "./model.js";
import { GARCH_OPTIONS, type GarchOptions, type Settings, settingsOf } from "./options.js";

export interface GarchFit extends Fit, GarchFilter, GarchOrders {
  readonly asymmetric: boolean;
  readonly innovations: Innovations;
  /** Bollerslev and Wooldridge's sandwich errors, which allow for a wrong law of the innovations. */
  readonly robustStandardErrors: Readonly<Record<string, number>>;
  /** Σα + Σγ/2 + Σβ. */
  readonly persistence: number;
  /** Fernández and Steel's skewness, √((1 + λ)/(1 − λ)). It is 1 for symmetric innovations. */
  readonly xi: number;
  /** Every model that `select` compared, or else this one alone. */
  readonly candidates: readonly GarchCandidate[];
}

function assembleFit(series: MarginSeries, { model, chosen, ...estimate }: Estimate): GarchFit {
  const [layout, theta] = [layoutOf(model.specification), Float64Array.from(model.theta)];
  const { lambda } = shapeOf(layout, theta);
  return frozen({
    description: describeModel(layout),
    asymmetric: layout.asymmetric,
    innovations: layout.innovations,
    persistence: dot(persistenceWeights(layout), theta),
    xi: Math.sqrt((1 + lambda) / (1 - lambda)),
    ...chosen,
    ...estimate,
    ...filterGarch(model, { ...series, ...provenanceOf(series, estimate) }),
  });
}

/**
 * Fits a model of generalised autoregressive conditional heteroskedasticity (GARCH) to one series of returns, by
 * maximum likelihood. The default is GARCH(1,1) with a constant mean and normal shocks z. In full, with regressors r,
 * the model is
 *
 * xₜ = μ + Σφᵢxₜ₋ᵢ + Σθⱼεₜ₋ⱼ + b′rₜ + εₜ, with εₜ = σₜzₜ, and
 *
 * σₜ² = ω + Σ(αᵢ + γᵢ·1[εₜ₋ᵢ < 0])·εₜ₋ᵢ² + Σβⱼσₜ₋ⱼ².
 *
 * The fit has the `parameters` with their `standardErrors` and `robustStandardErrors`, and each date's `volatilities`,
 * `residuals` and `uniforms`. Its `forecast` and `simulate` look ahead from the last date, and `extend` takes in later
 * returns without fitting again.
 *
 * @example
 * // The true α is 0.1, and the true β is 0.85.
 * const fit = fitGarch(toyBanks({ days: 2000 }).returns.select(["A"]));
 * console.log(fit.parameters.alpha, fit.parameters.beta); // → 0.11 0.84
 * console.log(fit.forecast(1).volatilities); // → 0.016
 */
export function fitGarch(x: Series, options: GarchOptions = {}): GarchFit {
  checkOptions("fitGarch", options, GARCH_OPTIONS);
  const settings = settingsOf(options);
  const series = readRows(x, options.regressors);
  return assembleFit(series, estimateGarch(series, settings));
}

/** Fewer values than this are fitted sooner than threads can start. */
const VALUES_WORTH_THREADS = 50_000;

export const garchKind: MarginKind<GarchOptions, Settings, Estimate> = {
  name: "garch",
  label: "GARCH",
  options: GARCH_OPTIONS,
  settingsOf,
  isQuick: ({ select }, values) => !select && values < VALUES_WORTH_THREADS,
  estimate: estimateGarch,
  assemble: assembleFit,
  restore: filterGarch,
  regressorsOf: (model) => model.specification.regressors,
};
