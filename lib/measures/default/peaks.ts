/** The dates that a thinned history of default risk must keep, so that it shows every peak of joint risk. */
import type { Copula } from "../../copulas/copula.js";
import { normalCdf, normalLogPdf, normalQuantile } from "../../distributions/normal.js";
import { normalsFor } from "../../forecast/draws.js";
import { argMax, isPresent, mean, range, sum } from "../../numerics/vectors.js";
import { correlation } from "../../statistics/moments.js";
import type { DefaultEvent } from "./portfolio.js";
import { copulaAmong, isGhstFamily } from "./subset.js";

const FACTOR_STEP = 0.25;
const FACTOR_NODES = range(-32, 17).map((k) => k * FACTOR_STEP);
const DRAWS = 200;
const MOST_LOADING = 0.99;
/** How far the thinned line may stray from the whole one, as a share of the highest value. */
const TOLERANCE = 0.05;
/** The approximation may order near ties otherwise than the measure does, so this many of its highest are kept. */
const HIGHEST = 3;

/** The loadings of a one-factor model near the copula: its own, or each firm's correlation with the sum of all. */
function roughLoadings(copula: Copula, names: readonly string[]): readonly number[] {
  const own = isGhstFamily(copula) ? copulaAmong(copula, names).loadings : undefined;
  if (Array.isArray(own)) return own;
  const all = copula.scoresFrom(normalsFor(copula.shocks, DRAWS, 1));
  const scores = names.map((name) => all[copula.names.indexOf(name)]);
  const totals = new Float64Array(DRAWS);
  for (const column of scores) for (let k = 0; k < DRAWS; k++) totals[k] += column[k];
  return scores.map((column) => Math.min(MOST_LOADING, Math.max(0, correlation(column, totals))));
}

/** Joint risk under a Gaussian one-factor copula, with a normal loss given the factor. It is quick for any copula. */
export function roughJointRisk(copula: Copula, { names, probabilities, weights, hurdles }: DefaultEvent): number {
  const loadings = roughLoadings(copula, names);
  const thresholds = probabilities.map(normalQuantile);
  const hurdle = Math.max(hurdles[0] - mean(weights) / 2, hurdles[0] / 2);
  const given = (factor: number): number => {
    let [expected, variance] = [0, 1e-12];
    for (let i = 0; i < names.length; i++) {
      const p = normalCdf((thresholds[i] - loadings[i] * factor) / Math.sqrt(1 - loadings[i] ** 2));
      expected += weights[i] * p;
      variance += weights[i] ** 2 * p * (1 - p);
    }
    return normalCdf((expected - hurdle) / Math.sqrt(variance));
  };
  return FACTOR_STEP * sum(FACTOR_NODES.map((factor) => Math.exp(normalLogPdf(factor)) * given(factor)));
}

/**
 * The positions to add to those `kept`, for a line through them to follow `values` within the tolerance, and to pass
 * through the highest. Each stretch is split where the line strays most, as in the algorithm of Douglas and Peucker.
 */
export function turningPoints(values: readonly number[], kept: readonly number[]): number[] {
  const present = range(0, values.length).filter((t) => isPresent(values[t]));
  const highest = present.toSorted((a, b) => values[b] - values[a]).slice(0, HIGHEST);
  const ends = present.filter((t) => !isPresent(values[t - 1] ?? NaN) || !isPresent(values[t + 1] ?? NaN));
  const fixed = [...new Set([...kept, ...highest, ...ends])].sort((a, b) => a - b);
  const between = (from: number, to: number): number[] => {
    const onLine = (t: number): number => values[from] + ((values[to] - values[from]) * (t - from)) / (to - from);
    const gaps = range(from + 1, to).map((t) => Math.abs(values[t] - onLine(t)) || 0);
    if (!gaps.some((gap) => gap > TOLERANCE * values[highest[0]])) return [];
    const worst = from + 1 + argMax(gaps);
    return [...between(from, worst), worst, ...between(worst, to)];
  };
  const regular = new Set(kept);
  return fixed.flatMap((t, k) => [...(k > 0 ? between(fixed[k - 1], t) : []), t]).filter((t) => !regular.has(t));
}
