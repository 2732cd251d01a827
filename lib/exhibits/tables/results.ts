/** Which table shows which kind of result. */
import { results } from "../../runtime/kinds.js";
import type { Backtest } from "../../statistics/backtest.js";
import type { Table } from "../exhibit.js";
import { comparisonTable } from "./comparison.js";
import { connectednessTable } from "./connectedness.js";
import { distressTable } from "./distress.js";
import { fitComparisonTable } from "./fit-comparison.js";
import { HISTORY_TABLES } from "./histories.js";
import { marginsSummary } from "./margins.js";
import * as measures from "./measures.js";
import { SPILLOVER_TABLES } from "./spillovers.js";
import { fitSummary } from "./summaries.js";

/** By the tag that `resultOf` gave the result. */
const TABLES = {
  fit: fitSummary,
  margins: marginsSummary,
  fitComparison: fitComparisonTable,
  forecastComparison: comparisonTable,
  connectedness: connectednessTable,
  distressRisk: distressTable,
  backtest: (test: Backtest) => measures.backtestTable([test]),
  portfolioRisk: measures.portfolioTable,
  coVaR: measures.coVaRTable,
  mes: measures.mesTable,
  longRunMes: measures.crashTable,
  srisk: measures.sriskTable,
  jointDefaultRisk: measures.jointDefaultTable,
  conditionalDefaultRisk: measures.conditionalDefaultTable,
  ...SPILLOVER_TABLES,
  ...HISTORY_TABLES,
};

type Kind = keyof typeof TABLES;
type ResultOf<K extends Kind> = Parameters<(typeof TABLES)[K]>[0];
export type Result = ResultOf<Kind>;

/**
 * A fit has no tag, since anyone may write one, and neither has the copy of a result. Such an object is of the first
 * of these kinds whose fields it has, all of them. A new kind needs no line here.
 */
const UNTAGGED: { readonly [K in Kind]?: readonly (keyof ResultOf<K>)[] } = {
  fit: ["description", "parameters", "standardErrors", "observations"],
  margins: ["names", "fits", "diagnostics"],
  forecastComparison: ["origins", "dates", "models"],
  connectedness: ["names", "values", "from", "to", "net"],
  distressRisk: ["names", "thresholds", "probabilities", "jointProbabilities", "expectedProportions", "shortfalls"],
  backtest: ["level", "breaches", "kupiec", "independence", "conditionalCoverage"],
  portfolioRisk: ["levels", "valueAtRisk", "stressReturn"],
  coVaR: ["level", "valueAtRisk", "coVaR", "deltaCoVaR"],
  mes: ["level", "expectedShortfall", "mes"],
  srisk: ["crash", "horizon", "crashProbability", "lrmes", "srisk", "total"],
  longRunMes: ["crash", "horizon", "crashProbability", "lrmes"],
  conditionalDefaultRisk: ["method", "probability", "standardError", "names", "probabilities", "standardErrors"],
  jointDefaultRisk: ["method", "probability", "standardError"],
  distressScenario: ["date", "method", "scenario"],
  spilloverIndices: ["date", "method", "pairs"],
  vulnerabilityIndex: ["date", "method", "names", "values", "standardErrors", "contributions"],
  shortfallNetwork: ["date", "method", "firms"],
  bankingStability: ["date", "method", "groups"],
};

/** Undefined for anything but a fit or a measure. */
export function resultTable(result: unknown): Table | undefined {
  const fits = ([, fields]: [string, readonly string[]]): boolean => fields.every((field) => field in Object(result));
  const kind = results.kindOf(result) ?? Object.entries(UNTAGGED).find(fits)?.[0];
  return kind === undefined ? undefined : TABLES[kind as Kind](result as never);
}
