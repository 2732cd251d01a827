/** Contributions per firm: to the regions' vulnerability, and to the FSI and the FIJD. */
import type { Table } from "../../../exhibits/exhibit.js";
import { fixed, percentCell, table } from "../../../exhibits/tables/table.js";
import { firmContributions, vulnerabilityPerFirm } from "../contributions.js";
import type { Measures } from "../measures.js";
import { membersOf } from "../sample.js";
import { meanOf } from "../series.js";
import {
  basisOf,
  codesNotes,
  distressNote,
  headingOf,
  INDICES_NOTE,
  methodNote,
  regionName,
  scenarioNote,
  weightsNote,
} from "./common.js";

/** A panel of more firms shows only the first few of each region. */
const [MOST_LISTED, FIRST_FEW] = [40, 5];

function vulnerabilityTable(measures: Measures): Table {
  const { sample, history } = measures;
  const { groups } = history;
  const block = (name: string, decimals: number, shareOf: (from: string, to: string) => number) =>
    groups.map((to) => {
      const shares = groups.map((from) => 100 * shareOf(from, to));
      const most = Math.max(...shares);
      const cells = shares.map((share) => fixed(share, decimals, share === most ? "bold" : undefined));
      return [name, regionName(sample, to), ...cells];
    });
  return table({
    ...headingOf(sample, "vulnerability-per-firm", "Contributions to vulnerability, by region and per firm"),
    columns: ["Share, %", "Vulnerability of", ...groups.map((from) => ({ heading: from, group: "Due to" }))],
    rows: [
      ...block("All firms", 1, (from, to) => meanOf(measures, `cvi/${from}/${to}`)),
      ...block("Per firm", 2, (from, to) => vulnerabilityPerFirm(measures, from, to)),
      ["Number of firms", "", ...groups.map((from) => fixed(membersOf(sample.regions, from).length, 0))],
    ],
    notes: [
      "The shares are means over all weeks, and the largest of a row is bold. A region with more firms contributes more, so the lower rows divide by the number of contributing firms.",
      `${weightsNote(sample)} ${distressNote(measures)}`,
      ...codesNotes(sample),
    ],
    basis: [basisOf(measures)],
  });
}

function firmsTable(measures: Measures): Table {
  const { sample, history } = measures;
  const all = firmContributions(measures).toSorted((a, b) => b.fijd - a.fijd || 0);
  const most = all.length > MOST_LISTED ? FIRST_FEW : MOST_LISTED;
  const shown = history.groups.flatMap((to) => all.filter(({ region }) => region === to).slice(0, most));
  return table({
    ...headingOf(sample, "firm-contributions", "Each firm's contribution to the spillovers"),
    columns: [
      "Region",
      "Firm",
      { heading: "Share of the FIJD, %", group: "As an affected firm" },
      { heading: "Rise in P(distress), points", group: "As an affected firm" },
      { heading: "Scenarios that hold it, %", group: "As a source" },
    ],
    rows: shown.map(({ region, firm, fsi, fijd, inScenarios }) => [
      regionName(sample, region),
      firm,
      ...[fijd, fsi, inScenarios].map((share) => percentCell(share)),
    ]),
    notes: [
      "The figures are over all weeks and pairs of regions that have a scenario. A region's shares of the FIJD sum to 100%. The rise in a firm's probability of distress is its term of the net FSI. The last column counts its own region's worst scenarios, by the FSI.",
      ...(shown.length < all.length
        ? [`Each region shows the ${FIRST_FEW} firms with the largest shares of its FIJD. results.json has all.`]
        : []),
      `${INDICES_NOTE} ${scenarioNote(measures)} ${weightsNote(sample)} ${methodNote(measures)}`,
    ],
    basis: [basisOf(measures)],
  });
}

/**
 * Each region's contribution to vulnerability, in all and per firm, if there are several regions. Then each firm's
 * part in the FSI and the FIJD.
 *
 * @example display(spilloverStudy.contributionTables(main));
 */
export function contributionTables(measures: Measures): Table[] {
  return [...(measures.history.groups.length > 1 ? [vulnerabilityTable(measures)] : []), firmsTable(measures)];
}
