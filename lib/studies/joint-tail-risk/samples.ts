/** The paper's two samples, ready for their copulas. */
import type { ScoreScaling } from "../../copulas/equicorrelation/blocks.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import { EQUITY_FORMULA, equityDefaultProbabilities } from "../../measures/default/equity.js";
import { probabilitiesOn } from "../../measures/default/probabilities.js";
import { weightShares } from "../../measures/weights.js";
import { buildPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { checkInteger } from "../../runtime/checks.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { HEAVY_TAILS } from "../../statistics/bounds.js";
import { condensed, ownWarnings, throughUniforms } from "../warnings.js";
import type { StudyData } from "./data.js";
import type { Settings } from "./settings.js";

export interface Sample {
  readonly size: "small" | "large";
  readonly data: StudyData;
  readonly settings: Settings;
  readonly returns: Panel;
  readonly uniforms: Panel;
  /** For each equicorrelation model, from one block up, each firm's block. */
  readonly groupings: readonly (readonly string[])[];
  readonly scaling: ScoreScaling;
  readonly probabilities: Panel;
  /** The event of the joint measure, and that among the others given one firm's default. */
  readonly atLeast: number;
  readonly othersAtLeast: number;
  readonly weights?: Readonly<Record<string, number>>;
}

/** In calm years Φ(−1/σ) falls to 1e-60 and below, where a default is no event to condition on. */
export const LEAST_PROBABILITY: number = 1e-10;

/**
 * The copulas pool firms in blocks, so the misfitted tails of under this share of them barely move a correlation.
 * They still distort those firms' default probabilities.
 */
const FEW_FIRMS = 0.1;

/**
 * The paper's events, scaled to `n` firms. Among its ten banks they are three defaults, and two more given one. Among
 * its 73 firms they are seven defaults, and seven more given one.
 */
export function eventAmong(n: number, isFew: boolean, chosen?: number): Pick<Sample, "atLeast" | "othersAtLeast"> {
  const usual = isFew ? Math.max(2, Math.round(0.3 * n)) : Math.max(3, Math.round((7 * n) / 73));
  const atLeast = chosen === undefined ? usual : checkInteger("atLeast", chosen, 1, n);
  return { atLeast, othersAtLeast: isFew || atLeast === n ? Math.max(1, atLeast - 1) : atLeast };
}

function sampleOf(
  size: Sample["size"],
  data: StudyData,
  margins: Margins<MarginFit>,
  settings: Settings,
  fromEquity?: Panel,
): Sample {
  const names = size === "small" ? data.core : data.firms;
  const own = data.returns.select(names);
  const basisOf = (chosen: (name: string) => readonly string[]): Provenance => {
    const results = names.map((subject) => ({ subject, warnings: chosen(subject) }));
    return provenanceOf(own, condensed([{ noun: "margin", results }]));
  };
  const ofTails = (warning: string): boolean => warning.includes(HEAVY_TAILS);
  const misfits = names.filter((name) => throughUniforms(margins, name).warnings.some(ofTails));
  const bearsOnCopula = (warning: string): boolean => !ofTails(warning) || misfits.length >= FEW_FIRMS * names.length;
  const warningsOf = (name: string): readonly string[] => ownWarnings(margins.fits[name], data.returns);
  // The measures of risk rest on both panels, and so have each warning once.
  const ofUniforms = basisOf((name) => warningsOf(name).filter(bearsOnCopula));
  const heavy = names.filter((name) => !warningsOf(name).every(bearsOnCopula));
  const uncertain = `Default probabilities are less sure where the tails of returns may be heavier than the model allows: ${quoted(heavy)}.`;
  const ofProbabilities = provenanceOf(own, { warnings: heavy.length > 0 ? [uncertain] : [] });
  const among = (panel: Panel): Panel =>
    buildPanel(
      panel.dates,
      columnsOf(panel).filter(([name]) => names.includes(name)),
      ofProbabilities,
    );
  const given = data.probabilities;
  const probabilities = given
    ? given.select(names.filter((name) => given.names.includes(name)))
    : among(fromEquity ?? equityDefaultProbabilities(margins, { least: LEAST_PROBABILITY }));
  const labelled = [names.map(() => "all"), ...data.groupings.map((groups) => names.map((name) => groups[name]))];
  const counts = labelled.map((labels) => new Set(labels).size);

  const n = probabilities.names.length;
  const event = size === "small" ? eventAmong(n, true) : eventAmong(n, n <= 10, settings.atLeast);
  const weights = size === "large" ? settings.weights : undefined;
  if (weights) weightShares(names, weights);
  return {
    size,
    data,
    settings,
    returns: own,
    uniforms: buildPanel(own.dates, columnsOf(margins.uniforms.select(names)), ofUniforms),
    groupings: labelled.filter((_, k) => counts.indexOf(counts[k]) === k),
    scaling: settings.scaling ?? (data.isOwn ? "information" : "trace"),
    probabilities,
    ...event,
    weights,
  };
}

/** Without a panel of the user's own, default probabilities come from the margins' volatilities. */
export function samples(
  data: StudyData,
  margins: Margins<MarginFit>,
  settings: Settings,
): Record<Sample["size"], Sample> {
  return { small: sampleOf("small", data, margins, settings), large: sampleOf("large", data, margins, settings) };
}

/**
 * The samples under default probabilities that the reader has made. Any but those from equity volatility count as
 * given. The weeks are those of the margins, which she may have fitted to a part of the data.
 */
export function samplesWith(
  whole: StudyData,
  margins: Margins<MarginFit>,
  settings: Settings,
  probabilities: Panel,
): Record<Sample["size"], Sample> {
  const { dates } = margins.uniforms;
  const returns = whole.returns.between(dates[0], dates.at(-1));
  const cut = returns.dates.length < whole.returns.dates.length ? { ...whole, returns, isPaperSample: false } : whole;
  const current = probabilitiesOn(probabilities, dates);
  const isFromEquity = probabilities.notes.some((note) => note.includes(EQUITY_FORMULA));
  const data = { ...cut, probabilities: isFromEquity ? undefined : current };
  return {
    small: sampleOf("small", data, margins, settings, current),
    large: sampleOf("large", data, margins, settings, current),
  };
}
