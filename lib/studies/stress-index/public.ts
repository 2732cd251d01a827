/** The study's steps and exhibits, public as `stressStudy`. */
export { type BuiltIndex, bestOrder, buildIndex, type StaticFit, staticFits } from "./build.js";
export { countryIndices } from "./country-indices.js";
export { loadData, type StudyData } from "./data.js";
export { countryExhibits } from "./exhibits/countries.js";
export {
  benchmarkExhibits,
  contributionsFigure,
  figure4,
  figure12,
  formsFigure,
  windowsFigure,
} from "./exhibits/index-charts.js";
export { readingExhibits } from "./exhibits/readings.js";
export { episodesTable, figure5, forecastTable, table5, table6 } from "./exhibits/regimes.js";
export { figure3, figure11, table4, table9, windowsTable, withinWindowTable } from "./exhibits/rolling-copulas.js";
export { table2, table3 } from "./exhibits/static-copulas.js";
export { figure1, figure2, figure6, table1 } from "./exhibits/subindices.js";
export { findings } from "./findings/findings.js";
export { ownData } from "./own-data.js";
export { otherReadings } from "./readings.js";
export { report } from "./report.js";
export { type Settings, settings } from "./settings.js";
export { type Analysis, analyse, otherWindowIndices } from "./steps.js";
