import { isPresent, sum } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, withHistory } from "../../panel/panel.js";
import { checkChoice, checkFlag, checkInteger, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { counted, quoted } from "../../runtime/text.js";
import { requireDistinctColumns, requireRows, requireVariation } from "../../statistics/screening.js";
import { componentWeights, standardised } from "./standardise.js";

/** How a market's standardised indicators become one series. "pca" is their first principal component, with unit variance. */
export type Combination = "average" | "sum" | "pca";
const COMBINATIONS: readonly Combination[] = ["average", "sum", "pca"];

export interface SubindexOptions {
  /**
   * The market of each column, by name. The default is that of `stressIndicators`, or else one market for each column.
   */
  readonly markets?: Readonly<Record<string, string>>;
  /**
   * How a market's standardised indicators become one series: their "average", which is the default, their "sum", or
   * their first principal component ("pca"). Give one for all the markets, or one for each by name.
   */
  readonly combine?: Combination | Readonly<Record<string, Combination>>;
  /**
   * Whether each date is standardised with only the dates up to it, so that later data never change it. The default is
   * false.
   */
  readonly realTime?: boolean;
  /**
   * In real time, the number of first dates that share one mean and variance. The default is 500. Keep it within the
   * window of `marketDependence`.
   */
  readonly burnIn?: number;
}

function groupByMarket(columns: readonly Column[], markets: SubindexOptions["markets"]): Map<string, Column[]> {
  const assigned = new Map(markets ? Object.entries(markets) : columns.map(([name]) => [name, name]));
  checkKnown(
    "markets",
    [...assigned.keys()],
    columns.map(([name]) => name),
  );
  const groups = new Map<string, Column[]>();
  for (const column of columns) {
    const market = assigned.get(column[0]);
    if (!market) throw new InputError(`"${column[0]}" belongs to no market. Give it one, or leave the column out.`);
    groups.set(market, [...(groups.get(market) ?? []), column]);
  }
  return groups;
}

function combineMarket(
  market: string,
  members: readonly Column[],
  how: Combination,
  burnIn: number,
): { values: Float64Array; notes: string[]; warnings: string[] } {
  const raw = members.map(([, values]) => values);
  const scores = raw.map((values) => standardised(values, burnIn));
  const fixed = members.map(() => (how === "sum" ? 1 : 1 / members.length));
  const component = how === "pca" ? componentWeights(raw, burnIn) : undefined;
  const latest = component?.at(-1);
  if (component && !latest) {
    throw new InputError(
      `The indicators of "${market}" share too few dates for a principal component. Combine them by "average".`,
    );
  }
  const values = scores[0].map((_, t) => {
    const weights = component ? (component[t] ?? []) : fixed;
    const present = Array.from(weights.keys()).filter((i) => isPresent(scores[i][t]));
    // Those present stand in for those absent, so that the scale stays the same.
    const scale = sum(weights.map(Math.abs)) / sum(present.map((i) => Math.abs(weights[i])));
    return scale * sum(present.map((i) => weights[i] * scores[i][t]));
  });
  const names = members.map(([name]) => name);
  const recipe = latest
    ? `first principal component, with weights ${latest.map((w) => w.toFixed(2)).join(", ")}, of`
    : `${how} of`;
  const reversed = names.filter((_, i) => latest && latest[i] < -0.05);
  const warnings =
    reversed.length > 0
      ? [
          `The principal component of "${market}" gives ${quoted(reversed)} a negative weight, so a rise there lowers it.`,
        ]
      : [];
  return {
    values,
    warnings,
    notes: [`"${market}" is the ${members.length > 1 ? `${recipe} ` : ""}standardised ${quoted(names)}.`],
  };
}

/** Cuts to the rows from the last market's start to the first market's end. */
function commonSpan(panel: Panel): Panel {
  const { dates } = panel;
  const spans = columnsOf(panel).map(([market, values]) => ({ market, values, ...coverageOf(values) }));
  const late = spans.reduce((a, b) => (b.first > a.first ? b : a));
  const early = spans.reduce((a, b) => (b.last < a.last ? b : a));
  if (late.first > early.last)
    throw new InputError(`The markets "${early.market}" and "${late.market}" have no dates in common.`);
  for (const { market, values } of spans) {
    const hole = values.findIndex((value, t) => t >= late.first && t <= early.last && !isPresent(value));
    if (hole < 0) continue;
    throw new InputError(
      `No indicator of "${market}" has a value on ${dates[hole]}. Fill holidays with toWeekdays, or choose dates that avoid the hole.`,
    );
  }
  const notes = late.first > 0 ? [`The sample starts on ${dates[late.first]}, with "${late.market}".`] : [];
  const warnings =
    early.last < dates.length - 1 ? [`The sample ends on ${dates[early.last]}, because "${early.market}" does.`] : [];
  return withHistory(panel, { notes, warnings }).between(dates[late.first], dates[early.last]);
}

/**
 * Combines indicators into one stress series for each market. Each indicator is standardised to a mean of 0 and a
 * variance of 1, and those of a market are then averaged. It returns a panel with a column for each market, on the
 * dates that all the markets have, for `marketDependence` and `stressIndex`.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const indicators = createPanel({ dates, columns: { spread: [1, 2, 3], volatility: [20, 10, 30] } });
 * // The two standardise to −1, 0, 1 and to 0, −1, 1.
 * const subindices = stressSubindices(indicators, { markets: { spread: "credit", volatility: "credit" } });
 * console.log(subindices.column("credit")); // → -0.50, -0.50, 1.00
 */
export function stressSubindices(
  indicators: Panel & Pick<SubindexOptions, "markets">,
  options: SubindexOptions = {},
): Panel {
  checkPanel("stressSubindices", indicators);
  checkOptions("stressSubindices", options, ["markets", "combine", "realTime", "burnIn"]);
  const { dates } = indicators;
  const realTime = checkFlag("realTime", options.realTime ?? false);
  const burnIn = realTime ? checkInteger("burnIn", options.burnIn ?? 500, 2) : dates.length;
  requireRows("The data", dates.length, realTime ? burnIn + 1 : 2, "standardising");
  const columns = columnsOf(indicators);
  for (const [name, values] of columns) requireVariation(`"${name}"`, values);
  requireDistinctColumns(columns);
  const groups = groupByMarket(columns, options.markets ?? indicators.markets);
  const { combine = "average" } = options;
  const ways = new Map(
    typeof combine === "string" ? [...groups.keys()].map((market) => [market, combine]) : Object.entries(combine),
  );
  checkKnown("combine", [...ways.keys()], [...groups.keys()]);

  const parts = [...groups].map(([market, members]) => ({
    market,
    ...combineMarket(market, members, checkChoice("combine", ways.get(market) ?? "average", COMBINATIONS), burnIn),
  }));
  const panel = commonSpan(
    buildPanel(
      dates,
      parts.map(({ market, values }) => [market, values]),
      indicators,
      ...parts,
    ),
  );
  const warnings = columnsOf(indicators.between(panel.dates[0], panel.dates.at(-1))).flatMap(([name, values]) => {
    const missing = panel.dates.filter((_, t) => !isPresent(values[t]));
    if (missing.length === 0) return [];
    return [
      `"${name}" is missing on ${counted(missing.length, "date")} from ${missing[0]} to ${missing.at(-1)}, where its market rests on the other indicators.`,
    ];
  });
  return withHistory(panel, { warnings });
}
