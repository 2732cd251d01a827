/** Forecasts as plain data for other threads. Those of one history share one copy of their margins. */

import { isDeepStrictEqual } from "node:util";
import type { Copula } from "../copulas/copula.js";
import { copulaFrom, storedCopula } from "../copulas/restore.js";
import type { Margin } from "../margins/margin.js";
import { isStorable, marginFrom, storedMargin } from "../margins/restore.js";
import { entryOf } from "../runtime/by-name.js";
import { provenanceOf } from "../runtime/provenance.js";
import { type Forecast, type ForecastSpec, forecastSources, jointForecast, type Source } from "./forecast.js";
import { selectFirms } from "./history.js";

/** Its margins are those of all the copula's firms, over all the `dates` of the sample. */
export type SentForecast = ForecastSpec & Pick<Forecast, "names"> & Pick<Source, "dates">;

const reused = <T>(next: T, last: T | undefined): T => (isDeepStrictEqual(next, last) ? (last as T) : next);

/** A typed array is copied to a thread several times faster than a list. */
const packed = (margin: Margin) => ({ ...storedMargin(margin), values: Float64Array.from(margin.values) });

/** Undefined if any has a part that the user wrote. Neighbours with equal margins or copulas hold the same object. */
export function sentForecasts(forecasts: readonly Forecast[]): SentForecast[] | undefined {
  const sent: SentForecast[] = [];
  for (const [t, forecast] of forecasts.entries()) {
    const [source, copula] = [forecastSources.kindOf(forecast), forecast.copula && storedCopula(forecast.copula)];
    if (!source || !copula) return undefined;
    const [{ fits, ...rest }, { date, names }, last] = [source, forecast, sent.at(-1)];
    const firms = forecast.copula.names;
    const isHeld =
      last &&
      fits === forecastSources.kindOf(forecasts[t - 1])?.fits &&
      firms.every((firm) => entryOf(last.margins, firm));
    const store = () => Object.fromEntries(firms.map((firm) => [firm, packed(fits[firm])]));
    const margins = isHeld ? last.margins : reused(store(), last?.margins);
    if (margins !== last?.margins && !firms.every((firm) => isStorable(firm, fits[firm]))) return undefined;
    sent.push({ ...rest, date, names, margins, copula: reused(copula, last?.copula), ...provenanceOf(forecast) });
  }
  return sent;
}

function rebuilt(like: Forecast | SentForecast, { fits, dates, regressors }: Source, copula: Copula): Forecast {
  const margins = { names: copula.names, fits, uniforms: { dates }, ...provenanceOf(like) };
  const forecast = jointForecast(margins, copula, { date: like.date, regressors });
  return forecast.names.length > like.names.length ? selectFirms(forecast, like.names) : forecast;
}

/** A forecast keeps a copy of each margin once it has looked several rows ahead. Its twin can be thrown away. */
export function twinOf(forecast: Forecast): Forecast {
  const source = forecastSources.kindOf(forecast);
  return source ? rebuilt(forecast, source, forecast.copula) : forecast;
}

/** Turning normals into scores is most of a simulation's work, and dates with one copula repeat it. */
function remembering(copula: Copula): Copula {
  const known = new WeakMap<readonly Float64Array[], Float64Array[]>();
  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => {
    if (factorAt !== undefined) return copula.scoresFrom(normals, factorAt);
    const scores = known.get(normals) ?? copula.scoresFrom(normals);
    known.set(normals, scores);
    return scores.map((column) => column.slice());
  };
  return Object.create(copula, { scoresFrom: { value: scoresFrom } });
}

/** A thread filters the margins once for all its jobs. */
let opened: WeakRef<Pick<SentForecast, "margins"> & Pick<Source, "fits">> | undefined;

/** Forecasts of the same margins, one at a time. They draw the same numbers for a seed as those that were sent. */
export function* receivedForecasts(sent: readonly SentForecast[]): Generator<Forecast> {
  const [{ margins }, last] = [sent[0], opened?.deref()];
  const restore = () => Object.fromEntries(Object.keys(margins).map((name) => [name, marginFrom(name, margins[name])]));
  const open = last && isDeepStrictEqual(last.margins, margins) ? last : { margins, fits: restore() };
  opened = new WeakRef(open);
  let copula: Copula | undefined;
  for (const [t, one] of sent.entries()) {
    if (!copula || one.copula !== sent[t - 1].copula) {
      copula = copulaFrom(one.copula);
      if (one.copula === sent[t + 1]?.copula) copula = remembering(copula);
    }
    yield rebuilt(one, { ...one, fits: open.fits }, copula);
  }
}
