import type { Series } from "../../panel/series.js";
import { checkChoice, checkChoices, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { CRITERIA, type Criterion, criteriaOf, type Fit, named } from "../../statistics/fit.js";
import type { AnyFamilyName, PairFamilyName } from "./family.js";
import { anyPairCopula, copulaLabel, type PairCopula } from "./pair-copula.js";
import { DEFAULT_FAMILIES, estimableNames, familyNamed } from "./registry.js";
import { candidatesOf, type PairChoice, type PairSelection } from "./select.js";
import { preparePair } from "./uniform-pair.js";

export interface SelectionOptions<Family extends string = PairFamilyName> {
  /**
   * The families to try. The default is "gaussian", "t", "clayton", "gumbel", "frank" and "joe". Clayton, Gumbel, Joe
   * and "bb1" are tried in all four rotations.
   */
  readonly families?: readonly Family[];
  /**
   * The information criterion that chooses the family: Akaike's ("aic"), which is the default, or the Bayesian ("bic").
   */
  readonly criterion?: Criterion;
}

export interface PairCopulaCandidate<Family extends string = PairFamilyName> extends Fit {
  readonly copula: PairCopula<Family>;
}

export interface PairCopulaFit<Family extends string = PairFamilyName> extends PairCopulaCandidate<Family> {
  readonly criterion: Criterion;
  /** Every family and rotation tried, in the order of `families`. */
  readonly candidates: readonly PairCopulaCandidate<Family>[];
}

export const LEAST_ROWS = 10;

export function checkSelection(options: SelectionOptions<string>): PairSelection {
  return {
    families: checkChoices("families", options.families ?? DEFAULT_FAMILIES, estimableNames()),
    criterion: checkChoice("criterion", options.criterion ?? "aic", CRITERIA),
  };
}

function reported(choice: PairChoice, rows: number, data: Provenance): PairCopulaCandidate<string> {
  const copula = anyPairCopula(choice.copula);
  const names = familyNamed(copula.family).parameters.map(({ name }) => name);
  return {
    description: `${copulaLabel(copula)} copula`,
    copula,
    parameters: named(names, copula.parameters),
    standardErrors: named(names, choice.standardErrors),
    ...criteriaOf(choice.logLikelihood, names.length, rows),
    converged: true,
    ...provenanceOf(data, choice),
  };
}

/**
 * Fits each family of copulas to two series of uniforms by maximum likelihood, and selects the one with the lowest
 * information criterion. Make the uniforms with `fitMargins` or `pseudoObservations`.
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`. Its `candidates` are the fits of all that were tried. The standard errors take
 * the uniforms as known and the dates as independent.
 *
 * @example
 * const { u, v } = pairCopula({ family: "clayton", parameters: [2] }).simulate(1000);
 * // The fit finds the true family, and a θ close to 2.
 * const { copula } = fitPairCopula(u, v);
 * console.log(copula.family, copula.parameters); // → clayton 2.1
 */
export function fitPairCopula<Family extends AnyFamilyName = PairFamilyName>(
  u: Series,
  v: Series,
  options: SelectionOptions<Family> = {},
): PairCopulaFit<PairFamilyName | Family> {
  checkOptions("fitPairCopula", options, ["families", "criterion"]);
  const { families, criterion } = checkSelection(options);
  const pair = preparePair(u, v, LEAST_ROWS, "a pair copula");

  const candidates = families.flatMap((name) =>
    candidatesOf(name, pair.x, pair.y).map(({ finish }) => reported(finish(), pair.x.length, pair)),
  ) as PairCopulaCandidate<Family>[];
  const best = candidates.reduce((a, b) => (b[criterion] < a[criterion] ? b : a));
  return frozen({ ...best, criterion, candidates });
}
