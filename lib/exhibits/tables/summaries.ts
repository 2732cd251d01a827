/** The tables that sum up a fit and a panel. */

import { max, median, min } from "simple-statistics";
import { isPresent } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { frozen } from "../../runtime/freeze.js";
import { merged } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import type { GivenFit } from "../../statistics/fit.js";
import type { NumberCell, Table } from "../exhibit.js";
import { fixed, formatNumber, significant, table } from "./table.js";

/** The last notes, which are a result's own, after a count of those before them. */
function latest(notes: readonly string[], most: number): readonly string[] {
  if (notes.length <= most) return notes;
  return [...notes.slice(1 - most), `There are ${notes.length - most + 1} more notes, under the result's "notes".`];
}

/** The table of a result with a few of its routine notes, so that they cannot bury a warning. */
export function withLatestNotes(summary: Table): Table {
  const routine = latest(merged(summary.basisNotes?.filter((note) => !summary.notes.includes(note)) ?? []), 4);
  return frozen({ ...summary, notes: [...summary.notes, ...routine.map((note) => `Note: ${note}`)] });
}

export function fitSummary(fit: GivenFit, id?: string): Table {
  const [logLikelihood, aic, bic] = [fit.logLikelihood, fit.aic, fit.bic].map((value) => formatNumber(value, 2));
  return table({
    id,
    title: fit.description,
    columns: ["Parameter", "Estimate", "Standard error"],
    rows: Object.entries(fit.parameters).map(([name, value]) => [
      name,
      significant(value),
      significant(fit.standardErrors[name]),
    ]),
    notes: [`${counted(fit.observations, "observation")}; log-likelihood ${logLikelihood}, AIC ${aic}, BIC ${bic}.`],
    basis: [fit],
  });
}

/** The minimum, the median and the maximum. */
export function spreadOf(values: readonly number[]): NumberCell[] {
  const present = values.filter(isPresent);
  return [min, median, max].map((statistic) => significant(present.length > 0 ? statistic(present) : NaN));
}

/**
 * Makes a table for `display` that sums up each series of a panel: its first and last date, its numbers of values and
 * of gaps, and its minimum, median and maximum.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const panel = createPanel({ dates, columns: { A: [10, NaN, 30] } });
 * display(describePanel(panel)); // → A 2024-01-02 2024-01-04 2 1 10.0 20.0 30.0
 */
export function describePanel(panel: Panel): Table {
  checkPanel("describePanel", panel);
  return panelSummary(panel);
}

/** "3 series on 250 dates, 2020-01-02 to 2020-12-31". */
export function extentOf({ names, dates }: Panel, title: string = counted(names.length, "series", "series")): string {
  return `${title} on ${counted(dates.length, "date")}, ${dates[0]} to ${dates.at(-1)}`;
}

export function panelSummary(panel: Panel, id?: string, title?: string): Table {
  const { dates } = panel;
  return table({
    id,
    title: extentOf(panel, title),
    columns: ["Series", "First", "Last", "Values", "Holes", "Minimum", "Median", "Maximum"],
    rows: columnsOf(panel).map(([name, values]) => {
      const { first, last, present, holes } = coverageOf(values);
      const spread = spreadOf(Array.from(values));
      return [name, dates[first] ?? "–", dates[last] ?? "–", fixed(present, 0), fixed(holes, 0), ...spread];
    }),
    notes: latest(panel.notes, 16),
    basis: [panel],
  });
}
