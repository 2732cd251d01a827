/** Copulas as plain JSON. */
import { InputError } from "../runtime/errors.js";
import type { Copula } from "./copula.js";
import { factorCopula } from "./factor/copula.js";
import { gaussianCopula } from "./gaussian/copula.js";
import { linearFactorCopula } from "./linear-factor/copula.js";
import { vineCopula } from "./vine/copula.js";

interface Kind {
  /** A key that this kind's specification has, and no kind's before it. */
  readonly key: string;
  build(spec: never): Copula;
}

const KINDS: Readonly<Record<string, Kind>> = {
  "linear-factor": { key: "family", build: linearFactorCopula },
  factor: { key: "structure", build: factorCopula },
  gaussian: { key: "correlations", build: gaussianCopula },
  vine: { key: "trees", build: vineCopula },
};

export interface StoredCopula {
  readonly kind: string;
  readonly spec: object;
}

/** Undefined for a copula that the user wrote. */
export function storedCopula(copula: Copula & { readonly spec?: object }): StoredCopula | undefined {
  const { spec } = copula;
  const kind = spec && Object.keys(KINDS).find((name) => KINDS[name].key in spec);
  return spec && kind ? { kind, spec } : undefined;
}

export function copulaFrom({ kind, spec }: StoredCopula): Copula {
  if (!Object.hasOwn(KINDS, kind)) throw new InputError(`The copula is of the unknown kind "${kind}".`);
  return KINDS[kind].build(spec as never);
}
