import { readSeries, type Series } from "../panel/series.js";
import { checkChoice, checkOptions } from "../runtime/checks.js";
import { frozen } from "../runtime/freeze.js";
import { remarksOf } from "../runtime/remarks.js";
import { countsAtOrBelow } from "./ranks.js";
import { pairedRows, screenPair } from "./screening.js";

export interface ChiPlot {
  /** Each point's signed distance from the centre of the data, from −1 to 1. */
  readonly lambda: readonly number[];
  /** The local departure from independence at each point, on the scale of a correlation. */
  readonly chi: readonly number[];
  /** If the series are independent, and so are their dates, the share `level` of χ lies within ± this. */
  readonly band: number;
  readonly level: number;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

/** Fisher and Switzer (2001): the band is the constant over √n. */
const BAND_CONSTANTS = { 0.9: 1.54, 0.95: 1.78, 0.99: 2.18 } as const;

/** For each point, how many lie at or below it in both coordinates, itself included. Sweeps with a Fenwick tree. */
function jointCounts(xCounts: Int32Array, yCounts: Int32Array): Int32Array {
  const n = xCounts.length;
  const order = Array.from(xCounts.keys()).sort((a, b) => xCounts[a] - xCounts[b]);
  const tree = new Int32Array(n + 1);
  const counts = new Int32Array(n);
  let entered = 0;
  for (const i of order) {
    for (; entered < xCounts[i]; entered++) {
      for (let k = yCounts[order[entered]]; k <= n; k += k & -k) tree[k]++;
    }
    for (let k = yCounts[i]; k > 0; k -= k & -k) counts[i] += tree[k];
  }
  return counts;
}

/**
 * Computes the points of Fisher and Switzer's (2001) chi-plot, which shows where in their range two series depend on
 * each other. For each observation, `chi` is a local correlation, and `lambda` is its signed distance from the centre
 * of the data. Under independence most values of `chi` lie within ± `band`. Points at the edge of the data, where χ is
 * unstable, are left out.
 *
 * @example
 * const { returns } = toyBanks({ days: 400 });
 * const { lambda, chi, band } = chiPlot(returns.column("A"), returns.column("B"));
 * display(scatterChart({ lambda, chi }, { basis: returns }));
 * // The band is 1.78/√400.
 * console.log(band); // → 0.089
 */
export function chiPlot(
  x: Series,
  y: Series,
  options: {
    /** The share of the points that the band holds under independence. The default is 0.95. */
    readonly level?: 0.9 | 0.95 | 0.99;
  } = {},
): ChiPlot {
  checkOptions("chiPlot", options, ["level"]);
  const level = checkChoice("level", options.level ?? 0.95, [0.9, 0.95, 0.99] as const);
  const [first, second] = [readSeries(x, "x"), readSeries(y, "y")];
  const names = [first.name, second.name] as const;
  const pair = pairedRows(names, first.values, second.values);
  screenPair(names, pair, 10, "a chi-plot");

  const n = pair.x.length;
  const [xCounts, yCounts] = [countsAtOrBelow(pair.x), countsAtOrBelow(pair.y)];
  const both = jointCounts(xCounts, yCounts);
  const inner = (count: number): boolean => count > 2 && count < n - 1;
  const lambda: number[] = [];
  const chi: number[] = [];
  for (let i = 0; i < n; i++) {
    if (!inner(xCounts[i]) || !inner(yCounts[i])) continue;
    const [f, g, h] = [xCounts[i], yCounts[i], both[i]].map((count) => (count - 1) / (n - 1));
    lambda.push(4 * Math.sign((f - 0.5) * (g - 0.5)) * Math.max((f - 0.5) ** 2, (g - 0.5) ** 2));
    chi.push((h - f * g) / Math.sqrt(f * (1 - f) * g * (1 - g)));
  }
  return frozen({ lambda, chi, band: BAND_CONSTANTS[level] / Math.sqrt(n), level, ...remarksOf(pair) });
}
