import { checkAwaited } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Provenance } from "../runtime/provenance.js";

/** A square matrix with a firm for each row, and the same firms for its columns. */
export interface NamedMatrix extends Partial<Provenance> {
  readonly names: readonly string[];
  readonly values: readonly (readonly number[])[];
}

export function checkSquare(caller: string, matrix: NamedMatrix): void {
  checkAwaited(`What ${caller} was given`, matrix);
  const { names, values } = matrix ?? {};
  if (!Array.isArray(names) || !Array.isArray(values) || names.length === 0) {
    throw new InputError(`${caller} takes a matrix as { names, values }, such as dependenceMatrix returns.`);
  }
  if (values.length !== names.length || values.some((row) => row?.length !== names.length)) {
    throw new InputError(`${caller} needs ${names.length} rows of ${names.length} values, one for each name.`);
  }
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw new InputError(`Two rows are both named "${repeated}". Rename one.`);
}

/** Refuses a matrix that is not symmetric, or has an entry off its diagonal that is not as `wanted` says. */
export function checkSymmetric(
  caller: string,
  matrix: NamedMatrix,
  wanted: string,
  isValid: (value: number) => boolean,
): void {
  checkSquare(caller, matrix);
  const { names, values } = matrix;
  for (let i = 0; i < names.length; i++) {
    for (let j = 0; j < i; j++) {
      const [above, below] = [values[j][i], values[i][j]];
      const valid = [above, below].every((value) => Number.isFinite(value) && isValid(value));
      if (valid && Math.abs(above - below) <= 1e-12 * Math.abs(above)) continue;
      const found = Object.is(above, below) ? above : `${above} one way and ${below} the other`;
      throw new InputError(
        `${caller} needs a symmetric matrix of ${wanted}, but "${names[j]}" and "${names[i]}" have ${found}.`,
      );
    }
  }
}
