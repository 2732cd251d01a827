/** From indicators to copulas and an index, which every variant of the study repeats. */
import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { fitPairCopula, type PairCopulaFit, type SelectionOptions } from "../../copulas/pair/fit.js";
import { type MarketDependence, marketDependence, pairsOf } from "../../measures/stress/dependence.js";
import { type IndicatorPanel, stressIndicators } from "../../measures/stress/indicators.js";
import { type StressIndex, stressIndex } from "../../measures/stress/stress-index.js";
import { stressSubindices } from "../../measures/stress/subindices.js";
import type { Panel } from "../../panel/panel.js";
import type { MarkovSwitchingFit } from "../../regimes/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { pseudoObservations } from "../../statistics/ranks.js";
import type { StudyData } from "./data.js";
import { type AnySettings, type Settings, takesRoot } from "./settings.js";

export interface StaticFit<Family extends string = PairFamilyName> {
  readonly markets: readonly [string, string];
  readonly fit: PairCopulaFit<Family>;
}

export interface BuiltIndex<Family extends string = PairFamilyName> {
  readonly subindices: Panel;
  readonly dependence: MarketDependence<Family>;
  readonly index: StressIndex;
}

export type Inputs = Pick<StudyData, "panel" | "indicators">;

export function indicatorPanel({ panel, indicators }: Inputs, settings: AnySettings): IndicatorPanel {
  const { from, to, betaWindow, volatilityWindow, decay } = settings;
  return stressIndicators(panel, indicators, { from, to, betaWindow, volatilityWindow, decay });
}

export function subindicesOf(data: Inputs, settings: AnySettings): Panel {
  return stressSubindices(indicatorPanel(data, settings), { combine: settings.combine });
}

/** One copula for each pair of markets, on their ranks over the whole sample. */
export function staticFits<Family extends AnyFamilyName = PairFamilyName>(
  subindices: Panel,
  options: SelectionOptions<Family> = {},
): StaticFit<PairFamilyName | Family>[] {
  const uniforms = pseudoObservations(subindices);
  return pairsOf(subindices.names).map((markets) => ({
    markets,
    fit: fitPairCopula(uniforms.select([markets[0]]), uniforms.select([markets[1]]), options),
  }));
}

/** From the data to the index in one call, to compare variants. */
export async function buildIndex<Family extends AnyFamilyName = PairFamilyName>(
  data: Pick<StudyData, "panel" | "indicators"> & Partial<Pick<StudyData, "isReplication">>,
  settings: Settings<Family> & { readonly realTime?: boolean },
  options: PoolOptions = {},
): Promise<BuiltIndex<PairFamilyName | Family>> {
  const { combine, window, families, criterion, weights, realTime = false } = settings;
  const ranks = realTime && settings.ranks === "sample" ? "expanding" : settings.ranks;
  const subindices = stressSubindices(indicatorPanel(data, settings), {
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
