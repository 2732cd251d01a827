import type { Section } from "../../exhibits/report.js";
import { fitSummary, panelSummary } from "../../exhibits/tables/summaries.js";
import { significant } from "../../exhibits/tables/table.js";
import { stressEpisodes } from "../../measures/stress/episodes.js";
import { buildPanel, renamed, valuesOf } from "../../panel/panel.js";
import type { MarkovSwitchingFit } from "../../regimes/fit.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted, percent } from "../../runtime/text.js";
import type { Fit } from "../../statistics/fit.js";
import { rankShares } from "../../statistics/ranks.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { nameOfPair, peakDate, rowWord } from "./exhibits/common.js";
import { countryExhibits } from "./exhibits/countries.js";
import {
  benchmarkExhibits,
  contributionsFigure,
  figure4,
  figure12,
  formsFigure,
  windowsFigure,
} from "./exhibits/index-charts.js";
import { readingExhibits } from "./exhibits/readings.js";
import { episodesTable, figure5, forecastTable, table5, table6 } from "./exhibits/regimes.js";
import { figure3, figure11, table4, table9, windowsTable, withinWindowTable } from "./exhibits/rolling-copulas.js";
import { table2, table3 } from "./exhibits/static-copulas.js";
import { figure1, figure2, figure6, table1 } from "./exhibits/subindices.js";
import { findings } from "./findings/findings.js";
import type { Analysis } from "./steps.js";

export const STUDY_NAME: string = "stress-index";

function summaryOf({ index, regimes, settings, subindices, data, readings }: Analysis): string[] {
  const values = valuesOf(index, "fssi");
  const last = values.length - 1;
  const peak = peakDate(index, "fssi");
  const word = rowWord(index);
  const episodes = stressEpisodes(index, regimes.smoothed).length;
  return [
    `The index peaks on ${peak}, at ${significant(values[index.dates.indexOf(peak)]).text}, and a two-regime model finds ${counted(episodes, "episode")} of high stress. On ${index.dates[last]} it stands at ${significant(values[last]).text}, above ${percent(rankShares(values)[last])} of its history, and the probability of the high regime is ${percent(regimes.filtered[last], 1)}.`,
    `The method is that of Tan, Li and Yeap (2022), "A time-varying copula approach for constructing a daily financial systemic stress index", whose numbers name the files of the tables and figures. It uses ${counted(data.indicators.length, "indicator")} in ${counted(subindices.names.length, "market")}, on ${counted(subindices.dates.length, word)} from ${subindices.dates[0]}, with a window of ${settings.window}. Sizes: ${settings.full ? "full" : `default, which thins the check with ranks inside each window${readings?.length ? ", and takes only some other readings through every step" : ""}`}.`,
  ];
}

function sectionsOf(analysis: Analysis): Section[] {
  const { data, subindices, statics, dependence, index, orders, regimes, allSwitching, extended, otherWindows } =
    analysis;
  const windows = [analysis, ...otherWindows];
  const marks = { ...data, events: analysis.settings.events ?? data.events };
  return [
    {
      heading: "The index",
      text: "The index is high when several markets are far from normal at once, and higher when they have lately moved together.",
      exhibits: [
        figure4(index, marks),
        ...contributionsFigure(index, data),
        formsFigure(analysis, data),
        ...benchmarkExhibits(analysis, data),
      ],
    },
    {
      heading: "Regimes and episodes",
      text: "A Markov-switching autoregression dates high stress without a threshold chosen by hand.",
      exhibits: [
        episodesTable(stressEpisodes(index, regimes.smoothed), regimes, index),
        figure5([regimes, allSwitching], index, marks),
        table5(orders, index),
        table6(regimes, index),
        fitSummary(regimes, "regime-parameters"),
        forecastTable(regimes, index),
      ],
    },
    {
      heading: "Stress in each market",
      text: "Each subindex combines a market's standardised indicators.",
      exhibits: [...figure1(subindices, data), ...table1(subindices), ...figure2(subindices)],
    },
    {
      heading: "Dependence between markets",
      text: "Copulas are fitted once to the whole sample, and then over a moving window, whose Kendall's τ enters the index.",
      exhibits: [
        ...table2(statics),
        ...table3(statics),
        ...table4(dependence),
        ...figure3(dependence, data),
        ...withinWindowTable(analysis.withinWindow),
      ],
    },
    {
      heading: "Robustness",
      text: "The same construction with other weights, windows and indicators.",
      exhibits: [
        ...figure6(subindices, analysis.components),
        ...(otherWindows.length > 0 ? [...windowsTable(windows), windowsFigure(windows)] : []),
        ...(extended
          ? [...table9(extended, data), ...figure11(extended, data), ...figure12(index, extended, data)]
          : []),
      ],
    },
    {
      heading: "Japan and Canada",
      text: "The same construction for two more countries, on the inputs and years that public series give.",
      exhibits: countryExhibits(analysis.countries ?? []),
    },
    {
      heading: "Inferred and printed readings",
      text: "In places the paper's numbers imply a method that its text does not state. These exhibits show that inferred reading beside the printed one.",
      exhibits: readingExhibits(analysis),
    },
    findingsSection(findings(analysis)),
    {
      heading: "Data",
      text: "What was read, and what was assumed on the way.",
      exhibits: [panelSummary(data.panel, "inputs")],
    },
  ];
}

function stored({ parameters, standardErrors, logLikelihood, aic, bic, observations, converged }: Fit): object {
  return { parameters, standardErrors, logLikelihood, aic, bic, observations, converged };
}

function storedRegimes(fit: MarkovSwitchingFit): object {
  return {
    lags: fit.lags,
    switching: fit.switching,
    ...stored(fit),
    transition: fit.transition,
    durations: fit.durations,
  };
}

/** The exhibits and numbers of an analysis, ready for `saveStudy`. */
export function report(analysis: Analysis): StudyOutput {
  const {
    settings,
    data,
    subindices,
    statics,
    dependence,
    index,
    ciss,
    realTime,
    orders,
    regimes,
    allSwitching,
    otherWindows,
    readings = [],
    countries = [],
  } = analysis;
  const skipped = settings.otherWindows.filter((window) => window >= subindices.dates.length);
  const warnings = skipped.map(
    (window) =>
      `The check with a window of ${window} was left out: it needs ${window + 1} rows, and there are ${subindices.dates.length}.`,
  );
  warnings.push(
    ...countries
      .filter(({ built }) => !built)
      .map(
        ({ country }) =>
          `${country} was left out: its data are too short in this sample for a window of ${settings.window}.`,
      ),
  );
  const variants = [realTime, ...otherWindows, ...(analysis.extended ? [analysis.extended] : [])].map(
    (built) => built.index,
  );
  const probabilities = (["filtered", "smoothed"] as const).map(
    (kind) => [`high-stress/${kind}`, Float64Array.from(regimes[kind])] as const,
  );
  const sections = sectionsOf(analysis);
  const results = [index, ...statics.map(({ fit }) => fit), ...orders, allSwitching, ...variants, ...data.benchmarks];
  return {
    study: STUDY_NAME,
    title: "A financial systemic stress index",
    settings,
    summary: summaryOf(analysis),
    sections,
    ...provenanceOf(...results, ...sections.flatMap(({ exhibits }) => exhibits), { warnings }),
    estimates: {
      staticCopulas: Object.fromEntries(
        statics.map((pair) => {
          const { family, rotation, tau } = pair.fit.copula;
          return [nameOfPair(pair), { family, rotation, tau, ...stored(pair.fit) }];
        }),
      ),
      rollingFamilies: Object.fromEntries(dependence.pairs.map((pair) => [nameOfPair(pair), pair.family])),
      regimes: storedRegimes(regimes),
      regimesByLags: orders.map(storedRegimes),
      regimesAllSwitching: storedRegimes(allSwitching),
      episodes: stressEpisodes(index, regimes.smoothed),
    },
    series: [
      subindices,
      index,
      renamed(ciss, () => "fssi/ciss"),
      renamed(realTime.index, () => "fssi/real-time"),
      ...otherWindows.map((built) => renamed(built.index, () => `fssi/window-${built.dependence.window}`)),
      renamed(index.contributions, (market) => `contribution/${market}`),
      renamed(dependence, (pair) => `tau/${pair}`),
      buildPanel(index.dates, probabilities),
      ...(analysis.extended ? [renamed(analysis.extended.index, () => "fssi/added-indicators")] : []),
      ...countries.flatMap(({ country, built }) =>
        built ? [renamed(built.index, () => `fssi/${country.toLowerCase()}`)] : [],
      ),
      ...readings.flatMap(({ key, index: other }) => (other ? [renamed(other, () => `fssi/${key}`)] : [])),
    ],
  };
}
