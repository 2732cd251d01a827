/** What the library needs to know of a kind of copula, and how a copula says which kind it is of. */
import type { Panel } from "../panel/panel.js";
import { type Named, tags } from "../runtime/kinds.js";
import type { Provenance } from "../runtime/provenance.js";
import type { Copula } from "./copula.js";

export interface FittedCopula extends Partial<Provenance> {
  /** Of the row after the last. */
  readonly copula: Copula & { logPdf?(row: readonly number[]): number };
  readonly converged?: boolean;
  /** After a search from several starts, how far the second best ended above the best in BIC. */
  readonly disagreement?: number;
  /** Of a dynamic model: the fit after more rows, under the same parameters. */
  extend?(rows: Panel): FittedCopula | Promise<FittedCopula>;
}

export interface FitNeeds {
  /** An earlier fit's copula. */
  readonly start?: Copula;
  /** Whether the result must have its likelihood and criteria, which a forecast does not need. */
  readonly likelihood?: boolean;
  /** Whether nobody will read its standard errors, so that a kind may leave them rough. */
  readonly isBare?: boolean;
}

/** A dynamic model that has been run over some rows. */
export interface Rerun extends Provenance {
  readonly copula: Copula;
  extend(uniforms: Panel): Rerun;
}

/** Its name and its `spec` are part of the stored format. */
export interface CopulaKind extends Named {
  build(spec: never): Copula;
  /** The `kind` by which a comparison asks for its fit, if that is not its name. */
  readonly fittedAs?: string;
  /** It is itself the job of a pool, so it shows no progress and starts no threads. */
  fit(uniforms: Panel, options: object, needs: FitNeeds): FittedCopula | Promise<FittedCopula>;
  /** Whether a start saves time. */
  readonly warm?: boolean;
  /** Runs the dynamic model whose copulas are of this kind. */
  filter?(model: never, uniforms: Panel): Rerun;
}

export const QUIET = { onProgress(): void {} };
export const IN_PLACE = { ...QUIET, threads: 1 };

type Specified = Copula & { readonly spec?: object; readonly logPdf?: unknown };

/** The tags sit on methods, so that a copy such as `{ ...copula }` keeps its kind unless it behaves otherwise. */
const samplers = tags<{ readonly kind: string; readonly original: Specified }>();
const movers = tags<string>();

export function ofKind<C extends Specified>(kind: string, copula: C): C {
  samplers.tag({ kind, original: copula }, copula.scoresFrom);
  return copula;
}

/** Undefined for a copula that no registered kind has built. */
export function kindOfCopula(copula: Specified): string | undefined {
  const { kind, original } = samplers.kindOf(copula.scoresFrom) ?? {};
  const isAsBuilt = (["names", "spec", "logPdf", "factorLinks"] as const).every(
    (part) => original?.[part] === copula[part],
  );
  return isAsBuilt ? kind : undefined;
}

/** Marks a dynamic model's filter, which the `filter` of this kind gives again. */
export function movingKind<F extends { copulaAt(row: never): Copula }>(kind: string, filter: F): F {
  movers.tag(kind, filter.copulaAt);
  return filter;
}

export function kindOfDynamics(fit: { readonly copulaAt?: unknown }): string | undefined {
  return movers.kindOf(fit.copulaAt);
}
