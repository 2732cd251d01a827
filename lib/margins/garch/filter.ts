/** A series seen through fixed parameters. */
import type { Distribution } from "../../distributions/distribution.js";
import { concatenated, isPresent, range } from "../../numerics/vectors.js";
import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Margin } from "../margin.js";
import {
  type AheadOptions,
  innovationsOf,
  type PathsOptions,
  type PropagationOptions,
  simulatePaths,
} from "../paths.js";
import { extremeWarnings, inside } from "../uniforms.js";
import type { FittedModel } from "./estimate.js";
import { expectedPath, type GarchForecast, runPaths } from "./forward.js";
import { innovationLaw } from "./innovations.js";
import { shapeOf } from "./model.js";
import { emptyTrace, runMean, runVariance } from "./recursion.js";
import { readRegressors, regressorProvenance } from "./regressors.js";
import { type SeriesRows, sampleOf } from "./sample.js";
import { type StoredGarch, storedGarch } from "./stored.js";

/** The lists have one entry for each row of the input, with NaN where the row is not modelled. */
export interface GarchFilter extends Margin {
  readonly model: StoredGarch;
  /** Given the rows before. Means and volatilities also exist inside holes. */
  readonly means: readonly number[];
  readonly volatilities: readonly number[];
  /** Standardised: (x − mean)/volatility. */
  readonly residuals: readonly number[];
  /** The distribution function of the innovations at the residuals. */
  readonly uniforms: readonly number[];
  /** The law of the innovations, with mean 0 and variance 1. */
  readonly distribution: Distribution;
  /** The inverse of `uniforms`: for one uniform on each row, the return that has it. */
  toReturns(uniforms: Numbers): number[];
  forecast(horizon: number, options?: AheadOptions): GarchForecast;
  /** Paths of returns after the last row, as [path][step]. */
  simulate(horizon: number, options?: PathsOptions): number[][];
  /** The returns after the last row that given draws produce. In both, a path's step is at path·horizon + step. */
  propagate(draws: Float64Array, options?: PropagationOptions): Float64Array;
  /** The old rows and these new ones, under the same parameters. The old rows' values do not change. */
  extend(rows: Series, options?: AheadOptions): GarchFilter;
}

export function filterRows(model: FittedModel, series: NamedSeries & SeriesRows): GarchFilter {
  const { layout, theta, units } = model;
  const { name, values } = series;
  const sample = sampleOf(series, units, layout, model.holdBack);
  const trace = emptyTrace(sample);
  runMean(layout, theta, sample, trace);
  runVariance(layout, theta, sample, trace, model.start);
  const law = innovationLaw(shapeOf(layout, theta));

  const [means, volatilities, residuals, uniforms] = range(0, 4).map(() => new Array<number>(values.length).fill(NaN));
  let moved = 0;
  for (let t = sample.y.findLastIndex(isPresent); t >= sample.first; t--) {
    const row = t + sample.offset;
    const sigma = Math.sqrt(trace.variances[t]);
    means[row] = units.centre + units.scale * (trace.filled[t] - trace.shocks[t]);
    volatilities[row] = units.scale * sigma;
    if (!isPresent(sample.y[t])) continue;
    residuals[row] = trace.shocks[t] / sigma;
    const probability = law.cdf(residuals[row]);
    uniforms[row] = inside(probability);
    if (uniforms[row] !== probability) moved++;
  }

  const regressorsAhead = (horizon: number, { regressors }: AheadOptions): Float64Array[] => {
    const columns = readRegressors(regressors, layout.regressors, checkInteger("horizon", horizon, 1));
    const gap = columns.findIndex((column) => !column.every(isPresent));
    if (gap >= 0) throw new InputError(`The regressor "${layout.regressors[gap]}" is missing on a row ahead.`);
    return columns;
  };

  const propagate: GarchFilter["propagate"] = (draws, options = {}) => {
    const { horizon, out } = innovationsOf(draws, options, law.fastQuantile);
    runPaths(model, trace, horizon, regressorsAhead(horizon, options), out);
    return out;
  };

  const filter: GarchFilter = {
    model: storedGarch(model),
    values: Array.from(values),
    regressorValues: series.regressors.map((column) => Array.from(column)),
    means,
    volatilities,
    residuals,
    uniforms,
    distribution: { logPdf: law.logPdf, cdf: law.cdf, quantile: law.quantile },
    ...provenanceOf(series, { warnings: extremeWarnings(name, moved) }),
    toReturns(given) {
      const checked = checkNumbers("uniforms", given);
      if (checked.length !== values.length) {
        throw new InputError(
          `toReturns takes one uniform for each of the ${values.length} rows, not ${checked.length}. For rows ahead, use propagate.`,
        );
      }
      return Array.from(checked, (u, t) => (isPresent(u) ? means[t] + volatilities[t] * law.quantile(inside(u)) : NaN));
    },
    forecast(horizon, options = {}) {
      checkOptions("forecast", options, ["regressors"]);
      return frozen(expectedPath(model, trace, horizon, regressorsAhead(horizon, options), law.fallShare));
    },
    simulate: (horizon, options) => simulatePaths(propagate, horizon, options),
    propagate,
    extend(rows, options = {}) {
      checkOptions("extend", options, ["regressors"]);
      const added = readSeries(rows, "the new rows");
      const regressors = readRegressors(options.regressors, layout.regressors, added.values.length, rows);
      return filterRows(model, {
        name,
        values: concatenated([values, added.values]),
        regressors: series.regressors.map((old, k) => concatenated([old, regressors[k]])),
        ...provenanceOf(series, added, regressorProvenance(options.regressors)),
      });
    },
  };
  return frozen(filter);
}
