/** The tables that `display` shows for a fit and for a panel. */
import { isPresent } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { columnsOf, type Panel } from "../../panel/panel.js";
import { counted } from "../../runtime/text.js";
import type { Fit } from "../../statistics/fit.js";
import type { Table } from "../exhibit.js";
import { fixed, formatNumber, significant, table } from "./table.js";

export function fitSummary(fit: Fit, id?: string): Table {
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

export function panelSummary(panel: Panel, id?: string, title?: string): Table {
  const { dates } = panel;
  return table({
    id,
    title: `${title ?? counted(panel.names.length, "series", "series")} on ${counted(dates.length, "date")}, ${dates[0]} to ${dates.at(-1)}`,
    columns: ["Series", "First", "Last", "Values", "Holes", "Minimum", "Median", "Maximum"],
    rows: columnsOf(panel).map(([name, values]) => {
      const { first, last, present, holes } = coverageOf(values);
      const sorted = values.filter(isPresent).sort();
      const median = (sorted[(present - 1) >> 1] + sorted[present >> 1]) / 2;
      const spread = [sorted[0], median, sorted[present - 1]].map((value) => significant(value ?? NaN));
      return [name, dates[first] ?? "–", dates[last] ?? "–", fixed(present, 0), fixed(holes, 0), ...spread];
    }),
    notes: panel.notes,
    basis: [panel],
  });
}
