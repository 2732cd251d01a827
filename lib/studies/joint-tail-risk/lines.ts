/** Numbers that sum up lines of risk. */
import type { DefaultRiskHistory } from "../../measures/default/history.js";
import { argMax, isPresent, range } from "../../numerics/vectors.js";
import { meanOf } from "./exhibits/dependence.js";
import type { Measure } from "./exhibits/risk.js";
import type { RiskLine } from "./models.js";

export type Span = readonly [from: string, to: string];

/** The three waves of section 4.3.2: after Lehman Brothers, up to the second LTRO, and after it. */
export const WAVES: readonly Span[] = [
  ["2008-09-15", "2009-12-31"],
  ["2010-01-01", "2012-02-29"],
  ["2012-03-01", "2013-08-09"],
];

/** The half-year before the president's speech, that after the details of the OMT, and the paper's last. */
export const HALF_YEARS: readonly Span[] = [
  ["2012-01-26", "2012-07-25"],
  ["2012-09-07", "2013-03-06"],
  ["2013-02-10", "2013-08-09"],
];

function rowsIn({ risk }: DefaultRiskHistory, measure: Measure, span?: Span): number[] {
  const values = risk.column(measure);
  const isInside = (date: string): boolean => !span || (date >= span[0] && date <= span[1]);
  return range(0, values.length).filter((t) => isPresent(values[t]) && isInside(risk.dates[t]));
}

/** NaN where the line has no value in the span. */
export function meanIn(history: DefaultRiskHistory, measure: Measure, span: Span): number {
  const values = history.risk.column(measure);
  return meanOf(rowsIn(history, measure, span).map((t) => values[t]));
}

/** The highest joint risk, in the span or at any time. */
export function peakOf(history: DefaultRiskHistory, span?: Span): { date: string; value: number } {
  const [rows, values] = [rowsIn(history, "joint", span), history.risk.column("joint")];
  if (rows.length === 0) return { date: "–", value: NaN };
  const t = rows[argMax(rows.map((row) => values[row]))];
  return { date: history.risk.dates[t], value: values[t] };
}

/** A line's values on the dates of another. */
export function onDatesOf(line: RiskLine, other: RiskLine, measure: Measure): number[] {
  const values = line.history.risk.column(measure);
  return other.history.risk.dates.map((date) => values[line.history.risk.dates.indexOf(date)]);
}

/** The mean over time of one line, as a multiple of that of another, whose dates it has. */
export function meanRatio(line: RiskLine, other: RiskLine, measure: Measure): number {
  return meanOf(onDatesOf(line, other, measure)) / meanOf(other.history.risk.column(measure));
}

/** The mean distance between two series, as a share of the second's mean. Gaps of opposite signs do not cancel. */
export function relativeGap(values: readonly number[], reference: readonly number[]): number {
  return meanOf(values.map((value, t) => Math.abs(value - reference[t]))) / meanOf(reference);
}

/** The probability of `atLeast` defaults among independent firms. */
export function independentRisk(probabilities: readonly number[], atLeast: number): number {
  let tails = range(0, atLeast + 1).map((k) => Number(k === 0));
  for (const p of probabilities) tails = tails.map((tail, k) => (k === 0 ? 1 : p * tails[k - 1] + (1 - p) * tail));
  return tails[atLeast];
}
