/** Copula models named by plain data, so that another thread can fit them. */
import { fromFirstValue } from "../panel/leading.js";
import type { Panel } from "../panel/panel.js";
import { checkChoice } from "../runtime/checks.js";
import type { DccOptions } from "./dcc/fit.js";
import type { EquicorrelationOptions } from "./equicorrelation/fit.js";
import type { FactorCopulaOptions } from "./factor/options.js";
import { groupsWithout } from "./groups.js";
import type { CopulaKind, FittedCopula } from "./kind.js";
import type { LinearFactorOptions } from "./linear-factor/fit.js";
import type { NestedGhstOptions } from "./nested-ghst/fit.js";
import type { AnyFamilyName } from "./pair/family.js";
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

export async function fitCopulaModel(
  uniforms: Panel,
  model: CopulaModel,
  { start, likelihood }: { readonly start?: StoredCopula; readonly likelihood?: boolean } = {},
): Promise<FittedCopula> {
  const { kind: _, ...options } = model;
  return kindOfModel(model).fit(fromFirstValue(uniforms), options, { start: start && copulaFrom(start), likelihood });
}

/** The model for `names` without those that are absent, which its groups then lose. */
export function restrictedModel(model: CopulaModel, names: readonly string[], absent: readonly string[]): CopulaModel {
  if (absent.length === 0 || !("groups" in model) || !model.groups) return model;
  return { ...model, groups: groupsWithout(model.groups, names, absent) };
}
