/** The margins, copula and measures of one panel. */
import { kindOfCopula } from "../../copulas/kind.js";
import { fitNestedGhstCopula, type NestedGhstFit, ORIGINS } from "../../copulas/nested-ghst/fit.js";
import type { CopulaFit, Forecast } from "../../forecast/forecast.js";
import { forecastHistory } from "../../forecast/history.js";
import { fitMargins, type MarginFit, type Margins } from "../../margins/fit-margins.js";
import { latestOn } from "../../measures/history/dated.js";
import {
  type SpilloverHistory,
  type SpilloverHistoryOptions,
  spilloverHistory,
} from "../../measures/spillovers/history.js";
import { type ShortfallNetwork, shortfallNetwork } from "../../measures/spillovers/shortfall-network.js";
import { distressThresholds } from "../../measures/spillovers/thresholds.js";
import { type Vulnerability, vulnerabilityIndex } from "../../measures/spillovers/vulnerability.js";
import { argMin, isPresent } from "../../numerics/vectors.js";
import { isPanel } from "../../panel/panel.js";
import { checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import type { Fit } from "../../statistics/fit.js";
import { mean } from "../../statistics/summaries.js";
import type { Sample } from "./sample.js";
import type { Settings } from "./settings.js";

/** Eqs. 8 to 12. The paper leaves the orders open. */
export const MARGIN_MODEL = { ar: 1, asymmetric: true, innovations: "skew-t" } as const;

export const NAMED_SCENARIO = "named";

/** Any margins, and the fit of any copula to their uniforms. */
export interface Fitted {
  readonly sample: Sample;
  readonly margins: Margins<MarginFit>;
  readonly fit: Fit & CopulaFit;
}

export interface NestedFitted extends Fitted {
  readonly fit: NestedGhstFit;
}

export function isNested<F extends Fitted>(fitted: F): fitted is F & NestedFitted {
  return kindOfCopula(fitted.fit.copula) === "nested-ghst";
}

/** Whether it is the nested skewed-t copula, with moving loadings and a factor for each of the sample's regions. */
export function isPaperCopula<F extends Fitted>(fitted: F): fitted is F & NestedFitted {
  if (!isNested(fitted)) return false;
  const { model } = fitted.fit;
  const hasRegions = model.groupFactors.every(({ name, names }) =>
    names.every((firm) => fitted.sample.factors[firm] === name),
  );
  return hasRegions && ORIGINS.get(model)?.design.dynamic !== false;
}

export interface Measures extends Fitted {
  readonly settings: Settings;
  readonly forecasts: readonly Forecast[];
  readonly history: SpilloverHistory;
}

export interface AnyResults extends Measures {
  /** Of the week that the exhibits of one week show. */
  readonly network: ShortfallNetwork;
  /** Of the same week. Without it, the report has no network of the closest ties. */
  readonly vulnerability?: Vulnerability;
}

/** The results of the paper's own margins and copula. */
export interface Results extends AnyResults {
  readonly margins: Margins;
  readonly fit: NestedGhstFit;
}

export function namedScenario({ scenario, kind }: Sample, settings: Settings): readonly string[] | undefined {
  return kind === "long" ? scenario : (settings.scenario ?? scenario);
}

/** The options of `spilloverHistory` that the settings imply. */
export function measureOptions(sample: Sample, settings: Settings): SpilloverHistoryOptions {
  const firms = namedScenario(sample, settings);
  return {
    thresholds: settings.threshold ?? distressThresholds(sample.returns, { quantile: settings.quantile }),
    groups: sample.regions,
    weights: sample.weights,
    gross: true,
    alpha: settings.alpha,
    search: settings.search,
    partners: settings.partners,
    scenarios: firms ? { [NAMED_SCENARIO]: firms } : {},
  };
}

/** The mean over all pairs of regions that have a scenario, on each date. */
export function meanOverPairs({ series, scenarios, dates, groups }: SpilloverHistory, index: "fsi" | "fijd"): number[] {
  const columns = scenarios
    .filter((pair) => pair.index === index && groups.includes(pair.from))
    .map(({ from, to }) => series.column(`${index}/${from}/${to}`));
  return dates.map((_, t) => mean(columns.map((column) => column[t]).filter(isPresent)));
}

/** The position of the week that the exhibits of one week show. The long panel has a date of its own. */
export function chosenWeek({ sample, settings, history }: Measures): number {
  const date = sample.kind === "long" ? sample.date : settings.date;
  const { dates } = history;
  if (date === undefined) {
    const returns = meanOverPairs(history, "fijd");
    return returns.some(isPresent) ? argMin(returns) : dates.length - 1;
  }
  if (date >= dates[0] && date <= dates[dates.length - 1]) return dates.findLastIndex((week) => week <= date);
  throw new InputError(`date must lie from ${dates[0]} to ${dates.at(-1)}, not at ${date}.`);
}

/**
 * The forecast for the exhibits of one week. It is that of the setting `date`, or else that of the week with the lowest
 * financial index of joint distress, on average over the pairs of regions.
 */
export function chosenForecast(measures: Measures): Forecast {
  return measures.forecasts[chosenWeek(measures)];
}

/** What a measure of one week takes. */
export function weekOptions({ sample, settings }: Measures, date: string) {
  const { thresholds, groups, partners } = measureOptions(sample, settings);
  const weights = isPanel(sample.weights) ? latestOn(sample.weights, [date])[0] : sample.weights;
  return { thresholds, groups, partners, weights };
}

export function networkOfWeek(measures: Measures, options: RunOptions = {}): Promise<ShortfallNetwork> {
  const forecast = chosenForecast(measures);
  return shortfallNetwork(forecast, { ...weekOptions(measures, forecast.date), ...options });
}

/** Margins, copula and every measure of one panel. */
export function analyseSample(sample: Sample, settings: Settings, options: RunOptions = {}): Promise<Results> {
  return runTask(`Tail spillovers, ${sample.kind} panel`, options, async (task) => {
    checkKnown("scenario", namedScenario(sample, settings) ?? [], sample.returns.names);
    const margins = await fitMargins(sample.returns, { ...MARGIN_MODEL, ...task.part(0, 0.1) });
    const fit = await fitNestedGhstCopula(margins.uniforms, { groups: sample.factors, ...task.part(0.1, 0.75) });
    const forecasts = forecastHistory(margins, fit);
    const history = await spilloverHistory(forecasts, {
      ...measureOptions(sample, settings),
      ...task.part(0.75, 0.98),
    });
    const measures = { sample, settings, margins, fit, forecasts, history };
    const network = await networkOfWeek(measures, task.part(0.98, 0.99));
    const { thresholds } = measureOptions(sample, settings);
    const vulnerability = await vulnerabilityIndex(chosenForecast(measures), { thresholds, ...task.part(0.99, 1) });
    return { ...measures, network, vulnerability };
  });
}
