/** Copulas, and the models that move them, as plain JSON. The names of the kinds are part of the stored format. */
import type { Panel } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import type { Provenance } from "../runtime/provenance.js";
import type { Copula } from "./copula.js";
import { filterDcc } from "./dcc/filter.js";
import { equicorrelationCopula } from "./equicorrelation/copula.js";
import { filterEquicorrelation } from "./equicorrelation/filter.js";
import { factorCopula } from "./factor/copula.js";
import { gaussianCopula } from "./gaussian/copula.js";
import { ghstCopula } from "./ghst/copula.js";
import { linearFactorCopula } from "./linear-factor/copula.js";
import { nestedGhstCopula } from "./nested-ghst/copula.js";
import { filterNestedGhstCopula } from "./nested-ghst/filter.js";
import { vineCopula } from "./vine/copula.js";

/** A dynamic model that has been run over some rows. */
export interface Rerun extends Provenance {
  readonly copula: Copula;
  extend(uniforms: Panel): Rerun;
}

interface Kind {
  /** Keys that this kind's specification has, and no kind's before it has all of. */
  readonly keys: readonly string[];
  build(spec: never): Copula;
  /** Runs the dynamic model whose copulas are of this kind. */
  filter?(model: never, uniforms: Panel): Rerun;
}

const KINDS: Readonly<Record<string, Kind>> = {
  "linear-factor": { keys: ["family"], build: linearFactorCopula },
  factor: { keys: ["structure"], build: factorCopula },
  vine: { keys: ["trees"], build: vineCopula },
  "nested-ghst": { keys: ["groupFactors"], build: nestedGhstCopula, filter: filterNestedGhstCopula },
  equicorrelation: { keys: ["loadings", "gamma"], build: equicorrelationCopula, filter: filterEquicorrelation },
  ghst: { keys: ["correlations", "gamma"], build: ghstCopula, filter: filterDcc },
  gaussian: { keys: ["correlations"], build: gaussianCopula },
};

export interface StoredCopula {
  readonly kind: string;
  readonly spec: object;
}

function kindNamed(kind: string): Kind {
  if (Object.hasOwn(KINDS, kind)) return KINDS[kind];
  throw new InputError(`The copula is of the unknown kind "${kind}".`);
}

/** Undefined for a copula that the user wrote. */
export function storedCopula({ spec }: Copula & { readonly spec?: object }): StoredCopula | undefined {
  const kind = spec && Object.keys(KINDS).find((name) => KINDS[name].keys.every((key) => key in spec));
  return spec && kind ? { kind, spec } : undefined;
}

export function copulaFrom({ kind, spec }: StoredCopula): Copula {
  return kindNamed(kind).build(spec as never);
}

export interface StoredDynamics {
  readonly kind: string;
  readonly model: object;
  /** The date of its first row. */
  readonly from: string;
}

/** Undefined for a fit whose copula does not move. */
export function storedDynamics(fit: {
  readonly copula: Copula;
  readonly model?: object;
  readonly dates?: readonly string[];
}): StoredDynamics | undefined {
  const kind = storedCopula(fit.copula)?.kind;
  if (!fit.model || !kind || !KINDS[kind].filter) return undefined;
  if (!fit.dates)
    throw new InputError("A dynamic copula must be fitted to a panel of uniforms here, not to plain rows.");
  return { kind, model: fit.model, from: fit.dates[0] };
}

/** Runs a stored model over uniforms, which may hold more firms and earlier rows than it. */
export function rerunCopula({ kind, model, from }: StoredDynamics, uniforms: Panel): Rerun {
  const { filter } = kindNamed(kind);
  if (!filter) throw new InputError(`A copula of the kind "${kind}" does not move.`);
  return filter(model as never, uniforms.select((model as Pick<Copula, "names">).names).between(from));
}
