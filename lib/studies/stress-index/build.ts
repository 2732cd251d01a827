/** From indicators to copulas and an index, which every variant of the study repeats. */
import { fitPairCopula, type PairCopulaFit, type SelectionOptions } from "../../copulas/pair/fit.js";
import { type MarketDependence, marketDependence, pairsOf } from "../../measures/stress/dependence.js";
import { stressIndicators } from "../../measures/stress/indicators.js";
import { type StressIndex, stressIndex } from "../../measures/stress/stress-index.js";
import { stressSubindices } from "../../measures/stress/subindices.js";
import type { Panel } from "../../panel/panel.js";
import type { MarkovSwitchingFit } from "../../regimes/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { pseudoObservations } from "../../statistics/ranks.js";
import type { StudyData } from "./data.js";
import { type Settings, takesRoot } from "./settings.js";

export interface StaticFit {
  readonly markets: readonly [string, string];
  readonly fit: PairCopulaFit;
}

export interface BuiltIndex {
  readonly subindices: Panel;
  readonly dependence: MarketDependence;
  readonly index: StressIndex;
}

export type Inputs = Pick<StudyData, "panel" | "indicators">;

export function subindicesOf({ panel, indicators }: Inputs, { from, to, combine }: Settings): Panel {
  return stressSubindices(stressIndicators(panel, indicators, { from, to }), { combine });
}

/** One copula for each pair of markets, on their ranks over the whole sample. */
export function staticFits(subindices: Panel, options: SelectionOptions = {}): StaticFit[] {
  const uniforms = pseudoObservations(subindices);
  return pairsOf(subindices.names).map((markets) => ({
    markets,
    fit: fitPairCopula(uniforms.select([markets[0]]), uniforms.select([markets[1]]), options),
  }));
}

/** From the data to the index in one call, to compare variants. */
export async function buildIndex(
  data: Pick<StudyData, "panel" | "indicators"> & Partial<Pick<StudyData, "isReplication">>,
  settings: Settings & { readonly realTime?: boolean },
  options: PoolOptions = {},
): Promise<BuiltIndex> {
  const { from, to, combine, window, families, criterion, weights, realTime = false } = settings;
  const ranks = realTime && settings.ranks === "sample" ? "expanding" : settings.ranks;
  const subindices = stressSubindices(stressIndicators(data.panel, data.indicators, { from, to }), {
    combine,
    realTime,
    burnIn: window,
  });
  const dependence = await marketDependence(subindices, { window, ranks, families, criterion, realTime, ...options });
  const root = takesRoot(settings, data);
  return { subindices, dependence, index: stressIndex(subindices, dependence, { weights, root }) };
}

/** The fit with the lowest criterion. */
export function bestOrder(
  orders: readonly MarkovSwitchingFit[],
  { criterion }: Pick<Settings, "criterion">,
): MarkovSwitchingFit {
  return orders.reduce((best, fit) => (fit[criterion] < best[criterion] ? fit : best));
}
