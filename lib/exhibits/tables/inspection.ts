import { checkPanel, type Panel } from "../../panel/panel.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { JUMP } from "../../statistics/diagnosis/jumps.js";
import { type Diagnosis, diagnosePanel } from "../../statistics/diagnosis/panel.js";
import type { Table } from "../exhibit.js";
import { fixed, table } from "./table.js";

/** A table to display or save, with the findings behind it. */
export interface Inspection extends Table, Diagnosis {}

/**
 * Looks for faults in a panel before you fit a model to it. For each series it reports the dates that it covers, its
 * gaps, stale quotes, jumps, likely share splits and differing holidays, and whether its values look like prices or
 * returns. The result is a table for `display`, which also has the details under `series`, and sentences on them under
 * `findings`.
 *
 * @example
 * // The price of A halves for good on 3 January 2022, as after a split that was not adjusted for.
 * const prices = toyBanks().prices.derive({ A: (day, date) => (date >= "2022-01-03" ? day.A / 2 : day.A) });
 * console.log(inspectPanel(prices).series.map(({ splits }) => splits.length)); // → 1, 0, 0, 0
 */
export function inspectPanel(panel: Panel): Inspection {
  checkPanel("inspectPanel", panel);
  return inspectionOf(panel, diagnosePanel(panel));
}

export function inspectionOf(panel: Panel, diagnosis: Diagnosis): Inspection {
  const exhibit = table({
    id: "inspection",
    title: `Checks of ${counted(panel.names.length, "series", "series")} on ${counted(panel.dates.length, "date")}`,
    columns: [
      "Series",
      "Looks like",
      "First",
      "Last",
      "Values",
      "Holes",
      "Holidays",
      "Stale, %",
      "Longest run",
      "Jumps",
      "Splits",
    ],
    rows: diagnosis.series.map((one) => [
      one.name,
      one.looksLike,
      one.first ?? "–",
      one.last ?? "–",
      ...[one.values, one.holes, one.holidays].map((count) => fixed(count, 0)),
      fixed(100 * one.staleShare, 1),
      ...[one.longestRun?.rows ?? 0, one.jumps.length, one.splits.length].map((count) => fixed(count, 0)),
    ]),
    notes: [
      ...diagnosis.findings,
      `Holidays are short holes on days when another series trades. A series is stale on a date on which it does not move. A jump exceeds ${JUMP.size} standard deviations of the ${2 * JUMP.reach} moves around it, and a split is a lasting jump near a usual ratio, with calm trading after it.`,
    ],
    basis: [diagnosis],
  });
  return frozen({ ...diagnosis, ...exhibit });
}
