/** The system's risk on past dates: for comparison with today, and as a test of the forecasts. */
import type { Forecast } from "../../forecast/forecast.js";
import { checkForecasts } from "../../forecast/history.js";
import { dot } from "../../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { type Backtest, backtestVaR } from "../../statistics/backtest.js";
import { SYSTEM_RISK, type SystemRisk, type SystemRiskOptions } from "../market/system-risk.js";
import { askedRule, VALUE_OPTIONS } from "../value.js";
import { forPresentFirms, weightShares } from "../weights.js";
import { type Dated, datedSteps } from "./dated.js";
import { measureEach } from "./runner.js";

/** The whole result of the measure "systemRisk" on each date that has weights, with each figure's batches. */
export async function systemRiskHistory(
  forecasts: readonly Forecast[],
  { threads, signal, onProgress, ...options }: Dated<SystemRiskOptions> & PoolOptions,
) {
  const { steps, fixed, ...provenance } = datedSteps<SystemRiskOptions>(forecasts, options);
  const risks: SystemRisk[] = await measureEach(SYSTEM_RISK, steps, fixed, {
    label: "Risk history",
    threads,
    signal,
    onProgress,
  });
  return { steps, fixed, risks, ...provenance };
}

export type ForecastBacktestOptions = Dated<Omit<SystemRiskOptions, "thresholds" | "share">> & PoolOptions;

export interface ForecastBacktest extends Provenance {
  /** The portfolio's "return", and its value at risk under each level's name, dated by the day of the return. */
  readonly series: Panel;
  /** One for each level. */
  readonly tests: readonly Backtest[];
}

/**
 * Backtests the value at risk of the firms' portfolio. It sets each forecast's value at risk against the portfolio's
 * return on the next date of `returns`. A firm without a return on a date keeps its price. The test is out of sample
 * only if the forecasts' parameters have not seen those dates.
 *
 * The result has the `series` of returns and values at risk as a panel, and for each level the `tests` of
 * `backtestVaR`.
 *
 * @example
 * const { returns } = toyBanks();
 * const margins = await fitMargins(returns.head(400));
 * const model = jointModel(margins, fitGaussianCopula(margins.uniforms)).extend(returns);
 * const forecasts = forecastHistory(model.margins, model.dependence, { from: model.fittedThrough });
 * // In the last 100 days, a correct 95% value at risk is breached five times on average.
 * const { tests } = await backtestForecasts(forecasts, returns, { levels: [0.95], paths: 2000 });
 * console.log(tests[0].breaches, tests[0].kupiec.pValue); // → 6 0.66
 */
export async function backtestForecasts(
  forecasts: readonly Forecast[],
  returns: Panel,
  options: ForecastBacktestOptions = {},
): Promise<ForecastBacktest> {
  checkForecasts("backtestForecasts", forecasts);
  checkPanel("backtestForecasts", returns);
  checkOptions("backtestForecasts", options, ["levels", "weights", "paths", "seed", ...VALUE_OPTIONS, ...POOL_OPTIONS]);
  const rowAfter = new Map(returns.dates.map((date, t) => [date, t + 1]));
  const tested = forecasts.filter(({ date }) => date < returns.dates[returns.dates.length - 1]);
  const stray = tested.length > 0 ? tested.find(({ date }) => !rowAfter.has(date)) : forecasts[0];
  if (stray) throw new InputError(`The returns need a value for ${stray.date}, a forecast's date, and one after it.`);
  const used = returns.select([...new Set(tested.flatMap(({ names }) => names))]);
  const levels = [options.levels ?? [0.95, 0.99]].flat();
  const { steps, fixed, risks, ...inherited } = await systemRiskHistory(tested, { ...options, levels, thresholds: 0 });

  const columns = new Map(columnsOf(used));
  const rows = steps.map(({ forecast }) => rowAfter.get(forecast.date) as number);
  const outcomes = Float64Array.from(steps, ({ forecast, options: dated }, k) => {
    const [weights, rule] = [dated?.weights ?? fixed.weights, askedRule(forecast, fixed)];
    const values = forecast.names.map((name) => columns.get(name)?.[rows[k]] || 0);
    const changes = rule ? values.map((value) => Math.expm1(rule.scale * value)) : values;
    return dot(weightShares(forecast.names, weights && forPresentFirms(forecast, weights)), changes);
  });
  const limits = levels.map(
    (level, l): Column => [String(level), Float64Array.from(risks, (risk) => risk.valueAtRisk[l].value)],
  );
  const basis = provenanceOf(inherited, used);
  const tests = levels.map((level, l) => ({
    ...backtestVaR(outcomes, limits[l][1], { level }),
    sources: basis.sources,
  }));
  const series = buildPanel(
    rows.map((t) => returns.dates[t]),
    [["return", outcomes], ...limits],
    basis,
  );
  return resultOf("forecastBacktest", { series, tests, ...provenanceOf(basis, ...tests) });
}
