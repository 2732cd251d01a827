/** What the two indices and their scenarios show. */
import * as words from "../../../exhibits/prose/words.js";
import { argMax, argMin, isPresent } from "../../../numerics/vectors.js";
import { mean, median } from "../../../statistics/summaries.js";
import { isReplication, regionInText } from "../exhibits/common.js";
import { type Measures, NAMED_SCENARIO, namedScenario } from "../measures.js";
import { yearOf } from "../periods.js";
import { PUBLISHED_LEVELS } from "../published.js";
import {
  type FsiForm,
  formsIn,
  fsiLevels,
  meanLine,
  meansOnCommonWeeks,
  overallShares,
  pairsIn,
  sameScenarioShare,
  shareValues,
} from "../series.js";
import { CRISIS, PANDEMIC, within } from "../verdicts/common.js";
import { leadersInWords, paragraph, regionList, weekAfter } from "./phrases.js";

const NO_SCENARIO =
  "In no week is any firm likely enough to be in distress, so there is no scenario to measure. A lower alpha or a milder threshold gives some.";

const hasScenarios = (measures: Measures): boolean => overallShares(measures, "fsi").some(isPresent);

/** A year with fewer weeks that have a scenario is not ranked. */
const LEAST_WEEKS = 13;

/** The two highest and the two lowest years, where there are enough to tell them apart. */
function yearsInWords(dates: readonly string[], values: readonly number[]): string | false {
  const measured = dates.filter((_, t) => isPresent(values[t])).map(yearOf);
  const years = [...new Set(measured)].filter((year) => measured.filter((one) => one === year).length >= LEAST_WEEKS);
  const meanIn = (year: string): number =>
    mean(values.filter((value, t) => yearOf(dates[t]) === year && isPresent(value)));
  const sorted = years.toSorted((a, b) => meanIn(b) - meanIn(a));
  const [high, low] = [sorted.slice(0, 2), sorted.slice(-2)].map((some) => words.list(some.toSorted()));
  return years.length > 4 && `By year, the share is largest in ${high}, and smallest in ${low}.`;
}

export function overview(measures: Measures): string {
  if (!hasScenarios(measures)) return NO_SCENARIO;
  const { dates, groups } = measures.history;
  const [fsi, fijd] = [overallShares(measures, "fsi"), overallShares(measures, "fijd")];
  const [peak, trough, last] = [argMax(fsi), argMin(fijd), dates.length - 1];
  const [usualFsi, usualFijd] = [fsi, fijd].map((values) => words.percent(mean(values.filter(isPresent))));
  const [where, whose] = groups.length > 1 ? [" in one region", "another region's firms"] : ["", "all the firms"];
  return paragraph(
    `On average over the weeks that have one, the worst plausible scenario${where} puts **a further ${usualFsi} of ${whose} in distress**, and their expected log return is then **${usualFijd} in a week**.`,
    `${groups.length > 1 ? "As means over the pairs of regions, the" : "The"} share peaks at ${words.percent(fsi[peak])} in ${weekAfter(dates[peak])}, and the return is lowest in ${weekAfter(dates[trough])}, at ${words.percent(fijd[trough])}.`,
    yearsInWords(dates, fsi),
    isPresent(fsi[last])
      ? `The forecast for ${weekAfter(dates[last])}, the last date, is a share of ${words.percent(fsi[last])} and a return of ${words.percent(fijd[last])}.`
      : `For ${weekAfter(dates[last])}, the last date, no firm is likely enough to be in distress to make a scenario.`,
  );
}

/** Each region's most harmful source by the mean FSI, if it has several to compare. */
export function mostHarmful(measures: Measures): string | undefined {
  const leaders = measures.history.groups.flatMap((to): [string, string][] => {
    const { weeks, means } = meansOnCommonWeeks(measures, "fsi", to);
    return weeks > 0 && means.size > 1 ? [[to, [...means.keys()][argMax([...means.values()])]]] : [];
  });
  return leaders.length > 0 ? leadersInWords(measures.sample, new Map(leaders)) : undefined;
}

export function sources(measures: Measures): string {
  const { sample, history } = measures;
  const leaders = mostHarmful(measures);
  const gaps = history.groups.flatMap((from) => {
    const { scenarios = [] } = pairsIn(measures, "fsi").find((pair) => pair.from === from) ?? {};
    const share = mean(scenarios.map((scenario) => Number(scenario === null)));
    return share >= 0.05
      ? [`${words.percent(share)} of the weeks${history.groups.length > 1 ? ` in ${regionInText(sample, from)}` : ""}`]
      : [];
  });
  const unranked = [
    "The firms form one group, so there are no sources to rank, and a scenario's own firms count among those in distress.",
    "With two regions, each is the other's only source.",
  ];
  return paragraph(
    leaders
      ? `The most harmful source is ${leaders}.`
      : (unranked[history.groups.length - 1] ??
          "No week has a scenario in every source, so the sources cannot be ranked."),
    gaps.length > 0 && `No firm is likely enough to be in distress to make a scenario in ${words.list(gaps)}.`,
  );
}

export function levels(measures: Measures): string {
  if (!hasScenarios(measures)) return NO_SCENARIO;
  const { sample, history } = measures;
  const peakOf = (form: FsiForm): string => {
    const peaks = history.groups.map((to) => fsiLevels(measures, form, to));
    const g = argMax(peaks.map(({ highest }) => highest));
    const where = peaks.length > 1 ? ` in ${regionInText(sample, history.groups[g])}` : "";
    return `The ${form === "fsi" ? "net" : "gross"} FSI is highest in ${words.month(peaks[g].peak ?? "")}, at ${words.percent(peaks[g].highest)} of the firms${where}.`;
  };
  const published = isReplication(sample) ? history.groups.filter((to) => PUBLISHED_LEVELS[to].highest) : [];
  const nearerGross = published.filter((to) => {
    const { highest = [], firms } = PUBLISHED_LEVELS[to];
    const gap = (form: FsiForm): number => Math.abs(fsiLevels(measures, form, to).highest - mean(highest) / firms);
    return formsIn(measures).includes("grossFsi") && gap("grossFsi") < gap("fsi");
  });
  return paragraph(
    ...formsIn(measures).map(peakOf),
    published.length > 0 &&
      `The paper gives the peaks of ${words.count(published.length, "region")}, and our gross peak is nearer to it than our net one in ${regionList(sample, nearerGross)}.`,
  );
}

export function scenarios(measures: Measures): string {
  if (!hasScenarios(measures)) return NO_SCENARIO;
  const { sample, history } = measures;
  const pairs = pairsIn(measures, "fsi");
  const found = pairs.flatMap(({ from, scenarios: weekly }) =>
    weekly.flatMap((one, t) => (one ? [{ from, date: history.dates[t], size: one.firms.length }] : [])),
  );
  const largest = found[argMax(found.map(({ size }) => size))];
  const agreements = history.groups.map((region) => sameScenarioShare(pairs.filter(({ from }) => from === region)));
  const where = history.groups.length > 1 ? ` in ${regionInText(sample, largest.from)}` : "";
  return paragraph(
    `A single firm makes up ${words.percent(mean(found.map(({ size }) => Number(size === 1))))} of the worst scenarios.`,
    largest.size > 1 &&
      `The largest has ${largest.size} firms, and first occurs${where} in ${words.month(largest.date)}.`,
    history.groups.length > 2 &&
      `In ${words.percent(mean(agreements.filter(isPresent)))} of the weeks, one and the same scenario of a region is the worst for all the others.`,
  );
}

export function losses(measures: Measures): string {
  if (!hasScenarios(measures)) return NO_SCENARIO;
  const { sample, history } = measures;
  const pairs = pairsIn(measures, "fijd");
  const lines = pairs.map(({ from, to }) => shareValues(measures, "fijd", from, to));
  const p = argMin(lines.map((line) => line[argMin(line)]));
  const t = argMin(lines[p]);
  const [from, to] = [pairs[p].from, pairs[p].to].map((region) => regionInText(sample, region));
  const same = pairsIn(measures, "fsi").flatMap(({ scenarios: weekly }, k) =>
    weekly.flatMap((one, week) => {
      const other = pairs[k].scenarios[week];
      return one && other ? [Number(one.firms.toSorted().join() === other.firms.toSorted().join())] : [];
    }),
  );
  return paragraph(
    `The lowest expected log return is ${words.percent(lines[p][t])}, in ${weekAfter(history.dates[t])}${from === to ? "" : `, for the firms of ${to} after a scenario in ${from}`}.`,
    `The scenario that costs most is also the one that puts most firms in distress in ${words.percent(mean(same))} of the cases.`,
  );
}

/** The named scenario between two dates, by its effect on the regions that have none of its firms. */
export function named(measures: Measures, from: string = "", to: string = "9"): string {
  const { sample, settings, history } = measures;
  const firms = namedScenario(sample, settings);
  if (!firms) return 'No scenario is followed through time, since the setting "scenario" names no firms.';
  const { dates, groups } = history;
  const shown = (values: readonly number[]): number[] =>
    values.map((value, t) => (dates[t] >= from && dates[t] <= to ? value : NaN));
  const { scenarios: weekly = [] } = history.scenarios.find((pair) => pair.from === NAMED_SCENARIO) ?? {};
  const probabilities = shown(weekly.map((one) => one?.probability ?? NaN));
  const subject = `The ${firms.length > 1 ? "joint " : ""}distress of ${words.list(firms)}`;
  if (!probabilities.some(isPresent)) return `${subject} is too unlikely to be measured in any week.`;
  const abroad = groups.filter((region) => firms.every((firm) => sample.regions[firm] !== region));
  const affected = abroad.length > 0 ? abroad : groups;
  const fsi = shown(
    meanLine(
      measures,
      affected.map((region) => shareValues(measures, "fsi", NAMED_SCENARIO, region)),
    ),
  );
  const [likeliest, worst] = [argMax(probabilities), argMax(fsi)];
  return paragraph(
    `${subject} is likeliest in ${weekAfter(dates[likeliest])}, at ${words.percent(probabilities[likeliest])}.`,
    `It would then put a further ${words.percent(fsi[likeliest])} of ${abroad.length > 0 ? "the other regions'" : "the"} firms in distress, against ${words.percent(median(fsi.filter(isPresent)))} in the median week of the chart, and ${words.percent(fsi[worst])} at most, in ${words.month(dates[worst])}.`,
  );
}

/** Only the real long panel has both crises. */
export function twoCrises(long: Measures): string | false {
  const { sample, history } = long;
  const troughs = (to: string): number[] =>
    [PANDEMIC, CRISIS].map((span) => {
      const pairs = pairsIn(long, "fijd").filter((pair) => pair.to === to);
      return Math.min(...pairs.flatMap(({ from }) => within(long, shareValues(long, "fijd", from, to), span)));
    });
  const deeper = history.groups.filter((to) => troughs(to)[0] < troughs(to)[1]);
  const where =
    deeper.length > 0
      ? `${regionList(sample, deeper)}${deeper.length < history.groups.length ? ", and nowhere else" : ""}`
      : "no region";
  return (
    isReplication(sample) && `The worst week of ${PANDEMIC.name} costs more than that of ${CRISIS.name} in ${where}.`
  );
}
