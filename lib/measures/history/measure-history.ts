import type { Forecast } from "../../forecast/forecast.js";
import { checkForecasts } from "../../forecast/history.js";
import { buildPanel, type Column, type Panel } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { type BuiltInMeasure, MEASURES } from "../registry.js";
import { type Dated, datedSteps } from "./dated.js";
import { datedProvenance, gistOf } from "./messages.js";
import { measureEach } from "./runner.js";

type OptionsOf<Name> = Name extends BuiltInMeasure["name"]
  ? Dated<Parameters<Extract<BuiltInMeasure, { name: Name }>["compute"]>[1]>
  : Readonly<Record<string, unknown>>;

/** The measure's name, with the options of its own function. */
export type MeasureHistoryOptions<Name extends string = string> = {
  /** The name of the measure, such as "srisk", or one from `registerMeasure`. */
  readonly measure: Name;
} & PoolOptions &
  OptionsOf<Name>;

export interface MeasureHistory extends Provenance {
  /** The measure's name, and what its table is headed by. */
  readonly measure: string;
  readonly title: string;
  /**
   * The measure on each forecast's date, with a column for each firm or figure. A firm has NaN on the dates when it is
   * absent.
   */
  readonly values: Panel;
  /** Of the simulation alone: 0 for a figure that was integrated, and NaN for one that has no estimate of its error. */
  readonly standardErrors: Panel;
}

/**
 * Computes any measure on each date of a list of forecasts, such as `forecastHistory` gives. It returns the panels
 * `values` and `standardErrors`, with a column for each firm or figure. `measure` names the measure, and the other
 * options are those of its own function:
 *
 * - "valueAtRisk" and "stressReturn" are from `portfolioRisk`.
 * - "mes" and "expectedShortfall" are from `marginalExpectedShortfall`.
 * - "coVaR" and "deltaCoVaR" are from `coVaR`.
 * - "longRunMes" is from `longRunMes`, and "srisk" and "totalSrisk" are from `srisk`.
 * - "jointDefault" and "conditionalDefault" are from `jointDefaultRisk` and `conditionalDefaultRisk`.
 * - "distress", "jointDistress", "distressProportion" and "distressShortfall" are from `distressRisk`.
 * - "connectedness" and "netConnectedness" are from `forecastConnectedness`.
 * - "scenario", "worstScenario" and "spillovers" are from `distressScenario`, `worstScenario` and `spilloverIndices`.
 * - "vulnerability", "network" and "stability" are from `vulnerabilityIndex`, `shortfallNetwork` and
 *   `bankingStability`.
 * - "systemRisk" is the portfolio's value at risk and expected shortfall, with the probability of joint distress.
 *
 * An option that is a number for each firm may be a panel, of which each date takes the last value known then. Every
 * date uses the same random numbers, and equals the single call with the same `seed`. A date that cannot be measured is
 * missing, with a warning that says why.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecasts = forecastHistory(margins, fitGaussianCopula(margins.uniforms), { from: "2022-12-01" });
 * const { values } = await measureHistory(forecasts, { measure: "mes", level: 0.95 });
 * console.log(values.dates, values.column("A")); // → 2022-12-01, 2022-12-02 0.051, 0.047
 */
export async function measureHistory<Name extends BuiltInMeasure["name"] | (string & {})>(
  forecasts: readonly Forecast[],
  options: MeasureHistoryOptions<Name>,
): Promise<MeasureHistory> {
  checkForecasts("measureHistory", forecasts);
  const measure = MEASURES.get("measure", options?.measure);
  const { measure: name, threads, signal, onProgress, ...own } = options as MeasureHistoryOptions;
  const { steps, fixed, ...inherited } = datedSteps<object>(forecasts, own, measure.wholePanels);
  const rows = await measureEach(measure, steps, fixed, { threads, signal, onProgress, asRows: true });
  if (rows.every(({ refusal }) => refusal)) throw new InputError(rows[rows.length - 1].refusal);

  const dates = forecasts.map(({ date }) => date);
  const rowOn = new Map(steps.map(({ forecast }, k) => [forecast.date, rows[k]]));
  const dated = dates.map((date) => rowOn.get(date) ?? {});
  const provenance = provenanceOf(inherited, datedProvenance(dates, dated, gistOf));
  const found = new Set(rows.flatMap(({ cells }) => [...cells.keys()]));
  const firms = forecasts.flatMap(({ copula, names }) => copula?.names ?? names).filter((firm) => found.has(firm));
  const panelOf = (part: "value" | "standardError"): Panel => {
    const column = (key: string) => Float64Array.from(dates, (date) => rowOn.get(date)?.cells.get(key)?.[part] ?? NaN);
    return buildPanel(
      dates,
      [...new Set([...firms, ...found])].map((key): Column => [key, column(key)]),
      provenance,
    );
  };
  const panels = { values: panelOf("value"), standardErrors: panelOf("standardError") };
  return resultOf("measureHistory", { measure: name, title: measure.title, ...panels, ...provenance });
}
