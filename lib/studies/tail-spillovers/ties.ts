/** How closely the distress of two firms is tied in one week. Unlike the network of shortfalls, it needs no ordering. */
import type { Vulnerability } from "../../measures/spillovers/vulnerability.js";
import { entryOf } from "../../runtime/by-name.js";
import type { NamedMatrix } from "../../statistics/named-matrix.js";
import { type Measures, measureOptions } from "./measures.js";

/** Each firm's probability of distress in the week after a date of the history. */
export function distressProbabilities({ sample, settings, forecasts }: Measures, date: string): Record<string, number> {
  const { thresholds } = measureOptions(sample, settings);
  const thresholdOf = (name: string): number =>
    typeof thresholds === "number" ? thresholds : (entryOf(thresholds, name) ?? NaN);
  return Object.fromEntries(
    forecasts
      .filter((forecast) => forecast.date === date)
      .flatMap(({ names, margin }) => names.map((name) => [name, margin(name).cdf(thresholdOf(name))])),
  );
}

/** The correlation of two firms' indicators of distress. Their covariance is a term of the vulnerability index. */
export function distressCorrelations(measures: Measures, vulnerability: Vulnerability): NamedMatrix {
  const { names, values, contributions, date } = vulnerability;
  const probabilities = distressProbabilities(measures, date);
  const spreads = names.map((name) => Math.sqrt(probabilities[name] * (1 - probabilities[name])));
  const correlation = (i: number, j: number): number => (values[i] * contributions[i][j]) / (spreads[i] * spreads[j]);
  return {
    names,
    values: names.map((_, i) => names.map((_, j) => (i === j ? 1 : correlation(Math.min(i, j), Math.max(i, j))))),
  };
}
