/** What all joint copulas do alike in drawing. */
import { normalCdf, normalQuantile } from "../distributions/normal.js";
import { normalColumns } from "../numerics/random.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Copula } from "./copula.js";

/** A copula's `simulate`, which gives rows of uniforms. */
export function rowSimulator(
  shocks: number,
  scoresFrom: Copula["scoresFrom"],
): (count: number, options?: { readonly seed?: number }) => number[][] {
  return (count, options = {}) => {
    checkOptions("simulate", options, ["seed"]);
    const columns = scoresFrom(normalColumns(shocks, checkInteger("count", count, 0), options.seed ?? 1));
    return Array.from({ length: count }, (_, t) => columns.map((scores) => normalCdf(scores[t])));
  };
}

/** The common factor's normal scores: as drawn, or all at the probability `factorAt`. */
export function factorScores(drawn: Float64Array, factorAt: number | undefined): Float64Array {
  if (factorAt === undefined) return drawn;
  if (factorAt > 0 && factorAt < 1) return new Float64Array(drawn.length).fill(normalQuantile(factorAt));
  throw new InputError(`factorAt must be strictly between 0 and 1, not ${factorAt}.`);
}

/** For a copula without a common factor. `subject` names it, as in "A vine". */
export function refuseFactor(subject: string, factorAt: number | undefined): void {
  if (factorAt === undefined) return;
  throw new InputError(`${subject} has no common factor to hold fixed. Use a factor copula for factorAt.`);
}
