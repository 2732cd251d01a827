import { checkPanel, type Panel } from "../../panel/panel.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { JUMP } from "../../statistics/diagnosis/jumps.js";
import { type Diagnosis, diagnosePanel } from "../../statistics/diagnosis/panel.js";
import type { Table } from "../exhibit.js";
import { fixed, table } from "./table.js";

/** A table to display or save, with the findings behind it. */
export interface Inspection extends Table, Diagnosis {}

/** Coverage, stale runs, jumps, likely splits, holidays that differ, and whether the values are prices or returns. */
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
