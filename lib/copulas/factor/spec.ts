/** A factor copula as users write it, and as plain JSON. */
import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { FactorGroups } from "../groups.js";
import type { LinkFamilyName } from "../pair/family.js";
import { type AnyPairSpec, anyPairCopula, type PairCopulaSpec } from "../pair/pair-copula.js";
import { treesFromSpec, treesToSpec, type VineEdgeSpec } from "../vine/structure.js";
import { FACTOR_STRUCTURES, type FactorStructure, hasGroups, hasSecondLinks, layoutOf } from "./layout.js";
import { type Model, treesOf } from "./model.js";

/** A link is a pair copula or its specification. Its u is the variable, and its v the factor. */
export interface FactorCopulaSpec<Family extends string = LinkFamilyName> {
  /**
   * How the firms are tied to the factors. In "one-factor", each is linked to the common factor. Given that, it is also
   * linked to a second factor in "two-factor", to its group's factor in "bi-factor", and to other firms in
   * "factor-vine". In "nested", it is linked to its group's factor, which is linked to the common one.
   */
  readonly structure: FactorStructure;
  /** Each variable's link to the common factor, or in a nested copula to its group's factor. */
  readonly links: readonly PairCopulaSpec<Family>[];
  /** The names of the variables. By default they are "1", "2" and so on. */
  readonly names?: readonly string[];
  /**
   * The groups, which only "nested" and "bi-factor" need: each firm's group by name, each group's firms, or a label for
   * each variable.
   */
  readonly groups?: FactorGroups;
  /**
   * Each variable's link to the second factor or to its group's, given the common factor. Only "two-factor" and
   * "bi-factor" need them.
   */
  readonly secondLinks?: readonly PairCopulaSpec<Family>[];
  /** The link of each group's factor to the common one, by the group's name. Only "nested" needs them. */
  readonly groupLinks?: Readonly<Record<string, PairCopulaSpec<Family>>>;
  /**
   * The first trees of a vine of the variables given the factor, as `vineCopula` takes them. Only "factor-vine" needs
   * them.
   */
  readonly trees?: readonly (readonly VineEdgeSpec<Family>[])[];
}

const PARTS: Readonly<Record<FactorStructure, readonly (keyof FactorCopulaSpec)[]>> = {
  "one-factor": [],
  "two-factor": ["secondLinks"],
  nested: ["groups", "groupLinks"],
  "bi-factor": ["groups", "secondLinks"],
  "factor-vine": ["trees"],
};

function plainLink(link: AnyPairSpec): AnyPairSpec {
  const { family, rotation, parameters } = anyPairCopula(link);
  return { family, rotation, parameters };
}

function laterLinks(spec: FactorCopulaSpec<string>, groups: readonly string[]): readonly AnyPairSpec[] {
  const { structure, links, secondLinks, groupLinks = {} } = spec;
  if (hasSecondLinks(structure)) {
    if (Array.isArray(secondLinks) && secondLinks.length === links.length) return secondLinks;
    throw new InputError(`secondLinks must hold ${links.length} pair copulas, one for each variable.`);
  }
  if (Object.keys(groupLinks).length !== groups.length || groups.some((group) => !Object.hasOwn(groupLinks, group))) {
    throw new InputError(`groupLinks must have one pair copula for each of the groups ${quoted(groups)}, by name.`);
  }
  return groups.map((group) => groupLinks[group]);
}

export function modelOf(spec: FactorCopulaSpec<string>): Model {
  const structure = checkChoice("structure", spec?.structure, FACTOR_STRUCTURES);
  checkOptions(`A ${structure} copula`, spec, ["structure", "links", "names", ...PARTS[structure]]);
  const absent = PARTS[structure].find((part) => !spec[part]);
  if (absent) throw new InputError(`A ${structure} copula needs ${absent}.`);
  if (!Array.isArray(spec.links) || spec.links.length < 2) {
    throw new InputError("links must be a list of two or more pair copulas, one for each variable.");
  }
  const names = [...(spec.names ?? spec.links.map((_, i) => String(i + 1)))];
  if (names.length !== spec.links.length || new Set(names).size !== names.length) {
    throw new InputError(`names must hold ${spec.links.length} different names, one for each link.`);
  }
  const layout = layoutOf(structure, names, spec.groups);
  const trees = treesFromSpec(names, spec.trees ?? []);
  const links = [...spec.links, ...laterLinks(spec, layout.groups), ...trees.flat().map(({ copula }) => copula)];
  return { layout: { ...layout, trees }, links: links.map(plainLink) };
}

export interface PlainFactorSpec<Family extends string = LinkFamilyName> extends FactorCopulaSpec<Family> {
  readonly names: readonly string[];
  /** The group of each variable. */
  readonly groups?: readonly string[];
}

export function specOf(model: Model): PlainFactorSpec<string> {
  const { structure, names, groups, groupOf } = model.layout;
  const later = model.links.slice(names.length);
  return {
    structure,
    names,
    links: model.links.slice(0, names.length),
    ...(hasGroups(structure) && { groups: groupOf.map((group) => groups[group]) }),
    ...(hasSecondLinks(structure) && { secondLinks: later }),
    ...(structure === "nested" && { groupLinks: Object.fromEntries(groups.map((group, g) => [group, later[g]])) }),
    ...(structure === "factor-vine" && { trees: treesToSpec(names, treesOf(model)) }),
  };
}
