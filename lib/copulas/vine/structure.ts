/** The trees of a regular vine (Bedford and Cooke 2002), with variables as positions from 0. */
import { range } from "../../numerics/vectors.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import type { LinkFamilyName } from "../pair/family.js";
import { type AnyPairSpec, anyPairCopula, type PairCopulaSpec } from "../pair/pair-copula.js";

/** Joins two variables, given some others. */
export interface Joint {
  readonly first: number;
  readonly second: number;
  readonly given: readonly number[];
}

export interface VineEdge extends Joint {
  readonly copula: AnyPairSpec;
}

/** Of d variables, tree k from 0 has d − 1 − k edges, each with k given variables. Later trees are independent. */
export type VineTrees = readonly (readonly VineEdge[])[];

export interface VineEdgeSpec<Family extends string = LinkFamilyName> {
  /** The first is the pair copula's u, and the second its v. */
  readonly pair: readonly [string, string];
  /** None in the first tree, one in the second, and so on. */
  readonly given?: readonly string[];
  readonly copula: PairCopulaSpec<Family>;
}

export function setKey(variables: readonly number[]): string {
  return variables.toSorted((a, b) => a - b).join();
}

/** Names the distribution of a variable given others. */
export function conditionalKey(variable: number, given: readonly number[]): string {
  return `${variable}|${setKey(given)}`;
}

export function membersOf({ first, second, given }: Joint): number[] {
  return [first, second, ...given];
}

/** "A, B | C, D". */
export function jointLabel(names: readonly string[], { first, second, given }: Joint): string {
  return `${names[first]}, ${names[second]}${given.length > 0 ? ` | ${given.map((j) => names[j]).join(", ")}` : ""}`;
}

/** Grows a forest edge by edge. It gives false for an edge that would close a cycle, and leaves that out. */
export function forest(): (joint: Joint) => boolean {
  const parents = new Map<string, string>();
  const rootOf = (node: string): string => {
    const parent = parents.get(node);
    if (parent === undefined) return node;
    const root = rootOf(parent);
    parents.set(node, root);
    return root;
  };
  return ({ first, second, given }) => {
    const [a, b] = [first, second].map((variable) => rootOf(setKey([variable, ...given])));
    if (a !== b) parents.set(a, b);
    return a !== b;
  };
}

/** A variable, with the edges that tie it to the rest, from the first tree up. */
export interface Leaf<Edge extends Joint> {
  readonly variable: number;
  readonly edges: readonly Edge[];
}

/**
 * Takes variables off the vine for as long as one of the candidates is a leaf: given in no edge, and in at most one
 * edge of each tree. A leaf's edges are its density given the others, and the remaining edges are the others' vine.
 */
export function peel<Edge extends Joint>(edges: readonly Edge[], candidates: readonly number[]): Leaf<Edge>[] {
  const own = new Map(candidates.map((variable) => [variable, new Set<Edge>()]));
  for (const edge of edges) for (const member of membersOf(edge)) own.get(member)?.add(edge);
  const leaves: Leaf<Edge>[] = [];
  for (let before = -1; leaves.length > before; ) {
    before = leaves.length;
    for (const [variable, set] of own) {
      const chain = [...set];
      if (chain.some(({ given }, k) => given.length !== k || given.includes(variable))) continue;
      leaves.push({ variable, edges: chain });
      own.delete(variable);
      for (const edge of chain) for (const member of membersOf(edge)) own.get(member)?.delete(edge);
    }
  }
  return leaves;
}

function edgeFromSpec(names: readonly string[], spec: VineEdgeSpec<string>, tree: number): VineEdge {
  const place = `An edge of tree ${tree + 1}`;
  checkOptions(place, spec, ["pair", "given", "copula"]);
  const { pair, given = [] } = spec;
  if (!Array.isArray(pair) || pair.length !== 2 || !Array.isArray(given) || given.length !== tree) {
    throw new InputError(`${place} needs two names as its pair, and ${counted(tree, "name")} as given.`);
  }
  const members = [...pair, ...given].map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`${place} has "${name}", which is not among the names. ${suggestName(String(name), names)}`);
  });
  const joint = { first: members[0], second: members[1], given: members.slice(2) };
  if (new Set(members).size < members.length) {
    throw new InputError(`The edge ${jointLabel(names, joint)} names a variable twice.`);
  }
  const { family, rotation, parameters } = anyPairCopula(spec.copula);
  return { ...joint, copula: { family, rotation, parameters } };
}

/** Refuses anything but the first trees of a regular vine. */
export function treesFromSpec(
  names: readonly string[],
  specs: readonly (readonly VineEdgeSpec<string>[])[],
): VineTrees {
  if (!Array.isArray(specs) || !specs.every(Array.isArray) || specs.length >= names.length) {
    throw new InputError(`trees must be a list of at most ${counted(names.length - 1, "list")} of edges.`);
  }
  let known = new Set(range(0, names.length).map((variable) => conditionalKey(variable, [])));
  return specs.map((tree: readonly VineEdgeSpec<string>[], k) => {
    if (tree.length !== names.length - 1 - k) {
      throw new InputError(
        `Tree ${k + 1} of ${names.length} variables needs ${counted(names.length - 1 - k, "edge")}, not ${tree.length}. An edge may have the family "independence".`,
      );
    }
    const edges = tree.map((spec) => edgeFromSpec(names, spec, k));
    const grow = forest();
    for (const edge of edges) {
      const label = `The edge ${jointLabel(names, edge)}`;
      const unknown = [edge.first, edge.second].find((variable) => !known.has(conditionalKey(variable, edge.given)));
      if (unknown !== undefined) {
        throw new InputError(
          `${label} needs an edge in tree ${k} that pairs "${names[unknown]}" with one of the given variables, given the rest.`,
        );
      }
      if (!grow(edge)) throw new InputError(`${label} closes a cycle in tree ${k + 1}.`);
    }
    known = new Set(
      edges.flatMap(({ first, second, given }) => [
        conditionalKey(first, [second, ...given]),
        conditionalKey(second, [first, ...given]),
      ]),
    );
    return edges;
  });
}

export function treesToSpec(names: readonly string[], trees: VineTrees): Required<VineEdgeSpec<string>>[][] {
  return trees.map((tree) =>
    tree.map(({ first, second, given, copula }) => ({
      pair: [names[first], names[second]],
      given: given.map((j) => names[j]),
      copula,
    })),
  );
}
