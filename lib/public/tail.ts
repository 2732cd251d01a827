export { type DccFilter, type DccModel, filterDcc } from "../copulas/dcc/filter.js";
export { type DccFit, type DccOptions, fitDcc } from "../copulas/dcc/fit.js";
export {
  type EquicorrelationCopula,
  type EquicorrelationSpec,
  equicorrelationCopula,
} from "../copulas/equicorrelation/copula.js";
export {
  type EquicorrelationFilter,
  type EquicorrelationModel,
  filterEquicorrelation,
  simulateEquicorrelation,
} from "../copulas/equicorrelation/filter.js";
export {
  type EquicorrelationFit,
  type EquicorrelationOptions,
  fitEquicorrelation,
} from "../copulas/equicorrelation/fit.js";
export { type GhstCopula, type GhstCopulaSpec, ghstCopula } from "../copulas/ghst/copula.js";
export { type Ghst, type GhstParameters, ghst } from "../distributions/ghst.js";
export {
  type MultivariateGhst,
  type MultivariateGhstParameters,
  multivariateGhst,
} from "../distributions/multivariate-ghst.js";
export type { GhstMarginsOptions, MarginFit } from "../margins/fit-margins.js";
export type { GhstMarginOptions } from "../margins/ghst/estimate.js";
export type { GhstMarginFilter } from "../margins/ghst/filter.js";
export { fitGhstMargin, type GhstMarginFit } from "../margins/ghst/fit.js";
export {
  type DefaultRiskHistory,
  type DefaultRiskHistoryOptions,
  defaultRiskHistory,
} from "../measures/default/history.js";
export {
  type ConditionalDefaultRisk,
  conditionalDefaultRisk,
  type DefaultRiskMethod,
  type DefaultRiskOptions,
  type ForecastDefaultRiskOptions,
  type JointDefaultRisk,
  jointDefaultRisk,
} from "../measures/default/joint-risk.js";
export {
  annualVolatilities,
  equityDefaultProbabilities,
  type MertonOptions,
  mertonDefaultProbabilities,
} from "../measures/default/probabilities.js";
export * as jointRiskStudy from "../studies/joint-tail-risk/public.js";
