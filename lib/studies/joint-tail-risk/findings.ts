import type { Table } from "../../exhibits/exhibit.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf } from "./exhibits/dependence.js";
import { evenly } from "./lines.js";
import { PAPER_SETTINGS } from "./settings.js";
import type { Analysis } from "./steps.js";
import { largeCorrelationFindings, smallCorrelationFindings } from "./verdicts/correlations.js";
import { dataFindings, scalingFindings, skewnessFinding, table1Findings } from "./verdicts/estimates.js";
import { agreementFinding, approximationFindings, conditionalFindings } from "./verdicts/risk.js";
import { timingFindings } from "./verdicts/timing.js";
import { truthFindings } from "./verdicts/truth.js";

export function paperFindings({
  small,
  large,
  scalings = [],
  probabilities,
}: Omit<Analysis, "margins" | "accuracy">): Finding[] {
  return [
    ...dataFindings(small.sample.data),
    ...[small, large].flatMap(table1Findings),
    ...scalingFindings(scalings),
    skewnessFinding(large),
    ...smallCorrelationFindings(small),
    ...largeCorrelationFindings(large),
    ...approximationFindings(evenly(small), "joint"),
    ...approximationFindings(evenly(small), "conditional"),
    ...approximationFindings(evenly(large), "joint"),
    ...[small, large].map(evenly).map(agreementFinding),
    ...timingFindings(large.risks, probabilities?.sources),
    ...conditionalFindings(evenly(large)),
  ];
}

const TERMS_NOTE =
  "BEq[m] is the equicorrelation copula with m blocks, -t its symmetric version, and DCC has dynamic conditional correlations. " +
  "The cLLN is the conditional law of large numbers, and c̄ the share of defaults that it asks for. " +
  "OMT are the ECB's Outright Monetary Transactions. The timing of joint risk tests the default probabilities, and not the copula.";

/** The paper beside our result, or for simulated data the truth. None for other samples than the paper's. */
export function findings(analysis: Analysis): Table[] {
  const { small, large, probabilities } = analysis;
  const { truth, isPaperSample } = small.sample.data;
  const basis = provenanceOf(basisOf(small), basisOf(large));
  if (truth) return [findingsTable(truthFindings(analysis, truth), basis, [])];
  if (!isPaperSample) return [];
  const keys = ["atLeast", "method", "continuityCorrection", "scaling", "weights", "every"] as const;
  const changed = changedSettings(large.sample.settings, PAPER_SETTINGS, keys);
  const sources = probabilities?.sources.flatMap(({ history }) => history.sources);
  const whole = provenanceOf(basis, changed, { sources, warnings: probabilities?.warnings });
  return [findingsTable(paperFindings(analysis), whole, [TERMS_NOTE, REASONS_NOTE])];
}
