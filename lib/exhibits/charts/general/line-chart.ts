import type { MeasureHistory } from "../../../measures/history/measure-history.js";
import { isPresent } from "../../../numerics/vectors.js";
import { checkPanel, isPanel, type Panel } from "../../../panel/panel.js";
import { quoted } from "../../../runtime/text.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall, titleOfNames } from "../../options.js";
import { checkEvents, type DatedEvent, timeChart } from "../time-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";

export interface LineChartOptions extends CaptionOptions, AmountOptions {
  /** Each is marked by a dotted line with its label. */
  readonly events?: readonly DatedEvent[];
}

/**
 * A chart of every column of a panel, or of a `measureHistory`, with its sources and warnings under it.
 *
 * Options: `title`, `unit`, `money`, `divideBy`, `events`, `notes`, `id` and `basis`.
 *
 * @example
 * display(lineChart(spreads, { unit: "Basis points", events: [{ date: "2023-03-10", label: "SVB fails" }] }));
 */
export function lineChart(data: Panel | MeasureHistory, options: LineChartOptions = {}): Figure {
  checkCall("lineChart", data, options, [...AMOUNT_OPTIONS, "events"]);
  const history = !isPanel(data) && isPanel(data?.values) ? data : undefined;
  const panel = history?.values ?? (data as Panel);
  checkPanel("lineChart", panel);
  const { events = [] } = options;
  checkEvents(events);
  const { dates, names } = panel;
  const { unit, divisor, notes } = amountsFrom(options);
  const lines = names.map((name) => ({ name, dates, values: panel.column(name).map((value) => value / divisor) }));
  const empty = lines.filter(({ values }) => !values.some(isPresent)).map(({ name }) => name);
  const outside = events.filter(({ date }) => date < dates[0] || date > dates[dates.length - 1]);
  return timeChart({
    ...captionFrom(options, {
      title: history?.title ?? titleOfNames(names),
      notes: [
        ...notes,
        ...(empty.length > 0 ? [`There are no values for ${quoted(empty)}.`] : []),
        ...(outside.length > 0
          ? [`Outside these dates, and not marked: ${quoted(outside.map(({ label }) => label))}.`]
          : []),
      ],
      shown: [data, panel],
    }),
    events,
    panes: [{ unit, lines }],
  });
}
