import { type ComparedModel, haveSameFirms, labelledModels } from "../../copulas/compare.js";
import type { AnyMarginsOptions } from "../../margins/fit-margins.js";
import { argMin, range } from "../../numerics/vectors.js";
import { checkDate } from "../../panel/dates.js";
import { checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { checkChoice, checkFlag, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { dieboldMariano, LEAST_SCORED_ROWS } from "../../statistics/diebold-mariano.js";
import { requireRows } from "../../statistics/screening.js";
import { TAILS, type Tail } from "../../statistics/tails.js";
import type { Forecast } from "../forecast.js";
import { LEAST_WINDOW, type MarginsTask, marginsJob, type Source } from "./margins.js";
import { forecastOn, type ModelRecord, type RankedModel, recordOf, SCORES } from "./record.js";
import { type Entrant, refitAll } from "./schedule.js";
import { undecidedScores } from "./undecided.js";

export interface ForecastModel extends ComparedModel {
  /** The options of `fitMargins`; by default those of the comparison. */
  readonly margins?: AnyMarginsOptions;
}

export interface ComparisonOptions extends PoolOptions {
  /**
   * The models under labels of your choice, as in `{ Vine: { copula: { kind: "vine" } } }`. Beside its `kind`, a
   * `copula` takes the options of that kind's fitting function. A model may also have its own `margins`, and the
   * `names` of the firms that it covers.
   */
  readonly models: Readonly<Record<string, ForecastModel>>;
  /** The options of `fitMargins`, without regressors. The default is GARCH(1,1) with normal shocks. */
  readonly margins?: AnyMarginsOptions;
  /**
   * What the panel holds: "returns", the default, or "levels", which are prices or spreads whose log returns are
   * modelled.
   */
  readonly input?: "returns" | "levels";
  /**
   * Whether gaps in levels are filled by `imputeGaps`, anew for each fit. The dates that are scored are never filled.
   * The default is false.
   */
  readonly impute?: boolean;
  /** The number of last dates that are scored. The default is half of the sample, but at least 20 and at most 1,000. */
  readonly holdOut?: number;
  /** The number of dates from one fit to the next. The default is 20. */
  readonly refitEvery?: number;
  /**
   * The number of dates in each fit, or "expanding" for all so far. The default is as many as precede the first scored
   * date.
   */
  readonly window?: number | "expanding";
  /** The side on which the conditional score is taken. The default is "lower". */
  readonly tail?: Tail;
  /** The number of draws behind the conditional and variogram scores. The default is 20,000. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface ForecastComparison extends Provenance {
  /** The last date that each refit saw. */
  readonly origins: readonly string[];
  /** Those that were scored. */
  readonly dates: readonly string[];
  readonly tail: Tail;
  readonly models: Readonly<Record<string, RankedModel>>;
  /** What a model would have forecast on a date from the first origin on. Any measure takes it. */
  forecast(model: string, date: string): Forecast;
}

const OPTIONS = ["models", "margins", "input", "impute", "holdOut", "refitEvery", "window", "tail", "paths", "seed"];

interface Checked extends Omit<Entrant, "margins"> {
  /** The options of its margins, as JSON. */
  readonly marginsKey: string;
}

function checkModels(data: Panel, { models, margins: common = {} }: ComparisonOptions): Checked[] {
  return labelledModels<ForecastModel>(models, data.names, ["copula", "margins", "names"]).map((model) => {
    const { label, copula, names, margins = common } = model;
    if ("regressors" in margins)
      throw new InputError("compareForecasts takes no regressors: their future values are unknown.");
    return { label, copula, names, marginsKey: JSON.stringify(margins, Object.keys(margins).sort()) };
  });
}

function windowsOf(dates: readonly string[], options: ComparisonOptions): Omit<MarginsTask, "names" | "options">[] {
  const holdOut = checkInteger(
    "holdOut",
    options.holdOut ?? Math.max(LEAST_SCORED_ROWS, Math.min(1000, dates.length >> 1)),
    LEAST_SCORED_ROWS,
  );
  const step = checkInteger("refitEvery", options.refitEvery ?? 20, 1);
  const first = dates.length - holdOut;
  const fixed = options.window !== undefined && options.window !== "expanding";
  const least = fixed ? checkInteger("window", options.window as number, LEAST_WINDOW) : LEAST_WINDOW;
  requireRows("The panel", dates.length, least + holdOut, `a window of ${least} with ${holdOut} held out`);
  return range(0, Math.ceil(holdOut / step)).map((o) => {
    const seen = first + o * step;
    return {
      from: dates[options.window === "expanding" ? 0 : seen - (fixed ? least : first)],
      origin: dates[seen - 1],
      to: dates[Math.min(dates.length, seen + step) - 1],
    };
  });
}

function ranked(models: readonly Checked[], records: readonly ModelRecord[], m: number): RankedModel {
  const entries = SCORES.map((score) => {
    const rivals = range(0, models.length).filter(
      (k) => haveSameFirms(models[k], models[m]) && (score === "log" || models[k].marginsKey === models[m].marginsKey),
    );
    const best = rivals[argMin(rivals.map((k) => records[k].totals[score]))];
    const [own, other] = [m, best].map((k) => records[k].scores.column(score));
    return [score, { best: models[best].label, pValue: best === m ? NaN : dieboldMariano(own, other).pValue }];
  });
  return { ...records[m], versusBest: Object.fromEntries(entries) };
}

/**
 * Compares models out of sample, over a rolling window. Margins and copulas are fitted to each window, and then
 * forecast one period ahead on each date up to the next fit. No value after a date reaches the forecast from it.
 *
 * Each entry of the result's `models` has the `scores` by date, their `totals`, and under `versusBest` the
 * Diebold–Mariano test against the best model. The result's `forecast(model, date)` gives what a model forecast then.
 * All four scores are losses, so lower is better:
 *
 * - `log` is minus the log density of the returns, and is the only one that ranks models with different margins.
 * - `copula` is minus the log density of the copula.
 * - `conditional` is the same in the region where every firm is beyond its median, on the side of `tail`.
 * - `variogram` compares the distances between the firms' uniforms with their expected values.
 *
 * @example
 * // The toy banks have a Gaussian copula, so Clayton's should lose.
 * const { models } = await compareForecasts(toyBanks({ banks: 3 }).returns, {
 *   models: {
 *     Gaussian: { copula: { kind: "gaussian" } },
 *     Clayton: { copula: { kind: "vine", families: ["clayton"] } },
 *   },
 *   refitEvery: 125,
 *   paths: 1000,
 * });
 * console.log(models.Clayton.versusBest.copula.best); // → Gaussian
 */
export async function compareForecasts(data: Panel, options: ComparisonOptions): Promise<ForecastComparison> {
  checkPanel("compareForecasts", data);
  checkOptions("compareForecasts", options, [...OPTIONS, ...POOL_OPTIONS]);
  const models = checkModels(data, options);
  const input = checkChoice("input", options.input ?? "returns", ["returns", "levels"]);
  const impute = checkFlag("impute", options.impute ?? false);
  if (impute && input !== "levels")
    throw new InputError('impute fills holes in levels. Pass them with input: "levels".');
  const { threads } = options;
  const scoring = {
    tail: checkChoice("tail", options.tail ?? "lower", TAILS),
    paths: checkInteger("paths", options.paths ?? 20_000, 100),
    seed: checkInteger("seed", options.seed ?? 1, 0, 2 ** 32),
  };
  const windows = windowsOf(data.dates.slice(input === "levels" ? 1 : 0), options);
  const keys = [...new Set(models.map(({ marginsKey }) => marginsKey))];
  const tasks = keys.flatMap((key) => {
    const names = data.names.filter((name) =>
      models.some((model) => model.marginsKey === key && model.names.includes(name)),
    );
    return windows.map((window): MarginsTask => ({ ...window, names, options: JSON.parse(key) }));
  });
  const shared: Source = { data: { dates: data.dates, columns: columnsOf(data) }, input, impute };

  const { entrants, refits } = await runTask("Out of sample", options, async (task) => {
    const fitted = await runJobs(marginsJob, tasks, {
      shared,
      threads,
      ...task.part(0, 0.2),
    });
    const entered = models.map((model): Entrant => {
      const first = keys.indexOf(model.marginsKey) * windows.length;
      return { ...model, margins: fitted.slice(first, first + windows.length) };
    });
    const all = await runTask("Refits", task.part(0.2, 1), (inner) =>
      refitAll(entered, { ...scoring, threads }, inner),
    );
    return { entrants: entered, refits: all };
  });
  const origins = windows.map(({ origin }) => origin);
  const dates = data.dates.filter((date) => date > origins[0]);
  const records = entrants.map((entrant, m) => recordOf(entrant, refits[m], dates, data));
  const labels = models.map(({ label }) => label);
  const ranking = Object.fromEntries(labels.map((label, m) => [label, ranked(models, records, m)]));
  const warnings = undecidedScores(ranking).flatMap(({ leads, text }) => (leads ? text : []));
  return resultOf("forecastComparison", {
    origins,
    dates,
    tail: scoring.tail,
    models: ranking,
    ...provenanceOf(...records, { warnings }),
    forecast(model, date) {
      const m = labels.indexOf(checkChoice("The model", model, labels));
      if (checkDate("date", date) < origins[0])
        throw new InputError(`${date} is before the first origin, ${origins[0]}.`);
      return forecastOn(entrants[m], refits[m], date, data);
    },
  });
}
