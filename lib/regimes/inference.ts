/** What fixed parameters say about a series. */
import { isPresent } from "../numerics/vectors.js";
import { readSeries, type Series } from "../panel/series.js";
import { checkInteger } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { RegimeFilter, sampleOf } from "./filter.js";
import { forecastRegimes, type RegimeForecast } from "./forecast.js";
import type { Layout, Regimes } from "./model.js";

export interface RegimeInference {
  /**
   * Each date's probability of the high regime, given the data up to it. It is NaN on the first dates, which serve only
   * as lags.
   */
  readonly filtered: readonly number[];
  /** Each date's probability of the high regime, given all the data. */
  readonly smoothed: readonly number[];
  readonly logLikelihood: number;
  /** Forecasts each of the next `horizon` periods. */
  forecast(horizon: number): RegimeForecast;
  /** Takes in later values under the same parameters, and returns the probabilities for the whole series. */
  extend(rows: Series): RegimeInference;
}

export function inferRegimes(layout: Layout, regimes: Regimes, y: Float64Array, holdBack: number): RegimeInference {
  const filter = new RegimeFilter(layout, sampleOf(y, holdBack));
  const [filtered, smoothed] = [y.map(() => NaN), y.map(() => NaN)];
  const logLikelihood = filter.forward(regimes, filtered);
  filter.backward(regimes, new Float64Array(layout.size), smoothed);
  const histories = filter.lastHistories;
  return frozen({
    filtered: Array.from(filtered),
    smoothed: Array.from(smoothed),
    logLikelihood,
    forecast(horizon) {
      const recent = Array.from(y.subarray(y.length - layout.lags)).reverse();
      if (!recent.every(isPresent)) {
        throw new InputError(
          `A forecast needs the last ${layout.lags} values, and some are missing. End the series on its last value.`,
        );
      }
      return frozen(forecastRegimes(regimes, layout.meanForm, recent, histories, checkInteger("horizon", horizon, 1)));
    },
    extend(rows) {
      const added = readSeries(rows, "the new data").values;
      return inferRegimes(layout, regimes, Float64Array.from([...y, ...added]), holdBack);
    },
  });
}
