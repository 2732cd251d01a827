import { isPresent } from "../../../numerics/vectors.js";
import { checkFlag, checkInteger } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { quoted } from "../../../runtime/text.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall } from "../../options.js";
import { xyChart } from "../xy-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";
import { readByName } from "./by-name.js";

export interface BarChartOptions extends CaptionOptions, AmountOptions {
  /** Whether the highest value comes first, as it does by default. Otherwise the names keep their order. */
  readonly sort?: boolean;
  /** Shows only so many of the highest values. By default all are shown. */
  readonly top?: number;
}

const BAR = 20;

/**
 * A bar for each name, highest first. It takes a record or Map of numbers or of values with standard errors, a list of
 * pairs or records, the result of a measure such as `srisk`, or a panel or history, of which it shows the last date.
 * Whiskers reach two standard errors either way, and a note names what has no value.
 *
 * Options: `title`, `unit`, `money`, `divideBy`, `sort`, `top`, `notes`, `id` and `basis`.
 *
 * @example
 * display(barChart(await srisk(forecast, { equity, liabilities }), { divideBy: 1000, money: "€ billion" }));
 */
export function barChart(valuesByName: object, options: BarChartOptions = {}): Figure {
  checkCall("barChart", valuesByName, options, [...AMOUNT_OPTIONS, "sort", "top"]);
  const { entries, measure, date, origins } = readByName("barChart", valuesByName);
  const present = entries.filter(({ value }) => isPresent(value));
  if (present.length === 0) throw new InputError("barChart needs at least one value that is not missing.");
  const missing = entries.filter(({ value }) => !isPresent(value)).map(({ name }) => name);
  const highest = present
    .toSorted((a, b) => b.value - a.value)
    .slice(0, checkInteger("top", options.top ?? present.length, 1));
  const bars = checkFlag("sort", options.sort ?? true) ? highest : present.filter((bar) => highest.includes(bar));
  const hasErrors = bars.some(({ standardError }) => standardError > 0);
  const { unit, divisor, notes } = amountsFrom(options, measure);
  const name = measure ?? "Value";
  return xyChart({
    ...captionFrom(options, {
      title: `${measure ?? (options.unit || "Values")}${date ? ` on ${date}` : measure ? " by firm" : ""}`,
      notes: [
        ...notes,
        ...(date && options.title ? [`The values are those of ${date}.`] : []),
        ...(hasErrors ? ["Whiskers reach two standard errors either way."] : []),
        ...(bars.length < present.length ? [`Only the ${bars.length} highest of ${present.length} are shown.`] : []),
        ...(missing.length > 0 ? [`Left out, for lack of a value: ${quoted(missing)}.`] : []),
      ],
      shown: origins,
    }),
    isSideways: true,
    yUnit: unit,
    paneHeight: Math.max(120, BAR * (bars.length + 2)),
    panes: [
      {
        series: [
          {
            name,
            style: "bars",
            x: bars.map((bar) => bar.name),
            y: bars.map(({ value }) => value / divisor),
            errors: hasErrors ? bars.map(({ standardError }) => (2 * standardError) / divisor) : undefined,
          },
        ],
      },
    ],
  });
}
