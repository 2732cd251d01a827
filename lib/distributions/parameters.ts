/** Checks of the vectors and matrices that describe several variables. */
import { choleskyRoot, type Rows } from "../numerics/linear-algebra.js";
import { isPresent } from "../numerics/vectors.js";
import { checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** One finite number for each of `count` variables, from one for all or from a list. */
export function oneEach(name: string, given: number | Numbers, count: number): number[] {
  if (given === undefined) throw new InputError(`${name} is needed.`);
  const values = checkNumbers(name, typeof given === "number" ? new Array<number>(count).fill(given) : given);
  if (values.length === count && values.every(isPresent)) return Array.from(values);
  throw new InputError(`${name} must be one number, or a list of ${count} with none missing.`);
}

/** The Cholesky root of a matrix, which must be symmetric and positive definite. */
export function checkedRoot(name: string, matrix: Rows): Float64Array[] {
  const isSquare = Array.isArray(matrix) && matrix.length > 0 && matrix.every((row) => row?.length === matrix.length);
  const isEven = (value: number, i: number, j: number): boolean =>
    Number.isFinite(value) && Math.abs(value - matrix[j][i]) <= 1e-12 * Math.abs(matrix[i][i] + matrix[j][j]);
  if (!isSquare || !matrix.every((row: readonly number[], i) => row.every((value, j) => isEven(value, i, j)))) {
    throw new InputError(`${name} must be a symmetric matrix of numbers, as a list of rows.`);
  }
  const root = choleskyRoot(matrix);
  if (root) return root;
  throw new InputError(`${name} must be positive definite.`);
}
