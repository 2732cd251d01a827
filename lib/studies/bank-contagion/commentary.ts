/** The results in sentences that hold on any data, public as `contagionStudy.commentary`. */
import * as words from "../../exhibits/prose/words.js";
import type { ForecastComparison } from "../../forecast/rolling/compare.js";
import type { DistressHistory } from "../../measures/distress/history.js";
import { argMax } from "../../numerics/vectors.js";
import { bankName, type Sample } from "./data.js";
import { stillDays } from "./findings/fits.js";
import { bestOutOfSample } from "./findings/scores.js";
import { forecastLabel, modelName } from "./forecasts.js";
import { bestOf, FULL_SAMPLE, fitOf, type InSample, type ModelFit, undecidedOf } from "./in-sample.js";
import { ALL, MODEL_LABELS, type ModelName, regionsOf } from "./models.js";
import { STRUCTURES } from "./settings.js";
import type { AnyAnalysis } from "./steps.js";

type Fitted = Pick<AnyAnalysis, "data" | "margins" | "inSample">;

const NAMES: Readonly<Record<ModelName, string>> = {
  "two-factor-gaussian": "two-factor Gaussian copula",
  "full-gaussian": "full Gaussian copula",
  "truncated-vine": "truncated vine",
  "one-factor": "one-factor copula",
  "two-factor": "two-factor copula",
  "bi-factor": "bi-factor copula",
  nested: "nested copula",
  "factor-vine": "factor-vine copula",
};

const CHANNELS: Readonly<Record<ModelName, string>> = {
  "two-factor-gaussian": "two common factors",
  "full-gaussian": "a correlation for each pair, which does not tell the two channels apart",
  "truncated-vine": "links from bank to bank, without any common factor",
  "one-factor": "one common factor",
  "two-factor": "two common factors",
  "bi-factor": "a common factor together with regional ones",
  nested: "regional factors that follow a common one",
  "factor-vine": "a common factor together with links from bank to bank",
};

/** A smaller lead in BIC is not very strong evidence (Kass and Raftery 1995). */
const DECISIVE = 10;
const placeOf = (region: string): string => (region === ALL ? "all banks" : `the region ${region}`);

/** The best model of each region, with the next best. All banks come first. */
function winners(inSample: InSample): { region: string; best: ModelFit; next?: ModelFit; isClear: boolean }[] {
  return inSample.regions.toReversed().flatMap(({ name: region }) => {
    const [best, next] = inSample.fits
      .filter((fit) => fit.region === region && fit.period === FULL_SAMPLE && Number.isFinite(fit.bic))
      .sort((a, b) => a.bic - b.bic);
    if (!best) return [];
    const isOpen = undecidedOf(inSample, region).some(({ leads }) => leads);
    return { region, best, next, isClear: !isOpen && (!next || next.bic - best.bic > DECISIVE) };
  });
}

function ranking(inSample: InSample): string[] {
  const periods = inSample.periods.slice(0, -1);
  return winners(inSample).map(({ region, best, next, isClear }) => {
    const gap = next ? next.bic - best.bic : 0;
    const lead = next ? `, ${gap < 1 ? "less than 1" : words.number(gap, 0)} below the ${NAMES[next.model]}` : "";
    const wins = periods.filter(({ name }) => bestOf(inSample, region, name)?.model === best.model).length;
    const stability =
      periods.length === 1
        ? ` It ${wins === 1 ? "also wins" : "does not win"} in the last subsample.`
        : ` It wins in ${wins} of the ${periods.length} subsamples.`;
    return `For ${placeOf(region)}, the **${NAMES[best.model]}** has the lowest BIC${lead}${isClear ? "" : ", which is too close to call"}.${periods.length > 0 ? stability : ""}`;
  });
}

function staleCaveats(analysis: Fitted): string[] {
  return winners(analysis.inSample).flatMap(({ region, best, next }) => {
    const { days, share } = stillDays(analysis, best, next);
    if (!(share > 0.5)) return [];
    return `Read the result for ${placeOf(region)} with care: ${words.percent(share, 0)} of the lead in log-likelihood comes from ${words.count(days, "day")} on which no quote moved.`;
  });
}

/** In each region's own factor-vine, or else in that of all banks. */
function strongestLinks(sample: Sample, inSample: InSample, place = placeOf): string[] {
  const regions = inSample.regions.filter(({ name }, _, all) => name !== ALL || all.length === 1);
  return regions.flatMap(({ name }) => {
    const fit = fitOf(inSample, "factor-vine", name);
    if (!fit?.stored) return [];
    const links = fit.links.filter(({ from, to }) => fit.banks.includes(from) && fit.banks.includes(to));
    const link = links[argMax(links.map(({ tau }) => Math.abs(tau.mean)))];
    if (!link?.tau.mean) return `For ${place(name)}, the factor-vine finds no link between banks beyond the factor.`;
    return `For ${place(name)}, the factor-vine's strongest link beyond the factor joins ${bankName(sample, link.from)} and ${bankName(sample, link.to)}, with a Kendall's τ of ${words.number(link.tau.mean, 2)}.`;
  });
}

function scoreOf(comparison: ForecastComparison, region: string): string[] {
  const own = STRUCTURES.map((structure) => comparison.models[forecastLabel(structure, region)]).find(Boolean);
  if (!own) return [];
  const { best } = own.versusBest.copula;
  const nameOf = (label: string): string => {
    const structure = STRUCTURES.find((one) => forecastLabel(one, region) === label);
    return structure ? NAMES[structure] : `chosen copula (${label})`;
  };
  const rivals = Object.entries(comparison.models)
    .filter(([label, { versusBest }]) => label !== best && versusBest.copula.best === best)
    .map(([label, { versusBest }]) => ({ name: `the ${nameOf(label)}`, isBeaten: versusBest.copula.pValue < 0.05 }));
  const close = rivals.filter(({ isBeaten }) => !isBeaten);
  const test =
    close.length > 0
      ? `, but its lead over ${words.list(close)} is not significant at 5%`
      : rivals.length === 1
        ? `, significantly ahead of its only rival, ${rivals[0].name}`
        : rivals.length > 1
          ? ", and leads every rival significantly at 5%"
          : ", but has no rival";
  return [`For ${placeOf(region)}, the **${nameOf(best)}** has the best log score${test}.`];
}

/** The runs of forecasts in which two or more banks are more likely than not to be in distress. */
function episodes({ risks }: DistressHistory): string {
  const odds = risks.map(({ jointProbabilities }) => jointProbabilities[1].value);
  const top = argMax(odds);
  if (odds[top] === 0)
    return "The probability that two or more banks are in distress is too small to measure on every date.";
  const peak = `The probability that two or more banks are in distress peaks at **${words.percent(odds[top])} on ${words.date(risks[top].date)}**.`;
  const spans = odds.flatMap((value, t) => {
    if (value <= 0.5 || odds[t - 1] > 0.5) return [];
    const after = odds.findIndex((later, s) => s > t && later <= 0.5);
    const [from, to] = [t, (after < 0 ? odds.length : after) - 1].map((s) => words.month(risks[s].date));
    return from === to ? `in ${from}` : `from ${from} to ${to}`;
  });
  return spans.length > 0
    ? `${peak} It is above one half ${words.list(spans)}.`
    : `${peak} It is never above one half.`;
}

/** Which copula wins in sample and by how much, whether stale quotes may be the cause, and the strongest links. */
function fits(analysis: Fitted & Pick<AnyAnalysis, "further">): string {
  const { data, inSample, further } = analysis;
  const european =
    data.european && further?.european
      ? strongestLinks(data.european, further.european.inSample, () => "the banks of Figure 8b")
      : [];
  return [ranking(inSample), staleCaveats(analysis), [...strongestLinks(data.main, inSample), ...european]]
    .map((sentences) => sentences.join(" "))
    .filter(Boolean)
    .join("\n\n");
}

/** Which copula has the best log score out of sample, and whether its lead is significant. */
function scores({ data, comparison }: Pick<AnyAnalysis, "data" | "comparison">): string {
  const regions = regionsOf(data.recent ?? data.main).toReversed();
  return regions.flatMap(({ name }) => scoreOf(comparison, name)).join(" ");
}

/** The answer to the study's question, in three paragraphs: in sample, out of sample, and the risk of distress. */
function answer(analysis: Fitted & Pick<AnyAnalysis, "comparison" | "distress" | "appendix">): string {
  const { inSample, comparison, distress, appendix } = analysis;
  const wide = appendix && bestOf(appendix.inSample);
  const wider = wide
    ? [`For the ${wide.banks.length} banks of the wider sample, the best description is ${CHANNELS[wide.model]}.`]
    : [];
  const { from, to } = inSample.periods[inSample.periods.length - 1];
  const channels = winners(inSample).map(({ region, best, next, isClear }) => {
    const doubt = next && !isClear ? ` The ${NAMES[next.model]} fits about as well.` : "";
    return `For ${placeOf(region)}, the best description is **${CHANNELS[best.model]}** (the ${NAMES[best.model]}).${doubt}`;
  });
  const agrees = bestOutOfSample(comparison) === MODEL_LABELS[bestOf(inSample)?.model ?? "one-factor"];
  const { date, horizon, jointProbabilities } = distress.history.risks[distress.history.risks.length - 1];
  const { value, paths } = jointProbabilities[1];
  return [
    `The copulas are compared on the spreads from ${words.month(from)} to ${words.month(to)}. ${[...channels, ...staleCaveats(analysis), ...wider].join(" ")}`,
    `The forecasts from ${words.month(comparison.dates[0])} to ${words.month(comparison.dates[comparison.dates.length - 1])} favour ${agrees ? "the same model as" : "another model than"} the first comparison. ${scoreOf(comparison, ALL).join("")}`,
    `${episodes(distress.history)} On the last date, ${words.date(date)}, it is ${value > 0 ? words.percent(value) : `below 1 in ${words.number(paths)}`}. These forecasts look ${words.count(horizon, "day")} ahead, and their model is: ${modelName(distress)}.`,
  ].join("\n\n");
}

/**
 * Texts for `say`. Each takes the parts of an analysis that it speaks of: `fits({ data, margins, inSample })`,
 * `scores({ data, comparison })` and `answer(analysis)`.
 */
export const commentary = Object.freeze({ fits, scores, answer });
