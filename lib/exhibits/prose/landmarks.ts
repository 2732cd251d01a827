/** What a sentence says of a result: who leads, and when a series is at its extremes. */
import { median } from "simple-statistics";
import { isPresent } from "../../numerics/vectors.js";
import { isPanel, type Panel } from "../../panel/panel.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { type NamedValue, readByName } from "../charts/general/by-name.js";

export interface RankedOptions {
  /** Keeps only so many. By default all are kept. */
  readonly top?: number;
}

/**
 * Returns a list of `{ name, value, standardError }`, highest first. It takes whatever `barChart` does: a number for
 * each name, the result of a measure such as `srisk`, or a panel or history, of which it ranks the last date. Names
 * without a value have no rank and are not listed, and equal values keep their order.
 *
 * @example console.log(words.list(ranked({ Alpha: 0.2, Beta: 0.7, Gamma: 0.4 }, { top: 2 }))); // → Beta and Gamma
 */
export function ranked(valuesByName: object, options: RankedOptions = {}): readonly NamedValue[] {
  checkOptions("ranked", options, ["top"]);
  const present = readByName("ranked", valuesByName).entries.filter(({ value }) => isPresent(value));
  const top = options.top === undefined ? present.length : checkInteger("top", options.top, 1);
  return frozen(present.toSorted((a, b) => b.value - a.value).slice(0, top));
}

export interface DatedValue {
  readonly date: string;
  readonly value: number;
}

export interface Extremes {
  /** The first date of the highest value, and that value. */
  readonly highest: DatedValue;
  readonly lowest: DatedValue;
  /** The last date that has a value. */
  readonly last: DatedValue;
  readonly median: number;
  /** The share of the earlier dates on which the series was below its last value. It is 0 if there are none. */
  readonly percentile: number;
}

export interface ExtremesOptions {
  /** The series, which is needed if the panel has several. */
  readonly column?: string;
}

/**
 * Finds the highest, lowest and last value of one series, each with its date, and where the last one stands in the
 * series' history. Missing values are passed over.
 *
 * @example
 * const panel = createPanel({ dates: ["2024-01-05", "2024-01-12", "2024-01-19"], columns: { risk: [2, 5, 3] } });
 * console.log(extremes(panel).highest, extremes(panel).percentile); // → 2024-01-12 value 5 … 0.5
 */
export function extremes(panel: Panel, options: ExtremesOptions = {}): Extremes {
  checkOptions("extremes", options, ["column"]);
  if (!isPanel(panel)) throw new InputError("extremes takes a panel, such as the values of a history.");
  if (options.column === undefined && panel.names.length !== 1)
    throw new InputError(`The panel has several series, so name one as column: ${quoted(panel.names)}.`);
  const name = options.column ?? panel.names[0];
  const points = Array.from(panel.column(name), (value, t) => ({ date: panel.dates[t], value })).filter(({ value }) =>
    isPresent(value),
  );
  const last = points.at(-1);
  if (!last) throw new InputError(`"${name}" has no value on any date.`);
  return frozen({
    highest: points.reduce((best, point) => (point.value > best.value ? point : best)),
    lowest: points.reduce((best, point) => (point.value < best.value ? point : best)),
    last,
    median: median(points.map(({ value }) => value)),
    percentile: points.filter(({ value }) => value < last.value).length / Math.max(1, points.length - 1),
  });
}
