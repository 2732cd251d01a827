/** The study's steps and exhibits, public as `jointRiskStudy`. */
export { accuracy } from "./accuracy.js";
export { compareCorrelations } from "./comparison.js";
export { loadData, type StudyData } from "./data.js";
export { riskExhibits } from "./exhibits/committee.js";
export { comparisonExhibits } from "./exhibits/comparisons.js";
export { correlationFigure, explainedTable, rSquaredFigures, table1 } from "./exhibits/dependence.js";
export { marginsTable, tableD1, tableD2 } from "./exhibits/descriptives.js";
export { accuracyTable, closeUpFigure, figure3, figure5, figureF1, firmsTable } from "./exhibits/risk.js";
export { findings } from "./findings.js";
export { ownData } from "./own-data.js";
export { compareProbabilities } from "./probabilities.js";
export { report } from "./report.js";
export { type Sample, samples } from "./samples.js";
export { compareScalings } from "./scalings.js";
export { type Settings, settings } from "./settings.js";
export { type Analysis, analyse, fitBenchmark, fitBlocks, riskLines } from "./steps.js";
export { compareModels } from "./topics.js";
