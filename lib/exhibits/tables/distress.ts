import { type DistressRisk, LEAST_CONDITIONING_PATHS, type PathMean } from "../../measures/distress/distress-risk.js";
import { counted } from "../../runtime/text.js";
import type { CaptionSpec, NumberCell, Table } from "../exhibit.js";
import { fixed, percentCell, significant, table } from "./table.js";

function valueAndError({ value, standardError }: PathMean, cell: (value: number) => NumberCell): NumberCell[] {
  return [cell(value), cell(standardError)];
}

/** The four measures of `distressRisk`, each with its simulation error. */
export function distressTable(risk: DistressRisk, caption: Partial<CaptionSpec> = {}): Table {
  const pair = (group: string) => ["Value", "s.e."].map((heading) => ({ heading, group }));
  return table({
    title: `Distress ${counted(risk.horizon, "period")} after ${risk.date}`,
    basis: [risk],
    ...caption,
    columns: [
      "Firm",
      "Threshold",
      ...pair("PD, %"),
      ...pair("EPD, %"),
      ...pair("ES"),
      { heading: "Median", group: "ES" },
      ...["k", "Value", "s.e."].map((heading) => ({ heading, group: "JPD, %" })),
    ],
    rows: risk.names.map((name, j) => [
      name,
      significant(risk.thresholds[j]),
      ...valueAndError(risk.probabilities[j], percentCell),
      ...valueAndError(risk.expectedProportions[j], percentCell),
      ...valueAndError(risk.shortfalls[j], significant),
      significant(risk.medianShortfalls[j]),
      fixed(j + 1, 0),
      ...valueAndError(risk.jointProbabilities[j], percentCell),
    ]),
    notes: [
      `The probability of distress (PD) is the chance that the firm is beyond its threshold, and the expected proportion in distress (EPD) is the share of firms that then are. The expected shortfall (ES) is its expected value when ${risk.atLeast} or more firms are in distress. The joint probability of distress (JPD) is the chance that k or more are, and belongs to no firm. The standard errors (s.e.) are those of ${counted(risk.probabilities[0].paths, "path")} alone, and a dash marks a condition that fewer than ${LEAST_CONDITIONING_PATHS} met.`,
      ...(caption.notes ?? []),
    ],
  });
}
