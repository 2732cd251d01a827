/** Copulas, their fits and the models that move them, as plain JSON. */
import type { Panel } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import { type GivenProvenance, provenanceOf } from "../runtime/provenance.js";
import { type Summary, summaryOf } from "../statistics/fit.js";
import type { Copula } from "./copula.js";
import { type CopulaKind, kindOfCopula, kindOfDynamics, type Rerun } from "./kind.js";
import { COPULAS } from "./registry.js";

export interface StoredCopula {
  readonly kind: string;
  readonly spec: object;
}

function kindNamed(kind: string): CopulaKind {
  const found = COPULAS.find(kind);
  if (found) return found;
  throw new InputError(
    `The copula is of the unknown kind "${kind}". If it is your own, call registerCopula with that name first.`,
  );
}

/** Undefined for a copula that no registered kind has built. */
export function storedCopula(copula: Copula & { readonly spec?: object }): StoredCopula | undefined {
  const kind = kindOfCopula(copula);
  return kind && copula.spec ? { kind, spec: copula.spec } : undefined;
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

interface AnyFit {
  readonly copula: Copula;
  readonly copulaAt?: unknown;
  readonly model?: object;
  readonly dates?: readonly string[];
}

/** Undefined unless one of the library's dynamic models moves the fit's copula. */
export function storedDynamics(fit: AnyFit): StoredDynamics | undefined {
  const kind = kindOfDynamics(fit);
  if (!fit.model || !kind) return undefined;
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

export interface StoredFit extends StoredCopula {
  readonly dynamics?: StoredDynamics;
  readonly fit: Summary;
}

const STATE = ["copula", "model"];
const DYNAMIC_STATE = [
  ...STATE,
  "dates",
  "rows",
  "loadings",
  "groupLoadings",
  "logDensities",
  "forecast",
  "longRunCopula",
];

/** Refuses a fit that could not be rebuilt. */
export function storedFit(fit: AnyFit): StoredFit {
  const [copula, dynamics] = [storedCopula(fit.copula), storedDynamics(fit)];
  if (!copula) {
    throw new InputError(
      "A copula that you wrote cannot be saved until the library can rebuild it. Describe it to registerCopula, and make it with the build or fit that this returns.",
    );
  }
  if (fit.copulaAt && !dynamics) {
    throw new InputError(
      "A dynamic copula that you wrote cannot be saved, since the library cannot run it again. To keep its last copula alone, save jointModel(margins, fit.copula).",
    );
  }
  return { ...copula, dynamics, fit: summaryOf(fit, dynamics ? DYNAMIC_STATE : STATE) };
}

/** The fit again. A dynamic one is run over the uniforms, and `rerun` is that run. */
export function fitFrom(
  stored: StoredFit,
  uniforms: Panel,
): { fit: Summary & GivenProvenance & { readonly copula: Copula }; rerun?: Rerun } {
  const rerun = stored.dynamics && rerunCopula(stored.dynamics, uniforms);
  return { fit: { ...(rerun ?? { copula: copulaFrom(stored) }), ...stored.fit, ...provenanceOf(stored.fit) }, rerun };
}
