import type { Section } from "../../exhibits/report.js";
import { panelSummary } from "../../exhibits/tables/summaries.js";
import { isPresent } from "../../numerics/vectors.js";
import { type Panel, renamed } from "../../panel/panel.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { onApproximation } from "./commentary.js";
import { committeeExhibits } from "./exhibits/committee.js";
import { comparisonExhibits } from "./exhibits/comparisons.js";
import { fitsOf } from "./exhibits/dependence.js";
import { marginsTable, tableD1, tableD2 } from "./exhibits/descriptives.js";
import { lineName } from "./exhibits/risk.js";
import { eventOf, isSimulated, modelNote, probabilitiesNote } from "./exhibits/risk-notes.js";
import { findings } from "./findings.js";
import { firmCount } from "./headline.js";
import { peakOf } from "./lines.js";
import { modelName, type RiskLine } from "./models.js";
import type { Analysis, Part } from "./steps.js";
import { type ModelComparison, TOPICS } from "./topics.js";

export const STUDY_NAME: string = "joint-tail-risk";

type Results = ModelComparison["results"];

function summaryOf({ headline, analysis }: Results): string[] {
  const { sample, fit, history } = headline;
  const joint = history.risk.column("joint");
  const [peak, last] = [peakOf(history), joint.findLastIndex(isPresent)];
  const sizes = sample.settings.full
    ? ""
    : " The lines that are compared have fewer draws and dates than in a full run.";
  return [
    `Among ${firmCount(headline)} firms, the probability of ${eventOf(sample, "joint")} within a year peaks at ${percent(peak.value, 1)} on ${peak.date}, and is ${percent(joint[last], 1)} on ${history.risk.dates[last]}. ${probabilitiesNote(sample)}`,
    `${modelNote(fit, history)}${analysis ? ` ${onApproximation(analysis).replaceAll("**", "")}` : ""}`,
    `The method is that of Lucas, Schwaab and Zhang (2017), "Modeling financial sector joint tail risk in the euro area"${sample.data.isOwn ? "" : ", whose numbers the tables and figures keep"}.${analysis ? sizes : ""}`,
  ];
}

function comparisonSections(analysis: Analysis): Section[] {
  const { small, large, scalings } = analysis;
  return [
    {
      heading: "Does the model of dependence matter?",
      text: "The same risks under more blocks, under a full correlation matrix, and without skewness.",
      exhibits: TOPICS.riskByModel(large),
    },
    {
      heading: "How good is the approximation?",
      text: "The conditional law of large numbers (cLLN) replaces the number of defaults by its mean given the common factors. The exact method does not.",
      exhibits: TOPICS.approximation(analysis),
    },
    {
      heading: "Dependence in the small sample",
      text: "Block models beside a full correlation matrix.",
      exhibits: TOPICS.dependence(small),
    },
    {
      heading: "Dependence in the large panel",
      text: "The same models, and their symmetric versions.",
      exhibits: [...TOPICS.dependence(large), ...comparisonExhibits({ scalings })],
    },
    findingsSection(findings(analysis)),
  ];
}

function sectionsOf({ headline, margins, probabilities, analysis }: Results): Section[] {
  const { data } = headline.sample;
  const inputs = data.isOwn ? [panelSummary(data.returns, "inputs")] : [];
  return [
    {
      heading: "Joint and conditional tail risk",
      text: "Each firm's default probability sets a threshold, and the copula of its share returns ties the defaults together.",
      exhibits: committeeExhibits(headline),
    },
    {
      heading: "Other default probabilities",
      text: "The same copula, with probabilities from the spreads of credit default swaps (CDS) and from Merton's model, for the banks that have them.",
      exhibits: comparisonExhibits({ probabilities }),
    },
    ...(analysis ? comparisonSections(analysis) : []),
    {
      heading: "Data and margins",
      text: "What was read and assumed, and where to take care.",
      exhibits: [tableD1(data), tableD2(data), marginsTable(margins, data), ...inputs],
    },
  ].filter(({ exhibits }) => exhibits.length > 0);
}

function seriesOf({ history }: Pick<RiskLine, "history">, suffix: string): Panel {
  return renamed(history.risk.select(["joint", "conditional"]), (name) => `${name}Risk${suffix}`);
}

/** Under the names of the line's series. */
function errorsOf({ history }: Pick<RiskLine, "history">, suffix: string): Panel {
  const errors = history.risk.select(["joint error", "conditional error"]);
  return renamed(errors, (name) => `${name.replace(" error", "")}Risk${suffix}`);
}

function resultsOf(analysis: Analysis): Results {
  const {
    margins,
    large: {
      sample,
      risks: [{ fit, history }],
    },
    probabilities = { sample, sources: [], warnings: [] },
  } = analysis;
  return { headline: { sample, fit, history }, margins, probabilities, analysis };
}

function estimatesOf({ small, large }: Analysis): object {
  const oneBlock = ({ blocks: [fit] }: Part): object => ({ ...fit.parameters, logLikelihood: fit.logLikelihood });
  const models = (part: Part): object =>
    Object.fromEntries(
      fitsOf(part).map((fit) => {
        const { parameters, standardErrors, logLikelihood, aic, bic, converged } = fit;
        return [modelName(fit), { parameters, standardErrors, logLikelihood, aic, bic, converged }];
      }),
    );
  return {
    tenBanks: oneBlock(small),
    largePanel: oneBlock(large),
    models: { small: models(small), large: models(large) },
  };
}

/** The exhibits and numbers of what `analyse` or `compareModels` gives, ready for `saveStudy`. */
export function report(given: Analysis | ModelComparison): StudyOutput {
  const results = "results" in given ? given.results : resultsOf(given);
  const { headline, margins, probabilities, analysis } = results;
  const sections = sectionsOf(results);
  const others = analysis?.large.risks.filter(({ history }) => history !== headline.history) ?? [];
  const named = [
    { history: headline.history, suffix: "" },
    ...others.map((line) => ({ history: line.history, suffix: ` ${lineName(line)}` })),
  ];
  return {
    study: STUDY_NAME,
    title: "Joint tail risk in the financial sector",
    settings: headline.sample.settings,
    summary: summaryOf(results),
    sections,
    ...provenanceOf(...sections.flatMap(({ exhibits }) => exhibits), {
      sources: margins.sources,
      notes: margins.notes,
      warnings: probabilities.warnings,
    }),
    estimates: {
      ...(analysis ? estimatesOf(analysis) : { copula: headline.fit.description }),
      margins: Object.fromEntries(margins.names.map((name) => [name, margins.fits[name].parameters])),
      atLeast: headline.sample.atLeast,
    },
    series: [
      ...named.map((line) => seriesOf(line, line.suffix)),
      ...probabilities.sources.flatMap(({ kind, history, fromEquity }) => [
        seriesOf({ history }, ` ${kind}`),
        seriesOf({ history: fromEquity }, ` equity, banks of ${kind}`),
      ]),
    ],
    standardErrors: named.filter(({ history }) => isSimulated(history)).map((line) => errorsOf(line, line.suffix)),
  };
}
