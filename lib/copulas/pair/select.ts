/** Fitting each family to a clean pair of uniforms, and choosing one. */

import { hessianFromValues } from "../../numerics/derivatives.js";
import { range, sum } from "../../numerics/vectors.js";
import { NO_REMARKS, type Remarks, remark } from "../../runtime/remarks.js";
import { searchRemarks } from "../../statistics/bounds.js";
import { type Criterion, criteriaOf, deltaStandardErrors } from "../../statistics/fit.js";
import { type Estimate, estimateQuickly, isOnBound, parametersOf } from "./estimate.js";
import type { RowDensities } from "./family.js";
import { type AnyPairSpec, copulaLabel } from "./pair-copula.js";
import { type EstimableFamily, estimableFamily } from "./registry.js";
import { type Rotation, rotatedSample, rotationsOf } from "./rotation.js";

export interface PairSelection {
  readonly families: readonly string[];
  readonly criterion: Criterion;
}

export interface PairChoice extends Remarks {
  readonly copula: Required<AnyPairSpec>;
  readonly logLikelihood: number;
  readonly standardErrors: readonly number[];
}

export const INDEPENDENT_PAIR: PairChoice = {
  copula: { family: "independence", rotation: 0, parameters: [] },
  logLikelihood: 0,
  standardErrors: [],
  ...NO_REMARKS,
};

/** From the observed information, in the search coordinates and among the parameters that are off their bounds. */
function standardErrorsOf(
  family: EstimableFamily,
  sample: (shape: number) => RowDensities,
  { positions, logLikelihood }: Estimate,
): number[] | undefined {
  const free = range(0, positions.length).filter((i) => !isOnBound(positions[i]));
  const steps = free.map((i) => Math.min(i === 0 ? 1e-4 : 2e-3, positions[i] / 2));
  const shapes = new Map<number, RowDensities>();
  const losses = new Map([[free.map((i) => positions[i]).join(), -logLikelihood]]);
  const loss = (moved: readonly number[]): number => {
    const [strength, shape] = family.estimation.ranges.map((p, i) =>
      p.at(free.includes(i) ? moved[free.indexOf(i)] : positions[i]),
    );
    const densities = shapes.get(shape) ?? sample(shape);
    const value = losses.get(moved.join()) ?? -sum(densities(strength));
    shapes.set(shape, densities);
    losses.set(moved.join(), value);
    return value;
  };
  const slopes = family.estimation.ranges.map(({ at }, i) =>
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

function boundRemarks(family: EstimableFamily, label: string, { positions }: Estimate): Remarks[] {
  return family.estimation.ranges.flatMap(({ at, bounds }, i) => {
    if (!isOnBound(positions[i])) return [];
    const { meaning, isRoutine } = bounds[positions[i]];
    return remark(
      `${label} copula: ${family.parameters[i].name} is on its bound of ${Number(at(positions[i]).toPrecision(5))} (${meaning}), and has no standard error.`,
      !isRoutine,
    );
  });
}

/** An estimate whose standard errors are left until they are wanted. */
export interface Candidate extends Pick<PairChoice, "copula" | "logLikelihood"> {
  finish(): PairChoice;
}

function candidate(name: string, rotation: Rotation, u: Float64Array, v: Float64Array): Candidate {
  const family = estimableFamily(name);
  const rotated = rotatedSample(u, v, rotation);
  const sample = family.prepare(...rotated);
  const best = estimateQuickly(family, sample, rotated);
  const found = {
    copula: { family: name, rotation, parameters: parametersOf(family, best) },
    logLikelihood: best.logLikelihood,
  };
  return {
    ...found,
    finish() {
      const errors = standardErrorsOf(family, sample, best);
      return {
        ...found,
        standardErrors: errors ?? best.positions.map(() => NaN),
        ...searchRemarks(boundRemarks(family, copulaLabel(found.copula), best), true, !errors),
      };
    },
  };
}

/** A family's estimate in each of its rotations. */
export function candidatesOf(name: string, u: Float64Array, v: Float64Array): Candidate[] {
  return rotationsOf(estimableFamily(name)).map((rotation) => candidate(name, rotation, u, v));
}

/** The family with the lowest criterion. The uniforms must all be present. */
export function selectPair(u: Float64Array, v: Float64Array, { families, criterion }: PairSelection): PairChoice {
  const candidates = families.flatMap((name): Candidate[] =>
    name === "independence" ? [{ ...INDEPENDENT_PAIR, finish: () => INDEPENDENT_PAIR }] : candidatesOf(name, u, v),
  );
  const score = ({ copula, logLikelihood }: Candidate): number =>
    criteriaOf(logLikelihood, copula.parameters.length, u.length)[criterion];
  return candidates.reduce((a, b) => (score(b) < score(a) ? b : a)).finish();
}
