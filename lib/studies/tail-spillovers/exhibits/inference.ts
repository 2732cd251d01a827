/** The test of the latent factor, and the bootstrap. */
import { datedPanes } from "../../../exhibits/charts/dated-panes.js";
import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fitSummary } from "../../../exhibits/tables/summaries.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import { argMax, argMin, range } from "../../../numerics/vectors.js";
import { counted, percent } from "../../../runtime/text.js";
import type { Bands, FactorTest } from "../inference.js";
import type { Fitted } from "../measures.js";
import { basisOf, regionInText, regionName } from "./common.js";

type Margined = Pick<Fitted, "sample" | "margins">;

const STATISTIC =
  "The statistic is the log-likelihood of the static copula with a latent factor, less that with an equally weighted index as its factor. The index holds every second firm of the region, and the other firms are tested. The second likelihood is given the index, so the statistic's sign says nothing: only its place among the simulated values does.";

export function chart1(steps: Margined, tests: readonly FactorTest[]): Figure[] {
  return tests.slice(0, 1).map((test) => histogramOf(steps, test));
}

function histogramOf({ sample, margins }: Margined, { region, test }: FactorTest): Figure {
  const { simulated, statistic, pValue } = test;
  const [least, bins] = [Math.min(...simulated), Math.ceil(Math.sqrt(simulated.length)) + 2];
  const width = (Math.max(...simulated) - least) / bins;
  const counts = range(0, bins).map(
    (bin) => simulated.filter((value) => Math.min(bins - 1, Math.floor((value - least) / width)) === bin).length,
  );
  return xyChart({
    id: "chart-1",
    title: `Chart 1. The likelihood ratio if the index is the factor: ${regionName(sample, region)}`,
    panes: [
      {
        series: [
          {
            name: "Simulated under the null hypothesis",
            style: "bars",
            x: counts.map((_, bin) => least + (bin + 0.5) * width),
            y: counts,
          },
          { name: "In the data", x: [statistic], y: [0] },
        ],
      },
    ],
    xUnit: "Log-likelihood ratio",
    yUnit: "Replications",
    notes: [
      `${STATISTIC} In the data it is ${formatNumber(statistic, 1)}, with a p-value of ${formatNumber(pValue, 2)} from ${counted(simulated.length, "replication")}.`,
    ],
    basis: [basisOf({ sample, margins }, test)],
  });
}

export function testsTable({ sample, margins }: Margined, tests: readonly FactorTest[]): Table {
  const levels = ["10%", "5%", "1%"] as const;
  return table({
    id: "latent-factor-tests",
    title: "A latent factor against an index",
    columns: [
      "Region",
      "Firms tested",
      "In the index",
      "Statistic",
      ...levels.map((heading) => ({ heading, group: "Critical value" })),
      { heading: "Paper's", group: "p-value" },
      { heading: "Centred", group: "p-value" },
      "Replications",
    ],
    rows: tests.map(({ region, indexed, test }) => [
      regionName(sample, region),
      fixed(test.names.length, 0),
      fixed(indexed.length, 0),
      fixed(test.statistic, 1),
      ...levels.map((level) => fixed(test.criticalValues[level] ?? NaN, 1)),
      fixed(test.pValue, 2),
      fixed(test.centred.pValue, 2),
      fixed(test.simulated.length, 0),
    ]),
    notes: [
      `${STATISTIC} The test rejects above the critical value. A dash is a level that needs more replications. The paper's test rejects too seldom; the centred one is nearer to its level.`,
    ],
    basis: [basisOf({ sample, margins }, ...tests.map(({ test }) => test))],
  });
}

export function bootstrapTable({ sample, margins }: Margined, { region, bootstrap }: Bands): Table {
  const summary = fitSummary(bootstrap);
  return table({
    ...summary,
    id: "bootstrap",
    title: `The factor of ${regionInText(sample, region)}, with standard errors from ${counted(bootstrap.replications, "bootstrap sample")}`,
    notes: [
      "nu is the degrees of freedom ν. gamma and factorGamma are the skewness λ of the firms and of the factor. alpha is the response of a loading to its score, and beta its persistence.",
      ...summary.notes,
    ],
    basis: [basisOf({ sample, margins }, bootstrap)],
  });
}

/** The firms with the highest and the lowest long-run loading. */
export function bandsChart({ sample, margins }: Margined, { region, fit, bootstrap }: Bands): Figure {
  const [{ names, loadings }] = fit.model.groupFactors;
  return datedPanes({
    id: "loading-bands",
    title: `The strongest and the weakest loading in ${regionInText(sample, region)}, with bootstrap bands`,
    dates: sample.returns.dates,
    legend: [],
    columns: 1,
    panes: [names[argMax(loadings)], names[argMin(loadings)]].map((name) => ({
      title: name,
      unit: "Loading ρ",
      band: bootstrap.bands[name],
      series: [{ values: fit.loadings[name] }],
    })),
    notes: [
      `The line is the estimate, and the shading its ${percent(bootstrap.level)} band. The bands hold week by week, come from ${counted(bootstrap.replications, "sample")}, and show the uncertainty of the copula's parameters only.`,
    ],
    basis: [basisOf({ sample, margins }, bootstrap)],
  });
}
