import type { Copula } from "../copulas/copula.js";
import { type StoredCopula, storedCopula } from "../copulas/restore.js";
import type { Margin } from "../margins/margin.js";
import { isStorable, type StoredMargin, storedMargin } from "../margins/restore.js";
import { isPresent } from "../numerics/vectors.js";
import { checkDate, dayNumber } from "../panel/dates.js";
import { checkAwaited, checkInteger, checkKnown, checkOptions } from "../runtime/checks.js";
import { InputError, suggestName } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { type Tags, tags } from "../runtime/kinds.js";
import { concerning, type GivenProvenance, type Provenance, provenanceOf } from "../runtime/provenance.js";
import { quoted } from "../runtime/text.js";
import { noFirmError } from "./absence.js";
import { normalsFor, toInnovations } from "./draws.js";
import { type NextReturn, outlookOf } from "./outlook.js";

export interface PathOptions {
  /** The number of paths. The default is 1,000. */
  readonly paths?: number;
  /** The number of periods ahead. The default is 1. */
  readonly horizon?: number;
  /** The seed of the random numbers, which forecasts of the same firms share. The default is 1. */
  readonly seed?: number;
  /** Holds the copula's common factor at this quantile in the first period. By default it is drawn. */
  readonly factorAt?: number;
  /**
   * The highest return that one period counts for. The volatility still responds to the whole return. By default there
   * is no limit.
   */
  readonly rowCeiling?: number;
  /**
   * Normals to use in place of the seed's, as importance sampling needs: `copula.shocks` columns, in which a path's
   * step is at path·horizon + step.
   */
  readonly normals?: readonly Float64Array[];
}

/** A forecast as plain data. */
export interface ForecastSpec extends GivenProvenance {
  readonly date: string;
  readonly margins: Readonly<Record<string, StoredMargin>>;
  readonly copula: StoredCopula;
  readonly regressors?: ForecastOptions["regressors"];
}

/** The joint distribution of returns after a date. Measures take this, and so work with any margins and copula. */
export interface Forecast extends GivenProvenance {
  readonly names: readonly string[];
  /** The last date that it has seen. */
  readonly date: string;
  /**
   * The copula, which also holds the firms that have left. Over a longer horizon it stays as it is in the first period.
   */
  readonly copula: Copula;
  /**
   * Undefined where a part is of no registered kind, or cannot be rebuilt from its model.
   *
   * @deprecated `saveModel` stores a model, and `measureHistory` sends forecasts to other threads.
   */
  readonly spec?: ForecastSpec;
  /** Returns the distribution of one firm's next return, with its `mean`, `volatility`, `cdf` and `quantile`. */
  margin(name: string): NextReturn;
  /** Returns each firm's draws from the copula for the next period, as normal scores Φ⁻¹(u). */
  scores(options?: Pick<PathOptions, "paths" | "seed" | "factorAt">): Float64Array[];
  /** Simulates paths, and returns for each firm a list of its return on each path, summed over the horizon. */
  simulate(options?: PathOptions): Float64Array[];
}

export interface ForecastOptions {
  /**
   * The value that each regressor of the margins takes in every period ahead. `{ market: 0 }` leaves only the firms'
   * own risk. It is needed only if the margins have regressors.
   */
  readonly regressors?: Readonly<Record<string, number>>;
  /**
   * The date to look ahead from, or the last one before it. The default is the end of the data. The parameters stay
   * those of the whole sample, so an earlier date gives no test out of sample.
   */
  readonly date?: string;
}

/** What a forecast needs of the result of `fitMargins`. */
export interface FittedMargins extends GivenProvenance {
  readonly names: readonly string[];
  readonly fits: Readonly<Record<string, Margin>>;
  readonly uniforms: { readonly dates: readonly string[] };
}

/** What a forecast was made of, beside its copula. */
export type Source = Pick<FittedMargins, "fits"> & FittedMargins["uniforms"] & Pick<ForecastOptions, "regressors">;
export const forecastSources: Tags<Source> = tags();

export interface CopulaFit extends GivenProvenance {
  /** Of the row after the last. */
  readonly copula: Copula;
  /** Where the copula changes: that of a row, given the rows before it. */
  copulaAt?(date: string): Copula;
  /** Of the rows that such a copula has seen. */
  readonly dates?: readonly string[];
}

export type Dependence = Copula | CopulaFit;

export function asFit(dependence: Dependence): CopulaFit {
  return dependence && "copula" in dependence ? dependence : { copula: dependence, ...provenanceOf() };
}

export function checkForecast(caller: string, forecast: Forecast): void {
  checkAwaited(`What ${caller} was given`, forecast);
  if (!forecast?.simulate || !forecast.date) throw new InputError(`${caller} takes a forecast, from jointForecast.`);
}

/** A series without a value on this many last rows has left. */
export const GRACE_ROWS: number = 5;

function rowsSeen(dates: readonly string[], date: string | undefined): number {
  if (date === undefined) return dates.length;
  checkDate("date", date);
  if (date < dates[0] || date > dates[dates.length - 1]) {
    throw new InputError(`There is no forecast from ${date}: the data run from ${dates[0]} to ${dates.at(-1)}.`);
  }
  return dates.findLastIndex((seen) => seen <= date) + 1;
}

/** A series that stops within this many days of the end may be a file that was not brought up to date. */
const RECENT_DAYS = 183;

/** Firms enter and leave, which is routine. Only one that has just dropped out of the latest forecast earns a warning. */
function absences(
  gone: readonly string[],
  fits: FittedMargins["fits"],
  dates: readonly string[],
  rows: number,
): Record<"warnings" | "notes", string[]> {
  const date = dates[rows - 1];
  const endOf = (name: string): string | undefined => dates[fits[name].residuals.findLastIndex(isPresent)];
  const recent = gone.filter((name) => {
    const end = rows === dates.length ? endOf(name) : undefined;
    return end !== undefined && dayNumber(date) - dayNumber(end) <= RECENT_DAYS;
  });
  const others = gone.filter((name) => !recent.includes(name));
  const leaving = (firms: readonly string[], why: string): string[] =>
    firms.length > 0 ? [`The forecast from ${date} leaves out ${quoted(firms)}, ${why}.`] : [];
  return {
    warnings: leaving(recent, `whose data end ${recent.length === 1 ? `on ${endOf(recent[0])}` : "earlier"}`),
    notes: leaving(others, "which had no returns then"),
  };
}

function drawScores(copula: Copula, settings: PathOptions): Float64Array[] {
  const paths = checkInteger("paths", settings.paths ?? 1000, 1);
  const horizon = checkInteger("horizon", settings.horizon ?? 1, 1);
  const { factorAt } = settings;
  if (factorAt !== undefined && !(factorAt >= 1e-9 && factorAt <= 1 - 1e-9)) {
    throw new InputError(`The factor's probability must be between 0 and 1, not ${factorAt}.`);
  }
  const normals = settings.normals ?? normalsFor(copula.shocks, paths * horizon, settings.seed ?? 1);
  if (normals.length !== copula.shocks || normals.some((column) => column?.length !== paths * horizon)) {
    throw new InputError(`normals must be ${copula.shocks} columns of ${paths * horizon} numbers, paths × horizon.`);
  }
  // The normals are kept for later calls, and the scores are changed in place.
  const scores = copula
    .scoresFrom(normals, horizon === 1 ? factorAt : undefined)
    .map((column) => (normals.includes(column) ? column.slice() : column));
  if (factorAt !== undefined && horizon > 1) {
    const firstRows = normals.map((column) => column.filter((_, i) => i % horizon === 0));
    copula.scoresFrom(firstRows, factorAt).forEach((stressed, j) => {
      for (let path = 0; path < paths; path++) scores[j][path * horizon] = stressed[path];
    });
  }
  return scores;
}

/**
 * Joins the result of `fitMargins` and a copula, or a copula's fit, into a forecast: the joint distribution of the
 * firms' returns after the last date. Measures such as `coVaR` and `srisk` take a forecast, and so work with any
 * margins and any copula.
 *
 * Firms are matched by name, and one without a return on the last five dates is left out. The forecast has its `date`
 * and `names`, `margin(name)` for one firm's next return, and `simulate` for paths of all of them.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * console.log(forecast.date, forecast.names); // → 2022-12-02 A, B, C, D
 * // These are the volatility and the 1% quantile of the next day's return.
 * console.log(forecast.margin("A").volatility, forecast.margin("A").quantile(0.01)); // → 0.026 -0.060
 */
export function jointForecast(
  margins: FittedMargins,
  dependence: Dependence,
  options: ForecastOptions = {},
): Forecast & Provenance {
  checkOptions("jointForecast", options, ["regressors", "date"]);
  const fit = asFit(dependence);
  if (!margins?.fits || !fit.copula?.scoresFrom) {
    throw new InputError("jointForecast takes the result of await fitMargins, and a copula or its awaited fit.");
  }
  const stranger = fit.copula.names.find((name) => !Object.hasOwn(margins.fits, name));
  if (stranger !== undefined)
    throw new InputError(
      `The copula has "${stranger}", but the margins do not. ${suggestName(stranger, margins.names)}`,
    );
  const { fits } = margins;
  const { dates } = margins.uniforms;
  const rows = rowsSeen(dates, options.date);
  const date = dates[rows - 1];
  const copula = rows < dates.length && fit.copulaAt ? fit.copulaAt(dates[rows]) : fit.copula;
  const isIn = (name: string): boolean =>
    fits[name].residuals.slice(Math.max(0, rows - GRACE_ROWS), rows).some(isPresent);
  const names = copula.names.filter(isIn);
  if (names.length === 0)
    throw noFirmError(
      copula.names.map((name) => fits[name]),
      dates.slice(0, rows),
    );
  const gone = copula.names.filter((name) => !isIn(name));
  const { warnings, notes } = absences(gone, fits, dates, rows);
  const seen = fit.dates?.at(-1) ?? date;
  if (rows === dates.length && seen !== date) {
    warnings.push(
      `The margins end on ${date}, but the dynamic copula is that of the period after ${seen}. Extend the one that ends first.`,
    );
  }
  const provenance = provenanceOf(concerning(margins, copula.names, margins.names), fit, { warnings, notes });
  const outlooks = names.map((name) => outlookOf(name, fits[name], rows, options.regressors ?? {}));
  const scoresOf = (settings: PathOptions): Float64Array[] =>
    drawScores(copula, settings).filter((_, j) => !gone.includes(copula.names[j]));

  const forecast: Forecast & Provenance = {
    ...frozen({ names, date, ...provenance }),
    copula,
    margin(name) {
      checkKnown("margin", [name], names);
      return outlooks[names.indexOf(name)].next();
    },
    scores(settings = {}) {
      checkOptions("scores", settings, ["paths", "seed", "factorAt"]);
      return scoresOf(settings);
    },
    simulate(settings = {}) {
      checkOptions("simulate", settings, ["paths", "horizon", "seed", "factorAt", "rowCeiling", "normals"]);
      const { horizon = 1, rowCeiling = Infinity } = settings;
      if (!(rowCeiling > -Infinity)) throw new InputError(`rowCeiling must be a return, not ${rowCeiling}.`);
      return scoresOf(settings).map((draws, j) => {
        toInnovations(draws, fits[names[j]].distribution);
        outlooks[j].propagate(draws, horizon);
        if (rowCeiling < Infinity) {
          for (let i = 0; i < draws.length; i++) if (draws[i] > rowCeiling) draws[i] = rowCeiling;
        }
        if (horizon === 1) return draws;
        const totals = new Float64Array(draws.length / horizon);
        for (let path = 0, i = 0; path < totals.length; path++) {
          for (let step = 0; step < horizon; step++) totals[path] += draws[i++];
        }
        return totals;
      });
    },
  };
  const spec = (): ForecastSpec | undefined => {
    const stored = storedCopula(copula);
    if (!stored || !names.every((name) => isStorable(name, fits[name]))) return undefined;
    const parts = Object.fromEntries(names.map((name) => [name, storedMargin(fits[name], rows)]));
    return { date, margins: parts, copula: stored, regressors: options.regressors, ...provenance };
  };
  forecastSources.tag({ fits, dates, regressors: options.regressors }, forecast);
  // It copies every series, so it is made only on demand.
  return Object.freeze(Object.defineProperty(forecast, "spec", { get: spec }));
}
