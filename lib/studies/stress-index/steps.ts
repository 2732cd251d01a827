/** The paper's steps, as the notebook and the command line both take them. */
import { fitPairCopula, type PairCopulaFit, type SelectionOptions } from "../../copulas/pair/fit.js";
import { type MarketDependence, marketDependence, pairsOf } from "../../measures/stress/dependence.js";
import { stressIndicators } from "../../measures/stress/indicators.js";
import { type StressIndex, stressIndex } from "../../measures/stress/stress-index.js";
import { stressSubindices } from "../../measures/stress/subindices.js";
import type { Panel } from "../../panel/panel.js";
import { fitMarkovSwitching, fitMarkovSwitchingOrders, type MarkovSwitchingFit } from "../../regimes/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { pseudoObservations } from "../../statistics/ranks.js";
import type { StudyData } from "./data.js";
import type { Settings } from "./settings.js";

export interface StaticFit {
  readonly markets: readonly [string, string];
  readonly fit: PairCopulaFit;
}

export interface BuiltIndex {
  readonly subindices: Panel;
  readonly dependence: MarketDependence;
  readonly index: StressIndex;
}

export interface Analysis extends BuiltIndex {
  readonly settings: Settings;
  readonly data: StudyData;
  readonly statics: readonly StaticFit[];
  readonly withinWindow: MarketDependence;
  readonly ciss: StressIndex;
  readonly realTime: BuiltIndex;
  /** With 1 to `settings.lags` lags. */
  readonly orders: readonly MarkovSwitchingFit[];
  readonly regimes: MarkovSwitchingFit;
  readonly allSwitching: MarkovSwitchingFit;
  readonly components: Panel;
  readonly otherWindows: readonly BuiltIndex[];
  /** With the data's extra indicators, if it has any. */
  readonly extended?: BuiltIndex;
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
  data: Pick<StudyData, "panel" | "indicators">,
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
  return { subindices, dependence, index: stressIndex(subindices, dependence, { weights }) };
}

/** The index for each of `settings.otherWindows` that is shorter than the sample. */
export async function otherWindowIndices(
  data: StudyData,
  settings: Settings,
  options: PoolOptions = {},
): Promise<BuiltIndex[]> {
  const { from, to, combine } = settings;
  const rows = stressSubindices(stressIndicators(data.panel, data.indicators, { from, to }), { combine }).dates.length;
  const windows = [...new Set(settings.otherWindows)].filter((window) => window !== settings.window && window < rows);
  return together(
    "Other windows",
    options,
    windows.map((window) => (run: RunOptions) => buildIndex(data, { ...settings, window }, { ...options, ...run })),
  );
}

/** The fit with the lowest criterion. */
export function bestOrder(
  orders: readonly MarkovSwitchingFit[],
  { criterion }: Pick<Settings, "criterion">,
): MarkovSwitchingFit {
  return orders.reduce((best, fit) => (fit[criterion] < best[criterion] ? fit : best));
}

type RegimeFits = Pick<Analysis, "orders" | "regimes" | "allSwitching">;

function regimeFits(index: StressIndex, settings: Settings, options: PoolOptions): Promise<RegimeFits> {
  const { lags, switching } = settings;
  return runTask("Regimes", options, async (task) => {
    const orders = await fitMarkovSwitchingOrders(index, { lags, switching, ...options, ...task.part(0, 0.7) });
    const regimes = bestOrder(orders, settings);
    const allSwitching = await fitMarkovSwitching(index, {
      lags: regimes.lags,
      holdBack: lags,
      switching: ["intercept", "ar", "variance"],
      ...options,
      ...task.part(0.7, 1),
    });
    return { orders, regimes, allSwitching };
  });
}

/** Every step of the notebook. Those that do not depend on each other run side by side. */
export async function analyse(data: StudyData, settings: Settings, options: PoolOptions = {}): Promise<Analysis> {
  const { from, to, window, families, criterion, weights, full } = settings;
  const built = await buildIndex(data, settings, options);
  const { subindices, dependence, index } = built;
  const within = { window, ranks: "window", step: full ? 1 : 50, families, criterion } as const;
  const more = { panel: data.panel, indicators: [...data.indicators, ...data.extraIndicators] };
  const [fits, withinWindow, realTime, otherWindows, extended, rest] = await together("Stress index", options, [
    (run) => regimeFits(index, settings, { ...options, ...run }),
    (run) => marketDependence(subindices, { ...within, ...options, ...run }),
    (run) => buildIndex(data, { ...settings, realTime: true }, { ...options, ...run }),
    (run) => otherWindowIndices(data, settings, { ...options, ...run }),
    async (run) => (data.extraIndicators.length > 0 ? buildIndex(more, settings, { ...options, ...run }) : undefined),
    async () => ({
      statics: staticFits(subindices, { families, criterion }),
      ciss: stressIndex(subindices, dependence, { form: "ciss", weights }),
      components: stressSubindices(stressIndicators(data.panel, data.indicators, { from, to }), { combine: "pca" }),
    }),
  ]);
  return { settings, data, ...built, ...rest, ...fits, withinWindow, realTime, otherWindows, extended };
}
