/** Risk today against its history. */
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, table, withError } from "../../../exhibits/tables/table.js";
import type { SystemRisk } from "../../../measures/market/system-risk.js";
import { argMax } from "../../../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../../../panel/dates.js";
import { percent } from "../../../runtime/text.js";
import { averageOf, type Simulated } from "../../../statistics/simulated.js";
import type { History } from "../history.js";
import { DISTRESS_SHARE, JOINT_SHARE } from "../settings.js";
import type { Analysis } from "../steps.js";
import { basisOf, ERRORS_NOTE, levelOf, SYSTEM, systemNote } from "./common.js";

type Steps = Pick<Analysis, "data" | "model" | "history">;

export const GAUGES: Readonly<Record<keyof SystemRisk, (risk: SystemRisk) => Simulated>> = {
  valueAtRisk: (risk) => risk.valueAtRisk[0],
  expectedShortfall: (risk) => risk.expectedShortfall,
  jointDistress: (risk) => risk.jointDistress,
};

export function gaugeValues({ risks }: History, gauge: keyof SystemRisk): number[] {
  return risks.map((risk) => GAUGES[gauge](risk).value);
}

/** The share of earlier dates on which the figure was lower than on the last. NaN without any. */
export function standing(history: History, gauge: keyof SystemRisk): number {
  const values = gaugeValues(history, gauge);
  return values.filter((value) => value < values[values.length - 1]).length / (values.length - 1);
}

function notesOf(steps: Steps): string[] {
  const { name } = steps.data.period;
  return [
    `${systemNote(steps)} Distress is joint when ${percent(JOINT_SHARE)} of the firms or more, and at least two, have a return among their own worst ${percent(DISTRESS_SHARE)} on the same ${name}.`,
    `Each figure looks one ${name} ahead, and losses are shares of the system's value. The history uses the parameters estimated up to ${steps.model.fittedThrough}, so it is not what the monitor would have said at the time.`,
  ];
}

export function historyFigure(steps: Steps): Figure {
  const { dates } = steps.history;
  const line = (name: string, gauge: keyof SystemRisk) => ({
    name,
    dates,
    values: gaugeValues(steps.history, gauge).map((value) => 100 * value),
  });
  return timeChart({
    id: "risk-history",
    title: `The system's risk for the next ${steps.data.period.name}, up to ${steps.model.date}`,
    panes: [
      {
        title: `Loss in the tail, at ${levelOf(steps)}`,
        unit: "% of the system's value",
        lines: [line("Expected shortfall", "expectedShortfall"), line("Value at risk", "valueAtRisk")],
      },
      {
        title: "Probability of joint distress",
        unit: "Probability, %",
        lines: [line("Joint distress", "jointDistress")],
      },
    ],
    paneLegends: true,
    events: steps.data.settings.events,
    notes: notesOf(steps),
    basis: [basisOf(steps, SYSTEM)],
  });
}

export function todayTable(steps: Steps): Table {
  const { dates, risks } = steps.history;
  const daysAgo = (days: number): number =>
    dates.findLastIndex((date) => date <= dateOfDay(dayNumber(steps.model.date) - days));
  const labels = {
    valueAtRisk: `Value at risk, ${levelOf(steps)}`,
    expectedShortfall: `Expected shortfall, ${levelOf(steps)}`,
    jointDistress: "Joint distress",
  };
  return table({
    id: "risk-today",
    title: `Risk on ${steps.model.date} against its history, in %`,
    columns: [
      "Measure",
      "Today",
      "Higher than on, % of dates",
      "A month before",
      "A year before",
      "Median",
      "Peak",
      "Date of the peak",
    ],
    rows: (Object.keys(GAUGES) as (keyof SystemRisk)[]).map((gauge) => {
      const values = gaugeValues(steps.history, gauge);
      const figures = risks.map(GAUGES[gauge]);
      const cell = (figure?: Simulated) => (figure ? withError(figure, 2, 100) : fixed(NaN, 0));
      // The median is taken of the figures, and not of their values, so that it has a simulation error too.
      const sorted = figures.toSorted((a, b) => a.value - b.value);
      const median = averageOf([sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]);
      const peak = argMax(values);
      return [
        labels[gauge],
        cell(figures.at(-1)),
        fixed(100 * standing(steps.history, gauge), 0),
        ...[figures[daysAgo(28)], figures[daysAgo(364)], median, figures[peak]].map(cell),
        dates[peak],
      ];
    }),
    notes: [...notesOf(steps), ERRORS_NOTE],
    basis: [basisOf(steps, SYSTEM)],
  });
}
