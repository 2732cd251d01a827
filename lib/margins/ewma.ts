import { dot, sum } from "../numerics/vectors.js";

/**
 * RiskMetrics volatility: the root of a weighted mean of the `window` squared returns that end at each row,
 * with weights that fall by `decay` a row and sum to one. NaN where one of those returns is missing.
 */
export function ewmaVolatility(returns: Float64Array, decay: number, window: number): Float64Array {
  const weights = Float64Array.from({ length: window }, (_, i) => decay ** (window - 1 - i));
  const total = sum(weights);
  const squares = returns.map((value) => value * value);
  return returns.map((_, t) =>
    t < window - 1 ? NaN : Math.sqrt(dot(weights, squares.subarray(t + 1 - window)) / total),
  );
}
