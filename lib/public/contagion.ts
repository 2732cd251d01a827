export {
  type Connectedness,
  type ConnectednessOptions,
  connectedness,
  type ForecastConnectedness,
  type ForecastConnectednessOptions,
  forecastConnectedness,
} from "../measures/connectedness.js";
export { type CdsOptions, cdsDefaultProbabilities } from "../measures/default/cds.js";
export {
  type DistressOptions,
  type DistressRisk,
  distressRisk,
  type PathMean,
} from "../measures/distress/distress-risk.js";
export { type ImputeOptions, imputeGaps } from "../panel/impute.js";
export { withoutStaleQuotes } from "../panel/stale.js";
export { dieboldMariano, type ScoreDifference } from "../statistics/diebold-mariano.js";
export type { Direction } from "../statistics/scoring-rules.js";
