/** The vulnerability index, the shortfall network, and the JPoD and BSI. */
import { arrowNetwork } from "../../../exhibits/charts/arrow-network.js";
import { type DatedPane, datedPanes } from "../../../exhibits/charts/dated-panes.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import { inParts } from "../../parts.js";
import type { AnyResults, Measures } from "../measures.js";
import { periodMeans, periodOf } from "../periods.js";
import { basisOf, distressNote, headingOf, methodNote, regionInText, regionName, weightsNote } from "./common.js";

/** A JPoD below this is not resolved by the quadrature. */
const LEAST_JPOD = 1e-9;

function frameOf(measures: Measures) {
  const { sample, history } = measures;
  return {
    dates: history.dates,
    legend: history.groups.map((region) => regionName(sample, region)),
    basis: [basisOf(measures)],
  };
}

/** A line for each region, from the series of that name. By default it is a share, shown in percent. */
function byRegion(
  { sample, history }: Measures,
  name: (region: string) => string,
  shown: (value: number) => number = (share) => 100 * share,
): DatedPane["series"] {
  return history.groups.map((region) => ({
    name: regionName(sample, region),
    values: history.series.column(name(region)).map(shown),
  }));
}

export function chart14(measures: Measures): Figure[] {
  const { sample, history } = measures;
  const title = "Chart 14. Vulnerability index, and the regions that contribute to it";
  return inParts(history.groups, 5, headingOf(sample, "chart-14", title), (part, heading) =>
    datedPanes({
      ...heading,
      ...frameOf(measures),
      panes: part.flatMap((region): DatedPane[] => [
        {
          title: `${regionName(sample, region)}: index`,
          unit: "Index",
          series: [{ values: history.series.column(`vi/${region}`) }],
        },
        {
          title: `${regionName(sample, region)}: contributions`,
          unit: "% of the index",
          stacked: true,
          series: byRegion(measures, (from) => `cvi/${from}/${region}`),
        },
      ]),
      notes: [
        `A firm's index sums, over all other firms, the probability of joint distress less that under independence. So a region with more firms contributes more. ${weightsNote(sample)} ${distressNote(measures)}`,
      ],
    }),
  );
}

export function figure4(results: AnyResults): Figure {
  const { sample, margins, fit, history, network } = results;
  return arrowNetwork({
    ...headingOf(sample, "figure-4", `Figure 4. Network of expected shortfall in the week after ${network.date}`),
    groups: history.groups.map((region) => regionName(sample, region)),
    nodes: network.firms.map(({ name, inDegree, partners, shares }) => ({
      name,
      group: regionName(sample, sample.regions[name]),
      size: inDegree,
      arrows: partners.map((to, m) => ({ to, weight: shares[m].value })),
    })),
    notes: [
      `The weight of an arrow from A to B is the share of A's expected shortfall, in log returns, that comes with B's distress, and not already with that of a likelier partner. That order favours the firms that are likeliest to be in distress. A node's area grows with the weights that point to it. Arrows show coincidence, not cause. ${methodNote(results)}`,
    ],
    basis: [basisOf({ sample, margins, fit }, network)],
  });
}

export function chart15(measures: Measures): Figure {
  const { sample, settings, history } = measures;
  const shown = (values: ArrayLike<number>): ArrayLike<number> =>
    settings.weeklyCharts ? values : periodMeans(history.dates, values);
  const averaging = settings.weeklyCharts
    ? ""
    : ` The shares are means by ${periodOf(history.dates)}, and the coverage, which is their sum, is weekly.`;
  return datedPanes({
    ...headingOf(
      sample,
      "chart-15",
      "Chart 15. Weighted out-degrees: whose distress comes with each region's shortfall",
    ),
    ...frameOf(measures),
    panes: [
      ...history.groups.map(
        (region): DatedPane => ({
          title: `Shortfall of ${regionInText(sample, region)}`,
          unit: "% of the shortfall",
          stacked: true,
          range: [0, 100],
          series: byRegion(measures, (from) => `shortfall/${from}/${region}`).map(({ name, values }) => ({
            name,
            values: shown(values),
          })),
        }),
      ),
      {
        title: "Coverage of each region's shortfall",
        unit: "% of the shortfall",
        series: byRegion(measures, (region) => `coverage/${region}`),
      },
    ],
    notes: [
      `Each firm's expected shortfall, in log returns, is split over up to ${settings.partners} others, by the first of them that is in distress too.${averaging} ${weightsNote(sample)} ${distressNote(measures)}`,
    ],
  });
}

export function stabilityChart(measures: Measures): Figure {
  return datedPanes({
    ...headingOf(
      measures.sample,
      "jpod-bsi",
      "The joint probability of distress (JPoD) and the banking stability index (BSI)",
    ),
    ...frameOf(measures),
    columns: 1,
    panes: [
      {
        title: "JPoD: the probability that all of a region's firms are in distress",
        unit: "log₁₀ of the probability",
        series: byRegion(
          measures,
          (region) => `jpod/${region}`,
          (value) => (value >= LEAST_JPOD ? Math.log10(value) : NaN),
        ),
      },
      {
        title: "BSI: the expected number in distress, if one is",
        unit: "Firms",
        series: byRegion(measures, (region) => `bsi/${region}`, Number),
      },
    ],
    notes: [
      `Both depend on the number of firms, so compare dates and not regions. A JPoD below 10⁻⁹ is not drawn. ${distressNote(measures)}`,
    ],
  });
}
