/** The study's steps and exhibits, public as `stressStudy`. */
export { loadData, type StudyData } from "./data.js";
export {
  benchmarkExhibits,
  contributionsFigure,
  figure4,
  figure12,
  formsFigure,
  windowsFigure,
} from "./exhibits/index-charts.js";
export { episodesTable, figure5, forecastTable, table5, table6 } from "./exhibits/regimes.js";
export { figure3, figure11, table4, table9, windowsTable, withinWindowTable } from "./exhibits/rolling-copulas.js";
export { table2, table3 } from "./exhibits/static-copulas.js";
export { figure1, figure2, figure6, table1 } from "./exhibits/subindices.js";
export { findings } from "./findings.js";
export { ownData } from "./own-data.js";
export { report } from "./report.js";
export { type Settings, settings } from "./settings.js";
export {
  type Analysis,
  analyse,
  type BuiltIndex,
  bestOrder,
  buildIndex,
  otherWindowIndices,
  type StaticFit,
  staticFits,
} from "./steps.js";
