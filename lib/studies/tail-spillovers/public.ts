/** The study's steps and exhibits, public as `spilloverStudy`. */

export { checks } from "./checks.js";
export { commentary } from "./commentary/commentary.js";
export { loadData, type StudyData } from "./data.js";
export { greedyTable, simulationTable } from "./exhibits/checks.js";
export { warningsTable } from "./exhibits/common.js";
export { charts3To7, charts9To13 } from "./exhibits/composition.js";
export { contributionTables } from "./exhibits/contributions.js";
export { bandsChart, bootstrapTable, chart1, testsTable } from "./exhibits/inference.js";
export { levelsTable } from "./exhibits/levels.js";
export { figure1, figure2 } from "./exhibits/link.js";
export { copulaTable, figure3, inputsTable, loadingsChart, marginsTable, table1, table2 } from "./exhibits/model.js";
export { chart14, chart15, figure4, stabilityChart } from "./exhibits/networks.js";
export { regionTables } from "./exhibits/regions.js";
export {
  answerTable,
  chart2,
  chart8,
  creditSuisseChart,
  forecastTable,
  namedScenarioChart,
  worstScenariosTable,
} from "./exhibits/scenarios.js";
export { exhibits } from "./exhibits/topics.js";
export { findings } from "./findings.js";
export { factorTests, loadingBands } from "./inference.js";
export { analyseSample, chosenForecast, measureOptions, networkOfWeek, type Results } from "./measures.js";
export { ownData } from "./own-data.js";
export { compareRegions } from "./regions.js";
export { report } from "./report.js";
export type { Sample } from "./sample.js";
export { type Settings, settings } from "./settings.js";
export { type Analysis, analyse, diagnose } from "./steps.js";
