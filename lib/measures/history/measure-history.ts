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
export type MeasureHistoryOptions<Name extends string = string> = { readonly measure: Name } & PoolOptions &
  OptionsOf<Name>;

export interface MeasureHistory extends Provenance {
  /** The measure's name, and what its table is headed by. */
  readonly measure: string;
  readonly title: string;
  /** A row for each forecast, and a column for each firm or figure. A firm has NaN on the dates when it is absent. */
  readonly values: Panel;
  /** Of the simulation alone: 0 for a figure that was integrated, and NaN for one that has no estimate of its error. */
  readonly standardErrors: Panel;
}

/**
 * Any measure through time. `measure` names it, and the other options are those of its own function, with `threads`,
 * `signal` and `onProgress`. An option that is a number for each firm may be a panel, of which each date takes the
 * last value known then. Every date uses the same random numbers, and equals the single call with the same `seed`.
 * A date that cannot be measured has NaN, and a warning that says why.
 *
 * @example
 * const { values } = await measureHistory(forecastHistory(margins, fit), { measure: "srisk", equity, liabilities });
 * display(lineChart(values, { title: "SRISK" }));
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
