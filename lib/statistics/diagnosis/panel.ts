/** What to check in a panel before any model sees it. Nothing is changed. */

import { argMax } from "../../numerics/vectors.js";
import { doubtsOnFirms } from "../../panel/distinct-firms.js";
import { columnsOf, type Panel } from "../../panel/panel.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted, percent, quoted } from "../../runtime/text.js";
import { staleLevel } from "../staleness.js";
import { countRepeatedRows, findHolidays } from "./holidays.js";
import { splitTerms } from "./jumps.js";
import { diagnoseSeries, type SeriesDiagnosis, type ValueKind } from "./series.js";

export interface Diagnosis extends Provenance {
  /** What most of the series look like. */
  readonly looksLike: ValueKind;
  /**
   * Each series' diagnosis. `holidays` counts its missing dates, in gaps of at most five, on which another series has a
   * value.
   */
  readonly series: readonly (SeriesDiagnosis & { readonly holidays: number })[];
  /** The series, grouped by their holidays. */
  readonly calendars: readonly (readonly string[])[];
  /** The number of dates on which no series moves. */
  readonly repeatedRows: number;
  /** What is worth knowing, in sentences. What is likely to spoil a result is in `warnings`. */
  readonly findings: readonly string[];
}

const KINDS: readonly ValueKind[] = ["prices", "returns", "levels", "unclear"];
const MOST_CASES = 6;

/** One sentence about all the cases, or none if there are none. */
function sentence(opening: string, cases: readonly string[], advice: string = ""): string[] {
  const more = cases.length > MOST_CASES ? `; and ${cases.length - MOST_CASES} more` : "";
  return cases.length === 0 ? [] : [`${opening}: ${cases.slice(0, MOST_CASES).join("; ")}${more}. ${advice}`.trim()];
}

export function mixedKinds(series: readonly SeriesDiagnosis[], usual: ValueKind): string[] {
  const opposite = { prices: "returns", returns: "prices", levels: "", unclear: "" }[usual];
  return sentence(
    `Most series look like ${usual}, but these look like ${opposite}`,
    series.filter(({ looksLike }) => looksLike === opposite).map(({ name }) => `"${name}"`),
  );
}

function staleCases(series: readonly SeriesDiagnosis[], level: "warning" | "note"): string[] {
  return series
    .filter(({ staleShare: share, longestRun, last }) => {
      const run = longestRun?.rows ?? 0;
      return staleLevel({ share, run, lastRun: longestRun?.to === last ? run : 0 }) === level;
    })
    .sort((a, b) => b.staleShare - a.staleShare)
    .map(
      ({ name, staleShare, longestRun }) =>
        `"${name}" does not move on ${percent(staleShare)} of dates, ${longestRun?.rows} of them from ${longestRun?.from} to ${longestRun?.to}`,
    );
}

/** Warnings of moves that may be no returns at all. */
export function breakWarnings(series: readonly SeriesDiagnosis[]): string[] {
  return [
    ...sentence(
      "Possible splits or changes of unit",
      series.flatMap(({ name, splits }) =>
        splits.map(({ date, ratio }) => `"${name}" on ${date}, ${splitTerms(ratio)}`),
      ),
      "Unless the move was real, use adjusted prices.",
    ),
    ...sentence(
      "Jumps that the next value undoes",
      series.flatMap(({ name, jumps }) =>
        jumps.filter((jump) => jump.reversed).map(({ date }) => `"${name}" on ${date}`),
      ),
      "Check them for errors.",
    ),
  ];
}

function warningsOf(series: readonly SeriesDiagnosis[], usual: ValueKind): string[] {
  return [
    ...mixedKinds(series, usual),
    ...breakWarnings(series),
    ...sentence(
      "Stale series",
      staleCases(series, "warning"),
      "Their risk and their ties to others may be understated.",
    ),
  ];
}

function findingsOf(dates: readonly string[], found: Omit<Diagnosis, "findings" | keyof Provenance>): string[] {
  const { looksLike, series, calendars, repeatedRows } = found;
  const slack = Math.floor(0.01 * dates.length);
  const [early, late] = [dates[slack], dates[dates.length - 1 - slack]];
  const largest = series
    .flatMap(({ name, jumps }) => jumps.map((jump) => ({ name, ...jump })))
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  return [
    {
      prices: "The values look like prices or other positive levels.",
      returns: "The values look like returns.",
      levels: "The values look like levels that can be negative, such as rates: neither prices nor returns.",
      unclear: "The values cannot be told to be prices or returns.",
    }[looksLike],
    ...sentence(
      "Late starts",
      series.filter(({ first }) => first && first > early).map(({ name, first }) => `"${name}" on ${first}`),
    ),
    ...sentence(
      "Early ends",
      series.flatMap(({ name, last, zeroFrom }) =>
        zeroFrom ? `"${name}" is zero from ${zeroFrom}` : last && last < late ? `"${name}" on ${last}` : [],
      ),
    ),
    ...sentence(
      "Jumps, largest first",
      largest.map(({ name, date }) => `"${name}" on ${date}`),
    ),
    ...sentence("Somewhat stale", staleCases(series, "note")),
    ...sentence(
      `Holidays differ, in ${calendars.length} calendars`,
      calendars.length > 1 ? calendars.map((names) => quoted(names, 3)) : [],
      "A move on one market's holiday reaches it a day late, which weakens daily dependence. Weekly data avoid that.",
    ),
    ...(repeatedRows > 0 ? [`No series moves on ${counted(repeatedRows, "date")}, probably holidays filled in.`] : []),
  ];
}

/** A panel whose firms were `compared` before has the warnings of that already. */
export function diagnosePanel(panel: Panel, compared: boolean = false): Diagnosis {
  const columns = columnsOf(panel);
  const { holidays, calendars } = findHolidays(columns);
  const series = columns.map((column, j) => ({ ...diagnoseSeries(panel.dates, column), holidays: holidays[j] }));
  const looksLike = KINDS[argMax(KINDS.map((kind) => series.filter((one) => one.looksLike === kind).length))];
  const found = { looksLike, series, calendars, repeatedRows: countRepeatedRows(columns, looksLike === "returns") };
  const doubts =
    !compared && (looksLike === "prices" || looksLike === "returns") ? doubtsOnFirms(panel, looksLike).warnings : [];
  return {
    ...found,
    findings: findingsOf(panel.dates, found),
    ...provenanceOf(panel, { warnings: [...doubts, ...warningsOf(series, looksLike)] }),
  };
}
