/** A network of one week that does not depend on the order of the partners. */
import { networkChart } from "../../../exhibits/charts/network-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { isPresent } from "../../../numerics/vectors.js";
import { counted } from "../../../runtime/text.js";
import type { AnyResults } from "../measures.js";
import { distressCorrelations } from "../ties.js";
import { basisOf, headingOf, methodNote, regionName } from "./common.js";

/** More names than this cannot be read around the circle. */
const MOST_FIRMS = 40;
/** The share of the pairs that get a line. */
const LINKED = 0.2;

/** The closest ties among the most vulnerable firms of each region. None without the week's vulnerability index. */
export function tiesNetwork(results: AnyResults): Figure[] {
  const { sample, margins, fit, history, vulnerability } = results;
  if (!vulnerability) return [];
  const { names: all, values: indices, date } = vulnerability;
  const correlations = distressCorrelations(results, vulnerability).values;
  const each = all.length > MOST_FIRMS ? Math.ceil(MOST_FIRMS / history.groups.length) : MOST_FIRMS;
  const byIndex = [...all.keys()].sort((i, j) => indices[j] - indices[i]);
  const shown = history.groups.flatMap((region) =>
    byIndex.filter((i) => sample.regions[all[i]] === region).slice(0, each),
  );
  const pairs = shown.flatMap((i, k) => shown.slice(0, k).map((j) => correlations[i][j])).filter(isPresent);
  if (pairs.length === 0) return [];
  const least = pairs.toSorted((a, b) => b - a)[Math.ceil(LINKED * pairs.length) - 1];
  const names = shown.map((i) => all[i]);
  const values = shown.map((i) => shown.map((j) => Number(i !== j && correlations[i][j] >= least)));
  const choice =
    shown.length < all.length
      ? ` Each region shows up to ${counted(each, "firm")}, those with the highest vulnerability index.`
      : "";
  return [
    networkChart({
      ...headingOf(sample, "closest-ties", `Which firms fall together: the closest ties in the week after ${date}`),
      panes: [{ network: { names, values } }],
      groups: Object.fromEntries(names.map((name) => [name, regionName(sample, sample.regions[name])])),
      notes: [
        `Two firms are linked if the correlation of their distress is ${formatNumber(least, 2)} or more, which holds for the closest fifth of these pairs. No ordering of the firms enters.${choice} ${methodNote(results)}`,
      ],
      basis: [basisOf({ sample, margins, fit }, vulnerability)],
    }),
  ];
}
