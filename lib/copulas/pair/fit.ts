import { hessianFromValues } from "../../numerics/derivatives.js";
import { range, sum } from "../../numerics/vectors.js";
import { readSeries, type Series } from "../../panel/series.js";
import { checkChoice, checkChoices, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import {
  CRITERIA,
  type Criterion,
  criteriaOf,
  deltaStandardErrors,
  type Fit,
  FLAT_LIKELIHOOD,
  named,
} from "../../statistics/fit.js";
import { pairedRows, screenPair, staleWarnings } from "../../statistics/screening.js";
import { checkUniformColumn, moveInside } from "../uniforms.js";
import { type Estimate, estimate, isOnBound, parametersOf } from "./estimate.js";
import type { PairFamily, PairFamilyName, RowDensities } from "./family.js";
import { copulaLabel, type PairCopula, pairCopula } from "./pair-copula.js";
import { FAMILIES, FAMILY_NAMES } from "./registry.js";
import { type Rotation, rotatedSample, rotationsOf } from "./rotation.js";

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

/** From the observed information, in the search coordinates and among the parameters that are off their bounds. */
function standardErrorsOf(
  family: PairFamily,
  sample: (shape: number) => RowDensities,
  { positions }: Estimate,
): number[] | undefined {
  const free = range(0, positions.length).filter((i) => !isOnBound(positions[i]));
  const steps = free.map((i) => Math.min(i === 0 ? 1e-4 : 2e-3, positions[i] / 2));
  const loss = (moved: readonly number[]): number => {
    const [strength, shape] = family.parameters.map((p, i) =>
      p.at(free.includes(i) ? moved[free.indexOf(i)] : positions[i]),
    );
    return -sum(sample(shape)(strength));
  };
  const slopes = family.parameters.map(({ at }, i) =>
    free.map((j) => (j === i ? (at(positions[i] + 1e-6) - at(positions[i] - 1e-6)) / 2e-6 : 0)),
  );
  return deltaStandardErrors(
    hessianFromValues(
      loss,
      free.map((i) => positions[i]),
      steps,
    ),
    slopes,
  );
}

function boundWarnings(family: PairFamily, label: string, { positions }: Estimate): string[] {
  return family.parameters.flatMap(({ name, at }, i) => {
    if (!isOnBound(positions[i])) return [];
    const meaning =
      i === 1
        ? ["the tails may be heavier still", "the copula is Gaussian in effect"][positions[i]]
        : family.rotates && positions[i] === 0
          ? "which is independence"
          : "the dependence is all but perfect";
    return [
      `${label}: ${name} is on its bound of ${Number(at(positions[i]).toPrecision(5))} (${meaning}), and has no standard error.`,
    ];
  });
}

function fitCandidate(
  name: PairFamilyName,
  rotation: Rotation,
  u: Float64Array,
  v: Float64Array,
  data: Provenance,
): PairCopulaCandidate {
  const family = FAMILIES[name];
  const sample = family.prepare(...rotatedSample(u, v, rotation));
  const best = estimate(family, sample);
  const copula = pairCopula({ family: name, rotation, parameters: parametersOf(family, best) });
  const names = family.parameters.map((parameter) => parameter.name);
  const errors = standardErrorsOf(family, sample, best);
  const description = `${copulaLabel(copula)} copula`;
  return {
    description,
    copula,
    parameters: named(names, copula.parameters),
    standardErrors: named(names, errors ?? names.map(() => NaN)),
    ...criteriaOf(best.logLikelihood, names.length, u.length),
    converged: true,
    ...provenanceOf(data, {
      warnings: [...boundWarnings(family, description, best), ...(errors ? [] : [FLAT_LIKELIHOOD])],
    }),
  };
}

/**
 * Fits each family to a pair of uniforms by maximum likelihood, and selects one. The standard errors take
 * the uniforms as known and the rows as independent.
 */
export function fitPairCopula(u: Series, v: Series, options: SelectionOptions = {}): PairCopulaFit {
  checkOptions("fitPairCopula", options, ["families", "criterion"]);
  const { families, criterion } = checkSelection(options);
  const series = [readSeries(u, "u"), readSeries(v, "v")];
  for (const { name, values } of series) checkUniformColumn(name, values);
  const names = [series[0].name, series[1].name] as const;
  const pair = pairedRows(names, series[0].values, series[1].values);
  screenPair(names, pair, LEAST_ROWS, "a pair copula");
  const warnings = [pair.x, pair.y].flatMap((values, i) => [
    ...staleWarnings(names[i], values),
    ...moveInside(names[i], values),
  ]);
  const data = provenanceOf(...series, pair, { warnings });

  const candidates = families.flatMap((name) =>
    rotationsOf(FAMILIES[name]).map((rotation) => fitCandidate(name, rotation, pair.x, pair.y, data)),
  );
  const best = candidates.reduce((a, b) => (b[criterion] < a[criterion] ? b : a));
  return frozen({ ...best, criterion, candidates });
}
