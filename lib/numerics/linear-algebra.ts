import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "./ml-matrix.js";
import { addMultiple, dot } from "./vectors.js";

export type Rows = readonly (readonly number[])[];

const toMatrix = (rows: Rows): InstanceType<typeof Matrix> => new Matrix(rows.map((row) => [...row]));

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

/** The rows and columns at the chosen positions. */
export function submatrix(matrix: Rows, chosen: readonly number[]): number[][] {
  return chosen.map((i) => chosen.map((j) => matrix[i][j]));
}

/** The rows of L in Σ = LL′, each up to its diagonal. It reads Σ's lower half, and is undefined unless Σ is positive definite. */
export function choleskyRoot(matrix: Rows): Float64Array[] | undefined {
  const even = matrix.map((row, i) => row.map((value, j) => (j <= i ? value : matrix[j][i])));
  const cholesky = new CholeskyDecomposition(new Matrix(even));
  if (!cholesky.isPositiveDefinite()) return undefined;
  return even.map((_, i) => Float64Array.from(cholesky.lowerTriangularMatrix.getRow(i).slice(0, i + 1)));
}

/** L·z for many z, which come as one column for each variable. */
export function timesRoot(root: readonly Float64Array[], columns: readonly Float64Array[]): Float64Array[] {
  return root.map((weights) => {
    const mixed = new Float64Array(columns[0].length);
    for (let j = 0; j < weights.length; j++) addMultiple(mixed, weights[j], columns[j]);
    return mixed;
  });
}
