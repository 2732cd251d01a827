import { chiChart } from "../../../exhibits/charts/chi-chart.js";
import { lineOf, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber, STARS_NOTE, starred, table } from "../../../exhibits/tables/table.js";
import { pairName, pairsOf } from "../../../measures/stress/dependence.js";
import { standardised } from "../../../measures/stress/standardise.js";
import { type Panel, valuesOf } from "../../../panel/panel.js";
import { capitalised } from "../../../runtime/text.js";
import { chiPlot } from "../../../statistics/chi-plot.js";
import { type Descriptives, describeSeries } from "../../../statistics/descriptives.js";
import type { TestResult } from "../../../statistics/hypothesis-tests.js";
import { inParts } from "../../parts.js";
import type { StudyData } from "../data.js";
import { agreement } from "./common.js";

/** The notes in which `stressSubindices` says how it made these markets. */
function recipes(subindices: Panel, markets: readonly string[]): string[] {
  return markets
    .flatMap((market) => subindices.notes.findLast((note) => note.startsWith(`"${market}" is the `)) ?? [])
    .map((note) => capitalised(note.replaceAll('"', "")));
}

export function figure1(subindices: Panel, { shaded }: Pick<StudyData, "shaded"> = {}): Figure[] {
  return inParts(
    subindices.names,
    4,
    { id: "figure-1", title: "Figure 1. Stress in each market" },
    (markets, heading) =>
      timeChart({
        ...heading,
        panes: markets.map((market) => ({
          title: capitalised(market),
          unit: "Standard units",
          lines: [lineOf(subindices, market)],
        })),
        shaded,
        notes: [recipes(subindices, markets).join(" ")],
        basis: [subindices],
      }),
  );
}

const tested = ({ statistic, pValue }: TestResult, decimals: number): TableCell =>
  starred(fixed(statistic, decimals), pValue);

const DESCRIPTIVES: readonly [string, (d: Descriptives) => TableCell][] = [
  ["Mean", (d) => fixed(d.mean, 4)],
  ["Maximum", (d) => fixed(d.maximum, 4)],
  ["Minimum", (d) => fixed(d.minimum, 4)],
  ["Standard deviation", (d) => fixed(d.standardDeviation, 4)],
  ["Skewness", (d) => fixed(d.skewness, 4)],
  ["Kurtosis", (d) => fixed(d.kurtosis, 4)],
  ["Jarque–Bera", (d) => tested(d.jarqueBera, 0)],
  ["ARCH test (5)", (d) => tested(d.arch, 0)],
  ["Ljung–Box test (5)", (d) => tested(d.ljungBox, 0)],
  ["Augmented Dickey–Fuller", (d) => tested(d.dickeyFuller, 2)],
  ["Observations", (d) => fixed(d.observations, 0)],
];

export function table1(subindices: Panel): Table[] {
  return inParts(
    subindices.names,
    7,
    { id: "table-1", title: "Table 1. Descriptive statistics" },
    (markets, heading) => {
      const described = markets.map((market) => describeSeries(subindices.select([market])));
      return table({
        ...heading,
        columns: ["Statistic", ...markets.map(capitalised)],
        rows: DESCRIPTIVES.map(([name, cell]) => [name, ...described.map(cell)]),
        notes: [
          `${STARS_NOTE} Kurtosis is 3 for a normal variable. The test of autoregressive conditional heteroskedasticity (ARCH) is Engle's n·R², and (5) is the number of lags. The Dickey–Fuller test has a constant, and lags chosen by Akaike's criterion.`,
        ],
        basis: [subindices, ...described],
      });
    },
  );
}

export function figure2(subindices: Panel): Figure[] {
  return inParts(
    pairsOf(subindices.names),
    3,
    { id: "figure-2", title: "Figure 2. Chi-plots of each pair of markets" },
    (pairs, heading) => {
      const plots = pairs.map((pair) => ({
        title: capitalised(pairName(pair)),
        plot: chiPlot(subindices.select([pair[0]]), subindices.select([pair[1]])),
      }));
      return chiChart({
        ...heading,
        plots,
        notes: [
          "Each point is a date. Under independence 95% would lie between the dashed lines. That band assumes independent dates, so it is too narrow for persistent series.",
        ],
        basis: [subindices, ...plots.map(({ plot }) => plot)],
      });
    },
  );
}

/** The correlation of a market's subindex with its first principal component. */
export function componentCorrelation(subindices: Panel, components: Panel, market: string): number {
  return agreement(subindices.select([market]), components.select([market])).pearson;
}

/** A market of one indicator is its own principal component, and is left out. */
export function marketsWithComponents(subindices: Panel, components: Panel): string[] {
  return subindices.names.filter((market) => recipes(components, [market])[0]?.includes("principal component"));
}

export function figure6(subindices: Panel, components: Panel): Figure[] {
  const heading = { id: "figure-6", title: "Figure 6. Subindices with equal weights and by principal component" };
  const scaled = (panel: Panel, market: string): Float64Array =>
    standardised(valuesOf(panel, market), panel.dates.length);
  return inParts(marketsWithComponents(subindices, components), 4, heading, (markets, part) =>
    timeChart({
      ...part,
      panes: markets.map((market) => ({
        title: `${capitalised(market)} (correlation ${formatNumber(componentCorrelation(subindices, components, market), 2)})`,
        unit: "Standard deviations",
        lines: [
          { name: "Equal weights", dates: subindices.dates, values: scaled(subindices, market) },
          { name: "First principal component", dates: components.dates, values: scaled(components, market) },
        ],
      })),
      notes: [["Both lines are scaled to unit variance.", ...recipes(components, markets)].join(" ")],
      basis: [subindices, components],
    }),
  );
}
