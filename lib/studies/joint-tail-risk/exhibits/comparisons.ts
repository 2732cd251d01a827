/** The exhibits of other default probabilities, and of the score's two scalings. */
import { type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Exhibit, Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, percentCell, table } from "../../../exhibits/tables/table.js";
import type { DefaultRiskHistory } from "../../../measures/default/history.js";
import { isPresent } from "../../../numerics/vectors.js";
import { checkOptions } from "../../../runtime/checks.js";
import { capitalised } from "../../../runtime/text.js";
import { HALF_YEARS, meanIn, peakOf, type Span, WAVES } from "../lines.js";
import type { ProbabilitySource, ProbabilitySources } from "../probabilities.js";
import { TABLE_1 } from "../published.js";
import type { Sample } from "../samples.js";
import type { Scalings } from "../scalings.js";
import { modelsNote, publishedCell, SCALINGS, Z_NOTE, zCell } from "./dependence.js";
import { fullNameOf } from "./descriptives.js";
import { mainEvents } from "./events.js";
import { MEASURES, type Measure, paneOf } from "./risk.js";
import { basisOfRisk, modelNote, thinningNotes } from "./risk-notes.js";

export const SOURCES = {
  CDS: {
    name: "CDS spreads",
    inWords: "the spreads of credit default swaps",
    note: "Spreads of subordinated credit default swaps (CDS) include a risk premium, and overstate the chance of a default.",
  },
  Merton: {
    name: "Merton's model",
    inWords: "Merton's model",
    note: "Merton's model sets the market value of equity and its volatility against total liabilities.",
  },
} as const;

const EQUITY = "Equity volatility";
const UNCALIBRATED = "No source is calibrated to defaults, so read the movements.";

function sourceFigure(sample: Sample, source: ProbabilitySource): Figure {
  const { kind, firms, fit, history, fromEquity } = source;
  const { name, note } = SOURCES[kind];
  const line = (label: string, { risk }: DefaultRiskHistory, measure: Measure): TimeLine => ({
    name: label,
    dates: risk.dates,
    values: risk.column(measure).map((p) => 100 * p),
  });
  const fewest = Math.min(...history.risk.column("firms").filter(isPresent));
  const gaps = fewest < firms.length ? [`In some weeks only ${fewest} of the banks have data.`] : [];
  return timeChart({
    id: `figure-5-${kind.toLowerCase()}`,
    title: `Figure 5, from ${name}. Tail risk among ${firms.length} banks`,
    panes: MEASURES.map((measure) =>
      paneOf(source, measure, [line(name, history, measure), line(EQUITY, fromEquity, measure)]),
    ),
    events: mainEvents(sample, history.risk.dates),
    notes: [
      ["The two lines differ only in their default probabilities.", note, UNCALIBRATED, ...gaps].join(" "),
      [modelNote(fit, history, fromEquity), ...thinningNotes([history])].join(" "),
    ],
    basis: [history, fromEquity].map(basisOfRisk),
  });
}

function wavesTable({ sample, sources }: ProbabilitySources): Table {
  const histories = sources.flatMap(({ history, fromEquity }) => [history, fromEquity]);
  const spanned = ([from, to]: Span): string => `${from.slice(0, 7)} to ${to.slice(0, 7)}`;
  const row = (label: string, { firms, atLeast }: ProbabilitySource, history: DefaultRiskHistory) => [
    label,
    `${atLeast} of ${firms.length}`,
    ...WAVES.map((wave) => peakOf(history, wave)).flatMap(({ date, value }) => [date, percentCell(value)]),
    ...HALF_YEARS.map((span) => percentCell(meanIn(history, "joint", span))),
  ];
  const banks = ({ kind, firms }: ProbabilitySource): string =>
    `The banks with ${kind === "CDS" ? "spreads" : "balance sheets"} are ${firms.map((firm) => fullNameOf(sample.data, firm) ?? firm).join(", ")}.`;
  return table({
    id: "figure-5-peaks",
    title: "The peaks of joint risk and its fall, by source of the default probabilities, in percent",
    columns: [
      "Source",
      "Defaults",
      ...WAVES.flatMap((wave) => ["Date", "Peak"].map((heading) => ({ heading, group: spanned(wave) }))),
      ...HALF_YEARS.map(([, to]) => ({ heading: to.slice(0, 7), group: "Mean of the half-year to" })),
    ],
    rows: sources.flatMap((source) => [
      row(SOURCES[source.kind].name, source, source.history),
      row(`${EQUITY}, same banks`, source, source.fromEquity),
    ]),
    notes: [
      `CDS are credit default swaps. ${UNCALIBRATED}`,
      modelNote(sources[0].fit, sources[0].history, ...histories),
      ...sources.map(banks),
    ],
    basis: histories.map(basisOfRisk),
  });
}

function scalingsTable(scalings: Scalings): Table {
  const { isPaperSample } = scalings[0].sample.data;
  const ifPaper = <T>(item: T): T[] => (isPaperSample ? [item] : []);
  const both = ["trace", "information"] as const;
  return table({
    id: "table-1-scalings",
    title: "Table 1, continued. The parameter A under both scalings of the score",
    columns: [
      "Model",
      "Firms",
      ...ifPaper("Paper"),
      ...both.flatMap((scaling) =>
        ["A", ...ifPaper("z"), "Log-likelihood"].map((heading) => ({
          heading,
          group: `${capitalised(SCALINGS[scaling].reading)} reading`,
        })),
      ),
    ],
    rows: scalings.map((model) => {
      const theirs = TABLE_1[model.sample.size][model.name].A;
      return [
        model.name,
        fixed(model.sample.returns.names.length, 0),
        ...ifPaper(publishedCell(theirs)),
        ...both.flatMap((scaling) => {
          const { parameters, logLikelihood } = model[scaling];
          return [fixed(parameters.A, 3), ...ifPaper(zCell(parameters.A, theirs)), fixed(logLikelihood, 1)];
        }),
      ];
    }),
    notes: [
      modelsNote(scalings.map(({ trace }) => trace)),
      `The paper's text scales the score by ${SCALINGS.information.name}, which is the printed reading. Its values of A imply ${SCALINGS.trace.name}, which its appendix offers as a shortcut.`,
      ...ifPaper(Z_NOTE),
    ],
    basis: scalings.flatMap(({ trace, information }) => [trace, information]),
  });
}

/**
 * The exhibits of what `compareProbabilities` and `compareScalings` give. Either may be left out.
 *
 * @example display(jointRiskStudy.comparisonExhibits({ probabilities, scalings }));
 */
export function comparisonExhibits(results: {
  readonly probabilities?: ProbabilitySources;
  readonly scalings?: Scalings;
}): Exhibit[] {
  checkOptions("comparisonExhibits", results, ["probabilities", "scalings"]);
  const { probabilities, scalings = [] } = results;
  const ofSources = (given: ProbabilitySources): Exhibit[] => [
    ...given.sources.map((source) => sourceFigure(given.sample, source)),
    wavesTable(given),
  ];
  return [
    ...(probabilities?.sources.length ? ofSources(probabilities) : []),
    ...(scalings.length > 0 ? [scalingsTable(scalings)] : []),
  ];
}
