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
  readonly structure: FactorStructure;
  /** For each variable, its link to the common factor; in a nested copula, to its group's factor. */
  readonly links: readonly PairCopulaSpec<Family>[];
  /** By default "1", "2", … */
  readonly names?: readonly string[];
  /** For "nested" and "bi-factor". */
  readonly groups?: FactorGroups;
  /** For "two-factor" and "bi-factor": for each variable given the common factor, its link to the second or its group's. */
  readonly secondLinks?: readonly PairCopulaSpec<Family>[];
  /** For "nested": for each group, the link of its factor to the common one. */
  readonly groupLinks?: Readonly<Record<string, PairCopulaSpec<Family>>>;
  /** For "factor-vine": the first trees of a vine of the variables given the factor, as `vineCopula` takes them. */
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
