/** The answer under each ν, and the central banks and levels of risk beside the paper's. */
import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Exhibit, Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, STARS_NOTE, table, withError } from "../../../exhibits/tables/table.js";
import type { Provenance } from "../../../runtime/provenance.js";
import { counted } from "../../../runtime/text.js";
import { median } from "../../../statistics/summaries.js";
import { nuOf } from "../model.js";
import { inYears, PUBLISHED } from "../published.js";
import {
  averageRisks,
  centralBanks,
  countGaps,
  factorOf,
  METHOD_KEYS,
  METHODS,
  meanGap,
  meanRank,
  nuLabel,
  readingOfNu,
  STRESS,
  underEachNu,
  VAR_99,
} from "../rankings.js";
import { MONTH, TYPICAL_BANKS } from "../sensitivity.js";
import { PAPER_SETTINGS } from "../settings.js";
import { basisOf, rankedBasis, type YearTableSpec, yearTables } from "./common.js";
import { GAPS, gapBars, gapRows, method, NOISE, type Risks, weightsBasis } from "./risk.js";

type Rows = YearTableSpec["rows"];

export const hasPaper = ({ data }: Risks): boolean => data.isReplication && !data.truth;

function basis(analysis: Risks): Provenance[] {
  const { years, margins, conditional, risks, sensitivity } = analysis;
  return [basisOf({ years, margins, conditional, risks, sensitivity }), ...weightsBasis(analysis)];
}

/** Names the ν of a reading. In the replication, it also marks the two readings of the paper. */
function labelOf({ conditional, data }: Risks): string {
  const nu = nuOf(conditional);
  const isReading = data.isReplication && (nu === "estimated" || nu === PAPER_SETTINGS.nu);
  return `${nuLabel(nu)}${isReading ? ` (${readingOfNu(nu)} reading)` : ""}`;
}

const readingNote = ({ data }: Risks): string =>
  data.isReplication
    ? " The printed reading is what the paper's text says, and the inferred one what its numbers imply."
    : "";

const NU_NOTE =
  "The copula's tails name the most central bank anew for each ν, the degrees of freedom. A lower ν means heavier tails.";

function nuFigure(analysis: Risks): Figure {
  return xyChart({
    id: "answer-by-nu",
    title: `How the answer depends on the copula's degrees of freedom (${factorOf(analysis)} factor)`,
    panes: GAPS.map(({ title, measure }) => ({
      title,
      series: underEachNu(analysis).map((reading) => gapBars(reading, labelOf(reading), "C", measure)),
    })),
    columns: 1,
    yUnit: "Percentage points",
    notes: [
      `Each bar is the portfolio's risk given the most central bank, less that given the others. ${NU_NOTE} Whiskers are two standard errors of the simulation alone.${readingNote(analysis)}`,
    ],
    basis: basis(analysis),
  });
}

function nuSummary(analysis: Risks): Table {
  const under = (group: string, ...headings: string[]) => headings.map((heading) => ({ heading, group }));
  return table({
    id: "summary-by-nu",
    title: `Does the most central bank raise risk? The answer for each ν, over ${counted(analysis.years.length, "year")}`,
    columns: [
      "Copula",
      ...under("99% VaR", "Years higher", "Years lower", "Mean gap", "In percent"),
      ...under("Stress return", "Years worse", "Years milder", "Mean gap"),
    ],
    rows: underEachNu(analysis).map((reading) => {
      const [loss, stress] = [VAR_99, STRESS].map((measure) => countGaps(reading, "C", measure));
      return [
        labelOf(reading),
        fixed(loss.above, 0),
        fixed(loss.below, 0),
        withError(meanGap(reading, "C", VAR_99), 3, 100),
        withError(meanGap(reading, "C", VAR_99, true), 1, 100),
        fixed(stress.below, 0),
        fixed(stress.above, 0),
        withError(meanGap(reading, "C", STRESS), 4, 100),
      ];
    }),
    notes: [
      `VaR is the value at risk. A gap is the risk given the most central bank less that given the others, in percentage points or in percent of the latter. A year counts if its gap differs from zero at 5%. Standard errors are in brackets. ${NOISE}`,
      `${NU_NOTE}${readingNote(analysis)} ${method(analysis, "ν as shown")}`,
    ],
    basis: basis(analysis),
  });
}

function nuByYear(analysis: Risks): Table[] {
  const rows = underEachNu(analysis).flatMap((reading): Rows => {
    const estimate = (y: number) => fixed(median(reading.conditional[y].map(({ copula }) => copula.nu as number)), 1);
    return [
      [labelOf(reading), (y) => centralBanks(reading, y, "C").join(", ")],
      ...(nuOf(reading.conditional) === "estimated" ? [["Median ν", estimate] as const] : []),
      ...gapRows(reading, "Gap", "C", VAR_99),
    ];
  });
  return yearTables(analysis.years, {
    id: "gaps-by-nu",
    title: "The most central bank for each ν, and its gap in the 99% value at risk, in percentage points",
    corner: "Copula",
    rows,
    notes: [`${NU_NOTE}${readingNote(analysis)} ${STARS_NOTE} ${NOISE}`],
    basis: basis(analysis),
  });
}

const MOST_NAMED = 3;

function rankingsTable(analysis: Risks): Table[] {
  const { years, pearson, tail, margins, conditional } = analysis;
  const rows = METHOD_KEYS.flatMap((key): Rows => {
    const ours = (y: number): string => {
      const names = centralBanks(analysis, y, key);
      return names.length > MOST_NAMED ? `${names.length} banks tie` : names.join(", ");
    };
    if (!hasPaper(analysis)) return [[METHODS[key], ours]];
    const theirs = inYears(PUBLISHED.central[key], years);
    return [
      [METHODS[key], ours],
      ["The paper's", (y) => theirs[y].join(", ")],
      ["Their rank here", (y) => fixed(meanRank(analysis, y, key, theirs[y]), 1)],
    ];
  });
  const ranks = " A rank is the mean over the paper's banks, and tied banks share the middle of their places.";
  return yearTables(years, {
    id: "rankings",
    title: "The most central banks by each ranking",
    corner: "Ranking",
    rows,
    notes: [
      `The copula has degrees of freedom ${nuLabel(nuOf(conditional))}. The tables of value at risk mark every bank that ties.${hasPaper(analysis) ? ranks : ""}`,
    ],
    basis: [rankedBasis({ years, pearson, tail, margins, conditional }, { isDependence: true })],
  });
}

function levelsTable(analysis: Risks): Table[] {
  const { years, settings, sensitivity } = analysis;
  const monthly = sensitivity?.monthly;
  if (!monthly) return [];
  const own = averageRisks(analysis);
  const horizon = settings.horizon === 1 ? "1 day (printed reading)" : counted(settings.horizon, "day");
  const rows = ["95%", "99%"].flatMap((level, l): Rows => {
    const theirs = inYears(PUBLISHED.valueAtRisk[l], years);
    return [
      [`${level}, ${horizon}`, (y) => withError(own[y][l], 3, 100)],
      [`${level}, ${MONTH} days (inferred reading)`, (y) => withError(monthly[y][l], 3, 100)],
      ...(hasPaper(analysis) ? [[`${level}, the paper's`, (y: number) => fixed(theirs[y], 2)] as const] : []),
    ];
  });
  return yearTables(years, {
    id: "levels",
    title: "The average value at risk of Table 3 at two horizons, in percent",
    corner: "Level, horizon",
    rows,
    notes: [
      `The ${MONTH}-day figure is a mean over ${settings.full ? "all conditioning banks" : `the ${TYPICAL_BANKS} conditioning banks whose value in Table 3b is nearest to the year's average`}. It is measured from the median return, which leaves out the drift. Simulation errors are in brackets.${readingNote(analysis)}`,
    ],
    basis: basis(analysis),
  });
}

/**
 * The answer for each ν as a figure and two tables, each ranking's most central banks, and, for the replication, the
 * level of risk over one day and over 22. The analysis needs the result of `sensitivity` for all but the rankings.
 *
 * @example
 * display(sifiStudy.sensitivityExhibits({ ...results, sensitivity: await sifiStudy.sensitivity(results) }));
 */
export function sensitivityExhibits(analysis: Risks): Exhibit[] {
  const byNu = analysis.sensitivity ? [nuFigure(analysis), nuSummary(analysis), ...nuByYear(analysis)] : [];
  return [...byNu, ...rankingsTable(analysis), ...levelsTable(analysis)];
}
