import { invertPositiveDefinite, type Rows } from "../numerics/linear-algebra.js";
import { dot } from "../numerics/vectors.js";
import type { GivenProvenance, Provenance } from "../runtime/provenance.js";

export type Criterion = "aic" | "bic";
export const CRITERIA: readonly Criterion[] = ["aic", "bic"];

export interface Criteria {
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  /** Hannan and Quinn's criterion. */
  readonly hq: number;
  readonly observations: number;
}

/** What every fitted model reports. */
export interface Fit extends Criteria, Provenance {
  /** The model in words. */
  readonly description: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** NaN where none exists, as for an estimate on its bound. A note or a warning then says so. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly converged: boolean;
}

/** A fit that a user may have written herself. */
export type GivenFit = Omit<Fit, "notes"> & GivenProvenance;

/** What a fit reports and running the model again does not give back: estimates, errors, criteria, warnings. */
export type Summary = Partial<Provenance> & Readonly<Record<string, unknown>>;

export function summaryOf(fit: object, without: readonly string[]): Summary {
  return Object.fromEntries(
    Object.entries(fit).filter(([key, value]) => !without.includes(key) && typeof value !== "function"),
  );
}

/** The criteria as totals, not per observation. Lower is better. */
export function criteriaOf(logLikelihood: number, parameters: number, observations: number): Criteria {
  const deviance = -2 * logLikelihood;
  return {
    logLikelihood,
    aic: deviance + 2 * parameters,
    bic: deviance + parameters * Math.log(observations),
    hq: deviance + 2 * parameters * Math.log(Math.log(observations)),
    observations,
  };
}

/** This and `onItsBound` go after the model's name and a colon. */
export const NOT_CONVERGED: string = "the search for the maximum did not converge, so the estimates may be far off.";

export function onItsBound(name: string, value: number): string {
  return `${name} is on its bound of ${Number(value.toPrecision(4))}, and has no standard error.`;
}

export const FLAT_LIKELIHOOD: string =
  "The likelihood is flat in some direction at the estimate, so there are no standard errors. The data do not identify every parameter.";

/**
 * Delta-method standard errors, from the observed information H and each reported parameter's gradient in the
 * estimated ones. With the outer product J of the scores they are the sandwich errors, from H⁻¹JH⁻¹. NaN for a
 * parameter that depends on none of the estimated ones; undefined without a strict maximum.
 */
export function deltaStandardErrors(
  information: Rows,
  gradients: Rows,
  outerProduct?: readonly ArrayLike<number>[],
): number[] | undefined {
  const covariance = invertPositiveDefinite(information);
  if (!covariance) return undefined;
  return gradients.map((gradient) => {
    const influence = covariance.map((row) => dot(row, gradient));
    const variance = dot(influence, outerProduct?.map((row) => dot(row, influence)) ?? gradient);
    return variance > 0 ? Math.sqrt(variance) : NaN;
  });
}

export function named(names: readonly string[], values: ArrayLike<number>): Record<string, number> {
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}
