/** Copula models named by plain data, so that another thread can fit them. */

import { fromFirstValue } from "../panel/leading.js";
import type { Panel } from "../panel/panel.js";
import { checkAwaited, checkChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Copula } from "./copula.js";
import type { DccOptions } from "./dcc/fit.js";
import type { EquicorrelationOptions } from "./equicorrelation/fit.js";
import type { FactorCopulaOptions } from "./factor/options.js";
import { groupsWithout } from "./groups.js";
import type { CopulaKind, FitNeeds, FittedCopula } from "./kind.js";
import type { LinearFactorOptions } from "./linear-factor/fit.js";
import type { NestedGhstOptions } from "./nested-ghst/fit.js";
import type { AnyFamilyName } from "./pair/family.js";
import { recipes } from "./recipe.js";
import { COPULAS } from "./registry.js";
import { copulaFrom, type StoredCopula } from "./restore.js";
import type { VineOptions } from "./vine/fit.js";

type Plain<Options> = Omit<Options, "signal" | "onProgress" | "threads" | "start">;

/** The kind names a fitting function, and the rest are its options. */
export type CopulaModel =
  | ({ readonly kind: "linear-factor" } & Plain<LinearFactorOptions>)
  | ({ readonly kind: "factor" } & Plain<FactorCopulaOptions<AnyFamilyName>>)
  | { readonly kind: "gaussian" }
  | ({ readonly kind: "equicorrelation" } & Plain<EquicorrelationOptions>)
  | ({ readonly kind: "dcc" } & Plain<DccOptions>)
  | ({ readonly kind: "nested-ghst" } & Plain<NestedGhstOptions>)
  | ({ readonly kind: "vine" } & Plain<VineOptions<AnyFamilyName>>);

/** Your own model. It gets uniforms, and runs on the calling thread. */
export type CopulaFitter = (uniforms: Panel) => FittedCopula | Promise<FittedCopula>;

export function kindOfModel(model: CopulaModel): CopulaKind {
  const byName = new Map(COPULAS.all().map((kind) => [kind.fittedAs ?? kind.name, kind]));
  return byName.get(checkChoice("A copula model's kind", model?.kind, [...byName.keys()])) as CopulaKind;
}

/**
 * Returns the kind and the options with which a copula was fitted, as `compareForecasts` and `compareFits` take them.
 * They can then fit the same model to other dates. It takes the result of any of the library's fits of a joint copula,
 * or of a registered one.
 *
 * @example
 * const link = pairCopulaFromTau({ family: "gumbel", tau: 0.5 });
 * const uniforms = factorCopula({ structure: "one-factor", links: [link, link, link] }).simulate(200);
 * const fit = await fitVineCopula(uniforms, { truncation: 1 });
 * console.log(copulaModelOf(fit)); // → truncation 1 kind vine
 */
export function copulaModelOf(fit: {
  /** The copula that the fit holds. */
  readonly copula: Copula;
}): CopulaModel {
  checkAwaited("What copulaModelOf was given", fit);
  const model = recipes.kindOf(fit?.copula);
  if (model) return model as CopulaModel;
  throw new InputError(
    "copulaModelOf takes the result of a fit such as fitFactorCopula. A copula that was built or loaded has no record of how it was fitted.",
  );
}

export async function fitCopulaModel(
  uniforms: Panel,
  model: CopulaModel,
  { start, ...needs }: Omit<FitNeeds, "start"> & { readonly start?: StoredCopula } = {},
): Promise<FittedCopula> {
  const { kind: _, ...options } = model;
  return kindOfModel(model).fit(fromFirstValue(uniforms), options, { ...needs, start: start && copulaFrom(start) });
}

/** The model for `names` without those that are absent, which its groups then lose. */
export function restrictedModel(model: CopulaModel, names: readonly string[], absent: readonly string[]): CopulaModel {
  if (absent.length === 0 || !("groups" in model) || !model.groups) return model;
  return { ...model, groups: groupsWithout(model.groups, names, absent) };
}
