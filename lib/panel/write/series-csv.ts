import { isSimulated } from "../../runtime/provenance.js";
import type { Panel } from "../panel.js";
import { FORMULA, SIMULATED_MARK } from "../saved-form.js";

/** It carries the mark of simulated data, so that every other column holds numbers alone. */
export function dateHeading(panel: Panel): string {
  let heading = isSimulated(panel) ? `date (${SIMULATED_MARK})` : "date";
  while (panel.names.includes(heading)) heading += "_";
  return heading;
}

/** The shortest text that gives the number back. pandas would read a whole number of twenty digits as text. */
export function numberText(value: number | null | undefined): string {
  if (typeof value !== "number" || !Number.isFinite(value)) return "";
  return Math.abs(value) < 1e15 ? String(value) : value.toExponential();
}

/** `readPanel` knows the file by its start: a byte-order mark, a bare heading of the dates, and every name in quotes. */
export function panelToCsv(panel: Panel, escapeFormulas: boolean = true): string {
  const headings = panel.names.map((name) => {
    const isEscaped = FORMULA.test(name) && (escapeFormulas || name.startsWith("'"));
    return `"${isEscaped ? "'" : ""}${name.replaceAll('"', '""')}"`;
  });
  const columns = panel.names.map((name) => panel.column(name));
  const rows = panel.dates.map((date, t) => `${date},${columns.map((values) => numberText(values[t])).join(",")}\n`);
  return `\ufeff${[dateHeading(panel), ...headings].join(",")}\n${rows.join("")}`;
}
