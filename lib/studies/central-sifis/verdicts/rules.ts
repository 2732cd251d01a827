/** What the comparisons with the paper share. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { standardDeviation } from "../../../statistics/moments.js";
import { mean } from "../../../statistics/summaries.js";

export function listed(values: readonly number[], decimals: number): string {
  return values.map((value) => formatNumber(value, decimals)).join("; ");
}

export function spanOf(values: readonly number[], decimals: number): string {
  return [Math.min(...values), Math.max(...values)].map((value) => formatNumber(value, decimals)).join(" to ");
}

export const countOf = (flags: readonly boolean[]): number => flags.filter(Boolean).length;

/** A sign test. A coin gives seven or more heads in eight with a probability of 3.5%. */
export const nearlyAlways = (count: number, years: number): boolean => count >= (7 / 8) * years;
export const NEARLY_ALWAYS: string = "in 7 years of 8, which a coin would give less than once in 20";

/** The mean of some yearly values, and two of its standard errors. */
export function meanWithMargin(values: readonly number[]): { centre: number; margin: number } {
  return {
    centre: mean(values),
    margin: (2 * standardDeviation(Float64Array.from(values))) / Math.sqrt(values.length),
  };
}
