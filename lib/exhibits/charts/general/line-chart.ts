import type { MeasureHistory } from "../../../measures/history/measure-history.js";
import { isPresent } from "../../../numerics/vectors.js";
import { checkPanel, isPanel, type Panel } from "../../../panel/panel.js";
import { quoted } from "../../../runtime/text.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall, titleOfNames } from "../../options.js";
import { checkEvents, type DatedEvent, timeChart } from "../time-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";

export interface LineChartOptions extends CaptionOptions, AmountOptions {
  /** Dates to mark with a dotted line, each as `{ date, label }`. By default there are none. */
  readonly events?: readonly DatedEvent[];
}

/**
 * Makes a figure of series through time, which `display` shows and `saveExhibits` saves. It draws every column of a
 * panel, or the result of `measureHistory`, with the data's sources and warnings under it.
 *
 * @example
 * const events = [{ date: "2022-01-03", label: "The second year begins" }];
 * display(lineChart(toyBanks().prices, { title: "Share prices", events })); // → SIMULATED DATA … Share prices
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
