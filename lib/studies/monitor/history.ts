/** The system's risk on past dates: for comparison with today, and as a test of the model. */

import type { JointModel } from "../../forecast/joint-model.js";
import { modelToJson } from "../../forecast/model-file.js";
import { fittable } from "../../margins/cleaning.js";
import type { SystemRisk } from "../../measures/market/system-risk.js";
import { distressThresholds } from "../../measures/spillovers/thresholds.js";
import { weightShares } from "../../measures/weights.js";
import { dot, isPresent, range } from "../../numerics/vectors.js";
import { buildPanel, type Column, type Panel } from "../../panel/panel.js";
import { type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { type Backtest, backtestVaR } from "../../statistics/backtest.js";
import type { HistoryShared, HistoryStep } from "./history-job.js";
import { riskJob } from "./history-job.js";
import { fitModel } from "./model.js";
import { LEAST_FIRMS, type MonitorData, weightsOn } from "./own-data.js";
import { DISTRESS_SHARE, IN_SHARES, JOINT_SHARE, pathsOf } from "./settings.js";

const DATES_IN_A_JOB = 25;
/** The first rows only settle the volatilities and loadings. */
const SETTLING_ROWS = 20;

function returnsIn({ margins: { names, fits, uniforms } }: JointModel): Panel {
  return buildPanel(
    uniforms.dates,
    names.map((name): Column => [name, Float64Array.from(fits[name].values)]),
  );
}

/** Every date uses the same random numbers, so that a change in a figure is a change in risk. */
async function riskOn(
  model: JointModel,
  data: MonitorData,
  dates: readonly string[],
  levels: readonly number[],
  options: PoolOptions & { label: string },
): Promise<SystemRisk[]> {
  const shared: HistoryShared = {
    json: modelToJson(model),
    levels,
    thresholds: distressThresholds(returnsIn(model), { quantile: DISTRESS_SHARE }),
    share: JOINT_SHARE,
    paths: pathsOf(data.settings).history,
    seed: data.settings.seed,
    ...IN_SHARES,
  };
  const steps = dates.map(
    (date): HistoryStep => ({ date, weights: weightsOn(data, date, model.forecast({ date }).names) }),
  );
  const jobs = range(0, Math.ceil(steps.length / DATES_IN_A_JOB)).map((j) =>
    steps.slice(j * DATES_IN_A_JOB, (j + 1) * DATES_IN_A_JOB),
  );
  return (
    await runJobs(riskJob, jobs, {
      ...options,
      shared,
    })
  ).flat();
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
  return {
    dates,
    risks: await riskOn(model, data, dates, [data.settings.level], { ...options, label: "Risk history" }),
  };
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
async function modelAsOf(date: string, data: MonitorData, options: PoolOptions): Promise<JointModel | undefined> {
  const known = fittable(data.returns.between(undefined, date), []);
  if (known.names.length < LEAST_FIRMS) return undefined;
  return (await fitModel(known, data, options)).extend(data.returns.select(known.names));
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

/**
 * Tests the system's value at risk on the last quarter of the rows, 500 at most, with a model fitted to the rows
 * before them. Given a saved model, it tests that, and fits nothing. Undefined if the rows are too few.
 */
export function backtest(
  data: MonitorData,
  { saved, threads, ...options }: PoolOptions & { readonly saved?: JointModel } = {},
): Promise<ModelTest | undefined> {
  return runTask("Backtest", options, async (task) => {
    const { dates } = saved?.margins.uniforms ?? data.returns;
    const first = dates.length - Math.min(MOST_TESTED, dates.length >> 2);
    if (dates.length - first < LEAST_TESTED) return undefined;
    const model = saved ?? (await modelAsOf(dates[first - 1], data, { threads, ...task.part(0, 0.7) }));
    const rows = range(first, dates.length).filter(
      (t) => model && hasSystem(model, data, t - 1) && hasSystem(model, data, t),
    );
    if (!model || rows.length < LEAST_TESTED) return undefined;

    const origins = rows.map((t) => dates[t - 1]);
    const risks = await riskOn(model, data, origins, LEVELS, { threads, label: "Backtest", ...task.part(0.7, 1) });
    const outcomes = Float64Array.from(rows, (t) => {
      const { names } = model.forecast({ date: dates[t - 1] });
      // A firm whose market is closed keeps its price.
      const returns = names.map((name) => Math.expm1(model.margins.fits[name].values[t] || 0));
      return dot(weightShares(names, weightsOn(data, dates[t - 1], names)), returns);
    });
    const limits = LEVELS.map(
      (level, l): Column => [String(level), Float64Array.from(risks, ({ valueAtRisk }) => valueAtRisk[l].value)],
    );
    const tests = LEVELS.map((level, l) => backtestVaR(outcomes, limits[l][1], { level }));
    const series = buildPanel(
      rows.map((t) => dates[t]),
      [["return", outcomes], ...limits],
    );
    return {
      fittedThrough: model.fittedThrough,
      series,
      tests,
      ...provenanceOf({ warnings: backtestWarnings(model) }),
    };
  });
}
