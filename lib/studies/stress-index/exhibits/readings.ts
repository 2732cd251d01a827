/** The inferred readings beside the printed ones, and both beside the paper's numbers. */
import { copulaLabel } from "../../../copulas/pair/pair-copula.js";
import { lineOf, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Exhibit, Figure, Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, percentCell, table } from "../../../exhibits/tables/table.js";
import { valuesOf } from "../../../panel/panel.js";
import { capitalised } from "../../../runtime/text.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import { standardDeviation } from "../../../statistics/moments.js";
import { bestOrder } from "../build.js";
import { PUBLISHED, winnerOf } from "../published.js";
import type { Reading, ReadingKey } from "../readings.js";
import { TABLE_1_ROWS, table1Estimates } from "../sampling-errors.js";
import type { AnyAnalysis } from "../steps.js";
import { criteriaNote, peakDate } from "./common.js";
import { indexPane } from "./index-charts.js";

type Compared = Pick<AnyAnalysis, "subindices" | "statics" | "dependence" | "index" | "orders" | "readings">;
type Row = Omit<Reading<string>, "key">;

const FOUR_READINGS =
  "The inferred reading has the root of the index, a beta of year-over-year returns, the Aaa spread, and the sum of the securities indicators. The printed reading has no root, a beta of daily returns, the Baa spread (the text names no grade), and their average.";

function copulasTable(rows: readonly Row[]): Table {
  const [paper] = PUBLISHED.statics;
  const spreadOf = ({ subindices }: Row, market: string): TableCell =>
    fixed(standardDeviation(valuesOf(subindices, market)), 2);
  return table({
    id: "readings-markets",
    title: "The markets and their copulas under each reading",
    columns: [
      "Reading",
      { heading: "Banking", group: "Standard deviation" },
      { heading: "Securities", group: "Standard deviation" },
      "Securities peak",
      { heading: "Copula", group: "Banking–securities" },
      { heading: "τ", group: "Banking–securities" },
      "Time-varying copulas",
    ],
    rows: [
      [
        "Paper",
        ...PUBLISHED.table1.standardDeviation.slice(0, 2).map((value) => fixed(value, 2)),
        "early 2020",
        copulaLabel(paper),
        fixed(paper.tau, 3),
        PUBLISHED.statics.map((_, p) => copulaLabel(winnerOf(PUBLISHED.table4, p))).join("; "),
      ],
      ...rows.map((row) => [
        row.label,
        spreadOf(row, "banking"),
        spreadOf(row, "securities"),
        peakDate(row.subindices, "securities"),
        copulaLabel(row.fit.copula),
        fixed(row.fit.copula.tau, 3),
        row.dependence?.pairs.map(({ family }) => copulaLabel({ family })).join("; ") ?? "–",
      ]),
    ],
    notes: [
      `${FOUR_READINGS} A line that names one of them changes that alone. The bank index takes the place of the fund of financial firms. A dash is computed only in a full run.`,
    ],
    basis: rows.flatMap(({ fit, dependence }) => (dependence ? [fit, dependence] : [fit])),
  });
}

function indexTable(rows: readonly Row[]): Table {
  const indexed = rows.flatMap(({ label, index, orders }) => (index ? [{ label, index, orders }] : []));
  return table({
    id: "readings-index",
    title: "The index under each reading",
    columns: ["Reading", "Peak", "Dickey–Fuller", "Lags by BIC", "Log-likelihood, most lags"],
    rows: [
      ["Paper", "–", fixed(PUBLISHED.dickeyFuller, 2), fixed(PUBLISHED.lags, 0), fixed(PUBLISHED.logLikelihoods[5], 0)],
      ...indexed.map(({ label, index, orders }) => [
        label,
        peakDate(index, "fssi"),
        fixed(augmentedDickeyFuller(index).statistic, 2),
        fixed(orders ? bestOrder(orders, { criterion: "bic" }).lags : NaN, 0),
        fixed(orders?.at(-1)?.logLikelihood ?? NaN, 0),
      ]),
    ],
    notes: [
      `${FOUR_READINGS} The other readings, and the regime models that have a dash, are computed only in a full run. Only the mean switches here, which is also inferred: Figure 5 shows the printed model, in which everything switches, beside it. ${criteriaNote("bic")}`,
    ],
    basis: indexed.flatMap(({ index, orders = [] }) => [index, ...orders]),
  });
}

function likelihoodsTable(inferred: Compared["orders"], printed: Compared["orders"]): Table {
  const groups = ["Inferred reading", "Printed reading"];
  return table({
    id: "table-5-readings",
    title: "The log-likelihoods of Table 5 beside the paper's",
    columns: [
      "Model",
      "Paper",
      ...groups.flatMap((group) => ["Here", "Gap, %"].map((heading) => ({ heading, group }))),
    ],
    rows: PUBLISHED.logLikelihoods
      .slice(0, inferred.length)
      .map((paper, i) => [
        `MS-AR(${i + 1})`,
        fixed(paper, 0),
        ...[inferred[i], printed[i]].flatMap(({ logLikelihood }) => [
          fixed(logLikelihood, 0),
          percentCell((logLikelihood - paper) / Math.abs(paper)),
        ]),
      ]),
    notes: [
      `${FOUR_READINGS} The paper's MS-AR(3) is far below its MS-AR(2), which it nests, so that fit is not a maximum. MS-AR(p) is a Markov-switching autoregression with p lags.`,
    ],
    basis: [...inferred, ...printed],
  });
}

function descriptivesTable(inferred: Row, printed: Row): Table {
  const { names } = inferred.subindices;
  const [ours, literal] = [inferred, printed].map(({ subindices }) =>
    names.map((market) => table1Estimates(subindices, market)),
  );
  return table({
    id: "table-1-readings",
    title: "The statistics of Table 1 beside the paper's",
    columns: ["Market", "Statistic", "Paper", "Inferred reading", "Tolerance", "Printed reading"],
    rows: names.flatMap((market, m) =>
      TABLE_1_ROWS.map(([statistic, name, decimals]) => {
        const [paper, { value, bound }] = [PUBLISHED.table1[statistic][m], ours[m][statistic]];
        return [
          capitalised(market),
          name,
          fixed(paper, decimals),
          fixed(value, decimals, Math.abs(value - paper) > bound ? "bold" : undefined),
          fixed(bound, statistic === "mean" ? 5 : decimals),
          fixed(literal[m][statistic].value, decimals),
        ];
      }),
    ),
    notes: [
      "Bold is outside the tolerance. That is the paper's rounding for a mean, the gap between the first and fifth most extreme days for an extreme, and otherwise one standard error, from leaving out a year at a time. ARCH is autoregressive conditional heteroskedasticity.",
    ],
    basis: [inferred.subindices, printed.subindices],
  });
}

function readingsFigure(inferred: Compared, named: (key: ReadingKey) => Reading<string> | undefined): Figure {
  const banking = (key: ReadingKey, name: string): ReturnType<typeof lineOf>[] => {
    const other = named(key);
    return other ? [lineOf(other.subindices, "banking", name)] : [];
  };
  const printed = named("printed")?.index;
  const indices = [
    [inferred.index, "Inferred reading"] as const,
    ...(printed ? [[printed, "Printed reading"] as const] : []),
  ];
  return timeChart({
    id: "readings",
    title: "The index and banking stress under the inferred and the printed reading",
    panes: [
      ...indices.map(([index, name]) => ({
        ...indexPane(index, `The index, ${name.toLowerCase()}`),
        lines: [lineOf(index, "fssi", name)],
      })),
      {
        title: "Banking stress",
        unit: "Standard units",
        lines: [
          lineOf(inferred.subindices, "banking", "Inferred reading"),
          ...banking("printed", "Printed reading"),
          ...banking("bank-index", "Inferred, with a bank index"),
        ],
      },
    ],
    notes: [FOUR_READINGS],
    basis: [...indices.map(([index]) => index), named("bank-index")?.subindices ?? {}],
  });
}

/**
 * Each inferred reading beside the printed one and the paper's numbers. Nothing without `readings`, as on other data.
 *
 * @example display(stressStudy.readingExhibits({ subindices, statics, dependence, index, orders, readings }));
 */
export function readingExhibits(analysis: Compared): Exhibit[] {
  const { subindices, statics, dependence, index, orders, readings = [] } = analysis;
  const named = (key: ReadingKey): Reading<string> | undefined => readings.find((reading) => reading.key === key);
  const printed = named("printed");
  if (!printed?.orders) return [];
  const inferred = { label: "Inferred", subindices, fit: statics[0].fit, dependence, index, orders };
  return [
    readingsFigure(analysis, named),
    copulasTable([inferred, ...readings]),
    indexTable([inferred, ...readings]),
    likelihoodsTable(orders, printed.orders),
    descriptivesTable(inferred, printed),
  ];
}
