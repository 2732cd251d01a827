/** Figure 5 under other default probabilities than those from equity volatility. */
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import { chooseDefaultRiskMethod } from "../../measures/default/any-copula.js";
import { cdsDefaultProbabilities } from "../../measures/default/cds.js";
import { annualVolatilities } from "../../measures/default/equity.js";
import { type DefaultRiskHistory, defaultRiskHistory } from "../../measures/default/history.js";
import { mertonDefaultProbabilities } from "../../measures/default/merton.js";
import { currentOn } from "../../measures/history/dated.js";
import { isPresent } from "../../numerics/vectors.js";
import { buildPanel, type Column, columnsOf, type Panel, valuesOf } from "../../panel/panel.js";
import type { RunOptions } from "../../runtime/progress.js";
import { concerning, type Provenance } from "../../runtime/provenance.js";
import { together } from "../../runtime/together.js";
import type { NamedFit } from "./headline.js";
import type { Models } from "./models.js";
import { eventAmong, LEAST_PROBABILITY, type Sample } from "./samples.js";
import { sparseSpacing } from "./settings.js";

export interface ProbabilitySource extends Pick<Sample, "atLeast" | "othersAtLeast"> {
  readonly kind: "CDS" | "Merton";
  readonly firms: readonly string[];
  readonly fit: NamedFit;
  readonly history: DefaultRiskHistory;
  /** The same banks, weeks and copula, with the probabilities from equity volatility. */
  readonly fromEquity: DefaultRiskHistory;
}

export interface ProbabilitySources {
  readonly sample: Sample;
  readonly sources: readonly ProbabilitySource[];
  /** Says which are missing for want of their files. */
  readonly warnings: readonly string[];
}

/** The paper's Figure 5 begins in this year, and so do the spreads. */
const FIRST_DATE = "2006-01-01";
const LEAST_FIRMS = 3;

/** The panel's firms that are in the sample, in its weeks of Figure 5 on which they have a return. */
function inSample(panel: Panel | undefined, { returns }: Sample): Panel | undefined {
  const dates = returns.dates.filter((date) => date >= FIRST_DATE);
  if (!panel || dates.length === 0) return undefined;
  const columns = currentOn(panel, dates)
    .filter(([name]) => returns.names.includes(name))
    .map(([name, values]): Column => {
      const own = returns.column(name).slice(-dates.length);
      return [name, values.map((value, t) => (isPresent(own[t]) ? value : NaN))];
    })
    .filter(([, values]) => values.some(isPresent));
  return columns.length >= LEAST_FIRMS ? buildPanel(dates, columns, panel) : undefined;
}

/** The sample's probabilities carry the margins' warnings in their short form. These are the ones about the firms. */
function ofMargins({ probabilities }: Sample, firms: readonly string[]): Provenance {
  return concerning(probabilities, firms, probabilities.names);
}

function mertonProbabilities(sample: Sample, margins: Margins<MarginFit>): Panel | undefined {
  const { credit } = sample.data;
  const equity = inSample(credit?.equity, sample);
  if (!equity || !credit?.debt) return undefined;
  const all = annualVolatilities(margins);
  const volatilities = buildPanel(all.dates, columnsOf(all), ofMargins(sample, equity.names));
  const raw = mertonDefaultProbabilities(equity, { debt: credit.debt, volatilities });
  const floored = columnsOf(raw).map(([name, p]): Column => [name, p.map((one) => Math.max(LEAST_PROBABILITY, one))]);
  return buildPanel(raw.dates, floored, raw, { notes: [`Merton's probabilities are at least ${LEAST_PROBABILITY}.`] });
}

/** The sample's own probabilities, for the firms and weeks that the other panel has. */
function matching(other: Panel, sample: Sample): Panel {
  const own = sample.probabilities.between(other.dates[0]);
  const columns = columnsOf(other).map(
    ([name, values]): Column => [name, valuesOf(own, name).map((p, t) => (isPresent(values[t]) ? p : NaN))],
  );
  return buildPanel(other.dates, columns, ofMargins(sample, other.names));
}

/**
 * Joint and conditional risk with default probabilities from CDS spreads and from Merton's model, each among the banks
 * that have them, and beside the same banks' risk from equity volatility. It takes the exact method, since the banks
 * are few, and the large panel's one-block copula. Your own data have neither source.
 *
 * @example
 * const probabilities = await jointRiskStudy.compareProbabilities(large, margins);
 * display(jointRiskStudy.comparisonExhibits({ probabilities }));
 */
export function compareProbabilities(
  { sample, blocks: [fit] }: Models,
  margins: Margins<MarginFit>,
  options: RunOptions = {},
): Promise<ProbabilitySources> {
  return probabilitySources(sample, fit, margins, options);
}

/** The same under any copula, by the most precise method that it allows. */
export async function probabilitySources(
  sample: Sample,
  fit: NamedFit,
  margins: Margins<MarginFit>,
  options: RunOptions,
): Promise<ProbabilitySources> {
  const { data, settings } = sample;
  const method = chooseDefaultRiskMethod(fit);
  const paths = (method === "importance" ? 1000 : 20_000) * (settings.full ? 5 : 1);
  // A moving copula that must be simulated needs new draws for every date.
  const every = method !== "exact" && fit.copulaAt ? sparseSpacing(settings) : settings.every;
  const how = { method, paths, seed: settings.seed, every, keepPeaks: true };
  const modelled = {
    ...sample,
    returns: sample.returns.select(sample.returns.names.filter((name) => fit.copula.names.includes(name))),
  };
  // With probabilities of the user's own, there is no line from equity volatility to compare with.
  if (data.probabilities) return { sample, sources: [], warnings: [] };
  const spreads = inSample(data.credit?.spreads, modelled);
  const panels = [
    ["CDS", spreads && cdsDefaultProbabilities(spreads, { method: "hazard" })],
    ["Merton", mertonProbabilities(modelled, margins)],
  ] as const;
  const steps = panels.flatMap(([kind, panel]) => {
    if (!panel) return [];
    const [firms, from] = [panel.names, panel.dates[0]];
    const event = eventAmong(firms.length, firms.length <= 10);
    const historyOf = (probabilities: Panel) => (run: RunOptions) =>
      defaultRiskHistory(fit, { probabilities, firms, from, ...event, ...how, ...run });
    return async (run: RunOptions): Promise<ProbabilitySource> => {
      const [history, fromEquity] = await together(kind, run, [panel, matching(panel, sample)].map(historyOf));
      return { kind, firms, fit, ...event, history, fromEquity };
    };
  });
  return {
    sample,
    sources: await together("Default probabilities", options, steps),
    warnings: data.credit?.warnings ?? [],
  };
}
