export { type FactorCopula, factorCopula } from "../copulas/factor/copula.js";
export {
  estimateFactorCopula,
  type FactorCopulaFit,
  type FactorEstimate,
  fitFactorCopula,
} from "../copulas/factor/fit.js";
export type { FactorGroups, FactorStructure } from "../copulas/factor/layout.js";
export type { FactorCopulaOptions } from "../copulas/factor/options.js";
export type { FactorCopulaSpec } from "../copulas/factor/spec.js";
export type { FactorSummary, LinkSummary } from "../copulas/factor/summary.js";
export { type GaussianCopula, type GaussianCopulaSpec, gaussianCopula } from "../copulas/gaussian/copula.js";
export { fitGaussianCopula, type GaussianCopulaFit } from "../copulas/gaussian/fit.js";
