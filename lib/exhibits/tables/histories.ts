/** The tables that `display` shows for measures through time. */

import type { DefaultRiskHistory } from "../../measures/default/history.js";
import type { DistressHistory } from "../../measures/distress/history.js";
import type { MeasureHistory } from "../../measures/history/measure-history.js";
import type { ForecastBacktest } from "../../measures/history/system.js";
import type { SpilloverHistory } from "../../measures/spillovers/history.js";
import { isPresent } from "../../numerics/vectors.js";
import { type Panel, renamed } from "../../panel/panel.js";
import { counted } from "../../runtime/text.js";
import type { Table } from "../exhibit.js";
import { backtestTable } from "./measures.js";
import { spreadOf } from "./summaries.js";
import { fixed, significantWithError, table } from "./table.js";

/** Each series on the last date, against its own past. */
function historyTable(title: string, panels: readonly Panel[], errors?: Panel): Table {
  const { dates } = panels[0];
  const last = dates.length - 1;
  const rowOf = (name: string, values: number[]) => {
    const standardError = errors?.names.includes(name) ? errors.column(name)[last] : 0;
    const spread = spreadOf(values);
    const peak = dates[values.indexOf(spread[2].value ?? NaN)] ?? "–";
    const count = fixed(values.filter(isPresent).length, 0);
    return [name, significantWithError({ value: values[last], standardError }), ...spread, peak, count];
  };
  return table({
    title: `${title} on ${counted(dates.length, "date")}, ${dates[0]} to ${dates[last]}`,
    columns: ["Series", dates[last], "Minimum", "Median", "Maximum", "Date of the maximum", "Dates with a value"],
    rows: panels.flatMap((panel) => panel.names.map((name) => rowOf(name, panel.column(name)))),
    notes: errors ? ["Simulation errors, where there are any, are in brackets."] : [],
    basis: panels,
  });
}

export const HISTORY_TABLES = {
  measureHistory: ({ title, values, standardErrors }: MeasureHistory) => historyTable(title, [values], standardErrors),
  forecastBacktest: (backtest: ForecastBacktest) => backtestTable(backtest.tests, { basis: [backtest] }),
  spilloverHistory: ({ series, standardErrors }: SpilloverHistory) =>
    historyTable("Spillover measures", [series], standardErrors),
  distressHistory: ({ probabilities, jointProbabilities }: DistressHistory) =>
    historyTable("Probabilities of distress", [probabilities, renamed(jointProbabilities, (k) => `${k} or more`)]),
  defaultRiskHistory: ({ risk, given }: DefaultRiskHistory) =>
    historyTable(
      "Default risk",
      [risk.select(["joint", "conditional"]), renamed(given, (firm) => `given ${firm}`)],
      renamed(risk.select(["joint error", "conditional error"]), (name) => name.replace(" error", "")),
    ),
};
