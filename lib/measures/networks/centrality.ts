import { eigenpairs, type Rows } from "../../numerics/linear-algebra.js";
import { dot, range, sum } from "../../numerics/vectors.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { checkSymmetric, type NamedMatrix } from "../../statistics/named-matrix.js";

export interface Centrality extends Provenance {
  readonly names: readonly string[];
  /** In the order of the names. Their squares sum to 1, and tied firms have exactly the same score. */
  readonly scores: readonly number[];
  /** 1 for the most central. Tied firms share the best of their ranks: 1, 1, 3. */
  readonly ranks: readonly number[];
  /** Every firm of rank 1. */
  readonly central: readonly string[];
  readonly eigenvalue: number;
  /** The connected parts of the network, largest first. */
  readonly components: readonly (readonly string[])[];
}

/** Scores or eigenvalues closer than this share of the largest differ only by rounding. */
const TIE = 1e-9;

function componentsOf(weights: Rows): number[][] {
  const unseen = new Set(weights.keys());
  const components: number[][] = [];
  for (const first of unseen) {
    const members = [first];
    unseen.delete(first);
    for (const i of members) members.push(...[...unseen].filter((j) => weights[i][j] > 0 && unseen.delete(j)));
    components.push(members.sort((a, b) => a - b));
  }
  return components.sort((a, b) => b.length - a.length);
}

/**
 * Computes eigenvector centrality, by which a firm is central if it is linked to other central firms. The scores are
 * the leading eigenvector of the network's matrix, scaled to a length of one (Chen and Nasekin 2017, Eqs. 21 and 22).
 * The links may be 0 and 1 or weights, and the diagonal is ignored.
 *
 * The result has the `names` with their `scores` and `ranks`, and `central` lists every firm of rank 1. In a
 * disconnected network, only the part with the largest eigenvalue scores, with a warning. Parts that tie for it share
 * the scores.
 *
 * @example
 * // In a star of three, the hub scores 1/√2 and the others 1/2.
 * const star = { names: ["A", "B", "C"], values: [[0, 1, 1], [1, 0, 0], [1, 0, 0]] };
 * const { central, scores } = eigenvectorCentrality(star);
 * console.log(central, scores); // → A, 0.707, 0.500, 0.500
 */
export function eigenvectorCentrality(network: NamedMatrix): Centrality {
  checkSymmetric("eigenvectorCentrality", network, "weights of at least 0", (value) => value >= 0);
  const names = [...network.names];
  const weights = network.values.map((row, i) => Array.from(row, (value, j) => (i === j ? 0 : value)));
  const parts = componentsOf(weights).map((members) => ({
    members,
    ...eigenpairs(members.map((i) => members.map((j) => weights[i][j])))[0],
  }));
  const eigenvalue = Math.max(...parts.map(({ value }) => value));
  if (!(eigenvalue > 0)) throw new InputError("The network has no links, so no firm is central.");

  const raw = names.map(() => 0);
  const leading = parts.filter(({ value }) => value >= eigenvalue * (1 - TIE));
  for (const { members, vector } of leading) {
    for (const [k, i] of members.entries()) raw[i] = Math.abs(vector[k] * sum(vector));
  }
  const length = Math.sqrt(dot(raw, raw));
  const order = range(0, names.length).sort((a, b) => raw[b] - raw[a]);
  const [scores, ranks] = [names.map(() => 0), names.map(() => 0)];
  let head = 0;
  order.forEach((i, place) => {
    if (raw[order[head]] - raw[i] > TIE * raw[order[0]]) head = place;
    [scores[i], ranks[i]] = [raw[order[head]] / length, head + 1];
  });

  const outside = names.filter((_, i) => !leading.some(({ members }) => members.includes(i)));
  const outcome = [
    leading.length > 1 && `${leading.length} of them are equally strong, and share the scores.`,
    outside.length > 0 && `Centrality is 0 for ${quoted(outside)}, outside the strongest.`,
  ].filter((sentence) => sentence !== false);
  const warnings = parts.length > 1 ? [`The network falls into ${parts.length} parts. ${outcome.join(" ")}`] : [];
  return frozen({
    names,
    scores,
    ranks,
    central: names.filter((_, i) => ranks[i] === 1),
    eigenvalue,
    components: parts.map(({ members }) => members.map((i) => names[i])),
    ...provenanceOf(network, { warnings }),
  });
}
