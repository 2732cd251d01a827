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
  /** By default the six of `PairFamilyName`. Clayton, Gumbel, Joe and "bb1" are tried in all four rotations. */
  readonly families?: readonly Family[];
  /** By default "aic". */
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
 * Fits each family to a pair of uniforms by maximum likelihood, and selects one. The standard errors take
 * the uniforms as known and the rows as independent.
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
