import type { Series } from "../../panel/series.js";
import { checkChoice, checkChoices, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { CRITERIA, type Criterion, criteriaOf, type Fit, named } from "../../statistics/fit.js";
import type { PairFamilyName } from "./family.js";
import { copulaLabel, type PairCopula, pairCopula } from "./pair-copula.js";
import { FAMILIES, FAMILY_NAMES } from "./registry.js";
import { candidatesOf, type PairChoice } from "./select.js";
import { preparePair } from "./uniform-pair.js";

export interface SelectionOptions {
  /** By default all six. Clayton, Gumbel and Joe are tried in all four rotations. */
  readonly families?: readonly PairFamilyName[];
  /** By default "aic". */
  readonly criterion?: Criterion;
}

export interface PairCopulaCandidate extends Fit {
  readonly copula: PairCopula<PairFamilyName>;
}

export interface PairCopulaFit extends PairCopulaCandidate {
  readonly criterion: Criterion;
  /** Every family and rotation tried, in the order of `families`. */
  readonly candidates: readonly PairCopulaCandidate[];
}

export const LEAST_ROWS = 10;

export function checkSelection(options: SelectionOptions): Required<SelectionOptions> {
  return {
    families: checkChoices("families", options.families ?? FAMILY_NAMES, FAMILY_NAMES),
    criterion: checkChoice("criterion", options.criterion ?? "aic", CRITERIA),
  };
}

function reported(choice: PairChoice<PairFamilyName>, rows: number, data: Provenance): PairCopulaCandidate {
  const copula = pairCopula(choice.copula);
  const names = FAMILIES[copula.family].parameters.map(({ name }) => name);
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
export function fitPairCopula(u: Series, v: Series, options: SelectionOptions = {}): PairCopulaFit {
  checkOptions("fitPairCopula", options, ["families", "criterion"]);
  const { families, criterion } = checkSelection(options);
  const pair = preparePair(u, v, LEAST_ROWS, "a pair copula");

  const candidates = families.flatMap((name) =>
    candidatesOf(name, pair.x, pair.y).map(({ finish }) => reported(finish(), pair.x.length, pair)),
  );
  const best = candidates.reduce((a, b) => (b[criterion] < a[criterion] ? b : a));
  return frozen({ ...best, criterion, candidates });
}
