import { eigenpairs, type Rows } from "../numerics/linear-algebra.js";
import { sum } from "../numerics/vectors.js";

/**
 * Weights on standardised variables that give their first principal component with unit variance.
 * The sign makes the mean weight positive; where that is zero, the first weight.
 */
export function firstComponentWeights(correlations: Rows): number[] {
  const [{ value, vector }] = eigenpairs(correlations);
  const direction = Math.abs(sum(vector)) > 1e-8 ? sum(vector) : vector[0];
  return vector.map((loading) => (direction < 0 ? -loading : loading) / Math.sqrt(value));
}
