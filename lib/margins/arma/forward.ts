/** The model beyond its last row: expected values, and paths driven by given innovations. */
import { range, sum } from "../../numerics/vectors.js";
import type { ArmaLayout } from "./layout.js";
import type { Trace } from "./mean.js";
import { longestLag, type Units } from "./sample.js";

/** `theta` is for the standardised series. */
export interface MeanModel {
  readonly layout: ArmaLayout;
  readonly theta: Float64Array;
  readonly units: Units;
}

/** The variance on a row ahead, from the rows before it. */
export type VarianceAt = (ahead: Trace, t: number) => number;

/** A forecast of one series. Each list starts with the period after the last. */
export interface GarchForecast {
  readonly means: readonly number[];
  /** The square root of the expected conditional variance. */
  readonly volatilities: readonly number[];
  /** Of each forecast's error. It adds the earlier shocks that the ARMA terms pass on. */
  readonly standardDeviations: readonly number[];
}

interface ForecastState {
  /** The last rows of the trace, then room for the steps ahead. */
  readonly ahead: Trace;
  readonly first: number;
  /** Each step's intercept, regressors included. */
  readonly levels: Float64Array;
}

function forecastStateOf(
  { layout, theta, units }: MeanModel,
  trace: Trace,
  horizon: number,
  regressors: readonly Float64Array[],
): ForecastState {
  const first = longestLag(layout);
  const tail = (values: Float64Array): Float64Array => {
    const extended = new Float64Array(first + horizon);
    extended.set(values.subarray(-first));
    return extended;
  };
  const effects = (step: number): number[] =>
    units.regressors.map(
      ({ centre, scale }, k) => (theta[layout.at.regressors + k] * (regressors[k][step] - centre)) / scale,
    );
  const { filled, shocks, variances, rises, falls } = trace;
  return {
    ahead: {
      filled: tail(filled),
      shocks: tail(shocks),
      variances: tail(variances),
      rises: tail(rises),
      falls: tail(falls),
    },
    first,
    levels: Float64Array.from(range(0, horizon), (step) => theta[0] + sum(effects(step))),
  };
}

export function lagSum(theta: Float64Array, from: number, lags: number, values: Float64Array, t: number): number {
  let total = 0;
  for (let i = 0; i < lags; i++) total += theta[from + i] * values[t - 1 - i];
  return total;
}

function armaAt({ layout: { at, ar, ma }, theta }: MeanModel, trace: Trace, t: number): number {
  return lagSum(theta, at.ar, ar, trace.filled, t) + lagSum(theta, at.ma, ma, trace.shocks, t);
}

export function expectedPath(
  model: MeanModel,
  trace: Trace,
  horizon: number,
  regressors: readonly Float64Array[],
  varianceAt: VarianceAt,
  fallShare: number,
): GarchForecast {
  const { layout, theta, units } = model;
  const { ahead, first, levels } = forecastStateOf(model, trace, horizon, regressors);
  // The response of the series to a unit shock at the first step.
  const response = new Float64Array(first + horizon);
  for (let step = 0, t = first; step < horizon; step++, t++) {
    ahead.filled[t] = levels[step] + armaAt(model, ahead, t);
    ahead.variances[t] = varianceAt(ahead, t);
    ahead.falls[t] = fallShare * ahead.variances[t];
    ahead.rises[t] = ahead.variances[t] - ahead.falls[t];
    const direct = step === 0 ? 1 : step <= layout.ma ? theta[layout.at.ma + step - 1] : 0;
    response[t] = direct + lagSum(theta, layout.at.ar, layout.ar, response, t);
  }
  const variances = Array.from(ahead.variances.subarray(first));
  const errorVariance = (step: number): number =>
    sum(range(0, step + 1).map((lag) => response[first + lag] ** 2 * variances[step - lag]));
  return {
    means: Array.from(ahead.filled.subarray(first), (mean) => units.centre + units.scale * mean),
    volatilities: variances.map((variance) => units.scale * Math.sqrt(variance)),
    standardDeviations: variances.map((_, step) => units.scale * Math.sqrt(errorVariance(step))),
  };
}

/** Turns innovations into returns in place. Each path is `horizon` neighbouring entries. */
export function runPaths(
  model: MeanModel,
  trace: Trace,
  horizon: number,
  regressors: readonly Float64Array[],
  varianceAt: VarianceAt,
  paths: Float64Array,
): void {
  const { centre, scale } = model.units;
  const { ahead, first, levels } = forecastStateOf(model, trace, horizon, regressors);
  const { filled, shocks, variances, rises, falls } = ahead;
  for (let start = 0; start < paths.length; start += horizon) {
    for (let step = 0, t = first; step < horizon; step++, t++) {
      variances[t] = varianceAt(ahead, t);
      const shock = Math.sqrt(variances[t]) * paths[start + step];
      const gain = 0.5 * (shock + Math.abs(shock));
      shocks[t] = shock;
      rises[t] = gain * gain;
      falls[t] = (shock - gain) * (shock - gain);
      filled[t] = levels[step] + armaAt(model, ahead, t) + shock;
      paths[start + step] = centre + scale * filled[t];
    }
  }
}
