/** Engle's recursion Q′ = (1 − A − B)·Ω + A·zz′ + B·Q on normal scores z, one entry at a time. */
import { eigenpairs, invertPositiveDefinite, type Rows } from "../../numerics/linear-algebra.js";
import { dot, isPresent, range } from "../../numerics/vectors.js";

export interface DccDynamics {
  /** The weight of the latest shocks in the recursion. */
  readonly A: number;
  /** The weight of the previous matrix. The sum A + B is the persistence, and must be below 1. */
  readonly B: number;
  /** The correlation matrix Ω, at which the recursion starts and to which it reverts. */
  readonly target: Rows;
}

/** zᵢzⱼ on each row. */
export type Products = (i: number, j: number) => Float64Array;

/**
 * Where a variable is absent, zz′ is replaced by its expectation under N(0, Ω) given those present. That is
 * positive semidefinite, so Q stays positive definite on an unbalanced panel.
 */
export function productsOf(scores: readonly Float64Array[], target: Rows): Products {
  const precision = invertPositiveDefinite(target) as number[][];
  const filled = scores.map((column) => column.map((z) => z || 0));
  const patterns = new Map<string, { place: Map<number, number>; covariance: Rows }>();
  const gaps = Array.from(scores[0], (_, t) => {
    const absent = range(0, scores.length).filter((i) => !isPresent(scores[i][t]));
    if (absent.length === 0) return undefined;
    const pattern = patterns.get(absent.join()) ?? {
      place: new Map(absent.map((i, k) => [i, k])),
      covariance: invertPositiveDefinite(absent.map((i) => absent.map((j) => precision[i][j]))) as number[][],
    };
    patterns.set(absent.join(), pattern);
    const row = filled.map((column) => column[t]);
    const information = absent.map((i) => dot(precision[i], row));
    for (const [k, i] of absent.entries()) filled[i][t] = -dot(pattern.covariance[k], information);
    return pattern;
  });
  return (i, j) => {
    const products = new Float64Array(gaps.length);
    for (let t = 0; t < products.length; t++) {
      products[t] = filled[i][t] * filled[j][t];
      const gap = Number.isNaN(scores[i][t]) && Number.isNaN(scores[j][t]) && gaps[t];
      if (gap) products[t] += gap.covariance[gap.place.get(i) as number][gap.place.get(j) as number];
    }
    return products;
  };
}

/** One entry of Q on each row, given the rows before, and then on the row after the last. */
export function entryPath(A: number, B: number, target: number, products: Float64Array): Float64Array {
  const path = new Float64Array(products.length + 1);
  path[0] = target;
  for (let t = 0; t < products.length; t++) path[t + 1] = (1 - A - B) * target + A * products[t] + B * path[t];
  return path;
}

/** Divides an entry's path, in place, by the roots of its two diagonal entries. */
export function normalised(path: Float64Array, first: Float64Array, second: Float64Array): Float64Array {
  for (let t = 0; t < path.length; t++) path[t] /= Math.sqrt(first[t] * second[t]);
  return path;
}

const LEAST_EIGENVALUE = 1e-4;

/** Correlations about zero over the rows that each pair shares. If they conflict, small eigenvalues are raised. */
export function targetOf(scores: readonly Float64Array[]): { target: Rows; repaired: boolean } {
  const filled = scores.map((column) => column.map((z) => z || 0));
  const squares = filled.map((column) => column.map((z) => z * z));
  const seen = scores.map((column) => column.map((z) => Number(isPresent(z))));
  const pairwise = filled.map((x, i) =>
    filled.map((y, j) => dot(x, y) / Math.sqrt(dot(squares[i], seen[j]) * dot(squares[j], seen[i]))),
  );
  const pairs = eigenpairs(pairwise);
  if (pairs[pairs.length - 1].value >= LEAST_EIGENVALUE) return { target: pairwise, repaired: false };
  const roots = pairwise.map((_, i) =>
    pairs.map(({ value, vector }) => vector[i] * Math.sqrt(Math.max(value, 100 * LEAST_EIGENVALUE))),
  );
  const lengths = roots.map((row) => dot(row, row));
  return {
    target: roots.map((a, i) => roots.map((b, j) => dot(a, b) / Math.sqrt(lengths[i] * lengths[j]))),
    repaired: true,
  };
}
