/** The ties between the regions, and the sources with Europe as one. */
import type { Table } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import type { GroupCorrelation } from "../../../forecast/group-correlations.js";
import { isNested, type Measures, type NestedFitted } from "../measures.js";
import type { RegionComparison } from "../regions.js";
import { basisOf, methodNote, regionName } from "./common.js";
import { meansTable } from "./scenarios.js";

export function isMissed({ observed, implied, standardError }: GroupCorrelation): boolean {
  return Math.abs(implied - observed) > 2 * standardError;
}

function correlationsTable(measures: Measures, { correlations, europe }: RegionComparison): Table {
  const { sample } = measures;
  const models = europe
    ? { "A factor for each region": correlations, "Europe as one": europe.correlations }
    : { Model: correlations };
  return table({
    id: "region-correlations",
    title: "Correlations between regions, observed and implied by the model",
    columns: [
      "Regions",
      ...["Correlation", "Standard error"].map((heading) => ({ heading, group: "Observed" })),
      ...Object.keys(models).map((heading) => ({ heading, group: "Implied" })),
    ],
    rows: correlations.map(({ groups, observed, standardError }, k) => [
      groups.map((region) => regionName(sample, region)).join(" and "),
      fixed(observed, 2),
      fixed(standardError, 3),
      ...Object.values(models).map((pairs) => fixed(pairs[k].implied, 2, isMissed(pairs[k]) ? "bold" : undefined)),
    ]),
    notes: [
      "Each is the correlation of two regions' mean normal scores, which are their firms' weekly shocks on a common scale. The implied ones come from draws of every week's copula.",
      `Bold marks a gap of more than two standard errors.${isNested(measures) ? " One global factor carries every tie between regions, so it can miss a pair that is closer than the rest." : ""} A model that understates a correlation also understates the spillovers between those two regions. ${methodNote(measures)}`,
    ],
    basis: [measures, ...(europe ? [europe] : [])].map((steps) => basisOf(steps)),
  });
}

function europeTable(europe: Measures & NestedFitted): Table {
  const { groupFactors, globalFactor } = europe.fit.model;
  const loadings = groupFactors.map(
    ({ name }, g) => `${regionName(europe.sample, name)} ${formatNumber(globalFactor?.loadings[g] ?? NaN, 2)}`,
  );
  return meansTable(europe, { id: "answer-europe", title: "Mean spillovers with Europe as one region" }, [
    `The copula is fitted anew, with one factor for the euro area, the United Kingdom and Switzerland. The loadings on the global factor are: ${loadings.join(", ")}.`,
  ]);
}

/**
 * The tables of what `compareRegions` found. None for a single region.
 *
 * @example display(spilloverStudy.regionTables(main, await spilloverStudy.compareRegions(main)));
 */
export function regionTables(measures: Measures, comparison: RegionComparison): Table[] {
  return [
    ...(comparison.correlations.length > 0 ? [correlationsTable(measures, comparison)] : []),
    ...(comparison.europe ? [europeTable(comparison.europe)] : []),
  ];
}
