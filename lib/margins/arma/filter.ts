/** A series seen through an ARMA mean and a variance with fixed parameters. */
import { concatenated, isPresent, range } from "../../numerics/vectors.js";
import { readSeries, type Series } from "../../panel/series.js";
import { checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Remarks } from "../../runtime/remarks.js";
import type { Margin, MarginSeries } from "../margin.js";
import { type AheadOptions, innovationsOf, type PathsOptions, simulatePaths } from "../paths.js";
import { inside, probabilityTransform } from "../uniforms.js";
import { expectedPath, type GarchForecast, type MeanModel, runPaths, type VarianceAt } from "./forward.js";
import { innovationLaw } from "./innovations.js";
import { type ArmaLayout, type ArmaSpecification, shapeOf } from "./layout.js";
import { emptyTrace, runMean, type Trace } from "./mean.js";
import { readRegressors, regressorProvenance } from "./regressors.js";
import { type Sample, sampleOf, type Units } from "./sample.js";

/** A fitted model as plain JSON. docs/reporting/saved-models.md describes it. */
export interface StoredArma {
  readonly kind: string;
  readonly specification: ArmaSpecification;
  /** In the order of the specification's layout. Like `start`, it is for the standardised series. */
  readonly theta: readonly number[];
  /** The variance before the first row. */
  readonly start: number;
  readonly units: Units;
  readonly holdBack: number;
}

/** How a variance goes on after the last row: along a path of drawn shocks, and while the shocks are unknown. */
export interface VarianceAhead extends Partial<Remarks> {
  readonly drawn: VarianceAt;
  readonly expected: VarianceAt;
}

/** Writes the variances of a trace that has its shocks. */
export type VarianceFilter = (theta: Float64Array, sample: Sample, trace: Trace) => VarianceAhead;

/** The lists have one entry for each row of the input, with NaN where the row is not modelled. */
export interface ArmaFilter<Model extends StoredArma> extends Margin {
  readonly model: Model;
  /** The inverse of `uniforms`: it turns one uniform for each date into the return that has it. */
  toReturns(uniforms: Numbers): number[];
  /** Forecasts the mean and the volatility of each of the next `horizon` periods. */
  forecast(horizon: number, options?: AheadOptions): GarchForecast;
  /** Simulates paths of returns after the last date, and returns a list of `horizon` returns for each path. */
  simulate(horizon: number, options?: PathsOptions): number[][];
  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(rows: Series, options?: AheadOptions): ArmaFilter<Model>;
}

/** Runs a model over a series, without fitting. */
export function filterArma<Model extends StoredArma>(
  stored: Model,
  layout: ArmaLayout,
  filterVariance: VarianceFilter,
  series: MarginSeries,
): ArmaFilter<Model> {
  const { units, start } = stored;
  if (
    stored.theta.length !== layout.names.length ||
    ![...stored.theta, start, units.centre, units.scale].every(Number.isFinite)
  ) {
    throw new InputError(`A "${stored.kind}" model of these orders needs ${layout.names.length} finite parameters.`);
  }
  const theta = Float64Array.from(stored.theta);
  const model: MeanModel = { layout, theta, units };
  const { name, values } = series;
  const sample = sampleOf(series, units, layout, stored.holdBack);
  const trace = emptyTrace(sample);
  const law = innovationLaw(shapeOf(layout, theta));
  runMean(layout, theta, sample, trace);
  const { drawn, expected, ...remarks } = filterVariance(theta, sample, trace);

  const [means, volatilities, residuals] = range(0, 3).map(() => new Array<number>(values.length).fill(NaN));
  for (let t = sample.y.findLastIndex(isPresent); t >= sample.first; t--) {
    const row = t + sample.offset;
    const sigma = Math.sqrt(trace.variances[t]);
    means[row] = units.centre + units.scale * (trace.filled[t] - trace.shocks[t]);
    volatilities[row] = units.scale * sigma;
    if (isPresent(sample.y[t])) residuals[row] = trace.shocks[t] / sigma;
  }
  const { uniforms, warnings } = probabilityTransform(name, residuals, law.cdf);

  const regressorsAhead = (horizon: number, { regressors }: AheadOptions): Float64Array[] => {
    const columns = readRegressors(regressors, layout.regressors, checkInteger("horizon", horizon, 1));
    const gap = columns.findIndex((column) => !column.every(isPresent));
    if (gap >= 0) throw new InputError(`The regressor "${layout.regressors[gap]}" is missing for a period ahead.`);
    return columns;
  };

  const propagate: Margin["propagate"] = (draws, options = {}) => {
    const { horizon, out } = innovationsOf(draws, options, law.fastQuantile);
    runPaths(model, trace, horizon, regressorsAhead(horizon, options), drawn, out);
    return out;
  };

  const filter: ArmaFilter<Model> = {
    model: stored,
    values: Array.from(values),
    regressorValues: series.regressors.map((column) => Array.from(column)),
    means,
    volatilities,
    residuals,
    uniforms,
    distribution: { logPdf: law.logPdf, cdf: law.cdf, quantile: law.quantile },
    ...provenanceOf(series, { warnings }, remarks),
    toReturns(given) {
      const checked = checkNumbers("uniforms", given);
      if (checked.length !== values.length) {
        throw new InputError(
          `toReturns takes one uniform for each of the ${values.length} observations, not ${checked.length}. For periods ahead, use propagate.`,
        );
      }
      return Array.from(checked, (u, t) => (isPresent(u) ? means[t] + volatilities[t] * law.quantile(inside(u)) : NaN));
    },
    forecast(horizon, options = {}) {
      checkOptions("forecast", options, ["regressors"]);
      return frozen(expectedPath(model, trace, horizon, regressorsAhead(horizon, options), expected, law.fallShare));
    },
    simulate: (horizon, options) => simulatePaths(propagate, horizon, options),
    propagate,
    extend(rows, options = {}) {
      checkOptions("extend", options, ["regressors"]);
      const added = readSeries(rows, "the new data");
      const regressors = readRegressors(options.regressors, layout.regressors, added.values.length, rows);
      return filterArma(stored, layout, filterVariance, {
        name,
        values: concatenated([values, added.values]),
        regressors: series.regressors.map((old, k) => concatenated([old, regressors[k]])),
        ...provenanceOf(series, added, regressorProvenance(options.regressors)),
      });
    },
  };
  return frozen(filter);
}
