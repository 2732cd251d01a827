/** The monitor's steps and exhibits, public as `monitor`. */

export { type Example, loadExample } from "./data.js";
export { backtestExhibits, distrustTable, marginsTable } from "./exhibits/checks.js";
export { firmsFigure, firmsTable, groupsTable, ranksTable } from "./exhibits/firms.js";
export { scenarioTable } from "./exhibits/scenario.js";
export { historyFigure, todayTable } from "./exhibits/today.js";
export { backtest, history } from "./history.js";
export { type Extras, type MonitorData, prepare } from "./own-data.js";
export { type InputFiles, type Inputs, readInputs } from "./read-inputs.js";
export { report } from "./report.js";
export { pathsOf, type Settings, settings } from "./settings.js";
export { type Analysis, analyse, today } from "./steps.js";
