export type { Copula } from "../copulas/copula.js";
export { type JointModel, jointModel } from "../forecast/joint-model.js";
export { loadModel, saveModel } from "../forecast/model-file.js";
export type { NextReturn } from "../forecast/outlook.js";
export type { Margin } from "../margins/margin.js";
export { type CoVaR, type CoVaROptions, coVaR } from "../measures/market/covar.js";
export {
  type CrashOptions,
  type LongRunMes,
  longRunMes,
  type MarginalShortfall,
  marginalExpectedShortfall,
} from "../measures/market/shortfall.js";
export { type Srisk, type SriskOptions, srisk } from "../measures/market/srisk.js";
export type { TailOptions } from "../measures/market/system.js";
export { type Backtest, type BacktestOptions, backtestVaR } from "../statistics/backtest.js";
export * as monitor from "../studies/monitor/public.js";
