import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot } from "./vectors.js";

export type Rows = readonly (readonly number[])[];

const toMatrix = (rows: Rows): Matrix => new Matrix(rows.map((row) => [...row]));

/** The inverse of a symmetric matrix, or undefined if it is not clearly positive definite. */
export function invertPositiveDefinite(rows: Rows): number[][] | undefined {
  if (rows.length === 0) return [];
  const scale = rows.map((row, i) => Math.sqrt(row[i]));
  const balanced = rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2 / (scale[i] * scale[j])));
  if (!balanced.every((row) => row.every(Number.isFinite))) return undefined;
  const cholesky = new CholeskyDecomposition(toMatrix(balanced));
  if (!cholesky.isPositiveDefinite() || cholesky.lowerTriangularMatrix.diag().some((d) => d < 1e-7)) return undefined;
  const inverse = cholesky.solve(Matrix.eye(rows.length)).to2DArray();
  return inverse.map((row, i) => row.map((value, j) => value / (scale[i] * scale[j])));
}

export interface Eigenpair {
  readonly value: number;
  readonly vector: number[];
}

/** The eigenvalues of a symmetric matrix with their unit vectors, largest first. */
export function eigenpairs(rows: Rows): Eigenpair[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(toMatrix(rows), { assumeSymmetric: true });
  return realEigenvalues
    .map((value, i) => ({ value, vector: eigenvectorMatrix.getColumn(i) }))
    .sort((a, b) => b.value - a.value);
}

export interface Regression {
  readonly coefficients: number[];
  readonly residualSquares: number;
  /** (X′X)⁻¹. */
  readonly inverseGram: Rows;
}

/**
 * Least squares of y on the first `count` regressors, for any count, from one table of cross-products.
 * Gives undefined where they are collinear. Centre the data first: the normal equations square its condition.
 */
export function nestedRegressions(
  y: Float64Array,
  regressors: readonly Float64Array[],
): (count: number) => Regression | undefined {
  const gram = regressors.map((a) => regressors.map((b) => dot(a, b)));
  const moments = regressors.map((a) => dot(a, y));
  return (count) => {
    const inverseGram = invertPositiveDefinite(gram.slice(0, count).map((row) => row.slice(0, count)));
    if (!inverseGram) return undefined;
    const coefficients = inverseGram.map((row) => dot(row, moments));
    const residuals = y.slice();
    for (const [k, b] of coefficients.entries()) {
      const regressor = regressors[k];
      for (let t = 0; t < residuals.length; t++) residuals[t] -= b * regressor[t];
    }
    return { coefficients, residualSquares: dot(residuals, residuals), inverseGram };
  };
}
