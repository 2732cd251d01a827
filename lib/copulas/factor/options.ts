/** The options of a factor copula's fit, and whether the data can identify what they ask for. */
import { checkChoice, checkChoices, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import { quoted } from "../../runtime/text.js";
import type { FactorGroups } from "../groups.js";
import type { LinkFamilyName, SelectableFamily } from "../pair/family.js";
import { selectableNames } from "../pair/registry.js";
import { isGaussian, type WarmStart } from "./estimation/algorithm.js";
import { linkNear } from "./estimation/link.js";
import type { PosteriorForm, Problem } from "./estimation/problem.js";
import { FACTOR_STRUCTURES, type FactorStructure, hasGroups, type Layout, layoutOf, membersOfGroup } from "./layout.js";
import { type FactorCopulaSpec, modelOf } from "./spec.js";
import type { FactorMethod } from "./summary.js";

export type FactorSearch = "likelihood" | "elbo";

export interface FactorCopulaOptions<Family extends string = SelectableFamily> extends RunOptions {
  /**
   * How the firms are tied to the factors, as in `factorCopula`. The default is the structure of `start`, or else
   * "one-factor".
   */
  readonly structure?: FactorStructure;
  /**
   * The groups of a "nested" or "bi-factor" copula: each firm's group by name, each group's firms, or a label for each
   * column. The default is the groups of `start`.
   */
  readonly groups?: FactorGroups;
  /**
   * The method of estimation. The default is "variational". "likelihood" goes on from that answer, with its families,
   * to the maximum of the exact likelihood.
   */
  readonly method?: FactorMethod;
  /**
   * The families among which each link is chosen, in all their rotations. The default is "gaussian", "t", "clayton",
   * "gumbel", "frank", "joe" and "independence".
   */
  readonly families?: readonly Family[];
  /** The number of trees after the factor in a "factor-vine". The default is that of `start`, or else 1. */
  readonly truncation?: number;
  /**
   * An earlier fit of the same structure and firms to start from, whose dates may differ. By default the search starts
   * afresh.
   */
  readonly start?: { readonly copula: { readonly spec: FactorCopulaSpec<LinkFamilyName | Family> } };
  /**
   * The most rounds in which one climb chooses the families anew. With 0, the first families are kept, or the families
   * and trees of `start`. The default is 5 in the "elbo" search, and at most 12 in the "likelihood" search.
   */
  readonly rounds?: number;
  /**
   * How the links of a two-factor, bi-factor or nested copula are found. "likelihood" climbs the integrated likelihood
   * from several starts, and is the default for up to 20 firms. "elbo" climbs the evidence lower bound, as the paper's
   * Algorithm 1 does, and is the default for more.
   */
  readonly search?: FactorSearch;
  /**
   * The number of starts of the "likelihood" search. The default is 10 for two factors, 5 or 6 for a bi-factor copula,
   * and 3 for a nested one.
   */
  readonly starts?: number;
  /**
   * The form of the variational posterior. "coupled", the default, lets a group's factor be correlated with the common
   * one. "mean-field" takes them as independent, as the paper does.
   */
  readonly posterior?: PosteriorForm;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface Plan extends Omit<Problem, "scores" | "pause" | "inner"> {
  readonly layout: Layout;
  readonly method: FactorMethod;
  readonly search: FactorSearch;
  readonly start: WarmStart | undefined;
  /** Leaves out the posterior around a search's answer, which gives the standard errors and moves no link. */
  readonly isBare?: boolean;
}

const KNOWN = [
  ...["structure", "groups", "method", "families", "truncation", "start", "rounds", "posterior", "seed"],
  ...["search", "starts"],
  ...RUN_OPTIONS,
];

/** A search tries them in this order, on which its path depends. */
const DEFAULT_LINKS = ["independence", "gaussian", "t", "clayton", "gumbel", "frank", "joe"];

/** With more variables the factors are nearly known, so the ELBO is close to the likelihood, and much cheaper. */
export const MOST_SEARCHED: number = 20;

/** One factor and Gaussian links have no rival maxima to search among, and a factor-vine's trees change as it climbs. */
function searchOf(options: FactorCopulaOptions<string>, layout: Layout, families: Problem["families"]): FactorSearch {
  const isWanted = layout.names.length <= MOST_SEARCHED || options.starts !== undefined;
  const search = checkChoice("search", options.search ?? (isWanted ? "likelihood" : "elbo"), ["likelihood", "elbo"]);
  if (search === "elbo" && options.starts !== undefined) throw new InputError('starts needs search: "likelihood".');
  return layout.groups.length === 0 || isGaussian({ families }) ? "elbo" : search;
}

function checkIdentified(layout: Layout): void {
  const { structure, names, groups } = layout;
  const least = structure === "two-factor" ? 5 : 3;
  if (names.length < least) {
    throw new InputError(
      `A ${structure} copula needs at least ${least} variables, but there are only ${quoted(names)}.`,
    );
  }
  if (!hasGroups(structure)) return;
  if (groups.length < 2) {
    const simpler = structure === "nested" ? "one-factor" : "two-factor";
    throw new InputError(
      `A ${structure} copula needs two or more groups. With "${groups[0]}" alone, use "${simpler}".`,
    );
  }
  const lone = structure === "nested" ? groups.findIndex((_, g) => membersOfGroup(layout, g).length === 1) : -1;
  if (lone < 0) return;
  throw new InputError(
    `Group "${groups[lone]}" has only ${quoted(membersOfGroup(layout, lone))}, which does not identify its factor in a nested copula. Merge it with another.`,
  );
}

function warmStart(spec: FactorCopulaSpec<string>, layout: Layout): WarmStart {
  const model = modelOf(spec);
  for (const part of ["structure", "names", "groupOf"] as const) {
    if (JSON.stringify(model.layout[part]) === JSON.stringify(layout[part])) continue;
    throw new InputError(`start must have the same ${part === "groupOf" ? "groups" : part} as this fit.`);
  }
  const links = model.links.map((link) =>
    linkNear({ ...link, family: checkChoice("Each family of start", link.family, selectableNames()) }),
  );
  return { layout: { ...layout, trees: model.layout.trees }, links };
}

export function planOf(caller: string, options: FactorCopulaOptions<string>, names: readonly string[]): Plan {
  checkOptions(caller, options, KNOWN);
  const earlier = options.start?.copula?.spec;
  if (options.start !== undefined && !earlier) throw new InputError("start must be an earlier fit of a factor copula.");
  const structure = checkChoice(
    "structure",
    options.structure ?? earlier?.structure ?? "one-factor",
    FACTOR_STRUCTURES,
  );
  const layout = layoutOf(structure, names, options.groups ?? earlier?.groups);
  checkIdentified(layout);
  const families = checkChoices("families", options.families ?? DEFAULT_LINKS, selectableNames());
  const rounds = options.rounds ?? undefined;
  if (rounds !== undefined) checkInteger("rounds", rounds, earlier || structure !== "factor-vine" ? 0 : 1);
  const starts = options.starts ?? undefined;
  if (starts !== undefined) checkInteger("starts", starts, 1);
  const depth = checkInteger("truncation", options.truncation ?? (earlier?.trees?.length || 1), 1);
  const truncation = Math.min(depth, names.length - 1);
  if (rounds === 0 && earlier?.trees && earlier.trees.length !== truncation) {
    throw new InputError(`With rounds: 0 the trees of start are kept, so truncation must be ${earlier.trees.length}.`);
  }
  const start = earlier && warmStart(earlier, layout);
  // Two Gaussian factors are found at once from nothing, together with the variable that fixes their angle.
  const afresh = structure === "two-factor" && isGaussian({ families });
  const isAlone = (i: number): boolean => membersOfGroup(layout, layout.groupOf[i]).length === 1;
  return {
    layout,
    method: checkChoice("method", options.method ?? "variational", ["variational", "likelihood"]),
    start: afresh ? undefined : start,
    families,
    unlinked: structure === "bi-factor" ? [...names.keys()].filter(isAlone) : [],
    truncation,
    rounds,
    starts,
    search: searchOf(options, layout, families),
    posterior: checkChoice("posterior", options.posterior ?? "coupled", ["coupled", "mean-field"]),
    seed: checkInteger("seed", options.seed ?? 1, 0),
  };
}
