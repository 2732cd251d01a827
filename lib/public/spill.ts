export type { FactorLinks } from "../copulas/copula.js";
export { spilloverTable } from "../exhibits/tables/spillovers.js";
export { type ForecastHistoryOptions, forecastHistory } from "../forecast/history.js";
export {
  type ScenarioHistory,
  type SpilloverHistory,
  type SpilloverHistoryOptions,
  spilloverHistory,
} from "../measures/spillovers/history.js";
export type { Measured } from "../measures/spillovers/law.js";
export {
  type DistressScenarioOptions,
  distressScenario,
  type Scenario,
  type ScenarioResult,
  type SpilloverIndices,
  type SpilloverOptions,
  spilloverIndices,
  type WorstScenarioOptions,
  worstScenario,
} from "../measures/spillovers/scenarios.js";
export { type ShortfallNetwork, shortfallNetwork } from "../measures/spillovers/shortfall-network.js";
export { type BankingStability, bankingStability } from "../measures/spillovers/stability.js";
export { distressThresholds } from "../measures/spillovers/thresholds.js";
export { type Vulnerability, vulnerabilityIndex } from "../measures/spillovers/vulnerability.js";
export * as spilloverStudy from "../studies/tail-spillovers/public.js";
