import { dot, isPresent } from "../numerics/vectors.js";
import { isPanel } from "../panel/panel.js";
import { checkChoice, checkInteger, checkOptions, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { remark } from "../runtime/remarks.js";
import { counted, quoted } from "../runtime/text.js";
import { type Ranked, ranked, tauOfRanked } from "./kendall.js";
import { centred } from "./moments.js";
import { rankShares } from "./ranks.js";
import {
  looksLikePrices,
  missingRemark,
  pairedRows,
  requireDistinct,
  requireRows,
  requireVariation,
} from "./screening.js";
import { readColumns, type SeriesByName } from "./series-by-name.js";
import { staleColumnRemarks } from "./staleness.js";
import { plateauOf, tailCurve } from "./tail-dependence.js";

const MEASURES = ["pearson", "spearman", "kendall", "lower-tail", "upper-tail"] as const;

export interface DependenceOptions {
  /**
   * The measure of dependence. The default is "pearson". Distress is the lower tail of returns, and the upper tail of
   * changes in spreads.
   */
  readonly measure?: (typeof MEASURES)[number];
  /**
   * For tail dependence, the number k of dates in each series' tail. By default it is chosen for each pair, where the
   * estimate first reaches a plateau.
   */
  readonly threshold?: number;
}

export interface DependenceMatrix extends Provenance {
  readonly measure: (typeof MEASURES)[number];
  readonly names: readonly string[];
  readonly values: readonly (readonly number[])[];
  /** The number of dates that each pair shares. */
  readonly observations: readonly (readonly number[])[];
  /** For tail dependence, each pair's k: the one given, or the middle of its plateau. The diagonal is 0. */
  readonly thresholds?: readonly (readonly number[])[];
}

const [CORRELATION_ROWS, TAIL_ROWS] = [10, 50];

/** A series without holes, with what every pair on those rows needs of it. */
interface Prepared {
  readonly values: Float64Array;
  readonly ranks: Float64Array;
  /** Centred and of unit length, so that a correlation is a dot product. */
  readonly unitValues: Float64Array;
  readonly unitRanks: Float64Array;
  /** Made when Kendall's τ first needs it. */
  ranked?: Ranked;
}

function unit(values: Float64Array): Float64Array {
  const deviations = centred(values);
  const length = Math.sqrt(dot(deviations, deviations));
  return deviations.map((deviation) => deviation / length);
}

function prepare(name: string, values: Float64Array, fromTop: boolean): Prepared {
  requireVariation(name, values);
  const shares = rankShares(fromTop ? values.map((value) => -value) : values);
  const ranks = shares.map((share) => Math.round(2 * share * (values.length + 1)) / 2);
  return { values, ranks, unitValues: unit(values), unitRanks: unit(ranks) };
}

function levelWarnings(names: readonly string[], series: readonly Prepared[]): string[] {
  const levels = names.filter((_, i) => looksLikePrices(series[i].values));
  if (levels.length === 0) return [];
  return [
    `The values of ${quoted(levels)} look like prices, not returns, and shared trends pass for dependence. Convert them with logReturns.`,
  ];
}

/**
 * Measures the dependence of every pair of series, on the dates that both have: Pearson's or Spearman's correlation,
 * Kendall's τ, or empirical tail dependence. The last is the number of dates on which both series are among their k
 * most extreme, divided by k (Chen and Nasekin 2017, Eqs. 1, 4 and 5). Tied values share their middle rank.
 *
 * It takes a panel, or lists by name. The result has the `names` and the matrix of `values`, which `heatMap` draws and
 * `spacingsAdjacency` turns into a network.
 *
 * @example
 * const { returns } = toyBanks();
 * // A and B have their 25 worst days in common to this extent. Independent banks would give 25/500 = 0.05.
 * console.log(dependenceMatrix(returns, { measure: "lower-tail", threshold: 25 }).values[0][1]); // → 0.52
 */
export function dependenceMatrix(data: SeriesByName, options: DependenceOptions = {}): DependenceMatrix {
  checkOptions("dependenceMatrix", options, ["measure", "threshold"]);
  const measure = checkChoice("measure", options.measure ?? "pearson", MEASURES);
  const [isTail, fromTop, { threshold }] = [measure.endsWith("tail"), measure === "upper-tail", options];
  if (threshold !== undefined && !isTail) throw new InputError("A threshold applies to tail dependence only.");
  if (threshold !== undefined) checkInteger("threshold", threshold, 1);
  const needed = isTail ? Math.max(TAIL_ROWS, 2 * (threshold ?? 0)) : CORRELATION_ROWS;
  const purpose = isTail ? `tail dependence${threshold ? ` at a threshold of ${threshold}` : ""}` : "a correlation";

  const columns = readColumns("dependenceMatrix", data);
  if (columns.length < 2) throw new InputError(`Dependence needs at least 2 series, not ${columns.length}.`);
  const names = columns.map(([name]) => name);
  const whole = columns.map(([name, values]) => {
    const present = values.filter(isPresent);
    requireRows(`"${name}"`, present.length, needed, purpose);
    return prepare(`"${name}"`, present, fromTop);
  });
  const diagonal = (of: (i: number) => number): number[][] =>
    names.map((_, i) => names.map((_, j) => (i === j ? of(i) : 0)));
  const [values, observations, thresholds] = [
    diagonal(() => 1),
    diagonal((i) => whole[i].values.length),
    diagonal(() => 0),
  ];
  const rows = columns[0][1].length;
  const shortened: number[] = [];
  const unsettled: string[] = [];

  for (let j = 1; j < names.length; j++) {
    for (let i = 0; i < j; i++) {
      const labels = [`"${names[i]}"`, `"${names[j]}"`] as const;
      let [x, y] = [whole[i], whole[j]];
      if (x.values.length < rows || y.values.length < rows) {
        const paired = pairedRows(labels, columns[i][1], columns[j][1]);
        requireRows(`The pair of ${labels.join(" and ")}`, paired.x.length, needed, purpose);
        if (paired.x.length < x.values.length)
          x = prepare(`${labels[0]}, where ${labels[1]} has values,`, paired.x, fromTop);
        if (paired.y.length < y.values.length)
          y = prepare(`${labels[1]}, where ${labels[0]} has values,`, paired.y, fromTop);
        shortened.push(paired.x.length);
      }
      const spearman = dot(x.unitRanks, y.unitRanks);
      if (Math.abs(spearman) > 1 - 1e-9) requireDistinct(labels, x.values, y.values);
      let value = measure === "pearson" ? dot(x.unitValues, y.unitValues) : spearman;
      if (measure === "kendall") {
        x.ranked ??= ranked(x.values);
        y.ranked ??= ranked(y.values);
        value = tauOfRanked(x.ranked, y.ranked);
      } else if (isTail) {
        const curve = tailCurve(x.ranks, y.ranks);
        const estimate = threshold ? { value: curve[threshold - 1], threshold, found: true } : plateauOf(curve);
        if (!estimate.found) unsettled.push(`${names[i]}–${names[j]}`);
        value = estimate.value;
        thresholds[i][j] = thresholds[j][i] = estimate.threshold;
      }
      values[i][j] = values[j][i] = value;
      observations[i][j] = observations[j][i] = x.values.length;
    }
  }

  const remarks = [{ warnings: levelWarnings(names, whole) }, staleColumnRemarks(columns)];
  if (shortened.length > 0) {
    const fewest = shortened.reduce((a, b) => Math.min(a, b));
    remarks.push(
      missingRemark(
        `Values are missing for ${counted(shortened.length, "pair")}. Each uses the dates that both series have: at least ${fewest} of ${rows}.`,
        rows - fewest,
        rows,
      ),
    );
  }
  if (unsettled.length > 0) {
    // It is a warning where that holds for over a quarter of the pairs.
    remarks.push(
      remark(
        `Tail dependence reaches no plateau for ${counted(unsettled.length, "pair")} (${quoted(unsettled, 3)}), so the flattest stretch stands in.`,
        unsettled.length > (names.length * (names.length - 1)) / 8,
      ),
    );
  }
  const provenance = provenanceOf(isPanel(data) ? data : {}, ...remarks);
  return frozen({ measure, names, values, observations, ...(isTail ? { thresholds } : {}), ...provenance });
}

/**
 * Computes Kendall's rank correlation τ of two lists of numbers: the share of the pairs of observations that the two
 * order alike, less the share that they order oppositely. It allows for ties (τ-b), as R, SciPy and pandas do, and
 * needs ten observations.
 *
 * @example
 * // One of the 45 pairs is out of order, so τ is (44 − 1)/45.
 * console.log(kendallTau([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [2, 1, 3, 4, 5, 6, 7, 8, 9, 10])); // → 0.956
 */
export function kendallTau(x: Numbers, y: Numbers): number;
/**
 * Given a panel or lists by name, it returns the `names` and the matrix of `values` of Kendall's τ, each on the dates
 * that both series have.
 *
 * @example
 * // The truth for A and B is (2/π)·asin(0.72) = 0.51.
 * console.log(kendallTau(toyBanks().uniforms).values[0][1]); // → 0.53
 */
export function kendallTau(data: SeriesByName): DependenceMatrix;
export function kendallTau(data: SeriesByName | Numbers, y?: Numbers): DependenceMatrix | number {
  if (y !== undefined) return kendallTau({ x: data as Numbers, y }).values[0][1];
  if (!isPanel(data)) readColumns("kendallTau", data as SeriesByName);
  return dependenceMatrix(data as SeriesByName, { measure: "kendall" });
}
