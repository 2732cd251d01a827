/** How large the worst scenarios are, and who is in them. */
import { type DatedPanesSpec, datedPanes } from "../../../exhibits/charts/dated-panes.js";
import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import type { ScenarioHistory } from "../../../measures/spillovers/history.js";
import type { ScenarioIndex } from "../../../measures/spillovers/scenarios.js";
import { percent } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import type { Heading } from "../../parts.js";
import { firmContributions } from "../contributions.js";
import type { Measures } from "../measures.js";
import { periodMeans, periodOf } from "../periods.js";
import { distinct, membersOf } from "../sample.js";
import { countsOf, pairsIn, sameScenarioShare } from "../series.js";
import {
  basisOf,
  headingOf,
  INDEX_NAMES,
  methodNote,
  regionInText,
  regionName,
  scenarioNote,
  subsectorNotes,
} from "./common.js";

const FIRST_CHART = { fsi: 3, fijd: 9 };
/** Of a region without subsectors, so many firms get a colour of their own. */
const MOST_COLOURED = 6;
const MOST_BARS = 20;

type Drawn = Pick<DatedPanesSpec, "legend" | "panes"> & { readonly reading: string };

const firmsOn = (pairs: readonly ScenarioHistory[], t: number): string[] =>
  pairs.flatMap(({ scenarios }) => scenarios[t]?.firms ?? []);

/** The paper's layout: a pane for each affected region, with a bar for each week. */
function weekly(measures: Measures, pairs: readonly ScenarioHistory[], most: number): Drawn {
  const { sample } = measures;
  const present = new Set(membersOf(sample.regions, pairs[0].from).map((firm) => sample.subsectors[firm]));
  return {
    legend: distinct(sample.subsectors),
    panes: pairs.map((pair) => ({
      title: `Worst for ${regionInText(sample, pair.to)}`,
      unit: "Firms in distress",
      stacked: true,
      range: [0, most + 0.5],
      series: [...present].map((name) => ({ name, values: countsOf(measures, pair, name) })),
    })),
    reading: "An empty week has no feasible scenario.",
  };
}

/** Firms are told apart by subsector. Where a region has only one, its most frequent firms go by their own names. */
function classesOf({ sample, history }: Measures, pairs: readonly ScenarioHistory[]) {
  const members = membersOf(sample.regions, pairs[0].from);
  if (new Set(members.map((firm) => sample.subsectors[firm])).size > 1)
    return { legend: distinct(sample.subsectors), classOf: (firm: string): string => sample.subsectors[firm] };
  const places = history.dates.flatMap((_, t) => firmsOn(pairs, t));
  const count = (firm: string): number => places.filter((one) => one === firm).length;
  const named = members.toSorted((a, b) => count(b) - count(a)).slice(0, MOST_COLOURED);
  return {
    legend: [...named, "Other firms"],
    classOf: (firm: string): string => (named.includes(firm) ? firm : "Other firms"),
  };
}

/** The affected regions pooled: the size of the scenario in each week, and its make-up in each year or quarter. */
function pooled(measures: Measures, pairs: readonly ScenarioHistory[], most: number): Drawn {
  const { dates } = measures.history;
  const { legend, classOf } = classesOf(measures, pairs);
  const classes = dates.map((_, t) => firmsOn(pairs, t).map(classOf));
  const sharesOf = (name: string): number[] =>
    classes.map((week) => 100 * mean(week.map((one) => Number(one === name))));
  const sizes = dates.map((_, t) => Math.max(...pairs.map(({ scenarios }) => scenarios[t]?.firms.length ?? 0)));
  const isPooled = pairs.length > 1 && sizes.some((size) => size > 0);
  return {
    legend,
    panes: [
      {
        title: "Size of the scenario, by week",
        unit: "Firms in distress",
        stacked: true,
        range: [0, most + 0.5],
        series: [{ values: sizes }],
      },
      {
        title: `Who is in it, by ${periodOf(dates)}`,
        unit: "% of its firms",
        stacked: true,
        range: [0, 100],
        series: legend
          .filter((name) => classes.some((week) => week.includes(name)))
          .map((name) => ({ name, values: periodMeans(dates, sharesOf(name)) })),
      },
    ],
    reading: `A gap is a week without one.${isPooled ? ` The affected regions are pooled, and have the same worst scenario in ${percent(sameScenarioShare(pairs))} of the weeks.` : ""}`,
  };
}

function scenarioCharts(measures: Measures, index: ScenarioIndex): Figure[] {
  const { sample, settings, history } = measures;
  const all = pairsIn(measures, index);
  const most = Math.max(4, ...all.map(({ scenarios }) => Math.max(...scenarios.map((one) => one?.firms.length ?? 0))));
  return history.groups.map((from, g) => {
    const number = FIRST_CHART[index] + g;
    const title = `Worst scenarios in ${regionInText(sample, from)}, by the ${index.toUpperCase()}`;
    const heading: Heading =
      sample.kind === "own"
        ? { id: `scenarios-${index}-${g + 1}`, title }
        : headingOf(sample, `chart-${number}`, `Chart ${number}. ${title}`);
    const pairs = all.filter((pair) => pair.from === from);
    const { reading, ...drawn } = (settings.weeklyCharts ? weekly : pooled)(measures, pairs, most);
    const meaning = `Each week's scenario is the worst by the ${INDEX_NAMES[index]}.`;
    return datedPanes({
      ...heading,
      ...drawn,
      dates: history.dates,
      notes: [[meaning, scenarioNote(measures), reading, ...subsectorNotes(sample), methodNote(measures)].join(" ")],
      basis: [basisOf(measures)],
    });
  });
}

export const charts3To7 = (measures: Measures): Figure[] => scenarioCharts(measures, "fsi");
export const charts9To13 = (measures: Measures): Figure[] => scenarioCharts(measures, "fijd");

/** The firms that are most often in their region's worst scenario. None if no week has one. */
export function triggersChart(measures: Measures): Figure[] {
  const { sample, history } = measures;
  const frequent = firmContributions(measures)
    .filter(({ inScenarios }) => inScenarios > 0)
    .sort((a, b) => b.inScenarios - a.inScenarios);
  if (frequent.length === 0) return [];
  const each = Math.ceil(MOST_BARS / history.groups.length);
  const series = history.groups.map((group) => {
    const firms = frequent.filter(({ region }) => region === group).slice(0, each);
    return {
      name: regionName(sample, group),
      style: "bars" as const,
      barWidth: 0.85,
      x: firms.map(({ firm }) => firm),
      y: firms.map(({ inScenarios }) => 100 * inScenarios),
    };
  });
  return [
    xyChart({
      ...headingOf(sample, "scenario-firms", "The firms that are most often in their region's worst scenario"),
      isSideways: true,
      yUnit: "% of the region's worst scenarios",
      paneHeight: 20 * (series.flatMap(({ x }) => x).length + 2),
      panes: [{ series: series.filter(({ x }) => x.length > 0) }],
      notes: [
        `The scenarios are the worst by the ${INDEX_NAMES.fsi}, over all weeks. A firm enters one if its distress is likely enough and says most about the other firms, whatever its size. The fewer firms a region has, the more often each enters. ${methodNote(measures)}`,
      ],
      basis: [basisOf(measures)],
    }),
  ];
}
