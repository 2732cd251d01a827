/** The study's steps and exhibits, public as `contagionStudy`. */
export { loadData, type StudyData } from "./data.js";
export { warningsTable } from "./exhibits/common.js";
export { figure8, marginsTables, structuresFigure, table3, table8 } from "./exhibits/fits.js";
export { figure9, latestTable, recentTable4, table4, tables5And6 } from "./exhibits/forecasts.js";
export { figure5, figure6, figure7, figure10, inputsTable, table1, table2, table7 } from "./exhibits/spreads.js";
export { findings } from "./findings.js";
export { compareInSample } from "./in-sample.js";
export { ownData } from "./own-data.js";
export { report } from "./report.js";
export { type Settings, settings } from "./settings.js";
export {
  type Analysis,
  analyse,
  compareOutOfSample,
  contagionChannels,
  forecastDistress,
  furtherFits,
  highDimensions,
  logChanges,
} from "./steps.js";
