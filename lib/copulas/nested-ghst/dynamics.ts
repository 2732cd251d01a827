/** Generalised autoregressive score (GAS) dynamics of the loadings: Eq. 18, with the long-run loadings as targets. */
import { UNSET_DOUBLE } from "../../numerics/double-field.js";
import type { Evidence, Posterior } from "./evidence.js";
import { RowDensity } from "./row-density.js";
import type { DynamicGhstFactor } from "./spec.js";

/** The state f of a loading ρ = tanh(f/2). */
export const stateOf = (loading: number): number => 2 * Math.atanh(loading);
export const loadingOf = (state: number): number => Math.tanh(state / 2);

/** The information about the correlation c in a pair from Student's t. */
function pairInformation(c: number, nu: number): number {
  const g = (nu + 2) / (nu + 4);
  return (g * (1 + c * c) + (g - 1) * c * c) / (1 - c * c) ** 2;
}

/**
 * Runs f′ = (1 − β)·f̄ + α·s + β·f for the members of one factor, where s is the slope of the row's log-density in f,
 * over the square root of its information. An absent member has s = 0.
 *
 * The information has no closed form, so it is that of a Student t pair: the member, and the estimate of the factor
 * from the other members. That estimate reveals the share R = S/(1 + S) of the factor, with S = Σρ²/(1 − ρ²) over
 * the others, so the pair's correlation is ρ·√R. This is exact in the Gaussian limit.
 */
export class LoadingFilter {
  /** Those of the coming row. */
  readonly loadings: Float64Array;
  /** The f behind them. */
  readonly states: Float64Array;
  /** Those of the last row. */
  readonly scaledScores: Float64Array;
  /** How often a loading was held at its bound. */
  held: number = 0;
  readonly density: RowDensity;
  private readonly factor: DynamicGhstFactor;
  private readonly most: number;
  private readonly targets: Float64Array;

  private readonly signals: Float64Array;
  private signal = UNSET_DOUBLE;

  /** `most` bounds the loadings in size. A density of the same shape can be passed in, to spare building its tables. */
  constructor(factor: DynamicGhstFactor, most: number, density: RowDensity = new RowDensity(factor)) {
    this.factor = factor;
    this.most = most;
    this.density = density;
    this.loadings = Float64Array.from(factor.loadings);
    this.targets = this.loadings.map(stateOf);
    this.states = this.targets.slice();
    this.signals = new Float64Array(this.loadings.length);
    this.scaledScores = new Float64Array(this.loadings.length);
  }

  /** Gives the row's log-density, and moves the loadings on to the next row. */
  step(row: Evidence): number {
    const { loadings, states, targets, signals, scaledScores, most } = this;
    const { alpha, beta, nu } = this.factor;
    const logDensity = this.density.evaluate(row, loadings);
    signals.fill(0);
    for (const i of row.members) {
      const explained = loadings[i] ** 2 * (row.reliabilities?.[i] ?? 1);
      signals[i] = explained / (1 - explained);
    }
    this.signal = signals.reduce((total, signal) => total + signal);
    if (alpha === 0) return logDensity;
    this.density.slopes(scaledScores, false);
    const farthest = stateOf(most);
    for (let i = 0; i < loadings.length; i++) {
      const others = this.signal - signals[i];
      const share = ((row.reliabilities?.[i] ?? 1) * others) / (1 + others);
      // The factor dρ/df is common to the slope and to the root of its information.
      scaledScores[i] *= share > 1e-8 ? 1 / Math.sqrt(share * pairInformation(loadings[i] * Math.sqrt(share), nu)) : 0;
      const state = targets[i] + alpha * scaledScores[i] + beta * (states[i] - targets[i]);
      if (Math.abs(state) > farthest) this.held++;
      states[i] = Math.max(-farthest, Math.min(farthest, state));
      loadings[i] = Math.max(-most, Math.min(most, loadingOf(states[i])));
    }
    return logDensity;
  }

  /** The factor given the last row. */
  posterior(): Posterior {
    return { ...this.density.posterior(), reliability: this.signal / (1 + this.signal) };
  }
}

export interface FactorPath {
  /** Row after row, with one more for the row after the last. */
  readonly loadings: Float64Array;
  readonly logDensities: Float64Array;
  /** The f of the row after the last. */
  readonly states: Float64Array;
  /** Of the rows that were just filtered. Empty unless they were asked for. */
  readonly posteriors: readonly Posterior[];
  readonly held: number;
  readonly unresolved: number;
}

/** With `earlier`, the rows follow that path, and the result covers both. */
export function filterFactor(
  factor: DynamicGhstFactor,
  most: number,
  rows: readonly Evidence[],
  withPosteriors: boolean,
  earlier?: FactorPath,
): FactorPath {
  const filter = new LoadingFilter(factor, most);
  const count = factor.loadings.length;
  const first = earlier?.logDensities.length ?? 0;
  const logDensities = new Float64Array(first + rows.length);
  const loadings = new Float64Array((logDensities.length + 1) * count);
  if (earlier) {
    filter.states.set(earlier.states);
    filter.loadings.set(earlier.loadings.subarray(-count));
    logDensities.set(earlier.logDensities);
  }
  loadings.set(earlier?.loadings ?? filter.loadings);
  const posteriors: Posterior[] = [];
  rows.forEach((row, k) => {
    logDensities[first + k] = filter.step(row);
    loadings.set(filter.loadings, (first + k + 1) * count);
    if (withPosteriors) posteriors.push(filter.posterior());
  });
  return {
    loadings,
    logDensities,
    states: filter.states,
    posteriors,
    held: filter.held + (earlier?.held ?? 0),
    unresolved: filter.density.unresolved + (earlier?.unresolved ?? 0),
  };
}
