/** The study's steps and exhibits, public as `contagionStudy`. */

export { commentary } from "./commentary.js";
export { loadData, type StudyData } from "./data.js";
export { warningsTable } from "./exhibits/common.js";
export { figure9, latestTable } from "./exhibits/distress.js";
export { figure8, marginsTables, structuresFigure, table3, table8 } from "./exhibits/fits.js";
export { recentTable4, table4, tables5And6 } from "./exhibits/forecasts.js";
export { figure5, figure6, figure7, figure10, inputsTable, table1, table2, table7 } from "./exhibits/spreads.js";
export { findings } from "./findings.js";
export { compareOutOfSample, forecastDistress, forecastPlan } from "./forecasts.js";
export { compareInSample } from "./in-sample.js";
export { logChanges } from "./margins.js";
export { ownData } from "./own-data.js";
export { report } from "./report.js";
export { type Settings, settings } from "./settings.js";
export {
  type Analysis,
  analyse,
  contagionChannels,
  furtherFits,
  highDimensions,
} from "./steps.js";
