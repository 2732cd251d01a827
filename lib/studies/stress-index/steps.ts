/** The paper's steps, as the notebook and the command line both take them. */
import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { type MarketDependence, marketDependence } from "../../measures/stress/dependence.js";
import { type Episode, stressEpisodes } from "../../measures/stress/episodes.js";
import { type StressIndex, stressIndex } from "../../measures/stress/stress-index.js";
import type { Panel } from "../../panel/panel.js";
import { fitMarkovSwitching, fitMarkovSwitchingOrders, type MarkovSwitchingFit } from "../../regimes/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type BuiltIndex, bestOrder, buildIndex, type StaticFit, staticFits, subindicesOf } from "./build.js";
import { type CountryIndex, countryIndices } from "./country-indices.js";
import type { StudyData } from "./data.js";
import { otherReadings, type Reading } from "./readings.js";
import { type AnySettings, type Settings, takesRoot } from "./settings.js";

export interface Analysis<Family extends string = PairFamilyName> extends BuiltIndex<Family> {
  readonly settings: Settings<Family>;
  readonly data: StudyData;
  readonly statics: readonly StaticFit<Family>[];
  readonly withinWindow: MarketDependence<Family>;
  readonly ciss: StressIndex;
  readonly realTime: BuiltIndex<Family>;
  /** With 1 to `settings.lags` lags. */
  readonly orders: readonly MarkovSwitchingFit[];
  readonly regimes: MarkovSwitchingFit;
  readonly allSwitching: MarkovSwitchingFit;
  /** By default those of `regimes`, with the bridge of the settings. */
  readonly episodes?: readonly Episode[];
  readonly components: Panel;
  readonly otherWindows: readonly BuiltIndex<Family>[];
  /** With the data's extra indicators, if it has any. */
  readonly extended?: BuiltIndex<Family>;
  /** Of the replication only. */
  readonly readings?: readonly Reading<Family>[];
  readonly countries?: readonly CountryIndex<Family>[];
}

export type AnyAnalysis = Analysis<AnyFamilyName>;

export function episodesOf(
  results: Pick<AnyAnalysis, "episodes" | "index" | "regimes" | "settings">,
): readonly Episode[] {
  const { episodes, index, regimes, settings } = results;
  return episodes ?? stressEpisodes(index, regimes.smoothed, { bridge: settings.bridge });
}

/** The index for each of `settings.otherWindows` that is shorter than the sample. */
export async function otherWindowIndices<Family extends AnyFamilyName = PairFamilyName>(
  data: StudyData,
  settings: Settings<Family>,
  options: PoolOptions = {},
): Promise<BuiltIndex<PairFamilyName | Family>[]> {
  const rows = subindicesOf(data, settings).dates.length;
  const windows = [...new Set(settings.otherWindows)].filter((window) => window !== settings.window && window < rows);
  return together(
    "Other windows",
    options,
    windows.map((window) => (run: RunOptions) => buildIndex(data, { ...settings, window }, { ...options, ...run })),
  );
}

type RegimeFits = Pick<Analysis, "orders" | "regimes" | "allSwitching">;

function regimeFits(index: StressIndex, settings: AnySettings, options: PoolOptions): Promise<RegimeFits> {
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
export async function analyse<Family extends AnyFamilyName = PairFamilyName>(
  data: StudyData,
  given: Settings<Family>,
  options: PoolOptions = {},
): Promise<Analysis<PairFamilyName | Family>> {
  const settings = { ...given, root: takesRoot(given, data) };
  const { window, families, criterion, weights, full } = settings;
  const built = await buildIndex(data, settings, options);
  const { subindices, dependence, index } = built;
  const within = { window, ranks: "window", step: full ? 1 : 50, families, criterion } as const;
  const more = { panel: data.panel, indicators: [...data.indicators, ...data.extraIndicators] };
  const [fits, withinWindow, realTime, otherWindows, extended, readings, countries, rest] = await together(
    "Stress index",
    options,
    [
      (run) => regimeFits(index, settings, { ...options, ...run }),
      (run) => marketDependence(subindices, { ...within, ...options, ...run }),
      (run) => buildIndex(data, { ...settings, realTime: true }, { ...options, ...run }),
      (run) => otherWindowIndices(data, settings, { ...options, ...run }),
      async (run) => (data.extraIndicators.length > 0 ? buildIndex(more, settings, { ...options, ...run }) : undefined),
      (run) => otherReadings(data, settings, built, { ...options, ...run }),
      (run) => countryIndices(data, settings, { ...options, ...run }),
      async () => ({
        statics: staticFits(subindices, { families, criterion }),
        ciss: stressIndex(subindices, dependence, { form: "ciss", weights }),
        components: subindicesOf(data, { ...settings, combine: "pca" }),
      }),
    ],
  );
  return {
    settings,
    data,
    ...built,
    ...rest,
    ...fits,
    withinWindow,
    realTime,
    otherWindows,
    extended,
    readings,
    countries,
  };
}
