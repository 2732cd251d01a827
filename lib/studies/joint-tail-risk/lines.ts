/** Numbers that sum up lines of risk. */
import type { DefaultRiskHistory } from "../../measures/default/history.js";
import { argMax, isPresent, range } from "../../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../../panel/dates.js";
import { buildPanel, type Column, columnsOf } from "../../panel/panel.js";
import { meanOf } from "./exhibits/dependence.js";
import type { Measure } from "./exhibits/risk-notes.js";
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

const HALF_YEAR = 182;

export function halfYearsAround(date: string): Span[] {
  const shifted = (days: number): string => dateOfDay(dayNumber(date) + days);
  return [
    [shifted(-HALF_YEAR), shifted(-1)],
    [date, shifted(HALF_YEAR - 1)],
  ];
}

/** The totals on the regular dates alone. The dates of peaks crowd into crises, and would bias an average. */
function onRegularDates(history: DefaultRiskHistory): DefaultRiskHistory {
  const { risk, addedDates } = history;
  const isRegular = risk.dates.map((date) => !addedDates.includes(date));
  const columns = columnsOf(risk).map(([name, values]): Column => [name, values.filter((_, t) => isRegular[t])]);
  return {
    ...history,
    addedDates: [],
    risk: buildPanel(
      risk.dates.filter((_, t) => isRegular[t]),
      columns,
      risk,
    ),
  };
}

/** The same part, with its lines fit to be averaged and compared date by date. */
export function evenly<P extends { readonly risks: readonly RiskLine[] }>(part: P): P {
  return { ...part, risks: part.risks.map((line) => ({ ...line, history: onRegularDates(line.history) })) };
}

function rowsIn({ risk }: DefaultRiskHistory, measure: Measure, span?: Span): number[] {
  const values = risk.column(measure);
  const isInside = (date: string): boolean => !span || (date >= span[0] && date <= span[1]);
  return range(0, values.length).filter((t) => isPresent(values[t]) && isInside(risk.dates[t]));
}

/** The mean over the span's weeks. A week that a thinned line leaves out is read off the line. NaN if it has no value there. */
export function meanIn({ risk }: DefaultRiskHistory, measure: Measure, span: Span): number {
  const [days, values] = [risk.dates.map(dayNumber), risk.column(measure)];
  const [from, to] = span.map(dayNumber);
  const weekly = days.flatMap((day, t) => {
    const weeks = t + 1 < days.length ? Math.max(1, Math.round((days[t + 1] - day) / 7)) : 1;
    return range(0, weeks)
      .filter((week) => day + 7 * week >= from && day + 7 * week <= to)
      .map((week) => (week === 0 ? values[t] : values[t] + ((values[t + 1] - values[t]) * week) / weeks));
  });
  return meanOf(weekly);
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

/** The mean over time of one line, as a multiple of that of another, on the dates on which both have a value. */
export function meanRatio(line: RiskLine, other: RiskLine, measure: Measure): number {
  const [own, theirs] = [onDatesOf(line, other, measure), other.history.risk.column(measure)];
  const shared = range(0, own.length).filter((t) => isPresent(own[t] + theirs[t]));
  return meanOf(shared.map((t) => own[t])) / meanOf(shared.map((t) => theirs[t]));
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
