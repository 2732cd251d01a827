import { type XySeries, xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure, NumberCell, Table, TableCell } from "../../../exhibits/exhibit.js";
import { estimated, formatNumber, percentCell, STARS_NOTE, starred, table } from "../../../exhibits/tables/table.js";
import type { Provenance } from "../../../runtime/provenance.js";
import { counted } from "../../../runtime/text.js";
import type { Simulated } from "../../../statistics/simulated.js";
import { mean } from "../../../statistics/summaries.js";
import { PUBLISHED } from "../published.js";
import {
  centralBanks,
  centralGap,
  factorOf,
  METHOD_KEYS,
  METHODS,
  type Measure,
  type Method,
  ranksOf,
  STRESS,
  VAR_95,
  VAR_99,
} from "../rankings.js";
import { pathsOf } from "../settings.js";
import { type Analysis, banksOf, weightingOf } from "../steps.js";
import { rankedBasis, type YearTableSpec, yearTables } from "./common.js";
import { modelNote } from "./copulas.js";

export type Risks = Omit<Analysis, "spearman" | "latent" | "other">;

/** The source of the portfolio's weights, where that is not the returns'. */
export function weightsBasis({ data, settings }: Pick<Analysis, "data" | "settings">): Provenance[] {
  return data.sizes && settings.weights === "capitalisation" ? [data.sizes.marketValues] : [];
}

function basis(analysis: Risks): Provenance[] {
  const { years, pearson, tail, margins, conditional, risks } = analysis;
  return [rankedBasis({ years, pearson, tail, margins, conditional, risks }), ...weightsBasis(analysis)];
}

/** `nu` replaces the words on the degrees of freedom. */
export function method({ data, settings, conditional }: Risks, nu?: string): string {
  const partial =
    factorOf({ conditional }) === "observed"
      ? " Only dependence through that bank counts, so the levels understate the portfolio's whole risk."
      : "";
  const weighting = weightingOf(data, settings);
  const weights = typeof weighting === "string" ? weighting : "given";
  return `${modelNote(conditional, nu)} The portfolio holds the other banks with ${weights} weights, for ${counted(settings.horizon, "day")} from each year's last day in the data, with the market's return at zero. The same ${counted(pathsOf(settings), "simulated path")} serve for every bank. Figures are log returns.${partial}`;
}

function bankTables(analysis: Risks, id: string, title: string, measure: Measure): Table[] {
  const { years, risks } = analysis;
  const central = years.map((_, y) => METHOD_KEYS.map((key) => centralBanks(analysis, y, key)));
  const resultOf = (name: string, y: number): Simulated | undefined => {
    const position = years[y].returns.names.indexOf(name);
    return position < 0 ? undefined : measure(risks[y][position]);
  };
  const cell = (name: string, y: number): TableCell => {
    const { value = NaN, standardError = NaN } = resultOf(name, y) ?? {};
    const own = estimated(percentCell(value, 2), 100 * standardError);
    const marks = METHOD_KEYS.filter((_, m) => central[y][m].includes(name)).join("");
    return marks ? { ...own, text: `${marks} ${own.text}`, emphasis: marks.includes("C") ? "bold" : undefined } : own;
  };
  const average = (names: readonly string[], y: number, part: "value" | "standardError"): number =>
    mean(names.map((name) => resultOf(name, y)?.[part] ?? NaN));
  return yearTables(years, {
    id,
    title,
    corner: "Given",
    rows: [
      ...banksOf(years).map((name) => [name, (y: number) => cell(name, y)] as const),
      ["Average of all", (y) => percentCell(average(years[y].returns.names, y, "value"), 2)],
      ...METHOD_KEYS.map(
        (key, m) => [`Average of ${key}`, (y: number) => percentCell(average(central[y][m], y, "value"), 2)] as const,
      ),
      ["Simulation error", (y) => percentCell(average(years[y].returns.names, y, "standardError"), 3)],
    ],
    notes: [
      "P, T and C mark the banks that are most central in the Pearson network, in the tail network, and by the copula's tail dependence. Ties are all marked. The last row is the average simulation error of a cell.",
      method(analysis),
    ],
    basis: basis(analysis),
  });
}

export function table3(analysis: Risks): Table[] {
  return [
    ...bankTables(analysis, "table-3a", "Table 3a. Portfolio value at risk at 95%, in percent", VAR_95),
    ...bankTables(analysis, "table-3b", "Table 3b. Portfolio value at risk at 99%, in percent", VAR_99),
  ];
}

export function table4(analysis: Risks): Table[] {
  return bankTables(
    analysis,
    "table-4",
    "Table 4. Expected portfolio log return when the factor is at its 1% quantile, in percent",
    STRESS,
  );
}

/** The ranks of the regulators' top banks, or of each method's top three where there are no buckets. */
export function table5(analysis: Risks): Table {
  const { years, data, pearson, tail, margins, conditional } = analysis;
  const hasBuckets = data.isReplication && years.some(({ year }) => year in PUBLISHED.buckets);
  const rows = years.flatMap(({ year, returns: { names } }, y) => {
    const ranks = METHOD_KEYS.map((key) => ranksOf(analysis, y, key));
    const buckets = hasBuckets ? PUBLISHED.buckets[year] : undefined;
    if (hasBuckets && !buckets) return [];
    const shown = names.filter((name, i) => (buckets ? name in buckets || ranks[2][i] === 1 : ranks[2][i] <= 3));
    return shown
      .sort(
        (a, b) => (buckets?.[b] ?? 0) - (buckets?.[a] ?? 0) || ranks[2][names.indexOf(a)] - ranks[2][names.indexOf(b)],
      )
      .map((name): TableCell[] => {
        const cells = ranks.map((all) => {
          const rank = all[names.indexOf(name)];
          const tied = all.filter((other) => other === rank).length;
          return { value: rank, text: tied > 1 ? `${rank} (${tied} tied)` : String(rank) };
        });
        return [String(year), name, ...(buckets ? [String(buckets[name] ?? "lower")] : []), ...cells];
      });
  });
  return table({
    id: "table-5",
    title: `Table 5. The three rankings ${hasBuckets ? "beside the regulators' buckets" : "of each year's most central banks"}`,
    columns: [
      "Year",
      "Bank",
      ...(hasBuckets ? ["Bucket"] : []),
      ...METHOD_KEYS.map((key) => ({ heading: METHODS[key], group: "Rank" })),
    ],
    rows,
    notes: [
      hasBuckets
        ? "Rank 1 is the most central. The table shows the banks in the Financial Stability Board's top two buckets of capital surcharge, 4 and 3, as the paper lists them, and the first bank by the copula's tails."
        : "Rank 1 is the most central. The table shows the first three banks by the copula's tails.",
    ],
    basis: [rankedBasis({ years, pearson, tail, margins, conditional }, { isDependence: true })],
  });
}

export const GAPS = [
  {
    name: "99% VaR",
    title: "Gap in the 99% value at risk (above zero means more risk)",
    measure: VAR_99,
  },
  { name: "Stress return", title: "Gap in the stress return (below zero means more risk)", measure: STRESS },
];

export const NOISE =
  "Errors are those of the simulation alone: they leave out the uncertainty of the fitted parameters.";

/** A row of each year's gap, and one of its standard error. */
export function gapRows(analysis: Risks, name: string, key: Method, measure: Measure): YearTableSpec["rows"] {
  const gaps = analysis.years.map((_, y) => centralGap(analysis, y, key, measure));
  const error = (y: number): NumberCell => ({
    ...percentCell(gaps[y]?.standardError ?? NaN),
    text: `(${formatNumber(100 * (gaps[y]?.standardError ?? NaN), 4)})`,
  });
  const gap = (y: number): NumberCell => {
    const { value = NaN, standardError = NaN, pValue = 1 } = gaps[y] ?? {};
    return starred(estimated(percentCell(value, 3), 100 * standardError), pValue);
  };
  return [
    [name, gap],
    ["Simulation error", error],
  ];
}

/** Each year's gap, with whiskers of two standard errors. */
export function gapBars(analysis: Risks, name: string, key: Method, measure: Measure): XySeries {
  const gaps = analysis.years.map((_, y) => centralGap(analysis, y, key, measure));
  return {
    name,
    style: "bars",
    x: analysis.years.map(({ year }) => String(year)),
    y: gaps.map((gap) => 100 * (gap?.value ?? NaN)),
    errors: gaps.map((gap) => 200 * (gap?.standardError ?? NaN)),
  };
}

export function answerTable(analysis: Risks): Table[] {
  const rows = GAPS.flatMap(({ name, measure }) =>
    METHOD_KEYS.flatMap((key) => gapRows(analysis, `${name}, ${key}`, key, measure)),
  );
  return yearTables(analysis.years, {
    id: `central-gaps-${factorOf(analysis)}`,
    title: `Risk given the most central banks less that given the others, in percentage points (${factorOf(analysis)} factor)`,
    corner: "Measure, ranking",
    rows,
    notes: [
      `VaR is the value at risk, and the stress return the expected log return when the factor is at its 1% quantile. P is the Pearson network, T the tail network and C the copula's tails. ${STARS_NOTE} ${NOISE}`,
      method(analysis),
    ],
    basis: basis(analysis),
  });
}

export function answerFigure(analysis: Risks): Figure {
  return xyChart({
    id: `answer-${factorOf(analysis)}`,
    title: `Is risk higher given the most central banks than given the others? (${factorOf(analysis)} factor)`,
    panes: GAPS.map(({ title, measure }) => ({
      title,
      series: METHOD_KEYS.map((key) => gapBars(analysis, METHODS[key], key, measure)),
    })),
    columns: 1,
    yUnit: "Percentage points",
    notes: [
      `A bar is the risk of the other banks' portfolio given the most central banks, less that given the rest. Its colour is the ranking that names them. The stress return is the expected log return when the factor is at its 1% quantile. Whiskers are two standard errors of the simulation alone. ${modelNote(analysis.conditional)}`,
    ],
    basis: basis(analysis),
  });
}
