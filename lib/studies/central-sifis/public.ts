/** The study's steps and exhibits, public as `sifiStudy`. */
export { analyse } from "./analyse.js";
export { commentary } from "./commentary.js";
export { loadData, type StudyData } from "./data.js";
export { warningsTable } from "./exhibits/common.js";
export { figure3, marginsTable, table2 } from "./exhibits/copulas.js";
export { figure4 } from "./exhibits/implied-tails.js";
export { agreementTable, figure1, figure2, figures5And6, table1 } from "./exhibits/networks.js";
export { answerFigure, answerTable, table3, table4, table5 } from "./exhibits/risk.js";
export { exhibits } from "./exhibits/sections.js";
export { sensitivityExhibits } from "./exhibits/sensitivity.js";
export { findings } from "./findings.js";
export { ownData } from "./own-data.js";
export { report } from "./report.js";
export { sensitivity } from "./sensitivity.js";
export { type Settings, settings } from "./settings.js";
export {
  type Analysis,
  byYear,
  comparedBanks,
  type Network,
  networks,
  otherReading,
  portfolioRisks,
  type Year,
  yearlyMargins,
} from "./steps.js";
