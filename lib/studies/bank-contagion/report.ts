import type { Section } from "../../exhibits/report.js";

import type { ForecastComparison } from "../../forecast/rolling/compare.js";
import { SCORES, type Score } from "../../forecast/rolling/record.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { condensed } from "../warnings.js";
import { commentary } from "./commentary.js";
import { spreadsOf } from "./data.js";
import { raisedBy, raisedOutOfSample, warningsTable } from "./exhibits/common.js";
import { figure9, latestTable } from "./exhibits/distress.js";
import { figure8, marginsTables, structuresFigure, table3, table8 } from "./exhibits/fits.js";
import { recentTable4, table4, tables5And6 } from "./exhibits/forecasts.js";
import { figure5, figure6, figure7, figure10, inputsTable, table1, table2, table7 } from "./exhibits/spreads.js";
import { findings } from "./findings.js";
import { forecastLabel } from "./forecasts.js";
import { FULL_SAMPLE, type InSample, type ModelFit } from "./in-sample.js";
import { ALL, regionsOf } from "./models.js";
import { seriesOf } from "./series.js";
import { refitEveryOf } from "./settings.js";
import type { AnyAnalysis, Channels } from "./steps.js";

export const STUDY_NAME: string = "bank-contagion";

function summaryOf(analysis: AnyAnalysis): string[] {
  const { settings, distress } = analysis;
  const [{ paths }] = distress.history.risks[0].probabilities;
  const question = "Do banks' credit default swap spreads move together through common factors, or from bank to bank?";
  return [
    ...`${question} ${commentary.answer(analysis)}`.replaceAll("**", "").split("\n\n"),
    `The method is that of Nguyen, Virbickaitė, Ausín and Galeano (2024), "Structured factor copulas for modeling the systemic risk of European and United States banks", whose numbers name the files of the tables and figures. This is the ${settings.full ? "long form of the study" : `short form of the study, with fewer refits than the paper${analysis.data.main.isAbridged ? " and a shorter search for each copula" : ""}`}. There is a refit every ${counted(refitEveryOf(settings), "day")}, and each forecast has ${counted(paths, "path")}.`,
  ];
}

function sectionsOf(analysis: AnyAnalysis): Section[] {
  const { data, settings } = analysis;
  return [
    {
      heading: "Common factors, or bank to bank?",
      text: "Factor copulas carry dependence through latent factors alone. The factor-vine adds links between banks, and the truncated vine has only those.",
      exhibits: [
        table3(analysis),
        structuresFigure(analysis),
        ...figure8(analysis),
        table4(analysis),
        ...recentTable4(analysis),
      ],
    },
    {
      heading: "Forecasts of distress",
      text: "Each forecast uses only what was known on its date.",
      exhibits: [...figure9(analysis), latestTable(analysis)],
    },
    {
      heading: "Connectedness",
      text: "How much of each bank's forecast error comes with shocks to the others.",
      exhibits: tables5And6(analysis),
    },
    {
      heading: "Spreads and margins",
      text: "Autocorrelation and changing volatility are removed from each bank's changes before a copula ties them.",
      exhibits: [
        table1(data),
        ...figure5(data, settings),
        table2(data),
        ...figure6(data),
        figure7(data),
        ...marginsTables(analysis),
      ],
    },
    {
      heading: data.wide ? "Gaps and higher dimensions" : "Gaps",
      text: "Missing quotes are imputed before the fits.",
      exhibits: [table7(data), ...figure10(data), ...table8(analysis)],
    },
    findingsSection(findings(analysis)),
    {
      heading: "Data and warnings",
      text: "What was read and assumed, and where to take care.",
      exhibits: [warningsTable(analysis), inputsTable(data)],
    },
  ];
}

const byKey = <T>(
  items: readonly T[],
  key: (item: T) => string,
  value: (item: T) => unknown,
): Record<string, unknown> => Object.fromEntries(items.map((item) => [key(item), value(item)]));

const modelsAt = (
  { fits }: InSample,
  region: string,
  period: string,
  value: (fit: ModelFit) => unknown,
): Record<string, unknown> =>
  byKey(
    fits.filter((fit) => fit.region === region && fit.period === period),
    ({ model }) => model,
    value,
  );

function criteriaOf(inSample: InSample): Record<string, unknown> {
  const stored = ({ logLikelihood, bic, converged, disagreement }: ModelFit): object => ({
    logLikelihood,
    bic,
    converged,
    disagreement,
  });
  return byKey(
    inSample.regions,
    ({ name }) => name,
    (region) =>
      byKey(
        inSample.periods,
        ({ name }) => name,
        (period) => modelsAt(inSample, region.name, period.name, stored),
      ),
  );
}

const scoresOf = ({ models }: ForecastComparison): Record<string, unknown> =>
  byKey(
    Object.entries(models),
    ([label]) => label,
    ([, { totals, versusBest, disagreement }]) => ({ totals, versusBest, disagreement }),
  );

/** The recent sample's four US banks cannot identify two factors. The model keeps its place, without scores. */
function unscored({ data, comparison }: AnyAnalysis): Record<string, unknown> {
  if (!data.recent) return {};
  const byScore = (value: (score: Score) => unknown): object =>
    Object.fromEntries(SCORES.map((score) => [score, value(score)]));
  const entries = regionsOf(data.recent).flatMap(({ name }) => {
    const [label, rival] = [forecastLabel("two-factor", name), comparison.models[forecastLabel("one-factor", name)]];
    if (!rival || comparison.models[label]) return [];
    const versusBest = byScore((score) => ({ best: rival.versusBest[score].best, pValue: NaN }));
    return [[label, { totals: byScore(() => NaN), versusBest, refusal: "Too few banks identify two factors." }]];
  });
  return Object.fromEntries(entries);
}

const totalsOf = ({ oneFactor, factorVine }: Pick<Channels, "oneFactor" | "factorVine">): object => ({
  oneFactor: oneFactor.total,
  factorVine: factorVine.total,
});

/** The exhibits and numbers of an analysis, ready for `saveStudy`. */
export function report(analysis: AnyAnalysis): StudyOutput {
  const { settings, data, margins, inSample, comparison, distress, channels, appendix } = analysis;
  const sections = sectionsOf(analysis).filter(({ exhibits }) => exhibits.length > 0);
  const exhibits = sections.flatMap((section) => section.exhibits);
  const inputs = spreadsOf(data);
  const ofData = exhibits.filter(({ id }) => /^figure-5|^connectedness/.test(id));
  const { history } = distress;
  const european = analysis.further?.european?.inSample;
  return {
    study: STUDY_NAME,
    title: "Bank contagion in CDS spreads",
    settings,
    summary: summaryOf(analysis),
    sections,
    ...provenanceOf(...inputs, ...ofData, condensed(raisedBy(analysis))),
    estimates: {
      bic: modelsAt(inSample, ALL, FULL_SAMPLE, ({ bic }) => bic),
      links: modelsAt(inSample, ALL, FULL_SAMPLE, ({ links }) => links),
      inSample: criteriaOf(inSample),
      europeanTrees:
        european &&
        byKey(
          european.fits,
          ({ period }) => period,
          ({ links }) => links,
        ),
      highDimensions: appendix && criteriaOf(appendix.inSample),
      margins: byKey(margins.names, String, (name) => margins.fits[name].parameters),
      scores: { ...scoresOf(comparison), ...unscored(analysis) },
      distress: history.risks.map(({ sources: _sources, warnings: _warnings, notes: _notes, ...risk }) => risk),
      connectedness: {
        ...totalsOf(channels),
        form: channels.oneFactor.form,
        printed: channels.printed && totalsOf(channels.printed),
        fullVar: channels.fullVar.total,
      },
      warnings: byKey(
        // Where Table 4 is of the recent sample, its refits stand under both names.
        [
          ...raisedBy(analysis),
          ...(data.recent && distress.comparison === comparison
            ? [raisedOutOfSample(comparison, "Out of sample, recent")]
            : []),
        ],
        ({ step }) => step,
        ({ results }) => results.filter(({ warnings }) => warnings.length > 0),
      ),
    },
    ...seriesOf(history),
  };
}
