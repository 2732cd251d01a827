/** A series seen through a score-driven (GAS) GH skewed t with fixed parameters. */
import { ghst, normalScoreToGhst } from "../../distributions/ghst.js";
import { normalQuantile } from "../../distributions/normal.js";
import { concatenated, isPresent, range } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted, percent } from "../../runtime/text.js";
import type { Margin } from "../margin.js";
import type { AheadOptions } from "../paths.js";
import { innovationsOf, simulatePaths } from "../paths.js";
import { probabilityTransform } from "../uniforms.js";
import { LEAST_VOLATILITY } from "./estimate.js";
import { type GhstMarginModel, GhstRecursion } from "./recursion.js";

export interface GhstMarginFilter extends Margin {
  readonly model: GhstMarginModel;
  /**
   * Forecasts the mean and the volatility of each of the next `horizon` periods. Each volatility is exp(E[ln σ]),
   * because E[σ²] need not exist under skewness.
   */
  forecast(horizon: number): { readonly means: readonly number[]; readonly volatilities: readonly number[] };
  /** Simulates paths of returns after the last date, and returns a list of `horizon` returns for each path. */
  simulate(horizon: number, options?: { readonly paths?: number; readonly seed?: number }): number[][];
  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(rows: Series, options?: AheadOptions): GhstMarginFilter;
}

function refuseRegressors({ regressors }: AheadOptions): void {
  if (Object.keys(regressors ?? {}).length > 0) throw new InputError("The GH skewed t margin has no regressors.");
}

function checkModel({ mu, omega, A, B, C, nu, gamma, floor }: GhstMarginModel): void {
  if ([mu, omega, A, B, C, nu, gamma, floor].every(Number.isFinite) && nu > 4 && Math.abs(B) < 1) return;
  throw new InputError("A GH skewed t margin needs finite mu, omega, A, C, gamma and floor, B below 1 and nu above 4.");
}

/** Runs a model over a series, without fitting. */
export function filterGhstMargin(model: GhstMarginModel, series: NamedSeries): GhstMarginFilter {
  checkModel(model);
  const { name, values } = series;
  const { mu, nu, gamma } = model;
  const recursion = new GhstRecursion(model);
  const { stretch, shift } = recursion;
  const { logPdf, cdf, quantile } = ghst({ nu, gamma, location: -shift / stretch, scale: 1 / stretch });

  const [means, volatilities, residuals] = range(0, 3).map(() => new Array<number>(values.length).fill(NaN));
  const { first, last } = coverageOf(values);
  let [state, floored] = [model.omega, 0];
  for (let t = Math.max(0, first); t < values.length; t++) {
    const volatility = Math.exp(state / 2);
    if (t <= last) [means[t], volatilities[t]] = [mu, volatility];
    if (isPresent(values[t])) {
      residuals[t] = (values[t] - mu) / volatility;
      if (state === model.floor) floored++;
    }
    state = recursion.next(state, residuals[t]);
  }
  const { uniforms, warnings } = probabilityTransform(name, residuals, cdf);
  if (floored > 0)
    warnings.push(
      `On ${counted(floored, "date")} the volatility of ${name} is held at its floor, ${percent(LEAST_VOLATILITY)} of the fitted series' standard deviation.`,
    );

  let toGhst: ((score: number) => number) | undefined;
  const innovationAt = (u: number): number => {
    toGhst ??= normalScoreToGhst(nu, gamma);
    return (toGhst(normalQuantile(u)) - shift) / stretch;
  };
  const propagate: Margin["propagate"] = (draws, options = {}) => {
    const { horizon, out } = innovationsOf(draws, options, innovationAt);
    refuseRegressors(options);
    for (let i = 0, f = state; i < out.length; i++) {
      const z = out[i];
      out[i] = mu + Math.exp(f / 2) * z;
      f = (i + 1) % horizon === 0 ? state : recursion.next(f, z);
    }
    return out;
  };

  const filter: GhstMarginFilter = {
    model,
    values: Array.from(values),
    means,
    volatilities,
    residuals,
    uniforms,
    distribution: { logPdf, cdf, quantile },
    ...provenanceOf(series, { warnings }),
    propagate,
    forecast(horizon) {
      const drift = recursion.meanNews();
      const path = [state];
      while (path.length < checkInteger("horizon", horizon, 1))
        path.push(recursion.next(path[path.length - 1], NaN) + drift);
      return frozen({ means: path.map(() => mu), volatilities: path.map((f) => Math.exp(f / 2)) });
    },
    simulate: (horizon, options) => simulatePaths(propagate, horizon, options),
    extend(rows, options = {}) {
      checkOptions("extend", options, ["regressors"]);
      refuseRegressors(options);
      const added = readSeries(rows, "the new data");
      const joined = concatenated([values, added.values]);
      return filterGhstMargin(model, { name, values: joined, ...provenanceOf(series, added) });
    },
  };
  return frozen(filter);
}
