/** A fit remembers the kind and the options that made it, so that the same model can be fitted to other dates. */
import { tags } from "../runtime/kinds.js";
import type { Copula } from "./copula.js";

/** The tag is on the copula, so a copy of the fit keeps it. */
export const recipes = tags<{ readonly kind: string }>();

/** These steer one run, and are no part of the model. */
const OF_THE_RUN = ["signal", "onProgress", "threads", "start"];

export function withRecipe<F extends { readonly copula: Copula }>(kind: string, options: object, fit: F): F {
  const kept = Object.entries(options).filter(([name, value]) => value !== undefined && !OF_THE_RUN.includes(name));
  recipes.tag(Object.freeze({ ...Object.fromEntries(kept), kind }), fit.copula);
  return fit;
}
