/** The N + 3 constant parameters of one factor, by maximum likelihood. */
import { dot, sum } from "../../numerics/vectors.js";
import { maximise, outerProductErrors, type RowScores } from "../../statistics/row-scores.js";
import { loadingOf, stateOf } from "./dynamics.js";
import { type Evidence, isInformative } from "./evidence.js";
import { RowDensity } from "./row-density.js";
import type { GhstFactor } from "./spec.js";
import { gaussianLoadings } from "./start.js";

export interface FactorData {
  readonly rows: readonly Evidence[];
  readonly count: number;
  /** Bounds the loadings in size. */
  readonly most: number;
}

/** `errors` and `onBound` run over the loadings, ν, γ₁, γ₂ and then, where they were estimated, α and β. */
export interface Estimate<Factor> {
  readonly factor: Factor;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly onBound: readonly boolean[];
  /** NaN where there is none. */
  readonly errors: readonly number[];
  /** How many parameters were free. */
  readonly size: number;
}

export interface EstimateOptions<Factor> {
  readonly start?: Factor;
  readonly withErrors: boolean;
}

const [LEAST_NU, MOST_NU, MOST_GAMMA] = [2, 100, 3];
const FIRST_SHAPE = { nu: 8, gamma: 0, factorGamma: 0 };

/** The log-likelihood's gradient in the loadings' states, 1/ν, γ₁ and γ₂. With `tie`, the second of two loadings is that multiple of the first. */
function staticScores(
  rows: readonly Evidence[],
  factorOf: (theta: Float64Array) => GhstFactor,
  tie?: number,
): RowScores {
  return (theta, visit) => {
    const factor = factorOf(theta);
    const loadings = Float64Array.from(factor.loadings);
    const [density, count] = [new RowDensity(factor), loadings.length];
    const slopes = new Float64Array(count + 3);
    let total = 0;
    for (const row of rows) {
      total += density.evaluate(row, loadings);
      density.slopes(slopes, true);
      for (let i = 0; i < count; i++) slopes[i] *= (1 - loadings[i] * loadings[i]) / 2;
      slopes[count] *= -factor.nu * factor.nu;
      if (tie) slopes[1] = slopes[0] + tie * slopes[1];
      visit(tie ? slopes.subarray(1) : slopes);
    }
    return total;
  };
}

/**
 * Two members identify only the product of their loadings on a latent factor, so these are tied to be equal in size.
 * A latent factor is turned so that its mean loading is positive, or else to agree with a given start.
 */
export function* estimateStatic(
  data: FactorData,
  options: EstimateOptions<GhstFactor>,
): Generator<void, Estimate<GhstFactor>> {
  const { count, most } = data;
  const rows = data.rows.filter(isInformative);
  const isLatent = rows[0].factor === undefined;
  const start = options.start ?? { ...FIRST_SHAPE, loadings: gaussianLoadings(rows, count) };
  const tie = isLatent && count === 2 ? Math.sign(start.loadings[0] * start.loadings[1]) || 1 : undefined;
  const first = tie ? [Math.sqrt(Math.abs(start.loadings[0] * start.loadings[1]))] : start.loadings;
  const free = first.length;
  const factorOf = (theta: Float64Array): GhstFactor => {
    const loadings = first.map((_, i) => Math.max(-most, Math.min(most, loadingOf(theta[i]))));
    const [inverseNu, gamma, factorGamma] = theta.subarray(free);
    return { nu: 1 / inverseNu, gamma, factorGamma, loadings: tie ? [loadings[0], tie * loadings[0]] : loadings };
  };
  const scores = staticScores(rows, factorOf, tie);
  const maximum = yield* maximise(
    scores,
    rows.length,
    [...first.map(stateOf), 1 / start.nu, start.gamma, start.factorGamma],
    {
      lower: [...first.map(() => -stateOf(most)), 1 / MOST_NU, -MOST_GAMMA, -MOST_GAMMA],
      upper: [...first.map(() => stateOf(most)), 1 / LEAST_NU, MOST_GAMMA, MOST_GAMMA],
      evaluations: 300,
    },
  );
  const found = factorOf(maximum.theta);
  const direction = options.start
    ? dot(found.loadings, start.loadings)
    : sum(found.loadings) || dot(found.loadings, start.loadings);
  const sign = isLatent && direction < 0 ? -1 : 1;
  const untied = <T>(values: readonly T[]): T[] => (tie ? [values[0], ...values] : [...values]);
  const slopes = [...found.loadings.map((rho) => (1 - rho * rho) / 2), found.nu ** 2, 1, 1];
  const errors = options.withErrors ? outerProductErrors(scores, rows.length, maximum) : undefined;
  return {
    factor: { ...found, factorGamma: sign * found.factorGamma, loadings: found.loadings.map((rho) => sign * rho) },
    logLikelihood: maximum.logLikelihood,
    converged: maximum.converged,
    onBound: untied(maximum.onBound),
    errors: errors ? untied(errors).map((error, i) => error * slopes[i]) : slopes.map(() => NaN),
    size: free + 3,
  };
}
