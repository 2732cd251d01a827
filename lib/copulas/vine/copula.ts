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
  readonly names: readonly string[];
  /** The first trees of a regular vine. The rest are independent. */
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
  /** Rows of uniforms. */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

export function vineCopula<Family extends AnyFamilyName = LinkFamilyName>(
  spec: VineSpec<Family>,
): VineCopula<LinkFamilyName | Family>;
/** With the library's families and your own side by side. */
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
