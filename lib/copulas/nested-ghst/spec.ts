/** The nested GH skewed-t factor copula as plain data. */
import { checkKnown, checkNumbers, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { ghst } from "../pair/families/ghst/family.js";
import { checkParameters } from "../pair/pair-copula.js";

/** What all the links of one factor share. The paper writes λ₁ and λ₂ for the two γ. */
export interface LinkShape {
  readonly nu: number;
  /** The skewness on the side of the members. */
  readonly gamma: number;
  /** The skewness on the side of the factor. */
  readonly factorGamma: number;
}

/** Member i and the factor have the pair copula "ghst" with [loadings[i], nu, gamma, factorGamma]. */
export interface GhstFactor extends LinkShape {
  readonly loadings: readonly number[];
}

/** The loadings move with their scores, around `loadings`, which are also those of the first row. */
export interface DynamicGhstFactor extends GhstFactor {
  readonly alpha: number;
  readonly beta: number;
}

export interface Membership {
  readonly name: string;
  /** The group's firms, in the order of its loadings. */
  readonly names: readonly string[];
}

export interface NestedGhstSpec<Factor extends GhstFactor = GhstFactor> {
  /**
   * The factor of each group. It has the group's `name`, its firms' `names` and their `loadings`, the degrees of
   * freedom `nu`, and the skewness `gamma` of the firms and `factorGamma` of the factor. Moving loadings also need
   * `alpha` and `beta`.
   */
  readonly groupFactors: readonly (Factor & Membership)[];
  /**
   * The global factor, with the same parameters and a loading for each group. It is needed only for two groups or more.
   */
  readonly globalFactor?: Factor;
  /** The order of the variables. By default they follow group by group. */
  readonly names?: readonly string[];
}

export type NestedGhstModel = NestedGhstSpec<DynamicGhstFactor>;

/** A checked specification. */
export type Named<Spec> = Spec & { readonly names: readonly string[] };

/** The largest loadings in size. That of a group's factor is less, since its link is integrated on a fixed lattice. */
export const MOST_LOADING = { firm: 0.999, group: 0.99 } as const;

const FACTOR_KEYS = ["nu", "gamma", "factorGamma", "loadings"];

function checkFactor(label: string, factor: GhstFactor, members: number, most: number): GhstFactor {
  const loadings = Array.from(checkNumbers(`The loadings of ${label}`, factor.loadings));
  if (loadings.length !== members) {
    throw new InputError(`There are ${loadings.length} loadings for the ${members} members of ${label}.`);
  }
  const wrong = loadings.find((loading) => !(Math.abs(loading) <= most));
  if (wrong !== undefined)
    throw new InputError(`The loadings of ${label} must be from −${most} to ${most}, not ${wrong}.`);
  const { nu, gamma, factorGamma } = factor;
  checkParameters(ghst, [0, nu, gamma, factorGamma]);
  return { nu, gamma, factorGamma, loadings };
}

function checkStructure<Factor extends GhstFactor>(
  caller: string,
  spec: NestedGhstSpec<Factor>,
  keys: readonly string[],
  check: (label: string, factor: Factor, members: number, most: number) => Factor,
): Named<NestedGhstSpec<Factor>> {
  checkOptions(caller, spec, ["groupFactors", "globalFactor", "names"]);
  if (!Array.isArray(spec.groupFactors) || spec.groupFactors.length === 0) {
    throw new InputError(`${caller} needs groupFactors: a list with one factor for each group.`);
  }
  const groupFactors = spec.groupFactors.map((factor: Factor & Membership) => {
    checkOptions("A group's factor", factor, ["name", "names", ...keys]);
    const { name, names } = factor;
    if (typeof name !== "string" || !Array.isArray(names) || names.length === 0) {
      throw new InputError("Each group's factor needs a name, and the names of its firms.");
    }
    return { name, names: [...names], ...check(`"${name}"`, factor, names.length, MOST_LOADING.firm) };
  });
  const members = groupFactors.flatMap(({ names }) => names);
  const names = [...(spec.names ?? members)];
  for (const list of [members, names, groupFactors.map(({ name }) => name)]) {
    if (new Set(list).size < list.length) {
      throw new InputError(`"${list.find((name, i) => list.indexOf(name) < i)}" is listed twice.`);
    }
  }
  if (names.length !== members.length || new Set([...names, ...members]).size > names.length) {
    checkKnown("names", names, members);
    checkKnown("groupFactors", members, names);
  }
  const { globalFactor } = spec;
  if ((groupFactors.length === 1) !== (globalFactor === undefined)) {
    throw new InputError("Two or more groups need a globalFactor, and a single group takes none.");
  }
  if (!globalFactor) return { groupFactors, names };
  checkOptions("The global factor", globalFactor, keys);
  return {
    groupFactors,
    globalFactor: check("the global factor", globalFactor, groupFactors.length, MOST_LOADING.group),
    names,
  };
}

export function checkSpec(caller: string, spec: NestedGhstSpec): Named<NestedGhstSpec> {
  return checkStructure(caller, spec, FACTOR_KEYS, checkFactor);
}

export function checkModel(caller: string, model: NestedGhstModel): Named<NestedGhstModel> {
  return checkStructure(caller, model, [...FACTOR_KEYS, "alpha", "beta"], (label, factor, members, most) => {
    const { alpha, beta } = factor;
    if (!(Number.isFinite(alpha) && alpha >= 0 && Number.isFinite(beta) && beta >= 0 && beta < 1)) {
      throw new InputError(
        `${caller} needs an alpha of at least 0 and a beta from 0 to below 1 for ${label}, not ${alpha} and ${beta}. Constant loadings have alpha 0.`,
      );
    }
    return { ...checkFactor(label, factor, members, most), alpha, beta };
  });
}

/** The groups' factors, and then the global one if there is one. */
export function factorsOf<Factor extends GhstFactor>({ groupFactors, globalFactor }: NestedGhstSpec<Factor>): Factor[] {
  return globalFactor ? [...groupFactors, globalFactor] : [...groupFactors];
}

/** For each group, the positions of its firms among the names. */
export function positionsOf(groups: readonly Membership[], names: readonly string[]): number[][] {
  const position = new Map(names.map((name, j) => [name, j]));
  return groups.map((group) => group.names.map((name) => position.get(name) as number));
}
