import { InputError } from "../../runtime/errors.js";
import { type Registry, registry } from "../../runtime/kinds.js";
import { quoted } from "../../runtime/text.js";
import { bb1 } from "./families/bb1/family.js";
import { clayton } from "./families/clayton/family.js";
import { frank } from "./families/frank/family.js";
import { gaussian } from "./families/gaussian/family.js";
import { ghst } from "./families/ghst/family.js";
import { gumbel } from "./families/gumbel/family.js";
import { independence } from "./families/independence/family.js";
import { joe } from "./families/joe/family.js";
import { t } from "./families/t/family.js";
import type { Estimation, PairFamily, PairFamilyName, Rotation } from "./family.js";
import type { Kernel } from "./kernels/kernel.js";
import { numericalKernel } from "./kernels/numerical.js";
import { reflections } from "./rotation.js";

/** Charts colour the families in this order, so a new one goes last. */
export const families: Registry<PairFamily> = registry(
  "registerPairFamily",
  [gaussian, t, frank, clayton, gumbel, joe, independence, ghst, bb1],
  [],
);

/** What fits choose among unless they are told otherwise. A family that is added changes nobody's fit. */
export const DEFAULT_FAMILIES: readonly PairFamilyName[] = ["gaussian", "t", "frank", "clayton", "gumbel", "joe"];

export function familyNamed(name: string): PairFamily {
  const family = families.find(name);
  if (family) return family;
  const cure = typeof name === "string" ? ` If "${name}" is your own, register it first with registerPairFamily.` : "";
  throw new InputError(`family must be one of ${quoted(families.names())}, not ${JSON.stringify(name)}.${cure}`);
}

export type EstimableFamily = PairFamily & { readonly estimation: Estimation };

export function estimableNames(): string[] {
  return families.all().flatMap(({ name, estimation }) => (estimation ? name : []));
}

/** What a fit may choose for an edge of a vine or a link of a factor copula. */
export function selectableNames(): string[] {
  return [independence.name, ...estimableNames()];
}

export function estimableFamily(name: string): EstimableFamily {
  const family = familyNamed(name);
  if (family.estimation) return family as EstimableFamily;
  throw new InputError(`family must be one of ${quoted(estimableNames())}, not "${name}".`);
}

export function kernelOf(spec: { family: string; rotation?: Rotation; parameters: readonly number[] }): Kernel {
  const { rotation = 0, parameters } = spec;
  const family = familyNamed(spec.family);
  return family.kernel?.(parameters, reflections(rotation)) ?? numericalKernel(family, parameters, rotation);
}
