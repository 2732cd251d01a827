import { checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { Copula } from "../copula.js";
import { refuseFactor, rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import type { AnyFamilyName, LinkFamilyName } from "../pair/family.js";
import { type PairCopula, pairCopula } from "../pair/pair-copula.js";
import { checkRow } from "../uniform-columns.js";
import { vineEngine } from "./engine.js";
import { marginalDensity } from "./missing.js";
import { treesFromSpec, treesToSpec, type VineEdgeSpec } from "./structure.js";

export interface VineSpec<Family extends string = LinkFamilyName> {
  /** The names of the variables, of which there are at least two. */
  readonly names: readonly string[];
  /**
   * The first trees of a regular vine, each a list of edges `{ pair, given, copula }`. The trees that are left out are
   * independent.
   */
  readonly trees: readonly (readonly VineEdgeSpec<Family>[])[];
}

export interface VineCopulaEdge<Family extends string = LinkFamilyName> extends Required<VineEdgeSpec<Family>> {
  readonly copula: PairCopula<Family>;
}

/** The density is the product over the edges of c(F(a | given), F(b | given)). */
export interface VineCopula<Family extends string = LinkFamilyName> extends Copula {
  /** Plain JSON, from which `vineCopula` rebuilds it. */
  readonly spec: VineSpec<Family>;
  readonly trees: readonly (readonly VineCopulaEdge<Family>[])[];
  /** A missing value is integrated out. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

/**
 * Builds a regular vine, which makes a copula of many variables from pair copulas. The first tree joins pairs of
 * variables, and each later tree joins two variables given some others. The density is the product over all the edges
 * of c(F(a | given), F(b | given)).
 *
 * The copula has `logPdf` and `simulate`, and `jointForecast` takes it. `fitVineCopula` estimates one from data.
 *
 * @example
 * const copula = pairCopula({ family: "gaussian", parameters: [0.6] });
 * const tree = [{ pair: ["A", "B"], copula }, { pair: ["B", "C"], copula }] as const;
 * const vine = vineCopula({ names: ["A", "B", "C"], trees: [tree] });
 * // Each edge has the density 1/√(1 − 0.6²) = 1.25 at the centre, so the vine has 1.25².
 * console.log(Math.exp(vine.logPdf([0.5, 0.5, 0.5]))); // → 1.5625
 */
export function vineCopula<Family extends AnyFamilyName = LinkFamilyName>(
  spec: VineSpec<Family>,
): VineCopula<LinkFamilyName | Family>;
/**
 * The edges may be of any families, including those from `registerPairFamily`.
 *
 * @example
 * const edge = { pair: ["A", "B"], copula: { family: "gumbel", rotation: 180, parameters: [2] } } as const;
 * console.log(vineCopula({ names: ["A", "B"], trees: [[edge]] }).trees[0][0].copula.tau); // → 0.500
 */
export function vineCopula(spec: VineSpec<AnyFamilyName>): VineCopula<AnyFamilyName>;
export function vineCopula<Family extends AnyFamilyName>(spec: VineSpec<Family>): VineCopula<Family> {
  checkOptions("vineCopula", spec, ["names", "trees"]);
  const names = Array.isArray(spec.names) ? [...spec.names] : [];
  if (names.length < 2 || new Set(names).size < names.length || names.some((name) => typeof name !== "string")) {
    throw new InputError("names must be a list of two or more different names.");
  }
  const trees = treesFromSpec(names, spec.trees);
  const plain = treesToSpec(names, trees) as Required<VineEdgeSpec<Family>>[][];
  const engine = vineEngine(names.length, trees);
  const copula: VineCopula<Family> = {
    names,
    spec: { names, trees: plain },
    trees: plain.map((tree) => tree.map((edge) => ({ ...edge, copula: pairCopula(edge.copula) }))),
    shocks: names.length,
    scoresFrom(normals, factorAt) {
      refuseFactor("A vine", factorAt);
      return engine.scoresFrom(normals);
    },
    logPdf: (row) => marginalDensity(engine, checkRow(row, names)).logPdf,
    simulate: rowSimulator(names.length, engine.scoresFrom),
  };
  return ofKind("vine", frozen(copula));
}
