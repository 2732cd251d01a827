/** The exhibits by topic, as the notebook and the report both show them. */
import type { Exhibit } from "../../../exhibits/exhibit.js";
import { checkChoice } from "../../../runtime/checks.js";
import type { AnyResults, Fitted, Measures } from "../measures.js";
import type { AnyAnalysis } from "../steps.js";
import { greedyTable, simulationTable } from "./checks.js";
import { warningsTable } from "./common.js";
import { charts3To7, charts9To13, triggersChart } from "./composition.js";
import { contributionTables } from "./contributions.js";
import { bandsChart, bootstrapTable, chart1, testsTable } from "./inference.js";
import { levelsTable } from "./levels.js";
import { figure1, figure2 } from "./link.js";
import { copulaExhibits, fitTable, inputsTable, marginsTable, table1, table2 } from "./model.js";
import { chart14, chart15, figure4, stabilityChart } from "./networks.js";
import { overviewChart, sourcesMap } from "./overview.js";
import { regionTables } from "./regions.js";
import {
  answerTable,
  chart2,
  chart8,
  creditSuisseChart,
  forecastTable,
  namedScenarioChart,
  worstScenariosTable,
} from "./scenarios.js";
import { tiesNetwork } from "./ties.js";

/** What each topic is drawn from. */
interface Inputs
  extends Record<"firms" | "link", Pick<Fitted, "sample">>,
    Record<"overview" | "sources" | "fsi" | "fsiScenarios" | "fijd" | "fijdScenarios", Measures>,
    Record<"weeks" | "named" | "vulnerability" | "contributions", Measures>,
    Record<"network" | "ties" | "longSpillovers" | "longNetworks", AnyResults>,
    Record<"regions" | "inference" | "checks" | "inputs", AnyAnalysis> {
  margins: Pick<Fitted, "sample" | "margins">;
  copula: Fitted;
}

type Topic = keyof Inputs;

const TOPICS: { readonly [T in Topic]: (input: Inputs[T]) => (Exhibit | readonly Exhibit[])[] } = {
  firms: ({ sample }) => [table1(sample)],
  margins: (fitted) => [marginsTable(fitted)],
  link: ({ sample }) => [figure1(sample), figure2(sample)],
  copula: copulaExhibits,
  overview: (measures) => [overviewChart(measures)],
  sources: (measures) => [sourcesMap(measures), answerTable(measures)],
  fsi: (measures) => [chart2(measures), levelsTable(measures)],
  fsiScenarios: (measures) => [triggersChart(measures), charts3To7(measures)],
  fijd: chart8,
  fijdScenarios: charts9To13,
  weeks: (measures) => [worstScenariosTable(measures), forecastTable(measures)],
  named: (measures) => namedScenarioChart(measures),
  vulnerability: (measures) => [chart14(measures), stabilityChart(measures)],
  contributions: contributionTables,
  network: (results) => [figure4(results), chart15(results)],
  ties: tiesNetwork,
  longSpillovers: (long) => [
    table1(long.sample),
    table2(long.sample),
    fitTable(long),
    overviewChart(long),
    answerTable(long),
    chart2(long),
    chart8(long),
    worstScenariosTable(long),
    creditSuisseChart(long),
  ],
  longNetworks: (long) => [chart14(long), contributionTables(long), figure4(long), chart15(long)],
  regions: ({ main, regions }) => (regions ? regionTables(main, regions) : []),
  inference: ({ main, bands, tests }) => [
    bands ? [bootstrapTable(main, bands), bandsChart(main, bands)] : [],
    tests?.length ? [...chart1(main, tests), testsTable(main, tests)] : [],
  ],
  checks: ({ main, checks }) => (checks ? [simulationTable(main, checks), greedyTable(main, checks)] : []),
  inputs: ({ main, long }) => [warningsTable(main), long ? warningsTable(long) : [], inputsTable(main.sample)],
};

/**
 * The charts and tables of one topic, for any margins and copula. What the model or the data do not allow is left out.
 *
 * "firms" and "link" take `{ sample }`, "margins" also the `margins`, and "copula" also the copula's `fit`. With the
 * `settings`, `forecasts` and `history` come "overview", "sources", "fsi", "fsiScenarios", "fijd", "fijdScenarios",
 * "weeks", "named", "vulnerability" and "contributions". With one week's `network` and `vulnerability` come "network"
 * and "ties", and for the long panel "longSpillovers" and "longNetworks". "regions", "inference", "checks" and "inputs"
 * take all that as `main`, beside what `diagnose` gives.
 */
export function exhibits<T extends Topic>(topic: T, input: Inputs[T]): Exhibit[] {
  checkChoice("topic", topic, Object.keys(TOPICS));
  return TOPICS[topic](input).flat();
}
