/** Every model, fitted to every region and period. */

import { bestFit } from "../../copulas/compare.js";
import type { FactorCopulaFit } from "../../copulas/factor/fit.js";
import { type FitOutcome, type FitTask, fitOnThreads } from "../../copulas/fit-on-threads.js";
import type { StoredCopula } from "../../copulas/restore.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { columnsOf, type Panel } from "../../panel/panel.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { type UndecidedPair, undecidedPairs } from "../../statistics/undecided.js";
import type { Sample } from "./data.js";
import {
  ALL,
  copulaModel,
  MODEL_LABELS,
  MODELS,
  type ModelName,
  modelsFor,
  type Region,
  regionsOf,
  wholeOf,
} from "./models.js";
import { LEAST_ROWS, type Settings } from "./settings.js";

export interface Period {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

type Reported = Pick<
  FactorCopulaFit,
  "logLikelihood" | "bic" | "converged" | "warnings" | "notes" | "links" | "disagreement"
>;

/** A model that the data cannot identify has NaN for its criteria, and the reason as its warning. */
export interface ModelFit extends Reported {
  readonly stored?: StoredCopula;
  readonly region: string;
  readonly period: string;
  readonly model: ModelName;
  readonly banks: readonly string[];
}

/** Its provenance is that of the spreads. Each fit has its own warnings. */
export interface InSample extends Provenance {
  readonly regions: readonly Region[];
  /** The subsamples, and then the full sample. */
  readonly periods: readonly Period[];
  readonly models: readonly ModelName[];
  readonly fits: readonly ModelFit[];
  /** Whether the subsamples' factor copulas keep the families and trees of the full sample's. */
  readonly keepsFamilies?: boolean;
}

export const FULL_SAMPLE: string = "Full sample";

function periodsOf(dates: readonly string[], asked: number): Period[] {
  const count = Math.min(asked, Math.floor(dates.length / LEAST_ROWS));
  const edge = (k: number): number => Math.round((k * dates.length) / count);
  const parts = range(0, count > 1 ? count : 0).map((k) => ({
    name: `Subsample ${k + 1}`,
    from: dates[edge(k)],
    to: dates[edge(k + 1) - 1],
  }));
  return [...parts, { name: FULL_SAMPLE, from: dates[0], to: dates[dates.length - 1] }];
}

export function fitOf(
  { fits }: InSample,
  model: ModelName,
  region: string = ALL,
  period: string = FULL_SAMPLE,
): ModelFit | undefined {
  return fits.find((fit) => fit.model === model && fit.region === region && fit.period === period);
}

/** By BIC. Undefined if no model could be fitted. */
export function bestOf({ fits }: InSample, region: string = ALL, period: string = FULL_SAMPLE): ModelFit | undefined {
  return bestFit(
    fits.filter((fit) => fit.region === region && fit.period === period),
    "bic",
  );
}

/** The pairs of models whose BICs are closer than the starts of one of them are. */
export function undecidedOf({ fits }: InSample, region: string = ALL, period: string = FULL_SAMPLE): UndecidedPair[] {
  const rivals = fits.filter((fit) => fit.region === region && fit.period === period);
  return undecidedPairs(
    rivals.map(({ model, bic, disagreement }) => ({ label: MODEL_LABELS[model], criterion: bic, disagreement })),
    "BIC",
  );
}

export interface InSampleOptions extends RunOptions {
  /** All eight by default. */
  readonly models?: readonly ModelName[];
  /** By default those of the settings. */
  readonly subsamples?: number;
  /** Whether each region is also fitted on its own; true by default. */
  readonly byRegion?: boolean;
}

/** The banks of the region that have enough uniforms in the period, and the model for them. */
function cellOf(uniforms: Panel, region: Region, period: Period, model: ModelName, settings: Settings) {
  const rows = uniforms.between(period.from, period.to);
  const banks = region.banks.filter((bank) => rows.column(bank).filter(isPresent).length >= LEAST_ROWS / 2);

  const absent = region.banks.filter((bank) => !banks.includes(bank));
  return {
    place: { region: region.name, period: period.name, model, banks },
    warnings: absent.map((bank) => `Left out "${bank}", which has fewer than ${LEAST_ROWS / 2} days in the period.`),
    task: {
      uniforms: { dates: rows.dates, columns: columnsOf(rows.select(banks)) },
      model: copulaModel(model, { ...region, banks }, settings),
    },
  };
}

function reported(outcome: FitOutcome): Reported & Pick<ModelFit, "stored"> {
  if ("refusal" in outcome) {
    const warnings = [`Not fitted. ${outcome.refusal}`];
    return { logLikelihood: NaN, bic: NaN, converged: false, warnings, notes: [], links: [] };
  }
  const { kind, spec, fit } = outcome;
  const { logLikelihood, bic, converged, warnings, notes, links = [], disagreement } = fit as Reported;
  return { logLikelihood, bic, converged, warnings, notes, links, disagreement, stored: { kind, spec } };
}

function placed({ place, warnings }: ReturnType<typeof cellOf>, outcome: FitOutcome): ModelFit {
  const fit = reported(outcome);
  return { ...place, ...fit, warnings: [...warnings, ...fit.warnings] };
}

/** The factor-vine of all banks from a date on, and over the full sample. Neither fit starts from the other. */
export async function factorVinesOf(
  sample: Sample,
  { uniforms }: Margins,
  from: string,
  settings: Settings,
  options: RunOptions,
): Promise<InSample> {
  const region = wholeOf(sample);
  const [whole] = periodsOf(uniforms.dates, 1);
  const later = uniforms.dates.filter((date) => date >= from);
  const periods = from > whole.from ? [{ name: "Last subsample", from: later[0], to: whole.to }, whole] : [whole];
  const cells = periods.toReversed().map((period) => cellOf(uniforms, region, period, "factor-vine", settings));
  const outcomes = await fitOnThreads(
    cells.map(({ task }) => task),
    options,
  );
  const fits = cells.map((cell, k) => placed(cell, outcomes[k]));
  return { regions: [region], periods, models: ["factor-vine"], fits, ...provenanceOf(sample.spreads) };
}

/** The margins are those of the full sample in every period. A subsample's fit starts from the full sample's. */
export function compareInSample(
  sample: Sample,
  margins: Margins<MarginFit>,
  settings: Settings,
  options: InSampleOptions = {},
): Promise<InSample> {
  const { models = MODELS, subsamples = settings.subsamples, byRegion = true } = options;
  const { uniforms } = margins;
  const regions = regionsOf(sample).slice(byRegion ? 0 : -1);
  const isShort = subsamples === undefined && !settings.full;
  const keepsFamilies = isShort && sample.isAbridged === true;
  const periods = periodsOf(uniforms.dates, subsamples ?? 4).slice(isShort && !keepsFamilies ? -2 : 0);
  return runTask("Copulas in sample", options, async (task) => {
    const fits: ModelFit[] = [];
    for (const [wave, parts] of [periods.slice(-1), periods.slice(0, -1)].entries()) {
      // The largest go first, so that no thread is left with one at the end.
      const cells = regions.toReversed().flatMap((region) =>
        modelsFor(region, models)
          .toReversed()
          .flatMap((model) => parts.map((period) => cellOf(uniforms, region, period, model, settings))),
      );
      const tasks = cells.map(({ place, task: own }): FitTask => {
        const whole = fits.find(
          ({ region, model, banks }) =>
            region === place.region && model === place.model && String(banks) === String(place.banks),
        );
        const start = whole?.stored;
        const isKept = keepsFamilies && start && place.model !== "two-factor-gaussian";
        return {
          ...own,
          start,
          // Only the full sample's links are reported with their spreads.
          isBare: wave > 0,
          model: isKept && own.model.kind === "factor" ? { ...own.model, rounds: 0 } : own.model,
        };
      });
      const share = periods.length > 1 ? 0.7 : 1;
      const outcomes = await fitOnThreads(tasks, task.part(wave * share, wave ? 1 : share));
      fits.push(...cells.map((cell, k) => placed(cell, outcomes[k])));
    }
    return { regions, periods, models, fits, keepsFamilies, ...provenanceOf(sample.spreads) };
  });
}
