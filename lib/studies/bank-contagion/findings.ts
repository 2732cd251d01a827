/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */

import type { Table } from "../../exhibits/exhibit.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { spreadsOf } from "./data.js";
import { basisOf, raisedBy } from "./exhibits/common.js";
import { connectednessFindings } from "./findings/connectedness.js";
import { distressFindings } from "./findings/distress.js";
import { fitFindings } from "./findings/fits.js";
import { scoreFindings } from "./findings/scores.js";
import { spreadFindings } from "./findings/spreads.js";
import { truthFindings } from "./findings/truth.js";
import { modelName } from "./forecasts.js";
import { PAPER_SETTINGS } from "./settings.js";
import type { AnyAnalysis } from "./steps.js";

export function paperFindings(analysis: AnyAnalysis): Finding[] {
  return [
    ...spreadFindings(analysis),
    ...fitFindings(analysis),
    ...scoreFindings(analysis),
    ...connectednessFindings(analysis.channels),
    ...distressFindings(analysis),
  ];
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: AnyAnalysis): Table[] {
  const { data, settings } = analysis;
  if (!data.isReplication) return [];
  const basis = basisOf(provenanceOf(...spreadsOf(data)), ...raisedBy(analysis));
  if (data.main.truth) return [findingsTable(truthFindings(analysis, data.main.truth), basis, [])];
  const changed = changedSettings(settings, PAPER_SETTINGS, [
    "families",
    "structure",
    "stale",
    "holdOut",
    "horizon",
    "date",
    "lastRows",
  ]);
  const notes = [
    `The Bayesian information criterion (BIC) is that of the full sample, unless a subsample is named. The model of Figure 9 is: ${modelName(analysis.distress)}. Its measures are the probability of distress (PD), the joint probability of distress (JPD), the expected proportion in distress (EPD) and the expected shortfall (ES).`,
    REASONS_NOTE,
  ];
  return [findingsTable(paperFindings(analysis), provenanceOf(basis, changed), notes)];
}
