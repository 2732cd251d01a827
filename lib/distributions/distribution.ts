import { InputError } from "../runtime/errors.js";

/** The law of one variable. */
export interface Distribution {
  /** The logarithm of the density. */
  logPdf(x: number): number;
  /** The distribution function, P(X ≤ x). */
  cdf(x: number): number;
  /** The value below which the variable lies with the probability p. */
  quantile(p: number): number;
}

export function checkQuantileArgument(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new InputError(`A probability must lie from 0 to 1, not at ${p}.`);
}
