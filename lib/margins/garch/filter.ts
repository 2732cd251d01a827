/** A series seen through fixed parameters. */
import type { Distribution } from "../../distributions/student-t.js";
import { seededRandom } from "../../numerics/random.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkChoice, checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { capitalised, counted } from "../../runtime/text.js";
import type { Margin } from "../margin.js";
import type { FittedModel } from "./estimate.js";
import { forecastFrom, type GarchForecast, runPaths } from "./forward.js";
import { innovationLaw, inside, UNIFORM_MARGIN } from "./innovations.js";
import { shapeOf } from "./model.js";
import { emptyTrace, runMean, runVariance } from "./recursion.js";
import { type Regressors, readRegressors, regressorProvenance } from "./regressors.js";
import { type Rows, sampleOf } from "./sample.js";
import { type StoredGarch, storedGarch } from "./stored.js";

export interface AheadOptions {
  /** The regressors on the rows ahead, if the model has any. */
  readonly regressors?: Regressors;
}

export interface GarchSimulationOptions extends AheadOptions {
  /** 1 by default, as is `seed`. */
  readonly paths?: number;
  readonly seed?: number;
}

export interface PropagationOptions extends AheadOptions {
  /** The steps in a path; 1 by default. */
  readonly horizon?: number;
  /** What the draws are: standardised innovations (the default), or uniforms. */
  readonly from?: "innovations" | "uniforms";
  /** Receives the returns. It may be the draws themselves. */
  readonly out?: Float64Array;
}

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
  simulate(horizon: number, options?: GarchSimulationOptions): number[][];
  /** The returns after the last row that given draws produce. In both, a path's step is at path·horizon + step. */
  propagate(draws: Float64Array, options?: PropagationOptions): Float64Array;
  /** The old rows and these new ones, under the same parameters. The old rows' values do not change. */
  extend(rows: Series, options?: AheadOptions): GarchFilter;
}

function joined(old: Float64Array, added: Float64Array): Float64Array {
  const all = new Float64Array(old.length + added.length);
  all.set(old);
  all.set(added, old.length);
  return all;
}

export function filterRows(model: FittedModel, series: NamedSeries & Rows): GarchFilter {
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
  const extremes = `${capitalised(name)} has ${counted(moved, "value")} too extreme for the model, with uniforms set ${UNIFORM_MARGIN} from 0 or 1.`;

  const regressorsAhead = (horizon: number, { regressors }: AheadOptions): Float64Array[] => {
    const columns = readRegressors(regressors, layout.regressors, checkInteger("horizon", horizon, 1));
    const gap = columns.findIndex((column) => !column.every(isPresent));
    if (gap >= 0) throw new InputError(`The regressor "${layout.regressors[gap]}" is missing on a row ahead.`);
    return columns;
  };

  const propagate: GarchFilter["propagate"] = (draws, options = {}) => {
    checkOptions("propagate", options, ["horizon", "from", "out", "regressors"]);
    const { horizon = 1, from = "innovations", out = new Float64Array(draws.length) } = options;
    const regressors = regressorsAhead(horizon, options);
    if (draws.length % horizon !== 0)
      throw new InputError(`${draws.length} draws do not make whole paths of ${horizon} steps.`);
    if (out.length !== draws.length) throw new InputError(`out has ${out.length} places for ${draws.length} draws.`);
    const areUniforms = checkChoice("from", from, ["innovations", "uniforms"]) === "uniforms";
    for (let i = 0; i < draws.length; i++) {
      if (!Number.isFinite(draws[i])) throw new InputError(`Draw ${i + 1} is ${draws[i]}, not a finite number.`);
      out[i] = areUniforms ? law.fastQuantile(inside(draws[i])) : draws[i];
    }
    runPaths(model, trace, horizon, regressors, out);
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
    ...provenanceOf(series, { warnings: moved > 0 ? [extremes] : [] }),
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
      return frozen(forecastFrom(model, trace, horizon, regressorsAhead(horizon, options), law.fallShare));
    },
    simulate(horizon, options = {}) {
      checkOptions("simulate", options, ["paths", "seed", "regressors"]);
      const paths = checkInteger("paths", options.paths ?? 1, 1);
      const { uniform } = seededRandom(options.seed ?? 1);
      const draws = new Float64Array(paths * checkInteger("horizon", horizon, 1)).map(uniform);
      propagate(draws, { horizon, from: "uniforms", out: draws, regressors: options.regressors });
      return range(0, paths).map((path) => Array.from(draws.subarray(path * horizon, (path + 1) * horizon)));
    },
    propagate,
    extend(rows, options = {}) {
      checkOptions("extend", options, ["regressors"]);
      const added = readSeries(rows, "the new rows");
      const regressors = readRegressors(options.regressors, layout.regressors, added.values.length, rows);
      return filterRows(model, {
        name,
        values: joined(values, added.values),
        regressors: series.regressors.map((old, k) => joined(old, regressors[k])),
        ...provenanceOf(series, added, regressorProvenance(options.regressors)),
      });
    },
  };
  return frozen(filter);
}
