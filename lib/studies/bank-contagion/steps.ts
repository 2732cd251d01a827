/** The paper's steps, as the notebook and the command line both take them. */
import { fitCopulas } from "../../copulas/fit-on-threads.js";
import { jointForecast } from "../../forecast/forecast.js";
import { compareForecasts, type ForecastComparison, type ForecastModel } from "../../forecast/rolling/compare.js";
import { LEAST_WINDOW } from "../../forecast/rolling/margins.js";
import { fitMargins, type Margins } from "../../margins/fit-margins.js";
import type { GarchOptions } from "../../margins/garch/options.js";
import {
  type Connectedness,
  connectedness,
  type ForecastConnectedness,
  forecastConnectedness,
} from "../../measures/connectedness.js";
import { type DistressHistory, distressHistory } from "../../measures/distress/history.js";
import { coverageOf } from "../../panel/coverage.js";
import { imputeGaps } from "../../panel/impute.js";
import { type Panel, valuesOf } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { withoutStaleQuotes } from "../../panel/stale.js";
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { quoted } from "../../runtime/text.js";
import { together } from "../../runtime/together.js";
import type { Sample, StudyData } from "./data.js";
import { compareInSample, factorVinesOf, type InSample } from "./in-sample.js";
import { ALL, copulaModel, isIdentified, modelsFor, type Region, regionsOf, wholeOf } from "./models.js";
import { refitEveryOf, type Settings, STRUCTURES, type Structure } from "./settings.js";

export const PAPER_MARGINS: GarchOptions = frozen({ ar: 4, asymmetric: true, innovations: "skew-t" });
const PAPER_DATE = "2023-03-16";
const PAPER_LAST_SUBSAMPLE = "2020-01-01";
/** The rows behind a threshold of distress, and behind the tables of connectedness. */
export const RECENT_ROWS: number = 1000;
/** From one date of Figure 9 to the next. */
const STEP = 20;
const CONNECTEDNESS_HORIZON = 5;
const YEAR = 260;

export interface StepOptions extends RunOptions {
  /** The options of `fitMargins`; by default the paper's. */
  readonly margins?: GarchOptions;
}

export interface Distress {
  readonly structure: Structure;
  readonly comparison: ForecastComparison;
  readonly history: DistressHistory;
  /** Whether `comparison` is the one that was handed in, so that nothing was refitted. */
  readonly reusesComparison?: boolean;
}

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

/** The daily changes of the log spreads, after the gaps are filled. */
export function logChanges({ spreads }: Sample): Panel {
  return logReturns(imputeGaps(spreads));
}

export function forecastLabel(structure: Structure, region: string = ALL): string {
  return `${structure}, ${region}`;
}

/** Each structure that the region identifies in every window. */
function forecastModels({ spreads }: Sample, region: Region, settings: Settings): [Structure, ForecastModel][] {
  const window = spreads.dates.length - holdOutOf(spreads, settings);
  const lasting = region.banks.filter((bank) => {
    const { first, last } = coverageOf(valuesOf(spreads, bank));
    return window - first > LEAST_WINDOW && last + window - spreads.dates.length > LEAST_WINDOW;
  });
  return modelsFor(region, STRUCTURES)
    .filter((structure) => isIdentified(structure, { ...region, lasting }))
    .map((structure) => [
      structure,
      { copula: copulaModel(structure, { ...region, lasting }, settings), names: region.banks },
    ]);
}

function holdOutOf({ dates }: Panel, settings: Settings): number {
  return Math.min(settings.holdOut, (dates.length - 1) >> 1);
}

function rolling(
  sample: Sample,
  regions: readonly Region[],
  structures: readonly Structure[],
  settings: Settings,
  options: StepOptions,
): Promise<ForecastComparison> {
  // Only a comparison needs the slower search: the probabilities of distress hardly differ between maxima.
  const searched = ({ copula, ...model }: ForecastModel): ForecastModel => {
    const isAlone = structures.length === 1 && typeof copula === "object" && copula.kind === "factor";
    return { ...model, copula: isAlone ? { ...copula, search: "elbo", starts: undefined } : copula };
  };
  const entries = regions.flatMap((region) =>
    forecastModels(sample, region, settings)
      .filter(([structure]) => structures.includes(structure))
      .map(([structure, model]) => [forecastLabel(structure, region.name), searched(model)]),
  );
  if (entries.length === 0) {
    throw new InputError(
      `Too few banks have quotes both before and during the rows held out to identify ${quoted(structures)}. Lower holdOut, or start the data later.`,
    );
  }
  return compareForecasts(sample.spreads, {
    margins: PAPER_MARGINS,
    ...options,
    // The largest go first, so that no thread is left with one at the end.
    models: Object.fromEntries(entries.toReversed()),
    input: "levels",
    impute: true,
    holdOut: holdOutOf(sample.spreads, settings),
    refitEvery: refitEveryOf(settings),
    tail: "upper",
    seed: settings.seed,
  });
}

/** Rolling forecasts by each structure, for each region and for all banks. */
export function compareOutOfSample(
  sample: Sample,
  settings: Settings,
  options: StepOptions = {},
): Promise<ForecastComparison> {
  return rolling(sample, regionsOf(sample), STRUCTURES, settings, options);
}

export const pathsOf = ({ history }: Distress): number => history.risks[0].jointProbabilities[0].paths;

/** The sample whose last rows a comparison scored. */
export function sampleOf({ main, recent }: StudyData, { dates }: ForecastComparison): Sample {
  return recent && recent.spreads.dates.at(-1) === dates.at(-1) ? recent : main;
}

/**
 * PD, JPD, EPD and ES on every twentieth row that is held out, and on the last, in the recent sample if there is one.
 * The forecasts of `comparison` serve if they are of that sample. Otherwise it is forecast anew, with `full` by
 * every structure.
 */
export async function forecastDistress(
  { data, comparison: given }: Pick<Analysis, "data" | "comparison">,
  settings: Settings,
  options: StepOptions = {},
): Promise<Distress> {
  const { margins: _, ...run } = options;
  const sample = data.recent ?? data.main;
  const whole = wholeOf(sample);
  const usable = forecastModels(sample, whole, settings).map(([own]) => own);
  const structure = checkChoice(
    "For these banks and regions, structure",
    settings.structure ?? (whole.groups ? "bi-factor" : "factor-vine"),
    usable,
  );
  const reusesComparison = sampleOf(data, given) === sample;
  const anew = (): Promise<ForecastComparison> =>
    settings.full
      ? compareOutOfSample(sample, settings, options)
      : rolling(sample, [whole], [structure], settings, options);
  const comparison = reusesComparison ? given : await anew();
  const dates = [comparison.origins[0], ...comparison.dates].filter(
    (_date, t, all) => t % STEP === 0 || t === all.length - 1,
  );
  const history = await distressHistory(
    dates.map((date) => comparison.forecast(forecastLabel(structure), date)),
    {
      tail: "upper",
      levels: sample.spreads,
      quantile: 0.05,
      window: RECENT_ROWS,
      horizon: settings.horizon,
      ceiling: 10_000 * settings.lossGivenDefault,
      paths: sample.isAbridged ? Math.max(100, settings.paths >> 1) : settings.paths,
      seed: settings.seed,
      ...run,
    },
  );
  return { structure, comparison, history, reusesComparison };
}

/** Connectedness on one date, from fits to the 1,000 rows up to it. The replication has it in both forms. */
export function contagionChannels(data: StudyData, settings: Settings, options: StepOptions = {}): Promise<Channels> {
  const sample = data.recent ?? data.main;
  const known = sample.spreads.between(undefined, settings.date ?? (data.isReplication ? PAPER_DATE : undefined));
  const changes = logChanges({ ...sample, spreads: known.between(known.dates.at(-RECENT_ROWS - 1)) });
  const { families, seed } = settings;
  return runTask("Connectedness", options, async (task) => {
    const margins = await fitMargins(changes, { ...(options.margins ?? PAPER_MARGINS), ...task.part(0, 0.2) });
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
  const { margins: model = PAPER_MARGINS, ...run } = options;
  const changes = logChanges(wide);
  const margins = await fitMargins(settings.full ? changes : changes.between(changes.dates.at(-YEAR)), {
    ...model,
    ...run,
  });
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
  const { margins: model = PAPER_MARGINS, ...run } = options;
  const { main, european: sample } = data;
  const marginsOf = (spreads: Panel, part: RunOptions): Promise<Margins> =>
    fitMargins(logChanges({ ...main, spreads }), { ...model, ...part });
  const [imputedMargins, european] = await together("Further fits", run, [
    async (part) =>
      data.isReplication && settings.stale === "keep" ? marginsOf(withoutStaleQuotes(main.spreads), part) : undefined,
    async (part) =>
      sample &&
      runTask("European banks", part, async (task) => {
        const margins = await marginsOf(sample.spreads, task.part(0, 0.2));
        const inSample = await factorVinesOf(sample, margins, PAPER_LAST_SUBSAMPLE, settings, task.part(0.2, 1));
        return { margins, inSample };
      }),
  ]);
  return { imputedMargins, european };
}

/** Every step of the notebook. Those that do not depend on each other run side by side. */
export async function analyse(data: StudyData, settings: Settings, options: RunOptions = {}): Promise<Analysis> {
  const margins = await fitMargins(logChanges(data.main), { ...PAPER_MARGINS, ...options });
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
