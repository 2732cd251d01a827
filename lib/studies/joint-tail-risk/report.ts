import type { Section } from "../../exhibits/report.js";
import { panelSummary } from "../../exhibits/tables/summaries.js";
import { argMax, isPresent } from "../../numerics/vectors.js";
import { type Panel, renamed } from "../../panel/panel.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { comparisonExhibits } from "./exhibits/comparisons.js";
import {
  correlationFigure,
  explainedTable,
  fitsOf,
  rSquaredFigures,
  sampleName,
  table1,
} from "./exhibits/dependence.js";
import { marginsTable, tableD1, tableD2 } from "./exhibits/descriptives.js";
import {
  accuracyTable,
  closeUpFigure,
  eventOf,
  figure3,
  figure5,
  figureF1,
  firmsTable,
  lineName,
  probabilitiesNote,
} from "./exhibits/risk.js";
import { findings } from "./findings.js";
import { meanRatio } from "./lines.js";
import { modelName, type RiskLine } from "./models.js";
import type { Analysis, Part } from "./steps.js";

export const STUDY_NAME: string = "joint-tail-risk";

function summaryOf({ large }: Analysis): string[] {
  const { sample, risks } = large;
  const [headline, check] = risks;
  const { dates } = headline.history.risk;
  const joint = headline.history.risk.column("joint");
  const [peak, last] = [argMax(joint), joint.findLastIndex(isPresent)];
  const gap = `On average that line (${lineName(headline)}) is ${percent(meanRatio(headline, check, "joint"))} of its check (${lineName(check)}).`;
  return [
    `In ${sampleName(large)}, the probability of ${eventOf(sample, "joint")} within a year peaks at ${percent(joint[peak], 1)} on ${dates[peak]}, and is ${percent(joint[last], 1)} on ${dates[last]}. ${gap} ${probabilitiesNote(sample)}`,
    `The method is that of Lucas, Schwaab and Zhang (2017), "Modeling financial sector joint tail risk in the euro area"${sample.data.isOwn ? "" : ", whose numbers the tables and figures keep"}. Sizes: ${sample.settings.full ? "full" : "default, with fewer paths and fewer dates on the lines that are compared"}.`,
  ];
}

function sectionsOf(analysis: Analysis): Section[] {
  const { small, large, margins, scalings, probabilities } = analysis;
  const { data } = large.sample;
  const inputs = data.isOwn ? [panelSummary(data.returns, "inputs")] : [];
  const dependence = (part: Part) => [
    table1(part),
    correlationFigure(part),
    ...rSquaredFigures(part),
    explainedTable(part),
  ];
  return [
    {
      heading: "Joint and conditional tail risk",
      text: "Each firm's default probability sets a threshold, and the copula of its share returns ties the defaults together.",
      exhibits: [figure5(large), closeUpFigure(large), figureF1(large), firmsTable(large)],
    },
    {
      heading: "Other default probabilities",
      text: "The same copula, with probabilities from CDS spreads and from Merton's model, for the banks that have them.",
      exhibits: comparisonExhibits({ probabilities }),
    },
    {
      heading: "How good is the approximation?",
      text: "The conditional law of large numbers (cLLN) replaces the number of defaults by its mean given the common factors. The exact method does not.",
      exhibits: [figure3(small), accuracyTable(analysis.accuracy, large)],
    },
    {
      heading: "Dependence in the small sample",
      text: "Block models beside a full correlation matrix.",
      exhibits: dependence(small),
    },
    {
      heading: "Dependence in the large panel",
      text: "The same models, and their symmetric versions.",
      exhibits: [...dependence(large), ...comparisonExhibits({ scalings })],
    },
    findingsSection(findings(analysis)),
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
function errorsOf(line: RiskLine): Panel {
  const errors = line.history.risk.select(["joint error", "conditional error"]);
  return renamed(errors, (name) => `${name.replace(" error", "")}Risk ${lineName(line)}`);
}

/** The exhibits and numbers of an analysis, ready for `saveStudy`. */
export function report(analysis: Analysis): StudyOutput {
  const { small, large, margins } = analysis;
  const sections = sectionsOf(analysis);
  const oneBlock = ({ blocks: [fit] }: Part): object => ({ ...fit.parameters, logLikelihood: fit.logLikelihood });
  const models = (part: Part): object =>
    Object.fromEntries(
      fitsOf(part).map((fit) => {
        const { parameters, standardErrors, logLikelihood, aic, bic, converged } = fit;
        return [modelName(fit), { parameters, standardErrors, logLikelihood, aic, bic, converged }];
      }),
    );
  const [headline, ...others] = large.risks;
  return {
    study: STUDY_NAME,
    title: "Joint tail risk in the financial sector",
    settings: large.sample.settings,
    summary: summaryOf(analysis),
    sections,
    ...provenanceOf(...sections.flatMap(({ exhibits }) => exhibits), {
      sources: margins.sources,
      notes: margins.notes,
      warnings: analysis.probabilities?.warnings,
    }),
    estimates: {
      tenBanks: oneBlock(small),
      largePanel: oneBlock(large),
      models: { small: models(small), large: models(large) },
      margins: Object.fromEntries(margins.names.map((name) => [name, margins.fits[name].parameters])),
      atLeast: large.sample.atLeast,
    },
    series: [
      seriesOf(headline, ""),
      ...others.map((line) => seriesOf(line, ` ${lineName(line)}`)),
      ...(analysis.probabilities?.sources ?? []).flatMap(({ kind, history, fromEquity }) => [
        seriesOf({ history }, ` ${kind}`),
        seriesOf({ history: fromEquity }, ` equity, banks of ${kind}`),
      ]),
    ],
    standardErrors: others.filter(({ method }) => method === "simulation").map(errorsOf),
  };
}
