/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import type { Table } from "../../exhibits/exhibit.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf } from "./exhibits/common.js";
import { modelOf, nuOf } from "./model.js";

import { PAPER_SETTINGS } from "./settings.js";
import type { Analysis } from "./steps.js";
import { familyFinding, gaussianFinding, loadingsFinding } from "./verdicts/fits.js";
import { bankFindings, networkFindings } from "./verdicts/networks.js";
import { riskFindings, stressSize } from "./verdicts/risks.js";
import { truthFindings } from "./verdicts/truth.js";

export function paperFindings(analysis: Analysis): Finding[] {
  const { data, latent, latentEstimated, other } = analysis;
  const families = latentEstimated && nuOf(latent) !== "estimated" ? [latent, latentEstimated] : [latent];
  return [
    ...bankFindings(data),
    ...networkFindings(analysis),
    gaussianFinding(analysis),
    ...families.map(familyFinding),
    loadingsFinding(analysis),
    ...riskFindings(analysis),
    stressSize({ ...analysis, ...other }),
  ];
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: Analysis): Table[] {
  const { data, settings } = analysis;
  if (!data.isReplication) return [];
  if (data.truth) return [findingsTable(truthFindings(analysis, data.truth), basisOf(analysis), [])];
  const used = { ...settings, ...modelOf(analysis.conditional) };
  const changed = changedSettings(used, PAPER_SETTINGS, [
    "years",
    "banks",
    "family",
    "factor",
    "nu",
    "weights",
    "horizon",
  ]);
  const sources = data.sizes?.assets.sources;
  return [
    findingsTable(paperFindings(analysis), provenanceOf(basisOf(analysis), changed, { sources }), [
      "Rankings P, T and C are by the Pearson network, the tail network and the copula's tails. VaR is the value at risk, AIC is Akaike's information criterion, AUC is the area under the receiver operating characteristic curve, and ν is the copula's degrees of freedom.",
      "Lists run year by year, and simulation errors are in brackets.",
      REASONS_NOTE,
    ]),
  ];
}
