/** The study's steps and exhibits, public as `stressStudy`. */
export { type BuiltIndex, bestOrder, buildIndex, type StaticFit, staticFits } from "./build.js";
export { commentary } from "./commentary/commentary.js";
export { countryIndices } from "./country-indices.js";
export { loadData, type StudyData } from "./data.js";
export { countryExhibits } from "./exhibits/countries.js";
export {
  /** @deprecated Use `exhibits("forms", results)`. */
  benchmarkExhibits,
  /** @deprecated Use `exhibits("index", results)`. */
  contributionsFigure,
  figure4,
  /** @deprecated Use `exhibits("robustness", results)`. */
  figure12,
  /** @deprecated Use `exhibits("forms", results)`. */
  formsFigure,
  /** @deprecated Use `exhibits("robustness", results)`. */
  windowsFigure,
} from "./exhibits/index-charts.js";
export { readingExhibits } from "./exhibits/readings.js";
export {
  /** @deprecated Use `exhibits("episodes", results)`. */
  episodesTable,
  /** @deprecated Use `exhibits("episodes", results)`. */
  figure5,
  /** @deprecated Use `exhibits("episodes", results)`. */
  forecastTable,
  /** @deprecated Use `exhibits("regimes", results)`. */
  table5,
  /** @deprecated Use `exhibits("regimes", results)`. */
  table6,
} from "./exhibits/regimes.js";
export {
  /** @deprecated Use `exhibits("rolling copulas", results)`. */
  figure3,
  /** @deprecated Use `exhibits("robustness", results)`. */
  figure11,
  /** @deprecated Use `exhibits("rolling copulas", results)`. */
  table4,
  /** @deprecated Use `exhibits("robustness", results)`. */
  table9,
  /** @deprecated Use `exhibits("robustness", results)`. */
  windowsTable,
  /** @deprecated Use `exhibits("rolling copulas", results)`. */
  withinWindowTable,
} from "./exhibits/rolling-copulas.js";
export {
  /** @deprecated Use `exhibits("static copulas", results)`. */
  table2,
  /** @deprecated Use `exhibits("static copulas", results)`. */
  table3,
} from "./exhibits/static-copulas.js";
export {
  /** @deprecated Use `exhibits("markets", results)`. */
  figure1,
  /** @deprecated Use `exhibits("static copulas", results)`. */
  figure2,
  /** @deprecated Use `exhibits("robustness", results)`. */
  figure6,
  /** @deprecated Use `exhibits("markets", results)`. */
  table1,
} from "./exhibits/subindices.js";
export { exhibits } from "./exhibits/topics.js";
export { findings } from "./findings/findings.js";
export { ownData, readOwnData } from "./own-data.js";
export { settingsFor } from "./own-settings.js";
export { otherReadings } from "./readings.js";
export { report } from "./report.js";
export { type Settings, settings } from "./settings.js";
export { type Analysis, analyse, otherWindowIndices } from "./steps.js";
