/** Weekly values as means by calendar period, for charts that would otherwise flicker. */
import { isPresent } from "../../numerics/vectors.js";
import { mean } from "../../statistics/summaries.js";

/** A shorter sample is averaged by quarter. */
const LEAST_YEARS = 6;

export const yearOf = (date: string): string => date.slice(0, 4);

export function periodOf(dates: readonly string[]): "year" | "quarter" {
  return new Set(dates.map(yearOf)).size >= LEAST_YEARS ? "year" : "quarter";
}

/** On each date, the mean of the values that are present in its period. NaN where the period has none. */
export function periodMeans(dates: readonly string[], values: ArrayLike<number>): number[] {
  const isYearly = periodOf(dates) === "year";
  const periods = dates.map((date) => `${yearOf(date)} ${isYearly ? "" : Math.ceil(Number(date.slice(5, 7)) / 3)}`);
  const meanIn = (period: string): number =>
    mean(Array.from(values).filter((value, t) => periods[t] === period && isPresent(value)));
  const means = new Map([...new Set(periods)].map((period) => [period, meanIn(period)]));
  return periods.map((period) => means.get(period) ?? NaN);
}
