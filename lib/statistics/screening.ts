/** Checks that every model applies to a series before it trusts it. */

import { dot, isPresent, presentValues } from "../numerics/vectors.js";
import type { Column } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import { NO_REMARKS, type Remarks, remark } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";
import { centred } from "./moments.js";
import { rankShares } from "./ranks.js";

export function requireRows(name: string, rows: number, needed: number, purpose: string): void {
  if (rows >= needed) return;
  throw new InputError(`${name} has ${counted(rows, "usable observation")}, but ${purpose} needs at least ${needed}.`);
}

export function requireVariation(name: string, values: Float64Array): void {
  const present = presentValues(values);
  if (present.every((value) => Math.abs(value - present[0]) <= 1e-12 * Math.abs(present[0]))) {
    const fault = present.length === 0 ? "has no values" : `is constant at ${present[0]}`;
    throw new InputError(`${name} ${fault}, so it carries no information. Leave it out.`);
  }
}

function duplicated([first, second]: readonly [string, string], evidence: string): InputError {
  return new InputError(`${first} and ${second} ${evidence}: one duplicates the other. Keep one.`);
}

/** Refuses two series that are one: equal, or a monotone function of each other. */
export function requireDistinct(names: readonly [string, string], x: Float64Array, y: Float64Array): void {
  const [u, v] = [rankShares(x), rankShares(y)];
  const same = u.every((share, t) => Object.is(share, v[t]));
  const mirrors = (share: number, t: number): boolean =>
    isPresent(share) ? Math.abs(share + v[t] - 1) < 1e-12 : !isPresent(v[t]);
  if (!same && !u.every(mirrors)) return;
  throw duplicated(names, `rank their observations in ${same ? "the same order" : "exactly opposite order"}`);
}

/** Holidays and a late start cost a few rows. Beyond this share, a result describes another sample than was given. */
export const MANY_MISSING: number = 0.25;

/** A note that `lost` of `rows` rows were passed over, or a warning if they are many. */
export function missingRemark(text: string, lost: number, rows: number): Remarks {
  return lost === 0 ? NO_REMARKS : remark(text, lost > MANY_MISSING * rows);
}

export interface PairedRows extends Remarks {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The positions of the rows that were kept. */
  readonly rows: readonly number[];
}

/** The rows on which both series are present, with a remark that counts the others. */
export function pairedRows(names: readonly [string, string], x: Float64Array, y: Float64Array): PairedRows {
  if (x.length !== y.length) {
    throw new InputError(
      `${names[0]} has ${x.length} values and ${names[1]} has ${y.length}. They must be paired row by row.`,
    );
  }
  const rows = Array.from(x.keys()).filter((t) => isPresent(x[t]) && isPresent(y[t]));
  const lost = x.length - rows.length;
  return {
    x: Float64Array.from(rows, (t) => x[t]),
    y: Float64Array.from(rows, (t) => y[t]),
    rows,
    ...missingRemark(
      `Left out ${counted(lost, "observation")} on which ${names[0]} or ${names[1]} is missing.`,
      lost,
      x.length,
    ),
  };
}

/** Refuses a pair of series whose dependence cannot be measured. */
export function screenPair(
  names: readonly [string, string],
  { x, y }: PairedRows,
  needed: number,
  purpose: string,
): void {
  requireRows(`The pair of ${names[0]} and ${names[1]}`, x.length, needed, purpose);
  requireVariation(names[0], x);
  requireVariation(names[1], y);
  requireDistinct(names, x, y);
}

/** `requireDistinct` for every pair of columns, at the cost of ranking each once. */
export function requireDistinctColumns(columns: readonly Column[]): void {
  const seen = new Map<number, Column[]>();
  for (const column of columns) {
    // Duplicates and mirror images are equally far from their median on every row.
    const key = rankShares(column[1]).reduce(
      (total, share, t) => total + (t + 1) * (Math.round(1e6 * Math.abs(share - 0.5) + 0.123) || 0),
      0,
    );
    const alike = seen.get(key) ?? [];
    for (const [name, values] of alike) requireDistinct([`"${name}"`, `"${column[0]}"`], values, column[1]);
    seen.set(key, [...alike, column]);
  }
}

/** Refuses columns that are equal on every row. Models of single series take rescaled copies, and so ask no more. */
export function requireNoCopies(columns: readonly Column[]): void {
  columns.forEach(([name, values], i) => {
    const copy = columns.slice(0, i).find(([, other]) => other.every((value, t) => Object.is(value, values[t])));
    if (copy && values.some(isPresent)) throw duplicated([`"${copy[0]}"`, `"${name}"`], "hold the same values");
  });
}

/** Returns, even gross ones, are never both all positive and as autocorrelated as this. */
const PRICE_AUTOCORRELATION = 0.7;

/** The values must all be present. */
export function looksLikePrices(values: Float64Array): boolean {
  if (values.some((value) => value < 0)) return false;
  const deviations = centred(values);
  return dot(deviations.subarray(1), deviations) / dot(deviations, deviations) >= PRICE_AUTOCORRELATION;
}

/** A warning if what should be returns looks like prices. */
export function priceWarnings(name: string, values: Float64Array): string[] {
  if (!looksLikePrices(presentValues(values))) return [];
  return [
    `The values of ${name} look like prices, not returns: none is negative, and each is close to the one before. Convert prices with logReturns.`,
  ];
}
