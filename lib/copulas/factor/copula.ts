import type { Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { Copula, FactorLinks } from "../copula.js";
import { rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import type { AnyFamilyName, LinkFamilyName } from "../pair/family.js";
import { type PairCopula, pairCopula } from "../pair/pair-copula.js";
import { checkRow } from "../uniform-columns.js";
import type { VineCopulaEdge } from "../vine/copula.js";
import type { FactorStructure } from "./layout.js";
import { type Evaluator, evaluatorOf, type Model } from "./model.js";
import { type FactorCopulaSpec, modelOf, type PlainFactorSpec, specOf } from "./spec.js";

/** Variables tied to latent uniform factors by pair copulas (Krupskii and Joe 2013, 2015; Nguyen 2019). */
export interface FactorCopula<Family extends string = LinkFamilyName> extends Copula {
  readonly structure: FactorStructure;
  readonly links: readonly PairCopula<Family>[];
  /** The group of each variable. */
  readonly groups?: readonly string[];
  readonly secondLinks?: readonly PairCopula<Family>[];
  readonly groupLinks?: Readonly<Record<string, PairCopula<Family>>>;
  readonly trees?: readonly (readonly VineCopulaEdge<Family>[])[];
  /** Plain JSON, from which `factorCopula` rebuilds it. */
  readonly spec: PlainFactorSpec<Family>;
  /** With the factors, and any missing value, integrated out. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

/** An evaluator holds megabytes of tables, and a study holds hundreds of copulas, so only the last few used keep theirs. */
const EVALUATORS = new Map<Model, Evaluator>();
const MOST_EVALUATORS = 8;

function evaluatorFor(model: Model): Evaluator {
  const evaluator = EVALUATORS.get(model) ?? evaluatorOf(model);
  EVALUATORS.delete(model);
  EVALUATORS.set(model, evaluator);
  if (EVALUATORS.size > MOST_EVALUATORS) EVALUATORS.delete(EVALUATORS.keys().next().value as Model);
  return evaluator;
}

function factorLinksOf({ layout: { structure, names, groupOf }, links: own }: Model): { factorLinks?: FactorLinks } {
  // The published type of `Copula` names only the families of `LinkFamilyName`, though any may stand there.
  const links = own as FactorLinks["links"];
  if (structure !== "one-factor" && structure !== "nested") return {};
  return {
    factorLinks: {
      links: links.slice(0, names.length),
      groupOf: names.map((_, i) => groupOf[i] ?? 0),
      groupLinks: links.slice(names.length),
    },
  };
}

/**
 * Builds a structured factor copula (Krupskii and Joe 2013, 2015), in which pair copulas, called links, tie the firms
 * to latent factors. In a one-factor copula the firms are independent given the factor v, so that the density is
 *
 * c(u) = ∫ Π cᵢ(uᵢ, v) dv.
 *
 * The copula has `logPdf` and `simulate`, and `jointForecast` takes it. `fitFactorCopula` estimates one from data.
 *
 * @example
 * const link = pairCopula({ family: "gaussian", parameters: [0.8] });
 * const copula = factorCopula({ structure: "one-factor", links: [link, link] });
 * // The correlation is ρ = 0.64, so the density at the centre is 1/√(1 − ρ²).
 * console.log(Math.exp(copula.logPdf([0.5, 0.5]))); // → 1.301
 */
export function factorCopula<Family extends AnyFamilyName = LinkFamilyName>(
  given: FactorCopulaSpec<Family>,
): FactorCopula<LinkFamilyName | Family>;
/**
 * The links may be of different families, including those from `registerPairFamily`.
 *
 * @example
 * const links = [pairCopulaFromTau({ family: "clayton", tau: 0.5 }), pairCopulaFromTau({ family: "frank", tau: 0.3 })];
 * console.log(factorCopula({ structure: "one-factor", links }).links.map(({ tau }) => tau)); // → 0.500, 0.300
 */
export function factorCopula(given: FactorCopulaSpec<AnyFamilyName>): FactorCopula<AnyFamilyName>;
export function factorCopula<Family extends AnyFamilyName>(given: FactorCopulaSpec<Family>): FactorCopula<Family> {
  const model = modelOf(given);
  const spec = specOf(model) as PlainFactorSpec<Family>;
  const { structure, names, groups, links, secondLinks, groupLinks, trees } = spec;
  const shocks = names.length + 1 + model.layout.groups.length;
  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => evaluatorFor(model).scoresFrom(normals, factorAt);

  const copula: FactorCopula<Family> = {
    structure,
    names,
    spec,
    links: links.map((link) => pairCopula(link)),
    ...(groups && { groups }),
    ...(secondLinks && { secondLinks: secondLinks.map((link) => pairCopula(link)) }),
    ...(groupLinks && {
      groupLinks: Object.fromEntries(Object.entries(groupLinks).map(([group, link]) => [group, pairCopula(link)])),
    }),
    ...(trees && {
      trees: trees.map((tree) =>
        tree.map(({ pair, given = [], copula }) => ({ pair, given, copula: pairCopula(copula) })),
      ),
    }),
    ...factorLinksOf(model),
    shocks,
    scoresFrom,
    logPdf(row) {
      const { value, accurate } = evaluatorFor(model).logDensity(checkRow(row, names));
      if (accurate) return value;
      throw new InputError("The factors cannot be integrated out of this row: a link is too near perfect dependence.");
    },
    simulate: rowSimulator(shocks, scoresFrom),
  };
  return ofKind("factor", frozen(copula));
}
