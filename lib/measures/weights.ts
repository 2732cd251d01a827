import type { Forecast } from "../forecast/forecast.js";
import { addMultiple, sum } from "../numerics/vectors.js";
import { checkKnown } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** Relative weights as shares that sum to one, in the order of the names. Equal if none are given. */
export function weightShares(names: readonly string[], given: Readonly<Record<string, number>> | undefined): number[] {
  const byName = new Map(given ? Object.entries(given) : names.map((name) => [name, 1]));
  checkKnown("weights", [...byName.keys()], names);
  const weights = names.map((name) => {
    const weight = byName.get(name);
    if (weight !== undefined && Number.isFinite(weight) && weight >= 0) return weight;
    throw new InputError(`"${name}" needs a weight of 0 or more, and has ${weight ?? "none"}.`);
  });
  const total = sum(weights);
  if (total === 0) throw new InputError("The weights are all zero.");
  return weights.map((weight) => weight / total);
}

/** The sum of the columns, each times its share. */
export function portfolioReturns(shares: readonly number[], columns: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(columns[0].length);
  for (let j = 0; j < columns.length; j++) addMultiple(total, shares[j], columns[j]);
  return total;
}

/** The user's numbers by firm, without those of firms that have left the forecast. */
export function forPresentFirms<T>(forecast: Forecast, table: Readonly<Record<string, T>>): Record<string, T> {
  const hasLeft = (name: string): boolean => !forecast.names.includes(name) && forecast.copula?.names.includes(name);
  return Object.fromEntries(Object.entries(table).filter(([name]) => !hasLeft(name)));
}
