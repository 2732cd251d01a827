/** The dates, model and options of the monitor's history and of its backtest. */

import type { JointModel } from "../../forecast/joint-model.js";
import { fittable } from "../../margins/cleaning.js";
import { backtestForecasts, systemRiskHistory } from "../../measures/history/system.js";
import type { SystemRisk } from "../../measures/market/system-risk.js";
import { distressThresholds } from "../../measures/spillovers/thresholds.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { buildPanel, type Column, type Panel } from "../../panel/panel.js";
import { entryOf } from "../../runtime/by-name.js";
import { InputError } from "../../runtime/errors.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import type { Backtest } from "../../statistics/backtest.js";
import { fitModel, groupsOf, type ModelFitter } from "./model.js";
import { LEAST_FIRMS, type MonitorData, weightsOn } from "./own-data.js";
import { DISTRESS_SHARE, IN_SHARES, JOINT_SHARE, pathsOf } from "./settings.js";

/** The first rows only settle the volatilities and loadings. */
const SETTLING_ROWS = 20;

function returnsIn({ margins: { names, fits, uniforms } }: JointModel): Panel {
  return buildPanel(
    uniforms.dates,
    names.map((name): Column => [name, Float64Array.from(fits[name].values)]),
  );
}

/** The model's forecasts from some dates, and the options that the settings imply for them. */
function onDates(model: JointModel, data: MonitorData, dates: readonly string[]) {
  const forecasts = dates.map((date) => model.forecast({ date }));
  const rows = forecasts.map(({ date, names }) => weightsOn(data, date, names));
  const column = (name: string): Column => [name, Float64Array.from(rows, (row) => entryOf(row, name) ?? NaN)];
  const weights = data.weights && buildPanel(dates, model.margins.names.map(column));
  return { forecasts, weights, paths: pathsOf(data.settings).history, seed: data.settings.seed, ...IN_SHARES };
}

/** Whether enough firms have a return, and a weight, on a row for there to be a system. */
function hasSystem({ margins: { names, fits, uniforms } }: JointModel, { weights }: MonitorData, row: number): boolean {
  const known = weights?.on(uniforms.dates[row]);
  return names.filter((name) => isPresent(fits[name].residuals[row]) && (!known || known[name] > 0)).length >= 2;
}

export interface History {
  /** The dates that each forecast looks ahead from. The last is the model's. */
  readonly dates: readonly string[];
  readonly risks: readonly SystemRisk[];
}

/** The next row's risk, as shares of value, once a week or on every row of weekly and monthly data. */
export async function history(model: JointModel, data: MonitorData, options: PoolOptions = {}): Promise<History> {
  const all = model.margins.uniforms.dates;
  const [last, step] = [all.length - 1, data.period.name === "day" ? 5 : 1];
  const dates = all.filter(
    (_, t) => t === last || (t >= SETTLING_ROWS && (last - t) % step === 0 && hasSystem(model, data, t)),
  );
  const { forecasts, ...chosen } = onDates(model, data, dates);
  const thresholds = distressThresholds(returnsIn(model), { quantile: DISTRESS_SHARE });
  const own = { levels: [data.settings.level], thresholds, share: JOINT_SHARE };
  const { threads, signal, onProgress } = options;
  const { risks } = await systemRiskHistory(forecasts, { ...chosen, ...own, threads, signal, onProgress });
  return { dates, risks };
}

export interface ModelTest extends Provenance {
  /** The last date that the tested parameters saw. Rows up to it are in sample. */
  readonly fittedThrough: string;
  /** The system's "return", and its value at risk under each level's name, as shares of its value. */
  readonly series: Panel;
  readonly tests: readonly Backtest[];
}

const LEVELS = [0.95, 0.99];
const [MOST_TESTED, LEAST_TESTED] = [500, 100];

/** A model of the firms that could have been fitted on a date, run on without seeing more. */
async function modelAsOf(date: string, data: MonitorData, fit: ModelFitter): Promise<JointModel | undefined> {
  const known = fittable(data.returns.between(undefined, date), []);
  if (known.names.length < LEAST_FIRMS) return undefined;
  return (await fit(known, groupsOf(known, data))).extend(data.returns.select(known.names));
}

/** Of the model that is tested. Those of the tests are on the tests. */
function backtestWarnings({ margins, dependence }: JointModel): string[] {
  const unconverged = margins.names.filter((name) => !margins.fits[name].converged);
  const parts = [
    ...(unconverged.length > 0 ? [quoted(unconverged)] : []),
    ...(dependence.converged === false ? ["the copula"] : []),
  ];
  return parts.map((part) => `In the backtest, the fit of ${part} did not converge, so its verdict may be wrong.`);
}

export interface BacktestOptions extends PoolOptions {
  /** A model to test as it is, with no new fit. */
  readonly saved?: JointModel;
  /** Fits your own model to the earlier returns. By default the monitor's is fitted. */
  readonly fit?: ModelFitter;
}

/**
 * Tests the system's value at risk on the last quarter of the dates, 500 at most, with a model fitted to the dates
 * before them. The result is undefined if there are fewer than 400 dates.
 */
export function backtest(
  data: MonitorData,
  { saved, fit, threads, ...options }: BacktestOptions = {},
): Promise<ModelTest | undefined> {
  return runTask("Backtest", options, async (task) => {
    if (fit !== undefined && (saved || typeof fit !== "function"))
      throw new InputError("fit must be a function from returns to a joint model, and cannot be given with saved.");
    const { dates } = saved?.margins.uniforms ?? data.returns;
    const first = dates.length - Math.min(MOST_TESTED, dates.length >> 2);
    if (dates.length - first < LEAST_TESTED) return undefined;
    const fitter = fit ?? ((returns: Panel) => fitModel(returns, data, { threads, ...task.part(0, 0.7) }));
    const model = saved ?? (await modelAsOf(dates[first - 1], data, fitter));
    const rows = range(first, dates.length).filter(
      (t) => model && hasSystem(model, data, t - 1) && hasSystem(model, data, t),
    );
    if (!model || rows.length < LEAST_TESTED) return undefined;

    const origins = rows.map((t) => dates[t - 1]);
    const { forecasts, ...chosen } = onDates(model, data, origins);
    const run = { levels: LEVELS, threads, ...task.part(0.7, 1) };
    const { series, tests } = await backtestForecasts(forecasts, returnsIn(model), { ...chosen, ...run });
    return {
      fittedThrough: model.fittedThrough,
      series,
      tests,
      ...provenanceOf({ warnings: backtestWarnings(model) }),
    };
  });
}
