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
  /** Whether the highest value comes first. The default is true, and false keeps the names in their order. */
  readonly sort?: boolean;
  /** The number of highest values to show. By default all are shown. */
  readonly top?: number;
}

const BAR = 20;

/**
 * Makes a figure with a bar for each name, highest first, which `display` shows and `saveExhibits` saves. It takes
 * numbers by name, values with standard errors, a list of pairs or records, or the result of a measure such as `srisk`.
 * Of a panel or a history it shows the last date. Whiskers reach two standard errors either way, and a note names what
 * has no value.
 *
 * @example
 * const shortfalls = { Northern: 12_300, Southern: 4500, Western: 8100 };
 * const chart = barChart(shortfalls, { title: "Capital shortfall", divideBy: 1000, money: "€ billion", top: 2 });
 * display(chart); // → Capital shortfall … Only the 2 highest of 3 are shown.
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
