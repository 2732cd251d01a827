import type { Table } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber, significant, table } from "../../../exhibits/tables/table.js";
import { mean } from "../../../statistics/summaries.js";
import { type Checks, type Comparison, EXHAUSTED_FIRMS } from "../checks.js";
import type { Measures } from "../measures.js";
import { basisOf, codesNotes, INDICES_NOTE, methodNote } from "./common.js";

export function distanceOf({ quadrature, simulation }: Comparison): number {
  return (simulation.value - quadrature) / simulation.standardError;
}

export function simulationTable(measures: Measures, { comparisons, date, paths }: Checks): Table {
  const beyond = comparisons.filter((comparison) => Math.abs(distanceOf(comparison)) > 3).length;
  return table({
    id: "simulation-check",
    title: `Quadrature beside ${formatNumber(paths, 0)} draws, for the week after ${date}`,
    columns: ["Measure", "Of", "Quadrature", "Simulation", "Standard error", "Gap, in errors"],
    rows: comparisons.map((comparison) => {
      const { measure, region, quadrature, simulation } = comparison;
      return [
        measure,
        region,
        ...[quadrature, simulation.value, simulation.standardError].map(significant),
        fixed(distanceOf(comparison), 1),
      ];
    }),
    notes: [
      `${beyond} of ${comparisons.length} gaps exceed three standard errors. Both methods measure the scenarios that the quadrature chose. The FIJD is a log return in decimals here, and a JPoD too small to simulate is left out.`,
      `${INDICES_NOTE} JPoD is the joint probability of distress, and BSI the banking stability index. ${methodNote(measures)}`,
      ...codesNotes(measures.sample),
    ],
    basis: [basisOf(measures)],
  });
}

/** A shortfall below this is rounding. */
export const SAME = 1e-8;

export function greedyTable(measures: Measures, { shortfalls, weeksApart }: Checks): Table {
  return table({
    id: "greedy-check",
    title: "Greedy search beside exhaustive search",
    columns: [
      "Search",
      "Index",
      "Searches",
      "Best found, %",
      ...["Mean", "Largest"].map((heading) => ({ heading, group: "Shortfall of the index, %" })),
    ],
    rows: shortfalls.map(({ search, index, shares: gaps }) => {
      const shares = [mean(gaps.map((gap) => Number(gap < SAME))), mean(gaps), Math.max(...gaps)];
      return [search, index.toUpperCase(), fixed(gaps.length, 0), ...shares.map((share) => fixed(100 * share, 1))];
    }),
    notes: [
      `For every pair of regions with a feasible scenario, every ${weeksApart} weeks, among the first ${EXHAUSTED_FIRMS} firms of each region. "restarts" repeats the paper's greedy search from every first firm.`,
      `${INDICES_NOTE} ${methodNote(measures)}`,
    ],
    basis: [basisOf(measures)],
  });
}
