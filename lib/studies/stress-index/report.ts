import type { Exhibit } from "../../exhibits/exhibit.js";
import type { Section } from "../../exhibits/report.js";
import { fitSummary, panelSummary } from "../../exhibits/tables/summaries.js";
import { significant } from "../../exhibits/tables/table.js";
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
import { readingExhibits } from "./exhibits/readings.js";
import { besideExtraNote } from "./exhibits/rolling-copulas.js";
import { type ExhibitTopic, exhibits } from "./exhibits/topics.js";
import { findings } from "./findings/findings.js";
import { type AnyAnalysis, episodesOf } from "./steps.js";

export const STUDY_NAME: string = "stress-index";

function summaryOf(analysis: AnyAnalysis): string[] {
  const { index, regimes, settings, subindices, dependence, data, readings } = analysis;
  const values = valuesOf(index, "fssi");
  const last = values.length - 1;
  const peak = peakDate(index, "fssi");
  const word = rowWord(index);
  const episodes = episodesOf(analysis).length;
  return [
    `The index peaks on ${peak}, at ${significant(values[index.dates.indexOf(peak)]).text}, and a two-regime model finds ${counted(episodes, "episode")} of high stress. On ${index.dates[last]} it stands at ${significant(values[last]).text}, above ${percent(rankShares(values)[last])} of its history, and the probability of the high regime is ${percent(regimes.filtered[last], 1)}.`,
    `The method is that of Tan, Li and Yeap (2022), "A time-varying copula approach for constructing a daily financial systemic stress index", whose numbers name the files of the tables and figures. It uses ${counted(data.indicators.length, "indicator")} in ${counted(subindices.names.length, "market")}, on ${counted(subindices.dates.length, word)} from ${subindices.dates[0]}, with a window of ${counted(dependence.window, word)}. ${settings.full ? "This is a full run" : `To save time, this run thins the check with ranks inside each window${readings?.length ? ", and takes only some other readings through every step" : ""}`}.`,
  ];
}

function sectionsOf(analysis: AnyAnalysis): Section[] {
  const of = (...topics: readonly ExhibitTopic[]): Exhibit[] => topics.flatMap((topic) => exhibits(topic, analysis));
  return [
    {
      heading: "The index",
      text: "The index is high when several markets are far from normal at once, and higher when they have lately moved together.",
      exhibits: of("index", "forms"),
    },
    {
      heading: "Regimes and episodes",
      text: "A Markov-switching autoregression dates high stress without a threshold chosen by hand.",
      exhibits: [...of("episodes", "regimes"), fitSummary(analysis.regimes, "regime-parameters")],
    },
    {
      heading: "Stress in each market",
      text: "Each subindex combines a market's standardised indicators.",
      exhibits: of("markets"),
    },
    {
      heading: "Dependence between markets",
      text: "Copulas are fitted once to the whole sample, and then over a moving window, whose Kendall's τ enters the index.",
      exhibits: of("static copulas", "rolling copulas"),
    },
    {
      heading: "Robustness",
      text: "The same construction is repeated with other weights, windows and indicators.",
      exhibits: of("robustness"),
    },
    {
      heading: "Japan and Canada",
      text: "The same construction is repeated for two more countries, on the inputs and years that public series give.",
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
      text: "The table shows what was read, and what was assumed on the way.",
      exhibits: [panelSummary(analysis.data.panel, "inputs")],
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
export function report(analysis: AnyAnalysis): StudyOutput {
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
      `The check with a window of ${window} was left out: it needs ${counted(window + 1, rowWord(index))}, and there are ${subindices.dates.length}.`,
  );
  warnings.push(
    ...countries
      .filter(({ built }) => !built)
      .map(
        ({ country }) =>
          `${country} was left out: its data are too short in this sample for a window of ${settings.window}.`,
      ),
  );
  const variants = [
    ...[realTime, ...otherWindows].map((built) => built.index),
    ...(analysis.extended ? [besideExtraNote(analysis.extended.index, data)] : []),
  ];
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
    ...provenanceOf(...results, ...sections.flatMap((section) => section.exhibits), { warnings }),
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
      episodes: episodesOf(analysis),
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
