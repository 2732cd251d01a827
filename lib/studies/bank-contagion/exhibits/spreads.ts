/** The data: Tables 1, 2 and 7, and Figures 5, 6, 7 and 10. */

import { bundleChart } from "../../../exhibits/charts/bundle-chart.js";
import { heatMap } from "../../../exhibits/charts/heat-map.js";
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { panelSummary } from "../../../exhibits/tables/summaries.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import { cdsDefaultProbabilities } from "../../../measures/default/cds.js";
import { isPresent } from "../../../numerics/vectors.js";
import { coverageOf } from "../../../panel/coverage.js";
import { imputeGaps } from "../../../panel/impute.js";
import { buildPanel, columnsOf, type Panel, valuesOf } from "../../../panel/panel.js";
import { entryOf } from "../../../runtime/by-name.js";
import { provenanceOf } from "../../../runtime/provenance.js";
import { counted, percent } from "../../../runtime/text.js";
import { type DependenceMatrix, dependenceMatrix } from "../../../statistics/dependence-matrix.js";
import { describeSeries } from "../../../statistics/descriptives.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import { correlation, standardDeviation } from "../../../statistics/moments.js";
import { mean, median } from "../../../statistics/summaries.js";
import { inParts } from "../../parts.js";
import type { Sample, StudyData } from "../data.js";
import { logChanges } from "../margins.js";
import { groupsOf } from "../models.js";
import type { Settings } from "../settings.js";

export const LAGS: number = 10;
const spanOf = ({ dates }: Panel): string => `${dates[0]} to ${dates.at(-1)}`;

export function inPercent(panel: Panel): Panel {
  return buildPanel(
    panel.dates,
    columnsOf(panel).map(([name, values]) => [name, values.map((value) => 100 * value)]),
    panel,
  );
}

function fullNameOf({ fullNames }: Sample, name: string): string | undefined {
  return Object.hasOwn(fullNames, name) ? fullNames[name] : undefined;
}

export function table1({ main, recent, european }: StudyData): Table {
  const samples = [main, recent, european].flatMap((sample) => sample ?? []);
  const names = [...new Set(samples.flatMap(({ spreads }) => spreads.names))];
  return table({
    id: "table-1",
    title: "Table 1. The banks",
    columns: [
      "Symbol",
      "Name",
      "Region",
      ...samples.map(({ spreads }) => ({ heading: spanOf(spreads), group: "Days with a quote" })),
    ],
    rows: names.map((name) => {
      const sample = samples.find(({ spreads }) => spreads.names.includes(name)) as Sample;
      const counts = samples.map(({ spreads }) =>
        spreads.names.includes(name) ? coverageOf(valuesOf(spreads, name)).present : NaN,
      );
      return [
        name,
        fullNameOf(sample, name) ?? "–",
        entryOf(sample.groups, name) ?? "–",
        ...counts.map((count) => fixed(count, 0)),
      ];
    }),
    notes: recent
      ? [
          `The first sample serves the comparison of copulas in sample, and the second serves the forecasts.${european ? " The third serves Figure 8b." : ""}`,
        ]
      : [],
    basis: samples.map(({ spreads }) => spreads),
  });
}

/** The main sample, with all that was assumed in reading it. */
export function inputsTable({ main }: StudyData): Table {
  return panelSummary(main.spreads, "inputs");
}

export function figure5({ main, events }: StudyData, { rate, lossGivenDefault }: Settings): Figure[] {
  const spreads = imputeGaps(main.spreads);
  const probabilities = inPercent(cdsDefaultProbabilities(spreads, { rate, lossGivenDefault }));
  // The other method is no option of the study.
  const warnings = probabilities.warnings.map((warning) => warning.replace(/ With method: .*/, ""));
  return inParts(
    groupsOf(main),
    2,
    { id: "figure-5", title: "Figure 5. Credit default swap spreads and implied default probabilities" },
    (regions, heading) =>
      bundleChart({
        ...heading,
        member: "Each bank",
        events,
        panes: [
          ...regions.map(({ name, banks }) => ({
            title: `${name}: spreads`,
            unit: "Basis points",
            panel: spreads.select(banks),
          })),
          ...regions.map(({ name, banks }) => ({
            title: `${name}: probability of default within a year`,
            unit: "Percent",
            panel: probabilities.select(banks),
          })),
        ],
        notes: [
          `The probabilities are risk-neutral, for five yearly premiums, a loss of ${percent(lossGivenDefault)} and a rate of ${percent(rate, 1)}.`,
        ],
        basis: [{ ...provenanceOf(probabilities), warnings }],
      }),
  );
}

export function table2({ main }: StudyData): Table {
  const changes = inPercent(logChanges(main));
  const rows = columnsOf(changes).map(([name, all]) => {
    const values = all.filter(isPresent);
    const found = describeSeries(values, { lags: LAGS });
    const moments = [
      found.mean,
      median(values),
      found.standardDeviation,
      found.skewness,
      found.kurtosis,
      found.minimum,
      found.maximum,
    ];
    const tests = [augmentedDickeyFuller(values, { lags: LAGS }), found.ljungBox, found.arch].map(
      ({ pValue }) => pValue,
    );
    const zeros = (100 * values.filter((value) => value === 0).length) / values.length;
    return [
      name,
      ...[...moments, correlation(values.subarray(1), values.subarray(0, -1))].map((value) => fixed(value, 2)),
      fixed(zeros, 1),
      ...tests.map((p) => fixed(p, 2)),
    ];
  });
  return table({
    id: "table-2",
    title: "Table 2. Daily changes of the log spreads, in percent",
    columns: [
      "Bank",
      "Mean",
      "Median",
      "S.d.",
      "Skewness",
      "Kurtosis",
      "Min",
      "Max",
      "ACF(1)",
      "Zero, %",
      ...["ADF", "Ljung–Box", "ARCH"].map((heading) => ({ heading, group: `p-value, ${LAGS} lags` })),
    ],
    rows,
    notes: [
      `${spanOf(changes)}. Kurtosis is 3 for a normal variable. ACF(1) is the first autocorrelation, ADF the augmented Dickey–Fuller test of a unit root, and ARCH the test for autoregressive conditional heteroskedasticity, or clustered volatility.`,
    ],
    basis: [changes],
  });
}

export function figure6({ main, events }: StudyData): Figure[] {
  const changes = inPercent(logChanges(main));
  return inParts(
    groupsOf(main),
    4,
    { id: "figure-6", title: "Figure 6. Daily changes of the log spreads" },
    (regions, heading) =>
      bundleChart({
        ...heading,
        member: "Each bank",
        events,
        panes: regions.map(({ name, banks }) => ({ title: name, unit: "Percent", panel: changes.select(banks) })),
        basis: [changes],
      }),
  );
}

export function correlationsOf(sample: Sample): DependenceMatrix {
  return dependenceMatrix(logChanges(sample).select(groupsOf(sample).flatMap(({ banks }) => banks)), {
    measure: "pearson",
  });
}

export function figure7({ main }: StudyData): Figure {
  const regions = groupsOf(main).map(({ name }) => name);
  return heatMap({
    id: "figure-7",
    title: "Figure 7. Correlations of the daily changes",
    panes: [{ matrix: correlationsOf(main) }],
    unit: "Pearson's correlation",
    notes: regions.length > 1 ? [`The banks are ordered by region: ${regions.join(", then ")}.`] : [],
  });
}

export function table7({ main, wide = main }: StudyData): Table {
  const { spreads, groups } = wide;
  return table({
    id: "table-7",
    title: "Table 7. Credit default swap spreads and their gaps, in basis points",
    columns: ["Symbol", "Name", "Region", "Days", "Missing", "Mean", "S.d."],
    rows: columnsOf(spreads).map(([name, all]) => {
      const values = all.filter(isPresent);
      const numbers = [
        fixed(all.length, 0),
        fixed(all.length - values.length, 0),
        fixed(mean(values), 2),
        fixed(standardDeviation(values), 2),
      ];
      return [name, fullNameOf(wide, name) ?? "–", entryOf(groups, name) ?? "–", ...numbers];
    }),
    notes: [
      `${spanOf(spreads)}.${spreads.notes.some((note) => note.includes("repeated quote")) ? " A quote that repeats the one before counts as missing." : ""}`,
    ],
    basis: [spreads],
  });
}

/** The two banks with the most holes. Nothing if there are none. */
export function figure10({ main, wide = main }: StudyData): Figure[] {
  const filled = imputeGaps(wide.spreads);
  const shown = columnsOf(wide.spreads)
    .map(([name, values]) => ({ name, values, ...coverageOf(values) }))
    .filter(({ holes }) => holes > 0)
    .sort((a, b) => b.holes - a.holes)
    .slice(0, 2);
  if (shown.length === 0) return [];
  const { dates } = filled;
  const panes = shown.map(({ name, values, holes }) => {
    const bordersHole = (t: number): boolean => [t - 1, t, t + 1].some((row) => Number.isNaN(values[row]));
    const imputed = filled.column(name).map((value, t) => (bordersHole(t) ? value : NaN));
    return {
      title: `${fullNameOf(wide, name) ?? name}: ${counted(holes, "value")} imputed`,
      unit: "Basis points",
      lines: [
        { name: "Observed", dates, values },
        { name: "Imputed", dates, values: imputed },
      ],
    };
  });
  const notes = [
    "Inside a gap the spread follows the other banks', and meets the next quote. That overstates their dependence.",
  ];
  return [
    timeChart({
      id: "figure-10",
      title: "Figure 10. Imputation of missing spreads",
      panes,
      notes,
      basis: [wide.spreads, { notes: filled.notes }],
    }),
  ];
}
