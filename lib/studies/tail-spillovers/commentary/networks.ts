/** What the vulnerability index and the networks show. */
import * as words from "../../../exhibits/prose/words.js";
import { argMax, isPresent, sum } from "../../../numerics/vectors.js";
import { mean } from "../../../statistics/summaries.js";
import { vulnerabilityPerFirm } from "../contributions.js";
import { regionInText } from "../exhibits/common.js";
import type { AnyResults, Measures } from "../measures.js";
import { membersOf } from "../sample.js";
import { meanLine, meanOf } from "../series.js";
import { distressCorrelations, distressProbabilities } from "../ties.js";
import { leadersInWords, paragraph, weekAfter } from "./phrases.js";

export function vulnerability(measures: Measures): string {
  const { sample, history } = measures;
  const { dates, groups, series } = history;
  const peakOf = (measure: string): string =>
    words.month(
      dates[
        argMax(
          meanLine(
            measures,
            groups.map((region) => series.column(`${measure}/${region}`)),
          ),
        )
      ],
    );
  const peaks = `ulnerability peaks in ${peakOf("vi")}, and the banking stability index in ${peakOf("bsi")}.`;
  if (groups.length === 1) return `V${peaks}`;
  const leadersBy = (shareOf: (from: string, to: string) => number): Map<string, string> =>
    new Map(groups.map((to) => [to, groups[argMax(groups.map((from) => shareOf(from, to)))]]));
  const inAll = leadersBy((from, to) => meanOf(measures, `cvi/${from}/${to}`));
  const perFirm = leadersBy((from, to) => vulnerabilityPerFirm(measures, from, to));
  const inWords = (leaders: Map<string, string>): string => {
    const [first] = leaders.values();
    const foreign = new Map([...leaders].filter(([to, from]) => from !== to));
    if (foreign.size === 0) return "the region itself";
    if (2 * foreign.size < groups.length) return `mostly the region itself, but ${leadersInWords(sample, foreign)}`;
    return groups.every((to) => leaders.get(to) === first)
      ? `${regionInText(sample, first)} everywhere, with ${membersOf(sample.regions, first).length} of the ${sample.returns.names.length} firms`
      : leadersInWords(sample, leaders);
  };
  return paragraph(
    `On average over the regions, v${peaks}`,
    `The largest contributor to a region's vulnerability is ${inWords(inAll)}.`,
    `Per firm, it is ${inWords(perFirm)}.`,
  );
}

export function shortfalls(results: AnyResults): string {
  const { network, history, settings } = results;
  const degrees = network.firms.map(({ inDegree }) => inDegree);
  if (!(sum(degrees) > 0))
    return `In ${weekAfter(network.date)}, distress is too unlikely for any shortfall to be split.`;
  const hub = network.firms[argMax(degrees)];
  const probabilities = distressProbabilities(results, network.date);
  const likelier = Object.values(probabilities).filter((probability) => probability > probabilities[hub.name]).length;
  const rank =
    likelier === 0 ? "the highest of all firms" : `which ${words.count(likelier, "firm exceeds", "firms exceed")}`;
  const coverage = mean(history.groups.map((region) => meanOf(results, `coverage/${region}`)).filter(isPresent));
  return paragraph(
    `In ${weekAfter(network.date)}, the largest node is ${hub.name}, with ${words.percent(hub.inDegree / sum(degrees))} of the weight of all arrows.`,
    `Its own probability of distress is ${words.percent(probabilities[hub.name])}, ${rank}.`,
    `Over all weeks, up to ${words.count(settings.partners, "partner")} cover ${words.percent(coverage)} of a shortfall on average.`,
  );
}

export function ties(results: AnyResults): string {
  if (!results.vulnerability) return "";
  const { regions } = results.sample;
  const { names, values } = distressCorrelations(results, results.vulnerability);
  const pairs = names
    .flatMap((first, i) =>
      names.slice(0, i).map((second, j) => ({
        firms: [second, first],
        value: values[i][j],
        isHome: regions[first] === regions[second],
      })),
    )
    .filter(({ value }) => isPresent(value));
  if (pairs.length === 0) return "No two firms are likely enough to be in distress for their tie to be measured.";
  const closest = pairs[argMax(pairs.map(({ value }) => value))];
  const [home, abroad] = [true, false].map((isHome) =>
    mean(pairs.filter((pair) => pair.isHome === isHome).map(({ value }) => value)),
  );
  return paragraph(
    `Of all firms, ${words.list(closest.firms)} are the closest pair in that week, with a correlation of distress of ${words.number(closest.value, 2)}.`,
    `The mean is ${words.number(home, 2)}${isPresent(abroad) ? ` within a region, and ${words.number(abroad, 2)} across regions` : ""}.`,
  );
}
