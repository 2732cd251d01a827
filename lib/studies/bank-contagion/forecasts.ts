/** Sections 5.4 and 5.5: the rolling forecasts, and the distress that they imply. */
import { isDeepStrictEqual } from "node:util";
import type { Copula } from "../../copulas/copula.js";
import { estimateFactorCopula } from "../../copulas/factor/fit.js";
import { type CopulaModel, copulaModelOf } from "../../copulas/models.js";
import { jointForecast } from "../../forecast/forecast.js";
import { compareForecasts, type ForecastComparison, type ForecastModel } from "../../forecast/rolling/compare.js";
import { LEAST_WINDOW } from "../../forecast/rolling/margins.js";
import type { DistressOptions } from "../../measures/distress/distress-risk.js";
import { type DistressHistory, distressHistory } from "../../measures/distress/history.js";
import { isPresent } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { columnsOf, type Panel, valuesOf } from "../../panel/panel.js";
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Sample, StudyData } from "./data.js";
import { logChanges, marginsOf, PAPER_MARGINS, type StepOptions } from "./margins.js";
import {
  ALL,
  copulaModel,
  isGrouped,
  isIdentified,
  MODEL_LABELS,
  modelsFor,
  type Region,
  regionsOf,
  wholeOf,
} from "./models.js";
import { LEAST_ROWS, refitEveryOf, type Settings, STRUCTURES, type Structure } from "./settings.js";

/** The days behind a threshold of distress, and behind the tables of connectedness. */
export const RECENT_DAYS: number = 1000;
/** The days behind the copula of the latest forecast. */
const LATEST_DAYS = 500;
/** From one date of Figure 9 to the next. */
const STEP = 20;

/** The fit of any copula. */
export interface ChosenFit {
  readonly description: string;
  readonly copula: Copula;
}

export interface Distress {
  readonly structure: Structure;
  readonly comparison: ForecastComparison;
  readonly history: DistressHistory;
  /** Whether `comparison` is the one that was handed in, so that nothing was refitted. */
  readonly reusesComparison?: boolean;
}

/** The forecasts of distress under any copula. */
export interface AnyDistress extends Omit<Distress, "structure"> {
  /** The fit names the model. Without one, `structure` does. */
  readonly copula?: ChosenFit;
  readonly structure?: Structure;
  /** The options that gave the history, if they are not the paper's. */
  readonly rule?: DistressOptions;
}

type Models = Record<string, ForecastModel>;

/** The study's choices for the forecasts, as the arguments of the general functions. */
export interface ForecastPlan {
  /** Of the sample that is forecast. */
  readonly spreads: Panel;
  /** The last days, to which the latest copula is fitted. They are 500, or as many more as give every bank a history. */
  readonly days: number;
  /** These three are options of `fitFactorCopula`. */
  readonly structure: Structure;
  readonly groups: Readonly<Record<string, string>> | undefined;
  readonly starts: number | undefined;
  /** These two are options of `compareForecasts`. */
  readonly holdOut: number;
  readonly refitEvery: number;
  /** Of `distressRisk`. */
  readonly paths: number;
  /** The paper's structures for `compareForecasts`, with the fit's model among them under the label `chosen`, and that model's name for a caption. */
  rivalsOf(fit: ChosenFit): { readonly models: Models; readonly chosen: string; readonly modelName: string };
}

export function forecastLabel(structure: Structure, region: string = ALL): string {
  return `${structure}, ${region}`;
}

/** A factor copula is named by its structure, without the method of its estimation. */
export function modelName({ copula: fit, structure }: Pick<AnyDistress, "copula" | "structure">): string {
  const named = STRUCTURES.find((own) =>
    fit ? fit.description.startsWith(`${MODEL_LABELS[own]} copula `) : own === structure,
  );
  return named ? `${MODEL_LABELS[named]} copula` : (fit?.description ?? "Copula");
}

function holdOutOf({ dates }: Panel, settings: Settings): number {
  return Math.min(settings.holdOut, (dates.length - 1) >> 1);
}

/** Each structure that the region identifies in every window. */
function forecastModels({ spreads }: Sample, region: Region, settings: Settings): Map<Structure, CopulaModel> {
  const window = spreads.dates.length - holdOutOf(spreads, settings);
  const lasting = region.banks.filter((bank) => {
    const { first, last } = coverageOf(valuesOf(spreads, bank));
    return window - first > LEAST_WINDOW && last + window - spreads.dates.length > LEAST_WINDOW;
  });
  return new Map(
    modelsFor(region, STRUCTURES)
      .filter((structure) => isIdentified(structure, { ...region, lasting }))
      .map((structure) => [structure, copulaModel(structure, { ...region, lasting }, settings)]),
  );
}

function requireModels(count: number): void {
  if (count > 0) return;
  throw new InputError(
    `Too few banks have quotes both before and during the days held out to identify ${quoted(STRUCTURES)}. Lower holdOut, or start the data later.`,
  );
}

function allModels(sample: Sample, settings: Settings): Models {
  const entries = regionsOf(sample).flatMap((region) =>
    Array.from(forecastModels(sample, region, settings), ([structure, copula]) => [
      forecastLabel(structure, region.name),
      { copula, names: region.banks },
    ]),
  );
  requireModels(entries.length);
  // The largest go first, so that no thread is left with one at the end.
  return Object.fromEntries(entries.toReversed());
}

function rolling({ spreads }: Sample, models: Models, settings: Settings, options: StepOptions) {
  return compareForecasts(spreads, {
    margins: PAPER_MARGINS,
    ...options,
    models,
    input: "levels",
    impute: true,
    holdOut: holdOutOf(spreads, settings),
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
  return rolling(sample, allModels(sample, settings), settings, options);
}

/** The sample whose last days a comparison scored. */
export function sampleOf({ main, recent }: StudyData, { dates }: ForecastComparison): Sample {
  return recent && recent.spreads.dates.at(-1) === dates.at(-1) ? recent : main;
}

/** The structure behind Figure 9, and its model. */
function workingModel(sample: Sample, settings: Settings) {
  const whole = wholeOf(sample);
  const usable = forecastModels(sample, whole, settings);
  requireModels(usable.size);
  const asked = settings.structure ?? (whole.groups ? "bi-factor" : "factor-vine");
  const structure = checkChoice("For these banks and regions, structure", asked, [...usable.keys()]);
  return { structure, model: usable.get(structure) as Extract<CopulaModel, { kind: "factor" }> };
}

function latestDays(spreads: Panel): number {
  const needed = columnsOf(spreads).map(([, values]) => {
    const quotes = [...values.keys()].filter((t) => isPresent(values[t]));
    return values.length - (quotes.at(-LEAST_ROWS) ?? 0);
  });
  return Math.min(spreads.dates.length - 1, Math.max(LATEST_DAYS, ...needed));
}

/** Without the groups of a structure that does not read them. */
function essentials(model: CopulaModel): object {
  if (model.kind !== "factor" || isGrouped(model.structure ?? "one-factor")) return model;
  const { groups: _, ...rest } = model;
  return rest;
}

/**
 * The study's choices for forecasting these data: the sample, the default copula and the sizes, and the rivals of Table 4.
 *
 * @example
 * const dates = Array.from({ length: 301 }, (_, t) => new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10));
 * const spread = (k: number) => dates.map((_, t) => 100 + 10 * Math.sin(k * t * t));
 * const data = contagionStudy.ownData(createPanel({ dates, columns: { A: spread(1), B: spread(2), C: spread(3) } }));
 * const { structure, holdOut } = contagionStudy.forecastPlan(data, contagionStudy.settings());
 * console.log(structure, holdOut); // → factor-vine 150
 */
export function forecastPlan(data: StudyData, settings: Settings): ForecastPlan {
  const sample = data.recent ?? data.main;
  const { spreads } = sample;
  const { structure, model } = workingModel(sample, settings);
  return {
    spreads,
    days: latestDays(spreads),
    structure,
    groups: (model.groups as ForecastPlan["groups"]) ?? wholeOf(sample).groups,
    starts: model.starts,
    holdOut: holdOutOf(spreads, settings),
    refitEvery: refitEveryOf(settings),
    paths: sample.isAbridged ? Math.max(100, settings.paths >> 1) : settings.paths,
    rivalsOf(fit) {
      const models = allModels(sample, settings);
      const own = { copula: copulaModelOf(fit), names: fit.copula.names };
      const isSame = ({ copula, names }: ForecastModel): boolean =>
        isDeepStrictEqual([copula, names], [essentials(own.copula), own.names]);
      const twin = Object.keys(models).find((label) => isSame(models[label]));
      const name = modelName({ copula: fit });
      return { models: twin ? models : { [name]: own, ...models }, chosen: twin ?? name, modelName: name };
    },
  };
}

/** The paper's definition of distress. */
export function paperRule(settings: Settings): DistressOptions {
  const { horizon, lossGivenDefault, seed } = settings;
  return { tail: "upper", quantile: 0.05, window: RECENT_DAYS, horizon, ceiling: 10_000 * lossGivenDefault, seed };
}

/**
 * The four measures of distress on every twentieth day that is held out, in the recent sample if there is one, and on
 * its last day from a fit of that day. The forecasts of `comparison` serve if they are of that sample. Otherwise it is
 * forecast anew, with `full` by every structure.
 */
export async function forecastDistress(
  { data, comparison: given }: { readonly data: StudyData; readonly comparison: ForecastComparison },
  settings: Settings,
  options: StepOptions = {},
): Promise<Distress> {
  const { margins: _, ...run } = options;
  const sample = data.recent ?? data.main;
  const { spreads, days, paths } = forecastPlan(data, settings);
  const { structure, model } = workingModel(sample, settings);
  const label = forecastLabel(structure);
  const reusesComparison = sampleOf(data, given) === sample;
  // Only a comparison needs the slower search: the probabilities of distress hardly differ between maxima.
  const alone = { [label]: { copula: { ...model, search: "elbo", starts: undefined } } } as const;
  const comparison = reusesComparison
    ? given
    : await rolling(sample, settings.full ? allModels(sample, settings) : alone, settings, options);

  const margins = await marginsOf(logChanges(sample), options);
  const { kind: _kind, ...fitting } = model;
  const fit = await estimateFactorCopula(margins.uniforms.tail(days), { ...fitting, ...run });
  const latest = jointForecast(margins, fit);
  const dates = [comparison.origins[0], ...comparison.dates].filter((date, t) => t % STEP === 0 && date < latest.date);
  const forecasts = [...dates.map((date) => comparison.forecast(label, date)), latest];
  const history = await distressHistory(forecasts, { ...paperRule(settings), levels: spreads, paths, ...run });
  return { structure, comparison, history, reusesComparison };
}
