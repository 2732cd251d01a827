import type { Section } from "../../exhibits/report.js";

import { formatNumber } from "../../exhibits/tables/table.js";
import { argMax, argMin, isPresent } from "../../numerics/vectors.js";
import { renamed } from "../../panel/panel.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { firmContributions } from "./contributions.js";
import { greedyTable, simulationTable } from "./exhibits/checks.js";
import { basisOf, regionInText, warningsTable } from "./exhibits/common.js";
import { contributionTables } from "./exhibits/contributions.js";
import { bandsChart, bootstrapTable, chart1, testsTable } from "./exhibits/inference.js";
import { levelsTable } from "./exhibits/levels.js";
import { figure1, figure2 } from "./exhibits/link.js";
import { copulaTable, figure3, inputsTable, loadingsChart, marginsTable, table1, table2 } from "./exhibits/model.js";
import { chart14, chart15, figure4, stabilityChart } from "./exhibits/networks.js";
import { isMissed, regionTables } from "./exhibits/regions.js";
import {
  answerTable,
  chart2,
  chart8,
  charts3To7,
  charts9To13,
  creditSuisseChart,
  forecastTable,
  namedScenarioChart,
  worstScenariosTable,
} from "./exhibits/scenarios.js";
import { findings } from "./findings.js";
import { meanOverPairs, type Results } from "./measures.js";
import { meansOnCommonWeeks } from "./series.js";
import type { Analysis } from "./steps.js";

export const STUDY_NAME: string = "tail-spillovers";

function summaryOf({ main, regions }: Analysis): string[] {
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

function longSection(long: Results): Section {
  return {
    heading: "The long panel: March 2020 and Credit Suisse",
    text: "Fewer firms, but the paper's period, with capitalisation weights. The two Swiss banks share the euro area's factor, since two firms cannot identify one.",
    exhibits: [
      table1(long.sample),
      ...table2(long.sample),
      copulaTable(long),
      answerTable(long),
      ...chart2(long),
      ...chart8(long),
      worstScenariosTable(long),
      figure4(long),
      ...creditSuisseChart(long),
      ...chart14(long),
      chart15(long),
      ...contributionTables(long),
    ],
  };
}

function sectionsOf(analysis: Analysis): Section[] {
  const { main, long, tests, bands, checks, regions } = analysis;
  const ties = regions ? regionTables(main, regions) : [];
  return [
    {
      heading: "Whose distress spills over?",
      text: "For each pair of regions and each week, a search finds the plausible scenario in one that puts most firms of the other in distress.",
      exhibits: [answerTable(main), ...chart2(main), levelsTable(main), ...charts3To7(main)],
    },
    ...(ties.length > 0
      ? [
          {
            heading: "Does one global factor fit the regions?",
            text: "The ranking of the sources follows from their ties to the global factor, so it is only as good as those.",
            exhibits: ties,
          },
        ]
      : []),
    {
      heading: "What does it cost?",
      text: "The same search, for the scenario that lowers the other region's expected log return most.",
      exhibits: [
        ...chart8(main),
        ...charts9To13(main),
        worstScenariosTable(main),
        forecastTable(main),
        ...namedScenarioChart(main),
      ],
    },
    {
      heading: "Vulnerability and the network of shortfalls",
      text: "These measures need no scenario, and so exist in calm weeks too.",
      exhibits: [...chart14(main), figure4(main), chart15(main), stabilityChart(main)],
    },
    {
      heading: "Contributions per firm",
      text: "Sums over firms grow with their number, so these tables take the firms one by one.",
      exhibits: contributionTables(main),
    },
    ...(long ? [longSection(long)] : []),
    {
      heading: "The model",
      text: "Each firm has a GJR-GARCH margin. Skewed-t copulas tie firms to their region's latent factor, and those factors to a global one.",
      exhibits: [
        table1(main.sample),
        marginsTable(main),
        figure1(main.sample),
        ...figure2(main.sample),
        figure3(main),
        copulaTable(main),
        loadingsChart(main),
        bootstrapTable(main, bands),
        bandsChart(main, bands),
        ...chart1(main, tests),
        testsTable(main, tests),
      ],
    },
    {
      heading: "Checks",
      text: "The measures are integrated, and the scenarios found by a greedy search. Both are compared with the slow way.",
      exhibits: [simulationTable(main, checks), greedyTable(main, checks)],
    },
    findingsSection(findings(analysis)),
    {
      heading: "Data and warnings",
      text: "What was read and assumed, and where to take care.",
      exhibits: [warningsTable(main), ...(long ? [warningsTable(long)] : []), inputsTable(main.sample)],
    },
  ];
}

function estimatesOf(results: Results): object {
  const { fit, margins, history } = results;
  return {
    copula: { model: fit.model, logLikelihood: fit.logLikelihood, aic: fit.aic, converged: fit.converged },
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
export function report(analysis: Analysis): StudyOutput {
  const { main, long, tests, bands, regions } = analysis;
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
      bands.bootstrap,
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
