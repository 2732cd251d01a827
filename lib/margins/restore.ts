/** A margin as plain JSON, and back. */
import { checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError, messageOf } from "../runtime/errors.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { marginKinds } from "./kinds.js";
import type { Margin, MarginKind } from "./margin.js";

/** JSON writes NaN as null. */
export interface StoredMargin {
  readonly model: Margin["model"];
  readonly values: Numbers;
  readonly regressorValues?: readonly Numbers[];
}

/** Why the twin that is rebuilt from a margin's model cannot stand in for it: for its paths alone, and as a whole. */
type Faults = Readonly<{ paths?: string; whole?: string }>;

/** Registering a name again makes a new entry, against which a margin is compared anew. */
const compared = new WeakMap<Margin, Faults & { readonly kind: MarginKind }>();

/** With `rows`, the margin as it stood after that many. */
export function storedMargin({ model, values, regressorValues = [] }: Margin, rows?: number): StoredMargin {
  return { model, values: values.slice(0, rows), regressorValues: regressorValues.map((x) => x.slice(0, rows)) };
}

/** Runs a stored model over its series again, without fitting. */
export function marginFrom(name: string, stored: StoredMargin, history: Partial<Provenance> = {}): Margin {
  const { kind } = stored.model;
  const entry = marginKinds.find(kind);
  if (!entry)
    throw new InputError(
      `The margin of "${name}" is of the unknown kind "${kind}". First call registerMargin({ name: "${kind}", … }), as when it was fitted.`,
    );
  const margin = entry.restore(stored.model, {
    name: `"${name}"`,
    values: checkNumbers(name, stored.values),
    regressors: (stored.regressorValues ?? []).map((x) => checkNumbers("A regressor", x)),
    ...provenanceOf(history),
  });
  // It is its own twin.
  compared.set(margin, { kind: entry });
  return margin;
}

/** The names of a margin's regressors, if its kind is known. */
export function regressorsOf({ model }: Margin): readonly string[] {
  return marginKinds.find(model?.kind)?.regressorsOf?.(model) ?? [];
}

/** Two paths, with large and small innovations of both signs. */
const DRAWS = [-3, 0.4, 1.5, -0.7, 2.5, -0.2, -1.2, 0.9];

const agree = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  a.length === b.length &&
  Array.from(a).every((x, i) => Object.is(x, b[i]) || Math.abs(x - b[i]) <= 1e-9 * Math.abs(x));

function isPlainJson(value: unknown): boolean {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return true;
  return (Array.isArray(value) || value?.constructor === Object) && Object.values(value as object).every(isPlainJson);
}

function compareWithTwin(name: string, margin: Margin): Faults {
  const twin = marginFrom(name, storedMargin(margin));
  const regressors = Object.fromEntries(regressorsOf(twin).map((key) => [key, DRAWS.slice(4)]));
  const differs = (what: string, of: (one: Margin) => ArrayLike<number>): string | undefined =>
    agree(of(margin), of(twin))
      ? undefined
      : `its model, of the kind "${twin.model.kind}", gives other ${what} than it has`;
  const paths = differs("paths", (one) => one.propagate(Float64Array.from(DRAWS), { horizon: 4, regressors }));
  const whole =
    paths ??
    (isPlainJson(margin.model) ? undefined : "its model is not plain JSON") ??
    differs("uniforms", (one) => one.uniforms) ??
    differs("volatilities", (one) => one.volatilities) ??
    differs("innovations", (one) => [0.001, 0.3, 0.99].map((p) => one.distribution.quantile(p)));
  return { paths, whole };
}

function faultsOf(name: string, margin: Margin): Faults {
  const both = (fault: string): Faults => ({ paths: fault, whole: fault });
  const kind = marginKinds.find(margin.model?.kind);
  if (!kind) return both(`its kind, ${JSON.stringify(margin.model?.kind)}, is not registered`);
  if (compared.get(margin)?.kind !== kind) {
    try {
      compared.set(margin, { kind, ...compareWithTwin(name, margin) });
    } catch (error) {
      return both(`its model does not run as one of the kind "${kind.name}" (${messageOf(error)})`);
    }
  }
  return compared.get(margin) as Faults;
}

function refuse(name: string, action: string, fault: string | undefined): void {
  if (fault)
    throw new InputError(
      `The margin of "${name}" cannot ${action}, because ${fault}. Register its recursion with registerMargin, and fit it with fitMargins(returns, { model }).`,
    );
}

/** Whether `marginFrom` gives this margin back from `storedMargin`. One that a user wrote by hand may only claim so. */
export function isStorable(name: string, margin: Margin): boolean {
  return faultsOf(name, margin).whole === undefined;
}

export function requireStorable(name: string, margin: Margin): void {
  refuse(name, "be saved", faultsOf(name, margin).whole);
}

/** The margin's paths from an earlier row: those after `rows` rows. */
export function propagationAfter(name: string, margin: Margin, rows: number): Margin["propagate"] {
  refuse(name, "draw paths from an earlier date", faultsOf(name, margin).paths);
  return marginFrom(name, storedMargin(margin, rows)).propagate;
}
