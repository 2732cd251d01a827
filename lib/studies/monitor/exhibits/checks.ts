/** How well the model fits, and what to distrust. */

import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { marginsSummary } from "../../../exhibits/tables/margins.js";
import { backtestTable } from "../../../exhibits/tables/measures.js";
import { table } from "../../../exhibits/tables/table.js";
import { percent } from "../../../runtime/text.js";
import { concernsOf } from "../concerns/all.js";
import type { Tested } from "../concerns/backtest.js";
import type { ModelTest } from "../history.js";
import type { Fitted } from "../model.js";
import { basisOf, SYSTEM, systemNote } from "./common.js";

function sampleNote({ fittedThrough, series: { dates } }: ModelTest): string {
  const inSample = dates.filter((date) => date <= fittedThrough).length;
  return inSample === 0
    ? `Out of sample: the model was fitted up to ${fittedThrough}, and tested from ${dates[0]} to ${dates.at(-1)}.`
    : `The saved model was fitted up to ${fittedThrough}, so ${inSample} of these ${dates.length} dates are in sample, which flatters it.`;
}

export function backtestExhibits(steps: Tested): (Table | Figure)[] {
  const { backtest } = steps;
  if (!backtest) return [];
  const { series, tests } = backtest;
  const basis = [basisOf(steps, [...SYSTEM, "backtest"])];
  const line = (name: string, column: string, scale: number) => ({
    name,
    dates: series.dates,
    values: series.column(column).map((value) => scale * value),
  });
  const returns = line("Return", "return", 100);
  const limits = tests.map(({ level }) => line(`${percent(level)} value at risk`, String(level), -100));
  const breaches = returns.values.map((value, t) => (value < limits[0].values[t] ? value : NaN));
  return [
    timeChart({
      id: "backtest-chart",
      title: "The system's return against the value at risk that was forecast for it",
      panes: [
        {
          unit: `% of value in a ${steps.data.period.name}`,
          lines: [
            { ...returns, faint: true },
            ...limits,
            { ...returns, name: `Breach at ${percent(tests[0].level)}`, values: breaches, style: "points" },
          ],
        },
      ],
      events: steps.data.settings.events,
      notes: [`${systemNote(steps)} ${sampleNote(backtest)}`],
      basis,
    }),
    backtestTable(tests, {
      id: "backtest",
      title: "Backtest of the system's value at risk",
      notes: [sampleNote(backtest)],
      basis,
    }),
  ];
}

export function marginsTable(fitted: Fitted): Table {
  return marginsSummary({ ...fitted.model.margins, ...basisOf(fitted, ["firms"]) }, "margins");
}

export function distrustTable(steps: Tested): Table {
  return table({
    id: "distrust",
    title: "What to distrust",
    columns: ["Subject", "Concern", "Warning"],
    rows: concernsOf(steps).map(({ subject, text, warns }) => [subject, text, warns ? "yes" : ""]),
    notes: [
      "The points that could move the result most come first, by a rough estimate. A warning could change a conclusion, and is also printed on the exhibits that it concerns.",
    ],
    basis: [basisOf(steps, [])],
  });
}
