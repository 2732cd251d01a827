/** A margin's uniforms, and how they are kept off 0 and 1. */
import { InputError } from "../runtime/errors.js";
import { capitalised, counted } from "../runtime/text.js";

/** Uniforms stay this far from 0 and 1, so that every copula has a finite density at them. */
const UNIFORM_MARGIN = 1e-12;

export function inside(u: number): number {
  if (u >= 0 && u <= 1) return Math.min(1 - UNIFORM_MARGIN, Math.max(UNIFORM_MARGIN, u));
  throw new InputError(`${u} is not a uniform, which lies from 0 to 1. For ranks of data, use pseudoObservations.`);
}

/** The probability integral transform (PIT) of standardised residuals, with a warning if `inside` has moved any. */
export function probabilityTransform(
  name: string,
  residuals: readonly number[],
  cdf: (z: number) => number,
): { uniforms: number[]; warnings: string[] } {
  let moved = 0;
  const uniforms = residuals.map((z) => {
    if (Number.isNaN(z)) return NaN;
    const probability = cdf(z);
    const u = inside(probability);
    if (u !== probability) moved++;
    return u;
  });
  const warning = `${capitalised(name)} has ${counted(moved, "value")} too extreme for the model, with uniforms set ${UNIFORM_MARGIN} from 0 or 1. Check for an error in the data.`;
  return { uniforms, warnings: moved > 0 ? [warning] : [] };
}
