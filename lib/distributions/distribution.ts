import { InputError } from "../runtime/errors.js";

/** The law of one variable. */
export interface Distribution {
  logPdf(x: number): number;
  cdf(x: number): number;
  quantile(p: number): number;
}

export function checkQuantileArgument(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new InputError(`A probability must lie from 0 to 1, not at ${p}.`);
}
