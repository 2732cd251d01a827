import type { Section } from "../../exhibits/report.js";

import { formatNumber } from "../../exhibits/tables/table.js";
import { argMax, argMin, isPresent } from "../../numerics/vectors.js";
import { renamed } from "../../panel/panel.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { firmContributions } from "./contributions.js";
import { basisOf, methodNote, regionInText } from "./exhibits/common.js";
import { isMissed } from "./exhibits/regions.js";
import { exhibits } from "./exhibits/topics.js";
import { findings } from "./findings.js";
import { type AnyResults, isNested, meanOverPairs } from "./measures.js";
import { meansOnCommonWeeks } from "./series.js";
import type { AnyAnalysis } from "./steps.js";

export const STUDY_NAME: string = "tail-spillovers";

function summaryOf({ main, regions }: AnyAnalysis): string[] {
  const { sample, settings, history } = main;
  const { dates, groups } = history;
  const sources = groups.flatMap((to) => {
    const { weeks, means } = meansOnCommonWeeks(main, "fsi", to);
    const from = [...means.keys()][argMax([...means.values()])];
    return weeks > 0 && from !== to ? [`${regionInText(sample, from)} for ${regionInText(sample, to)}`] : [];
  });
  const returns = meanOverPairs(history, "fijd");
  const [worst, feasible] = [argMin(returns), returns.filter(isPresent).length];
  const missed = regions?.correlations.filter(isMissed) ?? [];
  const answer = [
    "When some firms fall together, how many others follow, and how much do they lose?",
    ...(sources.length > 0 ? [`By the mean spillover index, the most harmful source is ${sources.join("; ")}.`] : []),
    missed.length > 0
      ? `The model misses ${missed.length} of the ${counted(regions?.correlations.length ?? 0, "correlation")} between regions by more than two standard errors, so take the ranking of the sources with care.`
      : "",
    feasible > 0
      ? `The worst week is that after ${dates[worst]}, when a region's expected log return in a worst scenario averages ${formatNumber(100 * returns[worst], 1)}%.`
      : "",
    feasible < dates.length
      ? `In ${counted(dates.length - feasible, "week")} no firm is likely enough to be in distress, so that no scenario is feasible.`
      : "",
  ];
  return [
    answer.filter(Boolean).join(" "),
    `The method is that of Ojea Ferreiro (2024), "Global financial tail spillovers"${sample.kind === "own" ? "" : ", whose numbers the exhibits keep"}. It covers ${counted(sample.returns.names.length, "firm")} in ${counted(groups.length, "region")}, from ${dates[0]} to ${dates.at(-1)}. Sizes: ${settings.full ? "full" : "default, with fewer replications and draws, and the test in one region only"}.`,
  ];
}

function sectionsOf(analysis: AnyAnalysis): Section[] {
  const { main, long } = analysis;
  const sections: Section[] = [
    {
      heading: "Whose distress spills over?",
      text: "For each pair of regions and each week, a search finds the plausible scenario in one that puts most firms of the other in distress.",
      exhibits: (["overview", "sources", "fsi", "fsiScenarios"] as const).flatMap((topic) => exhibits(topic, main)),
    },
    {
      heading: isNested(main) ? "Does one global factor fit the regions?" : "Does the copula fit the regions?",
      text: "The ranking of the sources follows from the model's ties between the regions, so it is only as good as those.",
      exhibits: exhibits("regions", analysis),
    },
    {
      heading: "What does it cost?",
      text: "The same search finds the scenario that lowers the other region's expected log return most.",
      exhibits: (["fijd", "fijdScenarios", "weeks", "named"] as const).flatMap((topic) => exhibits(topic, main)),
    },
    {
      heading: "Vulnerability and the network of shortfalls",
      text: "These measures need no scenario, and so exist in calm weeks too.",
      exhibits: (["vulnerability", "network", "ties"] as const).flatMap((topic) => exhibits(topic, main)),
    },
    {
      heading: "Contributions per firm",
      text: "Sums over firms grow with their number, so these tables take the firms one by one.",
      exhibits: exhibits("contributions", main),
    },
    {
      heading: "The long panel: March 2020 and Credit Suisse",
      text: "It has fewer firms, but covers the paper's period, with capitalisation weights. The two Swiss banks share the euro area's factor, since two firms cannot identify one.",
      exhibits: long ? [...exhibits("longSpillovers", long), ...exhibits("longNetworks", long)] : [],
    },
    {
      heading: "The model",
      text: `Each firm has a margin of its own, and a copula joins them. ${methodNote(main)}`,
      exhibits: [
        ...(["firms", "margins", "link", "copula"] as const).flatMap((topic) => exhibits(topic, main)),
        ...exhibits("inference", analysis),
      ],
    },
    {
      heading: "Checks",
      text: "The measures are integrated, and the scenarios found by a greedy search. Both are compared with the slow way.",
      exhibits: exhibits("checks", analysis),
    },
  ];
  return [
    ...sections.filter((section) => section.exhibits.length > 0),
    findingsSection(findings(analysis)),
    {
      heading: "Data and warnings",
      text: "These tables say what was read and assumed, and where to take care.",
      exhibits: exhibits("inputs", analysis),
    },
  ];
}

function estimatesOf(results: AnyResults): object {
  const { fit, margins, history } = results;
  return {
    copula: {
      model: "model" in fit ? fit.model : fit.description,
      logLikelihood: fit.logLikelihood,
      aic: fit.aic,
      converged: fit.converged,
    },
    margins: Object.fromEntries(margins.names.map((name) => [name, margins.fits[name].parameters])),
    scenarios: Object.fromEntries(
      history.scenarios.map(({ index, from, to, scenarios }) => [
        `${index}/${from}/${to}`,
        scenarios.map((scenario) => scenario && { firms: scenario.firms, probability: scenario.probability }),
      ]),
    ),
    contributions: Object.fromEntries(firmContributions(results).map(({ firm, ...parts }) => [firm, parts])),
  };
}

/** The exhibits and numbers of an analysis, ready for `saveStudy`. */
export function report(analysis: AnyAnalysis): StudyOutput {
  const { main, long, tests = [], bands, regions } = analysis;
  const all = long ? [main, long] : [main];
  return {
    study: STUDY_NAME,
    title: "Global financial tail spillovers",
    settings: main.settings,
    summary: summaryOf(analysis),
    sections: sectionsOf(analysis),
    ...provenanceOf(
      ...all.map((results) => basisOf(results)),
      ...all.map(({ history }) => history),
      ...(regions?.europe ? [basisOf(regions.europe)] : []),
      ...(bands ? [bands.bootstrap] : []),
      ...tests.map(({ test }) => test),
    ),
    estimates: {
      ...estimatesOf(main),
      long: long && estimatesOf(long),
      correlations: regions?.correlations,
      tests: Object.fromEntries(
        tests.map(({ region, test: { statistic, pValue } }) => [region, { statistic, pValue }]),
      ),
    },
    series: [main.history.series, ...(long ? [renamed(long.history.series, (name) => `long/${name}`)] : [])],
  };
}
