/** The forms of the index, and its regimes. */
import { count, list, month, number, percent } from "../../../exhibits/prose/words.js";
import type { Episode } from "../../../measures/stress/episodes.js";
import type { Panel } from "../../../panel/panel.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import { calmEpisodes, standingInTenths } from "../calm.js";
import { type Agreement, agreement, rowWord } from "../exhibits/common.js";
import { like } from "../exhibits/index-charts.js";
import { switchingParts } from "../exhibits/regimes.js";
import { type AnyAnalysis, episodesOf } from "../steps.js";
import { few, span } from "./phrases.js";

/** With each other measure of stress that shares enough dates with the index. */
export function agreements(index: Panel, benchmarks: readonly Panel[]): Agreement[] {
  return benchmarks.map((other) => agreement(index, other)).filter(({ pearson }) => Number.isFinite(pearson));
}

export const rankSpan = (found: readonly Agreement[]): string => span(found.map(({ spearman }) => spearman));

export function formsText(results: Pick<AnyAnalysis, "index" | "ciss" | "realTime" | "subindices" | "data">): string[] {
  const { index, ciss, realTime, subindices, data } = results;
  const word = rowWord(index);
  const [own, mapped] = [index, ciss].map((form) => standingInTenths(form, subindices).calmest);
  const inRealTime = agreement(index, like(index, realTime.index));
  const [ours, theirs] = [index, ciss].map((form) => agreements(form, data.benchmarks));
  return [
    `On the calmest tenth of the ${word}s, the median of the index is higher than on ${percent(own, 0)} of all ${word}s, so ${own > 0.5 ? "**unusual calm reads as more stress than an ordinary time does**" : "calm does not lift it above its usual level"}. For the CISS form that share is ${percent(mapped, 0)}.`,
    `The real-time index has a correlation of ${number(inRealTime.pearson, 2)} with the baseline, and a rank correlation of ${number(inRealTime.spearman, 2)}.`,
    ours.length === 0
      ? "The comparison with other measures of stress is skipped, because the data hold none for these dates."
      : `With ${count(ours.length, "other measure")} of stress, the index has a Pearson correlation of ${span(ours.map(({ pearson }) => pearson))}, which large moves dominate, and a rank correlation of ${rankSpan(ours)}, in which every ${word} counts alike. The CISS form has a rank correlation of ${rankSpan(theirs)}.`,
  ];
}

/** How many episodes there are, which are the main ones, and which come from calm. */
export function episodesText(
  results: Pick<AnyAnalysis, "episodes" | "regimes" | "index" | "subindices" | "settings">,
): string {
  const [{ index, subindices }, episodes] = [results, episodesOf(results)];
  if (episodes.length === 0) return "The regime model finds no episode of high stress.";
  const months = (of: readonly Episode[]): string[] => [...new Set(of.map(({ peakDate }) => month(peakDate)))];
  const highest = episodes.toSorted((a, b) => b.peak - a.peak).slice(0, 3);
  const calm = calmEpisodes(episodes, subindices);
  const peaks =
    episodes.length > 3 ? "The three highest have their peaks" : episodes.length > 1 ? "They peak" : "It peaks";
  return [
    `The regime model finds ${count(episodes.length, "episode")} of high stress.`,
    `${peaks} in **${list(months(episodes.filter((episode) => highest.includes(episode))))}**.`,
    calm.length > 0
      ? `In ${count(calm.length, "episode")} (${few(months(calm))}) average stress is below its usual level at the peak, so what raises the index there is unusual calm or a sharp rally, and not stress.`
      : "",
    augmentedDickeyFuller(index).pValue > 0.05
      ? "The index does not clearly return to a mean in this sample, so its regimes may mean little."
      : "",
  ].join(" ");
}

export function regimesText(
  results: Pick<AnyAnalysis, "episodes" | "regimes" | "allSwitching" | "index" | "subindices" | "settings">,
): string[] {
  const { regimes, allSwitching, index } = results;
  const word = rowWord(index);
  const gain = regimes.bic - allSwitching.bic;
  return [
    episodesText(results),
    `In the chosen model, which has ${count(regimes.lags, "lag")}, a spell of high stress is expected to last ${number(regimes.durations[1], 1)} ${word}s${regimes.durations[1] < 2 ? ", so its high regime marks single spikes and not periods of turbulence" : ""}. When the regimes differ in ${switchingParts(allSwitching)}, a spell lasts ${number(allSwitching.durations[1], 1)} ${word}s. By the Bayesian information criterion that model is ${Math.abs(gain) <= 2 ? "about as good" : `${gain > 0 ? "better" : "worse"}, by ${number(Math.abs(gain), 0)} points`}.`,
  ];
}
