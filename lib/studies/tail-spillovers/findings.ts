/** The paper's claims, each beside what this run finds. */
import type { Table } from "../../exhibits/exhibit.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf, INDICES_NOTE, methodNote } from "./exhibits/common.js";
import { isPaperCopula } from "./measures.js";
import { recoveries } from "./recoveries.js";
import { PAPER_SETTINGS } from "./settings.js";
import type { AnyAnalysis } from "./steps.js";
import { fsiFindings } from "./verdicts/fsi.js";
import { modelFindings } from "./verdicts/model.js";
import { networkFindings } from "./verdicts/networks.js";
import { scenarioFindings } from "./verdicts/scenarios.js";
import { sourceFindings } from "./verdicts/sources.js";

export function paperFindings({ main, long, tests, regions }: AnyAnalysis): Finding[] {
  return [
    ...modelFindings(tests),
    ...fsiFindings(main, long),
    ...sourceFindings(main, regions?.europe),
    ...scenarioFindings(main, long),
    ...networkFindings(main),
  ];
}

/** None for your own data. */
export function findings(analysis: AnyAnalysis): Table[] {
  const { main, long } = analysis;
  const { kind, truth } = main.sample;
  if (kind === "own") return [];
  const warnings = isPaperCopula(main) ? [] : ["The copula is not the paper's, which may explain a difference."];
  const basis = provenanceOf(basisOf(main), { sources: long?.sample.returns.sources, warnings });
  const changed = changedSettings(main.settings, PAPER_SETTINGS, [
    "quantile",
    "threshold",
    "alpha",
    "search",
    "partners",
    "firmsPerRegion",
  ]);
  return truth
    ? [
        findingsTable(recoveries(main, truth, analysis.regions), basis, [
          "The margins' parameters stay fixed through a crisis, while the true ones do not.",
          `${INDICES_NOTE} ${methodNote(main)}`,
        ]),
      ]
    : [
        findingsTable(paperFindings(analysis), provenanceOf(basis, changed), [
          "The paper has 274 firms from 2006 to 2024. Unless a row says otherwise, ours are those of the large panel, with equal weights.",
          "The dates of the gross FSI's peaks follow volatility more than dependence. Its levels need both, and their tolerance tests the highest far more sharply than the lowest.",
          `${INDICES_NOTE} ${methodNote(main)}`,
          REASONS_NOTE,
        ]),
      ];
}
