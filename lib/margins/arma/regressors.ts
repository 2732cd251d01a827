import { isPresent } from "../../numerics/vectors.js";
import { columnsOf, isPanel, type Panel } from "../../panel/panel.js";
import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkNumbers, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import type { SeriesRows } from "./sample.js";

/** Named series that enter the mean on the same row as the return. Each slope is reported under its series' name. */
export type Regressors = Panel | Readonly<Record<string, Numbers>>;

export function regressorNames(regressors: Regressors = {}): readonly string[] {
  if (isPanel(regressors)) return regressors.names;
  if (typeof regressors === "object" && regressors !== null && typeof regressors.length !== "number") {
    return Object.keys(regressors);
  }
  throw new InputError("regressors must be a panel, or an object of named series such as { market: [...] }.");
}

export function regressorProvenance(regressors: Regressors | undefined): Provenance {
  return isPanel(regressors) ? provenanceOf(regressors) : provenanceOf();
}

/** The named columns, of `rows` values each. Where both they and `series` have dates, they are matched by date. */
export function readRegressors(
  regressors: Regressors | undefined,
  names: readonly string[],
  rows: number,
  series?: Series,
): Float64Array[] {
  const given = regressorNames(regressors);
  if (given.length !== names.length || !names.every((name) => given.includes(name))) {
    const needed = names.length === 0 ? "no regressors" : `the regressors ${quoted(names)}`;
    throw new InputError(`The model has ${needed}, but was given ${given.length === 0 ? "none" : quoted(given)}.`);
  }
  if (regressors === undefined) return [];
  if (isPanel(regressors) && isPanel(series)) {
    const rowOf = new Map(regressors.dates.map((date, t) => [date, t]));
    return columnsOf(regressors.select(names)).map(([, values]) =>
      Float64Array.from(series.dates, (date) => values[rowOf.get(date) ?? -1] ?? NaN),
    );
  }
  return names.map((name) => {
    const values = checkNumbers(
      `The regressor "${name}"`,
      isPanel(regressors) ? regressors.column(name) : regressors[name],
    );
    if (values.length === rows) return values;
    throw new InputError(
      `The regressor "${name}" has ${values.length} values, but ${rows} are needed: one for each observation.`,
    );
  });
}

/** Holidays and late quotes can leave this many last rows without a value. */
const FEW_LAST_ROWS = 4;

/** A warning for each regressor that ends before the series does, which ends its model there. */
function earlyEndWarnings(
  values: Float64Array,
  regressors: readonly Float64Array[],
  names: readonly string[],
  series: Series,
): string[] {
  const end = values.findLastIndex(isPresent);
  return regressors.flatMap((x, k) => {
    const last = x.findLastIndex(isPresent);
    if (last < 0 || end - last <= FEW_LAST_ROWS) return [];
    const when = isPanel(series) ? `on ${series.dates[last]}` : `in row ${last + 1}`;
    return [
      `The regressor "${names[k]}" ends ${when}, before the returns do, so later returns are not modelled. Extend it, or cut the returns there.`,
    ];
  });
}

/** The series with its regressors, and the provenance of both. */
export function readRows(x: Series, regressors: Regressors | undefined): NamedSeries & SeriesRows {
  const [series, names] = [readSeries(x), regressorNames(regressors)];
  const columns = readRegressors(regressors, names, series.values.length, x);
  const warnings = earlyEndWarnings(series.values, columns, names, x);
  return { ...series, regressors: columns, ...provenanceOf(series, regressorProvenance(regressors), { warnings }) };
}
