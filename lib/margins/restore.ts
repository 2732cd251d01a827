import { checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { filterRows } from "./garch/filter.js";
import { restoredGarch, type StoredGarch } from "./garch/stored.js";
import { filterGhstMargin } from "./ghst/filter.js";
import type { GhstMarginModel } from "./ghst/recursion.js";
import type { Margin } from "./margin.js";

/** A margin as plain JSON, which writes NaN as null. */
export interface StoredMargin {
  readonly model: Margin["model"];
  readonly values: Numbers;
  readonly regressorValues?: readonly Numbers[];
}

/** With `rows`, the margin as it stood after that many. */
export function storedMargin({ model, values, regressorValues = [] }: Margin, rows?: number): StoredMargin {
  return { model, values: values.slice(0, rows), regressorValues: regressorValues.map((x) => x.slice(0, rows)) };
}

/** Runs a stored model over its series again, without fitting. */
export function marginFrom(name: string, stored: StoredMargin, history: Partial<Provenance> = {}): Margin {
  const series = { name: `"${name}"`, values: checkNumbers(name, stored.values), ...provenanceOf(history) };
  const regressors = (stored.regressorValues ?? []).map((x) => checkNumbers("A regressor", x));
  if (stored.model.kind === "garch")
    return filterRows(restoredGarch(stored.model as StoredGarch), { ...series, regressors });
  if (stored.model.kind === "ghst") return filterGhstMargin(stored.model as GhstMarginModel, series);
  throw new InputError(`The margin of "${name}" is of the unknown kind "${stored.model.kind}".`);
}
