import { eigenpairs } from "../../numerics/linear-algebra.js";
import { dot, sum } from "../../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, valuesOf } from "../../panel/panel.js";
import { checkChoice, checkFlag, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { remark } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import { expandingRankShares } from "../../statistics/ranks.js";
import { weightShares } from "../weights.js";
import { type MarketDependence, pairsOf } from "./dependence.js";

/** "paper" uses the subindices as they are. "ciss" maps each to (0, 1) by its empirical distribution, as the ECB does. */
export type IndexForm = "paper" | "ciss";
const INDEX_FORMS: readonly IndexForm[] = ["paper", "ciss"];

export interface StressIndexOptions {
  /**
   * "paper", the default, uses the subindices as they are. "ciss" first maps each to a value between 0 and 1 by its
   * empirical distribution, as the European Central Bank's composite indicator of systemic stress (CISS) does.
   */
  readonly form?: IndexForm;
  /**
   * Whether to take the square root, which is in the units of the subindices, as a portfolio's volatility is. The
   * default is false.
   */
  readonly root?: boolean;
  /**
   * The relative weights of all the markets, by name. By default they are equal. They are scaled to average 1, or in
   * the "ciss" form to sum to 1.
   */
  readonly weights?: Readonly<Record<string, number>>;
}

/** A panel with the one column "fssi". */
export interface StressIndex extends Panel {
  readonly form: IndexForm;
  /** Whether it is √(I·C·I′). */
  readonly root?: boolean;
  /** Market i's term Iᵢ·(C·I′)ᵢ, divided by the index if that is a root. They add up to the index. */
  readonly contributions: Panel;
  /** The dates on which the pairwise τ do not form a positive semidefinite matrix. */
  readonly indefiniteDates: readonly string[];
}

/** The index as a root or as a square. Where I·C·I′ is negative, which has its own warning, the root keeps that sign. */
export function withRoot(index: StressIndex, root: boolean): StressIndex {
  if (root === (index.root ?? false)) return index;
  const factors = valuesOf(index, "fssi").map((value) => (value === 0 ? 0 : Math.abs(value) ** (root ? -0.5 : 1)));
  const scaled = (panel: Panel): Panel =>
    buildPanel(
      panel.dates,
      columnsOf(panel).map(([name, values]): Column => [name, values.map((value, t) => value * factors[t])]),
      panel,
    );
  const { form, contributions, indefiniteDates } = index;
  return frozen({ ...scaled(index), form, root, contributions: scaled(contributions), indefiniteDates });
}

/**
 * Computes the financial systemic stress index of Tan, Li and Yeap (2022), Eq. 1. It is I·C·I′, where I holds the
 * markets' subindices and C is the matrix of their Kendall's τ, so that stress counts for more when markets move
 * together. Give it the results of `stressSubindices` and `marketDependence`. It is in real time if both of those are.
 *
 * The result is a panel with the one column "fssi". Its `contributions` are a panel of each market's part, and add up
 * to the index.
 *
 * @example
 * const subindices = stressSubindices(toyBanks().returns.select(["A", "B"]));
 * const dependence = await marketDependence(subindices, { window: 250, families: ["gaussian"] });
 * const index = stressIndex(subindices, dependence);
 * // For two markets, the index is a² + b² + 2τab.
 * const last = joinPanels([subindices, dependence]).tail(1);
 * const [a, b, tau] = last.names.map((name) => last.column(name)[0]);
 * console.log(index.tail(1).column("fssi"), a ** 2 + b ** 2 + 2 * tau * a * b); // → 0.0781 0.0781
 */
export function stressIndex(
  subindices: Panel,
  dependence: MarketDependence<string>,
  options: StressIndexOptions = {},
): StressIndex {
  checkPanel("stressIndex", subindices);
  checkOptions("stressIndex", options, ["form", "root", "weights"]);
  const root = checkFlag("root", options.root ?? false);
  const form = checkChoice("form", options.form ?? "paper", INDEX_FORMS);
  const { names } = subindices;
  const rowOf = new Map(subindices.dates.map((date, t) => [date, t]));
  const samePairs = JSON.stringify(dependence?.pairs?.map((pair) => pair.markets)) === JSON.stringify(pairsOf(names));
  if (!samePairs || !dependence.dates.every((date) => rowOf.has(date))) {
    throw new InputError("stressIndex needs the result of await marketDependence for the same subindices.");
  }
  const { dates, pairs } = dependence;
  const weights = weightShares(names, options.weights).map((share) => (form === "ciss" ? share : share * names.length));
  const levels = columnsOf(subindices).map(([, values]) =>
    form === "paper" ? values : expandingRankShares(values, dependence.realTime ? dependence.window : values.length),
  );
  const places = pairs.map(({ markets }) => markets.map((market) => names.indexOf(market)));

  const indefiniteDates: string[] = [];
  const terms = dates.map((date, k) => {
    const matrix = names.map((_, i) => names.map((_, j): number => (i === j ? 1 : 0)));
    places.forEach(([i, j], p) => {
      matrix[i][j] = pairs[p].tau[k];
      matrix[j][i] = pairs[p].tau[k];
    });
    if (eigenpairs(matrix)[names.length - 1].value < -1e-12) indefiniteDates.push(date);
    const stress = levels.map((values, i) => weights[i] * values[rowOf.get(date) as number]);
    return stress.map((own, i) => own * dot(matrix[i], stress));
  });

  const index = Float64Array.from(terms, sum);
  const negative = index.filter((value) => value < 0).length;
  const indefinite = `The pairwise τ (window ${dependence.window}${dependence.realTime ? ", real time" : ""}) do not form a positive semidefinite matrix on ${counted(indefiniteDates.length, "date")} from ${indefiniteDates[0]} to ${indefiniteDates.at(-1)}`;
  const outcome =
    negative > 0
      ? `, so the index is negative on ${negative} of them, and is no measure of stress there.`
      : ", but the index is never negative.";
  const history = [
    subindices,
    dependence,
    indefiniteDates.length > 0 ? remark(indefinite + outcome, negative > 0) : {},
  ];
  const byMarket = names.map((name, i): Column => [name, Float64Array.from(terms, (row) => row[i])]);
  const square = frozen({
    ...buildPanel(dates, [["fssi", index]], ...history),
    form,
    root: false,
    contributions: buildPanel(dates, byMarket, ...history),
    indefiniteDates,
  });
  return withRoot(square, root);
}
