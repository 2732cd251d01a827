import { mean, range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { checkSymmetric, type NamedMatrix } from "../../statistics/named-matrix.js";

export interface Agreement extends Provenance {
  readonly pairs: number;
  /** The share of pairs that both networks link, or both leave unlinked. */
  readonly share: number;
  /** The share expected if each network's links were placed at random: d₁d₂ + (1 − d₁)(1 − d₂). */
  readonly chance: number;
  /** Cohen's (share − chance)/(1 − chance). Null if both networks are full, or both are empty. */
  readonly kappa: number | null;
  readonly densities: readonly [number, number];
}

/**
 * Measures how far two networks of the same firms agree, whatever the order of the firms. The result has the `share` of
 * pairs that both link or both leave unlinked. Dense networks agree much by chance, so it also has the share that is
 * expected by `chance` at their densities, and Cohen's `kappa`, which is (share − chance)/(1 − chance).
 *
 * @example
 * const names = ["A", "B", "C"];
 * const first = { names, values: [[0, 1, 1], [1, 0, 0], [1, 0, 0]] };
 * const second = { names, values: [[0, 1, 0], [1, 0, 0], [0, 0, 0]] };
 * // They agree on two of the three pairs, where chance gives 4/9.
 * const { share, chance, kappa } = adjacencyAgreement(first, second);
 * console.log(share, chance, kappa); // → 0.667 0.444 0.400
 */
export function adjacencyAgreement(first: NamedMatrix, second: NamedMatrix): Agreement {
  for (const network of [first, second]) {
    checkSymmetric("adjacencyAgreement", network, "0 and 1", (value) => value === 0 || value === 1);
  }
  for (const [one, other] of [
    [first, second],
    [second, first],
  ]) {
    const stray = one.names.find((name) => !other.names.includes(name));
    if (stray !== undefined)
      throw new InputError(`Only one network has "${stray}". ${suggestName(stray, other.names)}`);
  }
  if (first.names.length < 2) throw new InputError("Agreement needs networks of at least 2 firms.");
  const at = first.names.map((name) => second.names.indexOf(name));
  const links = at.flatMap((_, j) => range(0, j).map((i) => [first.values[i][j], second.values[at[i]][at[j]]]));
  const [a, b] = [0, 1].map((side) => mean(links.map((pair) => pair[side])));
  const share = mean(links.map(([x, y]) => Number(x === y)));
  const chance = a * b + (1 - a) * (1 - b);
  return frozen({
    pairs: links.length,
    share,
    chance,
    kappa: chance === 1 ? null : (share - chance) / (1 - chance),
    densities: [a, b] as const,
    ...provenanceOf(first, second),
  });
}
