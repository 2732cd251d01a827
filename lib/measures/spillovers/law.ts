/** What the measures ask of one date's joint distribution, whether it is integrated or simulated. */
import { mean } from "../../numerics/vectors.js";
import { ratioOf, simulated } from "../../statistics/simulated.js";

export type Method = "quadrature" | "simulation";

export interface Measured {
  readonly value: number;
  /** Of the simulation alone, and so 0 by quadrature. The model and its parameters are taken as known. */
  readonly standardError: number;
}

/** Expectations over the event A that some firms are all in distress. None is divided by P(A). */
export interface EventMoments {
  readonly probability: number;
  /** For each affected firm j: P(A, and j in distress). */
  readonly distress: Float64Array;
  /** For each affected firm j: E[rⱼ; A]. */
  readonly returns: Float64Array;
}

/** Firms are positions among the forecast's names. */
export interface Expectations {
  allOf(firms: readonly number[], affected: readonly number[]): EventMoments;
  /** The probability that a firm is in distress. */
  oneOf(firm: number): number;
  /** The probability that at least one is in distress. */
  anyOf(firms: readonly number[]): number;
  /** P(i and j in distress), at i·N + j. */
  pairs(): Float64Array;
  /** E[rᵢ; i in distress, and none of the first m partners], for m from 0 to all of them. */
  shortfallWithout(firm: number, partners: readonly number[]): number[];
}

/** Σ coefficient·X over some firms, where X is a firm's return, or 1 if it is in distress and 0 otherwise. */
export interface Objective {
  readonly of: "returns" | "distress";
  readonly firms: readonly number[];
  readonly coefficients: readonly number[];
}

/** A scenario under construction, which never changes. */
export interface Search {
  /** The probability of the scenario with one more firm in distress, and the objective's mean given that. */
  tryAdding(firm: number): { probability: number; value: number };
  with(firm: number): Search;
}

export interface DistressLaw {
  readonly method: Method;
  /** Independent batches of equal size, whose spread gives standard errors. Quadrature has one. */
  readonly batches: readonly Expectations[];
  /** Probabilities below this are not resolved. */
  readonly resolution: number;
  readonly warnings: readonly string[];
  /** The empty scenario. */
  search(objective: Objective): Search;
}

export function meanOf(batches: readonly number[]): Measured {
  const value = mean(batches);
  return { value, standardError: batches.length > 1 ? simulated(value, batches).standardError : 0 };
}

/** Quadrature has one batch, and so no error. */
export function ratioOfMeans(numerators: readonly number[], denominators: readonly number[]): Measured {
  if (numerators.length === 1) return { value: numerators[0] / denominators[0], standardError: 0 };
  const { value, standardError } = ratioOf(numerators, denominators);
  return { value, standardError };
}

/** The mean over batches of each entry. */
export function pooled(batches: readonly Float64Array[]): Float64Array {
  if (batches.length === 1) return batches[0];
  const total = new Float64Array(batches[0].length);
  for (const batch of batches) for (let i = 0; i < total.length; i++) total[i] += batch[i] / batches.length;
  return total;
}
