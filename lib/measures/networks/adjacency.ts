import { normalCdf, normalQuantile } from "../../distributions/normal.js";
import { argMax, range } from "../../numerics/vectors.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { remark, remarksOf } from "../../runtime/remarks.js";
import { counted, percent } from "../../runtime/text.js";
import { checkSymmetric, type NamedMatrix } from "../../statistics/named-matrix.js";

export const ON_TRIMMING_BOUND: string = "so the trimming sets the number of links, not the data";
/** The weakest few links of a dense network are often within chance. More than this share make it doubtful. */
const MANY_DOUBTFUL = 0.1;

export interface AdjacencyOptions {
  /** The share of the pairs, at each end, in which the break may not fall. The default is 0.1. */
  readonly trim?: number;
}

export interface Adjacency extends Provenance {
  readonly names: readonly string[];
  /** 1 for a link and 0 for none, also on the diagonal. */
  readonly values: readonly (readonly number[])[];
  readonly links: number;
  /** Links as a share of all pairs. */
  readonly density: number;
  /** The smallest absolute dependence among the links. */
  readonly cutoff: number;
  /** Whether the trimming, and not the data, set the number of links. */
  readonly onBound: boolean;
}

/**
 * Turns a matrix of dependence into a network, by Ng's method of spacings, as in Chen and Nasekin (2017), Eqs. 7 and 8.
 * It sorts the pairs by Φ(√T·|p|), where p is a pair's dependence over T dates, and finds the break in the mean gap
 * between neighbours. The pairs above the break are linked, and pairs of equal strength are never split.
 *
 * Give it the result of `dependenceMatrix`, or your own `{ names, values, observations }`. The result has the adjacency
 * matrix as `values`, the number of `links` and their `density`. Where nearly all pairs are dependent, `trim` and not
 * the data sets the number of links. `onBound` is then true, and there is a warning.
 *
 * @example
 * // The two groups are independent of each other, so six of the 15 pairs are dependent.
 * const north = toyBanks({ banks: 3 }).returns;
 * const south = toyBanks({ banks: 3, seed: 2 }).returns.rename({ A: "X", B: "Y", C: "Z" });
 * const network = spacingsAdjacency(dependenceMatrix(joinPanels([north, south])));
 * // The method also links two pairs by chance, which the warning gives away.
 * console.log(network.links, network.warnings); // → 8 Dependence is negative on 2 links of 8.
 */
export function spacingsAdjacency(
  dependence: NamedMatrix & { readonly observations: number | readonly (readonly number[])[] },
  options: AdjacencyOptions = {},
): Adjacency {
  checkSymmetric("spacingsAdjacency", dependence, "values from −1 to 1", (value) => Math.abs(value) <= 1);
  checkOptions("spacingsAdjacency", options, ["trim"]);
  const { trim = 0.1 } = options;
  if (!(typeof trim === "number" && trim >= 0 && trim < 0.5)) {
    throw new InputError(`trim must be at least 0 and below 0.5, not ${trim}.`);
  }
  const { names, observations } = dependence;
  if (names.length < 3) throw new InputError(`A break among pairs needs at least 3 series, not ${names.length}.`);
  const pairs = names
    .flatMap((_, j) =>
      range(0, j).map((i) => {
        const rows = typeof observations === "number" ? observations : observations?.[i]?.[j];
        const value = dependence.values[i][j];
        return { i, j, value, score: Math.sqrt(checkInteger("observations", rows, 2)) * Math.abs(value) };
      }),
    )
    .sort((a, b) => a.score - b.score);

  const n = pairs.length;
  const margin = Math.max(1, Math.floor(trim * n + 1e-9));
  const breaks = range(margin, n - margin + 1).filter((m) => pairs[m].score - pairs[m - 1].score > 1e-12);
  if (breaks.length === 0) {
    throw new InputError(
      "The pairs inside the trimming bounds are all equally dependent, so there is no break to find.",
    );
  }
  // Φ rounds to 1 from a score of about 8, while its upper tail keeps every digit. Sums of spacings telescope, so
  // the least squares within the two groups are the most squares between them.
  const tails = pairs.map(({ score }) => normalCdf(-score));
  const between = breaks.map((m) => (0.5 - tails[m - 1]) ** 2 / m + (tails[m - 1] - tails[n - 1]) ** 2 / (n - m));
  const best = argMax(between);
  const linked = pairs.slice(breaks[best]);
  const values = names.map(() => names.map(() => 0));
  for (const { i, j } of linked) values[i][j] = values[j][i] = 1;

  const onBound = best === 0 || best === breaks.length - 1;
  const doubtful = linked.filter(({ score }) => score < normalQuantile(0.975)).length;
  const negative = linked.filter(({ value }) => value < 0).length;
  const among = (count: number): string => `${counted(count, "link")} of ${linked.length}`;
  const remarks = remarksOf(
    onBound &&
      remark(`The break in the spacings falls on the ${percent(trim)} trimming bound, ${ON_TRIMMING_BOUND}.`, true),
    doubtful > 0 &&
      remark(
        `Dependence is within chance (√T·|p| < 1.96) on ${among(doubtful)}.`,
        doubtful > MANY_DOUBTFUL * linked.length,
      ),
    negative > 0 && remark(`Dependence is negative on ${among(negative)}.`, true),
  );
  return frozen({
    names: [...names],
    values,
    links: linked.length,
    density: linked.length / n,
    cutoff: linked.reduce((least, { value }) => Math.min(least, Math.abs(value)), 1),
    onBound,
    ...provenanceOf(dependence, remarks),
  });
}
