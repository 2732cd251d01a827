export type { CopulaModel } from "../copulas/models.js";
export { type StructureChartSpec, structureChart } from "../exhibits/charts/structure-chart.js";
export { comparisonTable } from "../exhibits/tables/comparison.js";
export { connectednessTable } from "../exhibits/tables/connectedness.js";
export { distressTable } from "../exhibits/tables/distress.js";
export {
  type ComparisonOptions,
  compareForecasts,
  type ForecastComparison,
  type ForecastModel,
} from "../forecast/rolling/compare.js";
export {
  type Connectedness,
  type ConnectednessOptions,
  connectedness,
  type ForecastConnectedness,
  forecastConnectedness,
} from "../measures/connectedness.js";
export { type CdsOptions, cdsDefaultProbabilities } from "../measures/default/cds.js";
export {
  type DistressOptions,
  type DistressRisk,
  distressRisk,
  type PathMean,
} from "../measures/distress/distress-risk.js";
export { type DistressHistory, distressHistory } from "../measures/distress/history.js";
export { type ImputeOptions, imputeGaps } from "../panel/impute.js";
export { withoutStaleQuotes } from "../panel/stale.js";
export { dieboldMariano, type ScoreDifference } from "../statistics/diebold-mariano.js";
export * as contagionStudy from "../studies/bank-contagion/public.js";
