import { isPresent } from "../numerics/vectors.js";
import { checkDate } from "../panel/dates.js";
import { checkAwaited, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { concerning } from "../runtime/provenance.js";
import {
  checkForecast,
  type Dependence,
  type FittedMargins,
  type Forecast,
  type ForecastOptions,
  forecastSources,
  jointForecast,
} from "./forecast.js";

export interface ForecastHistoryOptions extends Pick<ForecastOptions, "regressors"> {
  /** The first date to look ahead from. The default is the first on which some firm is modelled. */
  readonly from?: string;
  /** The last date to look ahead from. The default is the end of the data. */
  readonly to?: string;
}

/**
 * Returns a list of forecasts, one from each date of the sample, for `measureHistory` or `backtestForecasts`. The last
 * one looks beyond the data. Each has the volatilities, and the dependence of a dynamic copula, that were known on its
 * date. The parameters are those of the whole sample; `compareForecasts` gives forecasts without that hindsight.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecasts = forecastHistory(margins, fitGaussianCopula(margins.uniforms), { from: "2022-11-30" });
 * console.log(forecasts.map(({ date }) => date)); // → 2022-11-30, 2022-12-01, 2022-12-02
 */
export function forecastHistory(
  margins: FittedMargins,
  dependence: Dependence,
  options: ForecastHistoryOptions = {},
): Forecast[] {
  checkOptions("forecastHistory", options, ["from", "to", "regressors"]);
  const { regressors } = options;
  const { copula } = jointForecast(margins, dependence, { regressors });
  const { dates } = margins.uniforms;
  const from = checkDate("from", options.from ?? dates[0]);
  const to = checkDate("to", options.to ?? dates[dates.length - 1]);
  const first = dates.findIndex((_, t) => copula.names.some((name) => isPresent(margins.fits[name].residuals[t])));
  const forecasts = dates.flatMap((date, t) => {
    if (t < first || date < from || date > to) return [];
    return [jointForecast(margins, dependence, { date, regressors })];
  });
  if (forecasts.length > 0) return forecasts;
  throw new InputError(`No forecast lies from ${from} to ${to}. They run from ${dates[first]} to ${dates.at(-1)}.`);
}

/** The same forecast of some of its firms, in their old order. */
export function selectFirms(forecast: Forecast, chosen: readonly string[]): Forecast {
  const { date, copula, margin } = forecast;
  const kept = <T>(all: readonly T[]): T[] => all.filter((_, j) => chosen.includes(forecast.names[j]));
  const selected: Forecast = {
    ...{ date, copula, margin },
    ...concerning(forecast, chosen, forecast.names),
    names: kept(forecast.names),
    scores: (options) => kept(forecast.scores(options)),
    simulate: (options) => kept(forecast.simulate(options)),
  };
  const source = forecastSources.kindOf(forecast);
  return source ? forecastSources.tag(source, selected) : selected;
}

/** Refuses anything but forecasts of ascending dates. */
export function checkForecasts(caller: string, forecasts: readonly Forecast[]): void {
  checkAwaited(`What ${caller} was given`, forecasts);
  if (!Array.isArray(forecasts) || forecasts.length === 0) {
    throw new InputError(`${caller} takes a list of one or more forecasts, such as forecastHistory gives.`);
  }
  forecasts.forEach((forecast, t) => {
    checkForecast(caller, forecast);
    if (t > 0 && forecast.date <= forecasts[t - 1].date) {
      throw new InputError(`The forecasts' dates must ascend, but ${forecast.date} follows ${forecasts[t - 1].date}.`);
    }
  });
}
