/** The measures of distress for many dates. */

import type { Forecast } from "../../forecast/forecast.js";
import { checkForecasts } from "../../forecast/history.js";
import { buildPanel, type Column, checkPanel, type Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions } from "../../runtime/pool.js";
import type { Provenance } from "../../runtime/provenance.js";
import { datedProvenance } from "../history/messages.js";
import { measureEach } from "../history/runner.js";
import { DISTRESS, DISTRESS_OPTIONS, type DistressOptions, type DistressRisk } from "./distress-risk.js";

/** The measures of distress through time. The panels have the forecasts' dates, and NaN where a firm is absent. */
export interface DistressHistory extends Provenance {
  /** With standard errors. */
  readonly risks: readonly DistressRisk[];
  readonly probabilities: Panel;
  /** Its columns are "1", "2", …: that so many firms or more are in distress. */
  readonly jointProbabilities: Panel;
  readonly expectedProportions: Panel;
  readonly shortfalls: Panel;
  readonly medianShortfalls: Panel;
}

/**
 * Computes `distressRisk` for a list of forecasts, such as `forecastHistory` gives, with the same random numbers on
 * every date. It returns the panels `probabilities`, `expectedProportions`, `shortfalls` and `medianShortfalls`, which
 * have a column for each firm, and `jointProbabilities`, whose column "2" is the probability that two firms or more are
 * in distress. Each date's whole result is in `risks`.
 *
 * @example
 * const { prices, returns } = toyBanks();
 * const margins = await fitMargins(returns);
 * const forecasts = forecastHistory(margins, fitGaussianCopula(margins.uniforms), { from: "2022-12-01" });
 * // A bank is in distress if its price in five days is below the lower quartile of its last 60 prices.
 * const distress = { levels: prices, quantile: 0.25, window: 60, horizon: 5 };
 * const history = await distressHistory(forecasts, { tail: "lower", ...distress });
 * console.log(history.jointProbabilities.column("2")); // → 0.88, 0.87
 */
export async function distressHistory(
  forecasts: readonly Forecast[],
  options: DistressOptions & PoolOptions,
): Promise<DistressHistory> {
  checkOptions("distressHistory", options, [...DISTRESS_OPTIONS, ...POOL_OPTIONS]);
  checkForecasts("distressHistory", forecasts);
  if (options.levels !== undefined) checkPanel("The option levels", options.levels);
  const dates = forecasts.map(({ date }) => date);

  const { threads, signal, onProgress, ...fixed } = options;
  const steps = forecasts.map((forecast) => ({ forecast }));
  const risks = await measureEach(DISTRESS, steps, fixed, { threads, signal, onProgress });
  const provenance = datedProvenance(dates, risks);
  const names = [...new Set(risks.flatMap((risk) => risk.names))];
  const panelOf = (columns: readonly string[], cell: (risk: DistressRisk, name: string) => number | undefined): Panel =>
    buildPanel(
      dates,
      columns.map((name): Column => [name, Float64Array.from(risks, (risk) => cell(risk, name) ?? NaN)]),
      provenance,
    );
  const byFirm = (measure: "probabilities" | "expectedProportions" | "shortfalls"): Panel =>
    panelOf(names, (risk, name) => risk[measure][risk.names.indexOf(name)]?.value);
  return resultOf("distressHistory", {
    risks,
    probabilities: byFirm("probabilities"),
    jointProbabilities: panelOf(
      names.map((_, j) => String(j + 1)),
      (risk, k) => risk.jointProbabilities[Number(k) - 1]?.value ?? 0,
    ),
    expectedProportions: byFirm("expectedProportions"),
    shortfalls: byFirm("shortfalls"),
    medianShortfalls: panelOf(names, (risk, name) => risk.medianShortfalls[risk.names.indexOf(name)]),
    ...provenance,
  });
}
