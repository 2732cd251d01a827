/** Checks that every model applies to a series before it trusts it. */
import { isPresent } from "../numerics/vectors.js";
import { InputError } from "../runtime/errors.js";
import { capitalised, counted, percent } from "../runtime/text.js";
import { rankShares } from "./ranks.js";

/** The share of repeats above which a series is stale, and the length of a run from which it is. */
const STALE = { share: 0.1, run: 20 };

export function requireRows(name: string, rows: number, needed: number, purpose: string): void {
  if (rows >= needed) return;
  throw new InputError(`${name} has ${counted(rows, "usable row")}, but ${purpose} needs at least ${needed}.`);
}

export function requireVariation(name: string, values: Float64Array): void {
  const present = values.filter(isPresent);
  if (present.every((value) => Math.abs(value - present[0]) <= 1e-12 * Math.abs(present[0]))) {
    const fault = present.length === 0 ? "has no values" : `is constant at ${present[0]}`;
    throw new InputError(`${name} ${fault}, so it carries no information. Leave it out.`);
  }
}

/** Refuses two series that are one: equal, or a monotone function of each other. */
export function requireDistinct(names: readonly [string, string], x: Float64Array, y: Float64Array): void {
  const [u, v] = [rankShares(x), rankShares(y)];
  const same = u.every((share, t) => Object.is(share, v[t]));
  if (!same && !u.every((share, t) => Math.abs(share + v[t] - 1) < 1e-12)) return;
  const relation = same ? "the same order" : "exactly opposite order";
  throw new InputError(
    `${names[0]} and ${names[1]} rank their rows in ${relation}: one duplicates the other. Keep one.`,
  );
}

/** A warning if many values repeat the one before, or one value stands for long. */
export function staleWarnings(name: string, values: Float64Array, limits: typeof STALE = STALE): string[] {
  const present = values.filter(isPresent);
  let [repeats, run, longest] = [0, 1, 1];
  for (let t = 1; t < present.length; t++) {
    run = present[t] === present[t - 1] ? run + 1 : 1;
    if (run > 1) repeats++;
    longest = Math.max(longest, run);
  }
  const share = Math.max(repeats / (present.length - 1), present.filter((v) => v === 0).length / present.length);
  if (!(share > limits.share) && longest < limits.run) return [];
  return [
    `${capitalised(name)} may be stale: ${percent(share, 1)} of its values repeat the one before or are zero, and the longest run is ${longest}.`,
  ];
}

export interface PairedRows {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The positions of the rows that were kept. */
  readonly rows: readonly number[];
  readonly warnings: string[];
}

/** The rows on which both series are present, with a warning that counts the others. */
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
    warnings: lost === 0 ? [] : [`Left out ${counted(lost, "row")} on which ${names[0]} or ${names[1]} is missing.`],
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
export function requireDistinctColumns(columns: readonly (readonly [name: string, values: Float64Array])[]): void {
  const seen = new Map<number, (typeof columns)[number][]>();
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
