import "./exhibits/notice.js";
import "./exhibits/progress-bar.js";

export { compareFits, type FitComparison, type FitComparisonOptions } from "./copulas/compare.js";
export type { Copula, FactorLinks } from "./copulas/copula.js";
export { type DccFilter, type DccModel, filterDcc } from "./copulas/dcc/filter.js";
export { type DccFit, type DccOptions, fitDcc } from "./copulas/dcc/fit.js";
export {
  type EquicorrelationCopula,
  type EquicorrelationSpec,
  equicorrelationCopula,
} from "./copulas/equicorrelation/copula.js";
export {
  type EquicorrelationFilter,
  type EquicorrelationModel,
  filterEquicorrelation,
  simulateEquicorrelation,
} from "./copulas/equicorrelation/filter.js";
export {
  type EquicorrelationFit,
  type EquicorrelationOptions,
  fitEquicorrelation,
} from "./copulas/equicorrelation/fit.js";
export { type FactorCopula, factorCopula } from "./copulas/factor/copula.js";
export {
  estimateFactorCopula,
  type FactorCopulaFit,
  type FactorEstimate,
  fitFactorCopula,
} from "./copulas/factor/fit.js";
export type { FactorStructure } from "./copulas/factor/layout.js";
export type { FactorCopulaOptions } from "./copulas/factor/options.js";
export type { FactorCopulaSpec } from "./copulas/factor/spec.js";
export type { FactorSummary, LinkSummary } from "./copulas/factor/summary.js";
export { type GaussianCopula, type GaussianCopulaSpec, gaussianCopula } from "./copulas/gaussian/copula.js";
export { fitGaussianCopula, type GaussianCopulaFit } from "./copulas/gaussian/fit.js";
export { type GhstCopula, type GhstCopulaSpec, ghstCopula } from "./copulas/ghst/copula.js";
export type { FactorGroups } from "./copulas/groups.js";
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
export { type CopulaModel, copulaModelOf } from "./copulas/models.js";
export {
  bootstrapNestedGhstCopula,
  type NestedGhstBootstrap,
  type NestedGhstBootstrapOptions,
} from "./copulas/nested-ghst/bootstrap.js";
export { type NestedGhstCopula, nestedGhstCopula } from "./copulas/nested-ghst/copula.js";
export { filterNestedGhstCopula, type NestedGhstFilter } from "./copulas/nested-ghst/filter.js";
export { fitNestedGhstCopula, type NestedGhstFit, type NestedGhstOptions } from "./copulas/nested-ghst/fit.js";
export {
  type LatentFactorTest,
  type LatentFactorTestOptions,
  latentFactorTest,
} from "./copulas/nested-ghst/latent-test.js";
export { fitGhstPairCopula, type GhstPairFit } from "./copulas/nested-ghst/pair-fit.js";
export { type NestedGhstSimulation, simulateNestedGhstCopula } from "./copulas/nested-ghst/simulate.js";
export type { NestedGhstModel, NestedGhstSpec } from "./copulas/nested-ghst/spec.js";
export { type CopulaDefinition, registerCopula } from "./copulas/own.js";
export type { AnyFamilyName, LinkFamilyName, PairFamilyName, TailDependence } from "./copulas/pair/family.js";
export {
  fitPairCopula,
  type PairCopulaCandidate,
  type PairCopulaFit,
  type SelectionOptions,
} from "./copulas/pair/fit.js";
export { type PairFamilyDefinition, registerPairFamily } from "./copulas/pair/own/register.js";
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
export { type VineCopula, type VineCopulaEdge, type VineSpec, vineCopula } from "./copulas/vine/copula.js";
export { fitVineCopula, type VineFit, type VineOptions } from "./copulas/vine/fit.js";
export type { VineEdgeSpec } from "./copulas/vine/structure.js";
export { loadEcb } from "./datasets/services/ecb.js";
export { type FredOptions, loadFred } from "./datasets/services/fred.js";
export type { SeriesCodes, ServiceOptions } from "./datasets/services/service.js";
export { type ToyBanks, type ToyBanksOptions, toyBanks } from "./datasets/toy-banks.js";
export { type Ghst, type GhstParameters, ghst } from "./distributions/ghst.js";
export {
  type MultivariateGhst,
  type MultivariateGhstParameters,
  multivariateGhst,
} from "./distributions/multivariate-ghst.js";
export { type SkewT, type SkewTParameters, skewT } from "./distributions/skewed-t.js";
export { type BarChartOptions, barChart } from "./exhibits/charts/general/bar-chart.js";
export { type CopulaChartOptions, copulaChart } from "./exhibits/charts/general/copula-chart.js";
export { type HistogramOptions, histogram } from "./exhibits/charts/general/histogram.js";
export { type LineChartOptions, lineChart } from "./exhibits/charts/general/line-chart.js";
export { heatMap, networkChart, structureChart } from "./exhibits/charts/general/own-titles.js";
export { type QqPlotOptions, qqPlot } from "./exhibits/charts/general/qq-plot.js";
export { type ScatterChartOptions, scatterChart } from "./exhibits/charts/general/scatter-chart.js";
export type { HeatMapSpec } from "./exhibits/charts/heat-map.js";
export type { NetworkChartSpec } from "./exhibits/charts/network-chart.js";
export type { StructureChartSpec } from "./exhibits/charts/structure-chart.js";
export type { DatedEvent } from "./exhibits/charts/time-chart.js";
export { display } from "./exhibits/display.js";
export type { Exhibit, Figure, Table } from "./exhibits/exhibit.js";
export { saveExhibits } from "./exhibits/files.js";
export type { PlotlyFigure } from "./exhibits/plotly-figure.js";
export {
  type Extremes,
  type ExtremesOptions,
  extremes,
  type RankedOptions,
  ranked,
} from "./exhibits/prose/landmarks.js";
export { say } from "./exhibits/prose/say.js";
export * as words from "./exhibits/prose/words.js";
export type { RestyleOptions } from "./exhibits/restyle/changes.js";
export { restyle } from "./exhibits/restyle/restyle.js";
export { createTable, type TableOptions, type TableRows } from "./exhibits/tables/create-table.js";
export { type Inspection, inspectPanel } from "./exhibits/tables/inspection.js";
export { describePanel } from "./exhibits/tables/summaries.js";
export { type Forecast, type ForecastOptions, jointForecast, type PathOptions } from "./forecast/forecast.js";
export { type ForecastHistoryOptions, forecastHistory } from "./forecast/history.js";
export { type JointModel, jointModel } from "./forecast/joint-model.js";
export { loadModel, saveModel } from "./forecast/model-file.js";
export type { NextReturn } from "./forecast/outlook.js";
export {
  type ComparisonOptions,
  compareForecasts,
  type ForecastComparison,
  type ForecastModel,
} from "./forecast/rolling/compare.js";
export type { GarchForecast } from "./margins/arma/forward.js";
export { type CleaningOptions, cleanReturns } from "./margins/cleaning.js";
export type { MarginDiagnostics } from "./margins/diagnostics.js";
export type { AnyMarginsOptions, GhstMarginsOptions, MarginFit, ProcessMarginsOptions } from "./margins/fit-margins.js";
export { fitMargins, type Margins, type MarginsOptions } from "./margins/fit-margins.js";
export type { GarchFilter } from "./margins/garch/filter.js";
export { fitGarch, type GarchFit } from "./margins/garch/fit.js";
export type { GarchOptions } from "./margins/garch/options.js";
export type { GhstMarginOptions } from "./margins/ghst/estimate.js";
export type { GhstMarginFilter } from "./margins/ghst/filter.js";
export { fitGhstMargin, type GhstMarginFit } from "./margins/ghst/fit.js";
export { registerMargin } from "./margins/kinds.js";
export type { Margin } from "./margins/margin.js";
export type { ProcessFit } from "./margins/process/kind.js";
export type { VolatilityProcess } from "./margins/process/process.js";
export {
  type Connectedness,
  type ConnectednessOptions,
  connectedness,
  type ForecastConnectedness,
  type ForecastConnectednessOptions,
  forecastConnectedness,
} from "./measures/connectedness.js";
export { chooseDefaultRiskMethod, type MethodChoiceOptions } from "./measures/default/any-copula.js";
export { type CdsOptions, cdsDefaultProbabilities } from "./measures/default/cds.js";
export { annualVolatilities, equityDefaultProbabilities } from "./measures/default/equity.js";
export {
  type DefaultRiskHistory,
  type DefaultRiskHistoryOptions,
  defaultRiskHistory,
} from "./measures/default/history.js";
export {
  type ConditionalDefaultRisk,
  conditionalDefaultRisk,
  type DefaultRiskMethod,
  type DefaultRiskOptions,
  type ForecastDefaultRiskOptions,
  type JointDefaultRisk,
  jointDefaultRisk,
} from "./measures/default/joint-risk.js";
export { type MertonOptions, mertonDefaultProbabilities } from "./measures/default/merton.js";
export {
  type DistressOptions,
  type DistressRisk,
  distressRisk,
  type PathMean,
} from "./measures/distress/distress-risk.js";
export { type DistressHistory, distressHistory } from "./measures/distress/history.js";
export { type MeasureHistory, type MeasureHistoryOptions, measureHistory } from "./measures/history/measure-history.js";
export { backtestForecasts, type ForecastBacktest, type ForecastBacktestOptions } from "./measures/history/system.js";
export { type CoVaR, type CoVaROptions, coVaR } from "./measures/market/covar.js";
export { type CrashOptions, type LongRunMes, longRunMes } from "./measures/market/long-run.js";
export { type MarginalShortfall, marginalExpectedShortfall } from "./measures/market/shortfall.js";
export { type Srisk, type SriskOptions, srisk } from "./measures/market/srisk.js";
export type { TailOptions } from "./measures/market/system.js";
export { type Adjacency, type AdjacencyOptions, spacingsAdjacency } from "./measures/networks/adjacency.js";
export { type Agreement, adjacencyAgreement } from "./measures/networks/agreement.js";
export { type Centrality, eigenvectorCentrality } from "./measures/networks/centrality.js";
export { type PortfolioOptions, type PortfolioRisk, portfolioRisk } from "./measures/portfolio-risk.js";
export { type MeasureDefinition, registerMeasure } from "./measures/registry.js";
export {
  type ScenarioHistory,
  type SpilloverHistory,
  type SpilloverHistoryOptions,
  spilloverHistory,
} from "./measures/spillovers/history.js";
export type { Measured } from "./measures/spillovers/law.js";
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
} from "./measures/spillovers/scenarios.js";
export { type ShortfallNetwork, shortfallNetwork } from "./measures/spillovers/shortfall-network.js";
export { type BankingStability, bankingStability } from "./measures/spillovers/stability.js";
export { distressThresholds } from "./measures/spillovers/thresholds.js";
export { type Vulnerability, vulnerabilityIndex } from "./measures/spillovers/vulnerability.js";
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
export type { PanelRow, RollingStatistic, WindowOptions } from "./panel/arithmetic.js";
export { toWeekdays, toWeekly, type WeekdayOptions, type WeeklyOptions } from "./panel/calendars.js";
export { type ImputeOptions, imputeGaps } from "./panel/impute.js";
export { type JoinOptions, joinPanels } from "./panel/join.js";
export { createPanel, type Panel, type PanelData } from "./panel/panel.js";
export { type DataFrameLike, fromDataFrame, toDataFrame } from "./panel/read/data-frames.js";
export { type ReadOptions, readPanel } from "./panel/read/read-panel.js";
export { logReturns, type ReturnOptions, simpleReturns } from "./panel/returns.js";
export type { Series } from "./panel/series.js";
export { withoutStaleQuotes } from "./panel/stale.js";
export { type SavePanelOptions, savePanel } from "./panel/write/save-panel.js";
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
export { type Backtest, type BacktestOptions, backtestVaR } from "./statistics/backtest.js";
export { type ChiPlot, chiPlot } from "./statistics/chi-plot.js";
export {
  type DependenceMatrix,
  type DependenceOptions,
  dependenceMatrix,
  kendallTau,
} from "./statistics/dependence-matrix.js";
export { type Descriptives, describeSeries } from "./statistics/descriptives.js";
export { dieboldMariano, type ScoreDifference } from "./statistics/diebold-mariano.js";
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
export { type RollingCorrelationOptions, rollingCorrelations } from "./statistics/rolling-correlations.js";
export type { Simulated } from "./statistics/simulated.js";
export * as contagionStudy from "./studies/bank-contagion/public.js";
export * as sifiStudy from "./studies/central-sifis/public.js";
export * as jointRiskStudy from "./studies/joint-tail-risk/public.js";
export * as monitor from "./studies/monitor/public.js";
export { type FirmFiles, type Firms, readFirms } from "./studies/read-firms.js";
export { type Results, readResults } from "./studies/results.js";
export { type SaveStudyOptions, type StudyFormat, saveStudy } from "./studies/save.js";
export * as stressStudy from "./studies/stress-index/public.js";
export type { StudyOutput } from "./studies/study.js";
export * as spilloverStudy from "./studies/tail-spillovers/public.js";
