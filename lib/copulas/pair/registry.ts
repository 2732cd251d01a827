import { checkChoice } from "../../runtime/checks.js";
import { clayton } from "./families/clayton.js";
import { frank } from "./families/frank.js";
import { gaussian } from "./families/gaussian.js";
import { gumbel } from "./families/gumbel.js";
import { joe } from "./families/joe.js";
import { t } from "./families/t.js";
import type { PairFamily, PairFamilyName } from "./family.js";

export const FAMILIES: Readonly<Record<PairFamilyName, PairFamily>> = { gaussian, t, frank, clayton, gumbel, joe };

export const FAMILY_NAMES = Object.keys(FAMILIES) as readonly PairFamilyName[];

export function familyNamed(name: unknown): PairFamily {
  return FAMILIES[checkChoice("family", name, FAMILY_NAMES)];
}
