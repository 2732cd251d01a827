/** How well the strength of each pair's dependence tells another network's links from its gaps. */
import { normalCdf } from "../../distributions/normal.js";
import { mean, range } from "../../numerics/vectors.js";
import type { NamedMatrix } from "../../statistics/named-matrix.js";

export interface LinkRanking {
  /** The area under the ROC curve: the chance that a linked pair is stronger than an unlinked one, ties counting half. */
  readonly auc: number;
  /** The area to expect if the links were exactly the strongest pairs, and each strength had a normal error. */
  aucWithError(standardDeviation: number): number;
}

/** Over the firms of `dependence`, which `network` must all have. The areas are NaN if it links all pairs or none. */
export function linkRanking(dependence: NamedMatrix, network: NamedMatrix): LinkRanking {
  const at = dependence.names.map((name) => network.names.indexOf(name));
  const pairs = at.flatMap((_, j) =>
    range(0, j).map((i) => ({ strength: Math.abs(dependence.values[i][j]), link: network.values[at[i]][at[j]] })),
  );
  const [gaps, links] = [0, 1].map((kind) => pairs.filter(({ link }) => link === kind).map(({ strength }) => strength));
  const area = (strong: readonly number[], weak: readonly number[], wins: (lead: number) => number): number =>
    mean(strong.map((one) => mean(weak.map((other) => wins(one - other)))));
  const sorted = [...gaps, ...links].sort((a, b) => a - b);
  return {
    auc: area(links, gaps, (lead) => (1 + Math.sign(lead)) / 2),
    aucWithError: (standardDeviation) =>
      area(sorted.slice(gaps.length), sorted.slice(0, gaps.length), (lead) =>
        normalCdf(lead / (Math.SQRT2 * standardDeviation)),
      ),
  };
}
