import { InputError } from "../../runtime/errors.js";
import { type FactorGroups, groupLabels } from "../groups.js";
import type { Joint } from "../vine/structure.js";

export type FactorStructure = "one-factor" | "two-factor" | "nested" | "bi-factor" | "factor-vine";
export const FACTOR_STRUCTURES: readonly FactorStructure[] = [
  "one-factor",
  "two-factor",
  "nested",
  "bi-factor",
  "factor-vine",
];

/**
 * Factor 0 is the common one, and factor 1 + g that of group g. A two-factor copula has a single group of all.
 * Links are counted in this order: one for each variable, then the second links, the groups' links or the vine's edges.
 */
export interface Layout {
  readonly structure: FactorStructure;
  readonly names: readonly string[];
  /** In order of first appearance. */
  readonly groups: readonly string[];
  /** The position of each variable's group. Empty if there are none. */
  readonly groupOf: readonly number[];
  readonly trees: readonly (readonly Joint[])[];
}

export function hasGroups(structure: FactorStructure): boolean {
  return structure === "nested" || structure === "bi-factor";
}

export function hasSecondLinks(structure: FactorStructure): boolean {
  return structure === "two-factor" || structure === "bi-factor";
}

export function factorNames({ groups }: Layout): string[] {
  return ["common", ...groups].map((group) => `${group} factor`);
}

export function membersOfGroup({ names, groupOf }: Layout, group: number): string[] {
  return names.filter((_, i) => groupOf[i] === group);
}

/** Without trees. Structures that have no groups pass over them, so that one list of options serves all five. */
export function layoutOf(structure: FactorStructure, names: readonly string[], groups?: FactorGroups): Layout {
  const given = typeof groups === "object" && groups !== null ? groupLabels(groups, names) : undefined;
  if (hasGroups(structure) && !given) {
    throw new InputError(`A ${structure} copula needs groups, such as { ${JSON.stringify(names[0])}: "Europe", … }.`);
  }
  const labels = structure === "two-factor" ? names.map(() => "second") : (hasGroups(structure) && given) || [];
  const distinct = [...new Set(labels)];
  return { structure, names, groups: distinct, groupOf: labels.map((label) => distinct.indexOf(label)), trees: [] };
}

/** The two ends of a link, of which the first is its copula's u, and what they are conditioned on. */
export interface LinkEnds {
  readonly from: string;
  readonly to: string;
  readonly given: readonly string[];
}

export function linkEnds(layout: Layout): LinkEnds[] {
  const { structure, names, groupOf, trees } = layout;
  const [common, ...others] = factorNames(layout);
  const toGroups = (given: string[]): LinkEnds[] => names.map((from, i) => ({ from, to: others[groupOf[i]], given }));
  const toCommon = (froms: readonly string[]): LinkEnds[] => froms.map((from) => ({ from, to: common, given: [] }));
  if (structure === "nested") return [...toGroups([]), ...toCommon(others)];
  if (hasSecondLinks(structure)) return [...toCommon(names), ...toGroups([common])];
  const edges = trees.flat().map(({ first, second, given }) => ({
    from: names[first],
    to: names[second],
    given: [common, ...given.map((j) => names[j])],
  }));
  return [...toCommon(names), ...edges];
}

/** "A, B | common factor". */
export function linkLabel({ from, to, given }: LinkEnds): string {
  return `${from}, ${to}${given.length > 0 ? ` | ${given.join(", ")}` : ""}`;
}
