/**
 * Every structure as one graph, whose links multiply to the joint density of variables and factors (Eqs. 6 to 12).
 * A slot holds normal scores: first the variables, then the factors, then variables given something.
 */

import type { Kernel } from "../pair/kernels/kernel.js";
import { transposed } from "../pair/on-scores.js";
import type { AnyPairSpec } from "../pair/pair-copula.js";
import { kernelOf } from "../pair/registry.js";
import { conditionalKey } from "../vine/structure.js";
import { hasSecondLinks, type Layout } from "./layout.js";

export const NONE: number = -1;

export interface Edge {
  /** Its position among the edges. */
  readonly index: number;
  readonly link: number;
  readonly first: number;
  readonly second: number;
  /** The slot of the first given the second, or NONE if nothing reads that. */
  readonly conditional: number;
  /** The group whose factor it involves, or NONE. */
  readonly group: number;
  /** A vine's link seen from its other end, which gives a conditional and adds no density. */
  readonly mirror: boolean;
}

export interface Network {
  readonly variables: number;
  readonly factors: number;
  readonly slots: number;
  /** Each comes after those whose conditionals it reads. */
  readonly edges: readonly Edge[];
}

export function networkOf({ structure, names, groups, groupOf, trees }: Layout): Network {
  const variables = names.length;
  const common = variables;
  const edges: Edge[] = [];
  let slots = variables + 1 + groups.length;
  let links = 0;
  const add = (first: number, second: number, group: number, isRead: boolean, mirror = false): number => {
    const conditional = isRead ? slots++ : NONE;
    edges.push({ index: edges.length, link: mirror ? links - 1 : links++, first, second, conditional, group, mirror });
    return conditional;
  };

  if (structure === "nested") {
    for (const [i, group] of groupOf.entries()) add(i, common + 1 + group, group, false);
    for (const group of groups.keys()) add(common + 1 + group, common, group, false);
    return { variables, factors: 1 + groups.length, slots, edges };
  }
  const residuals = names.map((_, i) => add(i, common, NONE, hasSecondLinks(structure) || trees.length > 0));
  for (const [i, group] of groupOf.entries()) add(residuals[i], common + 1 + group, group, false);

  const known = new Map(residuals.map((slot, i) => [conditionalKey(i, []), slot]));
  const read = new Set(trees.flat().flatMap((j) => [j.first, j.second].map((own) => conditionalKey(own, j.given))));
  for (const { first, second, given } of trees.flat()) {
    const [a, b] = [first, second].map((own) => known.get(conditionalKey(own, given)) as number);
    const [ahead, back] = [conditionalKey(first, [second, ...given]), conditionalKey(second, [first, ...given])];
    known.set(ahead, add(a, b, NONE, read.has(ahead)));
    if (read.has(back)) known.set(back, add(b, a, NONE, true, true));
  }
  return { variables, factors: 1 + groups.length, slots, edges };
}

export function kernelOfEdge({ mirror }: Edge, link: AnyPairSpec): Kernel {
  return kernelOf(mirror ? transposed(link) : link);
}

/** One for each edge. */
export function kernelsOf({ edges }: Network, links: readonly AnyPairSpec[]): Kernel[] {
  return edges.map((edge) => kernelOfEdge(edge, links[edge.link]));
}
