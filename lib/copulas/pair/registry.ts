import { checkChoice } from "../../runtime/checks.js";
import { clayton } from "./families/clayton.js";
import { frank } from "./families/frank.js";
import { gaussian } from "./families/gaussian.js";
import { ghst } from "./families/ghst.js";
import { gumbel } from "./families/gumbel.js";
import { joe } from "./families/joe.js";
import { t } from "./families/t.js";
import {
  INDEPENDENCE,
  type LinkFamily,
  type LinkFamilyName,
  NO_TAIL_DEPENDENCE,
  type PairFamily,
  type PairFamilyName,
} from "./family.js";
import { rotatedTails, rotatedTau } from "./rotation.js";

export const FAMILIES: Readonly<Record<PairFamilyName, PairFamily>> = { gaussian, t, frank, clayton, gumbel, joe };

export const FAMILY_NAMES = Object.keys(FAMILIES) as readonly PairFamilyName[];

function asLink(family: PairFamily): LinkFamily {
  return {
    ...family,
    dependence: (parameters, rotation) => ({
      tau: rotatedTau(family.tau(parameters[0]), rotation),
      tailDependence: rotatedTails(family, parameters, rotation),
    }),
  };
}

const independence: LinkFamily = {
  label: "Independence",
  parameters: [],
  rotates: false,
  create: () => INDEPENDENCE,
  prepare: (u) => () => () => new Float64Array(u.length),
  dependence: () => ({ tau: 0, tailDependence: NO_TAIL_DEPENDENCE }),
};

export const LINK_FAMILIES: Readonly<Record<LinkFamilyName, LinkFamily>> = {
  ...(Object.fromEntries(FAMILY_NAMES.map((name) => [name, asLink(FAMILIES[name])])) as Record<
    PairFamilyName,
    LinkFamily
  >),
  independence,
  ghst,
};

export const LINK_FAMILY_NAMES = Object.keys(LINK_FAMILIES) as readonly LinkFamilyName[];

export function familyNamed(name: unknown): PairFamily {
  return FAMILIES[checkChoice("family", name, FAMILY_NAMES)];
}
