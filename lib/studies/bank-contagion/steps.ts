/** The paper's steps, as the notebook and the command line both take them. */
import { fitCopulas } from "../../copulas/fit-on-threads.js";
import { jointForecast } from "../../forecast/forecast.js";
import type { ForecastComparison } from "../../forecast/rolling/compare.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import {
  type Connectedness,
  connectedness,
  type ForecastConnectedness,
  forecastConnectedness,
} from "../../measures/connectedness.js";
import type { Panel } from "../../panel/panel.js";
import { withoutStaleQuotes } from "../../panel/stale.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import type { StudyData } from "./data.js";
import { type AnyDistress, compareOutOfSample, type Distress, forecastDistress, RECENT_DAYS } from "./forecasts.js";
import { compareInSample, factorVinesOf, type InSample } from "./in-sample.js";
import { logChanges, marginsOf, type StepOptions } from "./margins.js";
import { type Settings, STRUCTURES } from "./settings.js";

const PAPER_DATE = "2023-03-16";
const PAPER_LAST_SUBSAMPLE = "2020-01-01";
const CONNECTEDNESS_HORIZON = 5;
const YEAR = 260;

export interface Channels {
  readonly oneFactor: ForecastConnectedness;
  readonly factorVine: ForecastConnectedness;
  /** In the replication, where those two have the covariance form, the same by Eq. 15 as it is printed. */
  readonly printed?: Pick<Channels, "oneFactor" | "factorVine">;
  readonly fullVar: Connectedness;
  readonly from: string;
}

/** Both are undefined for the user's own data. */
export interface FurtherFits {
  /** The main sample's margins, with each repeated quote taken as missing and imputed. */
  readonly imputedMargins?: Margins;
  /** The factor-vine of the paper's European banks, for Figure 8b. */
  readonly european?: { readonly margins: Margins; readonly inSample: InSample };
}

export interface Analysis {
  readonly settings: Settings;
  readonly data: StudyData;
  readonly margins: Margins;
  readonly inSample: InSample;
  readonly comparison: ForecastComparison;
  readonly distress: Distress;
  readonly channels: Channels;
  readonly further?: FurtherFits;
  readonly appendix?: { readonly margins: Margins; readonly inSample: InSample };
}

/** An analysis with margins and a copula of any kind, as the exhibits take it. */
export interface AnyAnalysis extends Omit<Analysis, "margins" | "distress"> {
  readonly margins: Margins<MarginFit>;
  readonly distress: AnyDistress;
}

/** Connectedness on one date, from fits to the 1,000 days up to it. The replication has it in both forms. */
export function contagionChannels(data: StudyData, settings: Settings, options: StepOptions = {}): Promise<Channels> {
  const sample = data.recent ?? data.main;
  const known = sample.spreads.between(undefined, settings.date ?? (data.isReplication ? PAPER_DATE : undefined));
  const changes = logChanges({ ...sample, spreads: known.between(known.dates.at(-RECENT_DAYS - 1)) });
  const { families, seed } = settings;
  return runTask("Connectedness", options, async (task) => {
    const margins = await marginsOf(changes, { margins: options.margins, ...task.part(0, 0.2) });
    const fits = await fitCopulas(
      margins.uniforms,
      (["one-factor", "factor-vine"] as const).map((structure) => ({ kind: "factor", structure, families, seed })),
      task.part(0.2, 0.8),
    );
    const forms = data.isReplication ? (["covariance", "squared"] as const) : (["squared"] as const);
    const tables: ForecastConnectedness[] = [];
    const reached = (count: number): number => 0.8 + (0.1 * count) / forms.length;
    for (const form of forms) {
      for (const fit of fits) {
        const part = task.part(reached(tables.length), reached(tables.length + 1));
        const paths = (20 / forms.length) * settings.paths;
        tables.push(
          await forecastConnectedness(jointForecast(margins, fit), {
            form,
            paths: Math.max(2000, paths),
            seed,
            ...part,
          }),
        );
      }
    }
    const [oneFactor, factorVine, ...printed] = tables;
    return {
      oneFactor,
      factorVine,
      ...(printed.length > 0 && { printed: { oneFactor: printed[0], factorVine: printed[1] } }),
      fullVar: connectedness(changes, { lags: 4, horizon: CONNECTEDNESS_HORIZON }),
      from: changes.dates[0],
    };
  });
}

/** Appendix D: the five structures on the wide sample's last year. With `full`, on all of it and on each region too. */
export async function highDimensions(
  { wide }: StudyData,
  settings: Settings,
  options: StepOptions = {},
): Promise<Analysis["appendix"]> {
  if (!wide) return undefined;
  const { margins: _, ...run } = options;
  const changes = logChanges(wide);
  const margins = await marginsOf(settings.full ? changes : changes.between(changes.dates.at(-YEAR)), options);
  return {
    margins,
    inSample: await compareInSample(wide, margins, settings, {
      models: STRUCTURES,
      subsamples: 1,
      byRegion: settings.full,
      ...run,
    }),
  };
}

/**
 * Two checks that only the replication makes: the margins with stale quotes imputed, and the factor-vine of six of the
 * paper's European banks. `margins` holds the options of `fitMargins`, by default the paper's.
 *
 * @example
 * const further = await contagionStudy.furtherFits(data, settings);
 * display(contagionStudy.figure8({ margins, inSample, further }));
 */
export async function furtherFits(
  data: StudyData,
  settings: Settings,
  options: StepOptions = {},
): Promise<FurtherFits> {
  const { margins: model, ...run } = options;
  const { main, european: sample } = data;
  const fitted = (spreads: Panel, part: RunOptions): Promise<Margins> =>
    marginsOf(logChanges({ ...main, spreads }), { margins: model, ...part });
  const [imputedMargins, european] = await together("Further fits", run, [
    async (part) =>
      data.isReplication && settings.stale === "keep" ? fitted(withoutStaleQuotes(main.spreads), part) : undefined,
    async (part) =>
      sample &&
      runTask("European banks", part, async (task) => {
        const margins = await fitted(sample.spreads, task.part(0, 0.2));
        const inSample = await factorVinesOf(sample, margins, PAPER_LAST_SUBSAMPLE, settings, task.part(0.2, 1));
        return { margins, inSample };
      }),
  ]);
  return { imputedMargins, european };
}

/** Every step of the notebook. Those that do not depend on each other run side by side. */
export async function analyse(data: StudyData, settings: Settings, options: RunOptions = {}): Promise<Analysis> {
  const margins = await marginsOf(logChanges(data.main), options);
  const [inSample, forecasts, channels, appendix, further] = await together("Bank contagion", options, [
    (run) => compareInSample(data.main, margins, settings, run),
    (run) =>
      runTask("Forecasts", run, async (task) => {
        const scored = settings.full ? data.main : (data.recent ?? data.main);
        const comparison = await compareOutOfSample(scored, settings, task.part(0, 0.7));
        return { comparison, distress: await forecastDistress({ data, comparison }, settings, task.part(0.7, 1)) };
      }),
    (run) => contagionChannels(data, settings, run),
    (run) => highDimensions(data, settings, run),
    (run) => furtherFits(data, settings, run),
  ]);
  return { settings, data, margins, inSample, ...forecasts, channels, further, appendix };
}
