import "./exhibits/progress-bar.js";

export {
  type LinearFactorCopula,
  type LinearFactorFamily,
  type LinearFactorSpec,
  linearFactorCopula,
} from "./copulas/linear-factor/copula.js";
export {
  type ConditionalFitsOptions,
  fitConditionalCopulas,
  fitLinearFactorCopula,
  type LinearFactorFit,
  type LinearFactorOptions,
} from "./copulas/linear-factor/fit.js";
export type { PairFamilyName, TailDependence } from "./copulas/pair/family.js";
export {
  fitPairCopula,
  type PairCopulaCandidate,
  type PairCopulaFit,
  type SelectionOptions,
} from "./copulas/pair/fit.js";
export {
  type PairCopula,
  type PairCopulaSpec,
  pairCopula,
  pairCopulaFromTau,
  type TauSpec,
} from "./copulas/pair/pair-copula.js";
export {
  fitRollingPairCopula,
  type RollingFamily,
  type RollingOptions,
  type RollingPairCopula,
} from "./copulas/pair/rolling.js";
export type { Rotation } from "./copulas/pair/rotation.js";
export { type SkewT, type SkewTParameters, skewT } from "./distributions/skewed-t.js";
export { type HeatMapSpec, heatMap } from "./exhibits/charts/heat-map.js";
export { type NetworkChartSpec, networkChart } from "./exhibits/charts/network-chart.js";
export { type DatedEvent, type LineChartOptions, lineChart } from "./exhibits/charts/time-chart.js";
export { display } from "./exhibits/display.js";
export type { Exhibit, Figure, Table } from "./exhibits/exhibit.js";
export { saveExhibits } from "./exhibits/files.js";
export { type Forecast, type ForecastOptions, jointForecast, type PathOptions } from "./forecast/forecast.js";
export type { MarginDiagnostics } from "./margins/diagnostics.js";
export { fitMargins, type Margins, type MarginsOptions } from "./margins/fit-margins.js";
export type { GarchFilter } from "./margins/garch/filter.js";
export { fitGarch, type GarchFit } from "./margins/garch/fit.js";
export type { GarchForecast } from "./margins/garch/forward.js";
export type { GarchOptions } from "./margins/garch/options.js";
export { type Adjacency, type AdjacencyOptions, spacingsAdjacency } from "./measures/networks/adjacency.js";
export { type Agreement, adjacencyAgreement } from "./measures/networks/agreement.js";
export { type Centrality, eigenvectorCentrality } from "./measures/networks/centrality.js";
export { type PortfolioOptions, type PortfolioRisk, portfolioRisk } from "./measures/portfolio-risk.js";
export { type MarketDependence, marketDependence } from "./measures/stress/dependence.js";
export { type Episode, type EpisodeOptions, stressEpisodes } from "./measures/stress/episodes.js";
export {
  type Indicator,
  type IndicatorOptions,
  type IndicatorPanel,
  stressIndicators,
} from "./measures/stress/indicators.js";
export { type StressIndex, type StressIndexOptions, stressIndex } from "./measures/stress/stress-index.js";
export { type SubindexOptions, stressSubindices } from "./measures/stress/subindices.js";
export { toWeekdays, toWeekly, type WeekdayOptions, type WeeklyOptions } from "./panel/calendars.js";
export { type JoinOptions, joinPanels } from "./panel/join.js";
export { createPanel, type Panel, type PanelData } from "./panel/panel.js";
export { type ReadOptions, readPanel } from "./panel/read/read-panel.js";
export { logReturns, type ReturnOptions, simpleReturns } from "./panel/returns.js";
export type { Series } from "./panel/series.js";
export * from "./public/contagion.js";
export * from "./public/factor.js";
export * from "./public/files.js";
export * from "./public/lead.js";
export * from "./public/nested.js";
export * from "./public/spill.js";
export * from "./public/tail.js";
export * from "./public/vine.js";
export {
  fitMarkovSwitching,
  fitMarkovSwitchingOrders,
  type MarkovSwitchingFit,
  type MarkovSwitchingOptions,
} from "./regimes/fit.js";
export type { RegimeForecast } from "./regimes/forecast.js";
export type { RegimeInference } from "./regimes/inference.js";
export { InputError } from "./runtime/errors.js";
export type { Progress, RunOptions } from "./runtime/progress.js";
export type { DataSource } from "./runtime/provenance.js";
export { type ChiPlot, chiPlot } from "./statistics/chi-plot.js";
export { type DependenceMatrix, type DependenceOptions, dependenceMatrix } from "./statistics/dependence-matrix.js";
export { type Descriptives, describeSeries } from "./statistics/descriptives.js";
export type { Fit } from "./statistics/fit.js";
export {
  archTest,
  augmentedDickeyFuller,
  jarqueBera,
  ljungBox,
  type TestResult,
  type UnitRootTest,
} from "./statistics/hypothesis-tests.js";
export type { NamedMatrix } from "./statistics/named-matrix.js";
export { pseudoObservations } from "./statistics/ranks.js";
export type { Simulated } from "./statistics/simulated.js";
export * as sifiStudy from "./studies/central-sifis/public.js";
export { type Results, readResults } from "./studies/results.js";
export { saveStudy } from "./studies/save.js";
export * as stressStudy from "./studies/stress-index/public.js";
export type { StudyOutput } from "./studies/study.js";
