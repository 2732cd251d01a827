/** The sample, and the ties between its markets. */
import { copulaLabel } from "../../../copulas/pair/pair-copula.js";
import { extremes, ranked } from "../../../exhibits/prose/landmarks.js";
import { count, date, list, month, number } from "../../../exhibits/prose/words.js";
import type { MarketDependence } from "../../../measures/stress/dependence.js";
import { rowWord } from "../exhibits/common.js";
import { AIC_TIE } from "../findings/dependence.js";
import type { AnyAnalysis } from "../steps.js";
import { few } from "./phrases.js";

export function sampleText({
  subindices,
  data,
  settings,
}: Pick<AnyAnalysis, "subindices" | "data" | "settings">): string[] {
  const [{ dates, names }, word] = [subindices, rowWord(subindices)];
  const { betaWindow = 260, volatilityWindow = 60, window } = settings;
  const uses = (kind: string): boolean => data.indicators.some(({ transform }) => transform === kind);
  const windows = [
    ...(uses("beta") ? [`a beta uses ${count(betaWindow, word)}`] : []),
    ...(uses("volatility") ? [`a volatility uses ${count(volatilityWindow, word)}`] : []),
    `the index starts after a first window of ${count(window, word)}`,
  ];
  return [
    `The sample has ${count(dates.length, word)}, from ${date(dates[0])} to ${date(dates[dates.length - 1])}, with ${count(data.indicators.length, "indicator")} in ${count(names.length, "market")} (${few(names)}). By the settings, ${list(windows)}.`,
  ];
}

/** As in "Clayton for 2 pairs and Joe for 1 pair". */
function winners({ pairs }: MarketDependence<string>): string {
  const labels = pairs.map(({ family }) => copulaLabel({ family }));
  if (new Set(labels).size === 1) return labels.length > 1 ? `${labels[0]} for every pair` : labels[0];
  const wins = [...new Set(labels)].map((label) => ({ label, won: labels.filter((one) => one === label).length }));
  return list(wins.sort((a, b) => b.won - a.won).map(({ label, won }) => `${label} for ${count(won, "pair")}`));
}

/** Says that it holds for `some` of the pairs, as in "for 2 of the 3 pairs". */
const forPairs = (some: number, all: number): string =>
  all === 1 ? "" : some === all ? " for every pair" : ` for ${some} of the ${all} pairs`;

export function rollingText({ dependence, withinWindow }: Pick<AnyAnalysis, "dependence" | "withinWindow">): string[] {
  const { pairs, names } = dependence;
  if (pairs.length === 0) return ["This step is skipped, because one market has no other to depend on."];
  const [widest] = names
    .map((name) => ({ name, ...extremes(dependence, { column: name }) }))
    .sort((a, b) => b.highest.value - b.lowest.value - (a.highest.value - a.lowest.value));
  const turning = pairs.filter(({ tau }) => tau.some((value) => value < 0) && tau.some((value) => value > 0)).length;
  const [closest] = ranked(dependence);
  const ties = pairs.filter(({ families }) => {
    const [best, next] = families.map(({ averageCriterion }) => averageCriterion).sort((a, b) => a - b);
    return next - best <= AIC_TIE;
  }).length;
  const changed = pairs.filter(({ family }, p) => family !== withinWindow.pairs[p].family).length;
  const paths = [
    `Kendall's τ ${pairs.length > 1 ? "moves most for" : "of"} ${widest.name}${pairs.length > 1 ? ", where it" : ""} ranges from ${number(widest.lowest.value, 2)} in ${month(widest.lowest.date)} to ${number(widest.highest.value, 2)} in ${month(widest.highest.date)}.`,
    turning > 0 ? `It **changes sign**${forPairs(turning, pairs.length)}.` : "It never changes sign.",
    `On ${date(widest.last.date)} ${pairs.length > 1 ? `the highest τ is that of ${closest.name}, at` : "it is"} ${number(closest.value, 2)}.`,
  ];
  const choice = [
    `The chosen family is ${winners(dependence)}.`,
    ties > 0
      ? `The runner-up is within ${AIC_TIE} points${forPairs(ties, pairs.length)}, which is usually read as a tie.`
      : "",
    `With ranks inside each window, tried on ${count(withinWindow.dates.length, "window")}, the choice`,
    changed > 0
      ? `changes${forPairs(changed, pairs.length)}, and is then ${winners(withinWindow)}.`
      : "stays the same.",
  ];
  return [paths.join(" "), pairs[0].families.length > 1 ? choice.join(" ") : ""];
}
