import { list } from "../../../exhibits/prose/words.js";
import { pairName } from "../../../measures/stress/dependence.js";
import { argMax } from "../../../numerics/vectors.js";
import { typicalSpacing } from "../../../panel/dates.js";
import { joinPanels } from "../../../panel/join.js";
import { columnsOf, type Panel, renamed } from "../../../panel/panel.js";
import { correlation } from "../../../statistics/moments.js";
import { rankCorrelation } from "../../../statistics/ranks.js";
import { pairedRows } from "../../../statistics/screening.js";

export function nameOfPair({ markets }: { readonly markets: readonly string[] }): string {
  return pairName(markets);
}

export function peakDate(panel: Panel, column: string): string {
  return panel.dates[argMax(panel.column(column))];
}

/** What one period of the panel is called, where it keeps only every `step`-th date. */
export function rowWord({ dates }: Pick<Panel, "dates">, step: number = 1): string {
  if (dates.length < 2) return "period";
  const spacing = typicalSpacing(dates) / step;
  return spacing <= 3 ? "day" : spacing === 7 ? "week" : "period";
}

const CRITERIA = {
  aic: "AIC is Akaike's information criterion",
  bic: "BIC is the Bayesian information criterion",
  hq: "HQ is the Hannan–Quinn criterion",
} as const;

/** A sentence that spells out the information criteria of an exhibit. */
export function criteriaNote(...criteria: readonly (keyof typeof CRITERIA)[]): string {
  return `${list(criteria.map((criterion) => CRITERIA[criterion]))}; lower is better.`;
}

export interface Agreement {
  readonly pearson: number;
  readonly spearman: number;
  readonly dates: number;
}

/** How two panels of one column move together on the dates that both have. NaN if those are fewer than three. */
export function agreement(first: Panel, second: Panel): Agreement {
  const [[, a], [, b]] = columnsOf(joinPanels([renamed(first, () => "first"), renamed(second, () => "second")]));
  const { x, y } = pairedRows(["first", "second"], a, b);
  if (x.length < 3) return { pearson: NaN, spearman: NaN, dates: x.length };
  return { pearson: correlation(x, y), spearman: rankCorrelation(x, y), dates: x.length };
}
