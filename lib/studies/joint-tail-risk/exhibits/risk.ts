import { type Pane, type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { CaptionSpec, Figure, Table } from "../../../exhibits/exhibit.js";
import * as words from "../../../exhibits/prose/words.js";
import { fixed, percentCell, table } from "../../../exhibits/tables/table.js";
import type { DefaultRiskMethod } from "../../../measures/default/joint-risk.js";
import { capitalised, counted, percent } from "../../../runtime/text.js";
import type { Heading } from "../../parts.js";
import { withStatedLimit } from "../../warnings.js";
import { type Accuracy, LIKE_PROBABILITY } from "../accuracy.js";
import { peakOf } from "../lines.js";
import { ends, modelName, plainName, type RiskLine } from "../models.js";
import type { Sample } from "../samples.js";
import type { Part } from "../steps.js";
import { meanOf, plainNote, sampleName } from "./dependence.js";
import { fullNameOf } from "./descriptives.js";
import { mainEvents, namedEvents } from "./events.js";
import {
  basisOfRisk,
  type Event,
  errorNotes,
  eventOf,
  type Measure,
  modelNote,
  probabilitiesNote,
  thinningNotes,
} from "./risk-notes.js";

export type Risks = Omit<Part, "comparison">;
export type { Measure };

const METHOD_NAMES: Record<DefaultRiskMethod, string> = {
  clln: "cLLN",
  exact: "exact",
  simulation: "simulated",
  importance: "simulated",
};

const methodName = ({ method, isCorrected }: RiskLine): string =>
  isCorrected ? "corrected cLLN" : METHOD_NAMES[method];

export const lineName = (line: RiskLine): string => `${modelName(line.fit)}, ${methodName(line)}`;

/** The lines that differ from the headline by their model alone, and the headline. */
export function likeHeadline({ risks }: Risks): RiskLine[] {
  return risks.filter((line) => methodName(line) === methodName(risks[0]));
}

const PLAIN_METHODS: Record<DefaultRiskMethod, string> = { ...METHOD_NAMES, clln: "approximate" };

const plainMethod = ({ method, isCorrected }: RiskLine): string =>
  isCorrected ? "approximate with correction" : PLAIN_METHODS[method];

/** `lineName` is the paper's, and names the line's series. This one is for its legend. */
const legendOf = (line: RiskLine): string => `${plainName(line.fit)}, ${plainMethod(line)}`;

/** On all its dates, or on those of them that are given. */
function timeLineOf(line: RiskLine, measure: Measure, only?: readonly string[]): TimeLine {
  const { risk } = line.history;
  const isShown = (_: unknown, t: number): boolean => only?.includes(risk.dates[t]) ?? true;
  const values = risk.column(measure).map((p) => 100 * p);
  return { name: legendOf(line), dates: risk.dates.filter(isShown), values: values.filter(isShown) };
}

export function paneOf(event: Event, measure: Measure, lines: readonly TimeLine[], prefix: string = ""): Pane {
  const title =
    measure === "joint"
      ? `Joint risk: ${eventOf(event, measure)} within a year`
      : `Conditional risk: ${eventOf(event, measure)} if one firm defaults, averaged over firms`;
  return {
    title: prefix + title,
    unit: "Probability, %",
    lines,
    range: measure === "conditional" ? [0, 100] : undefined,
  };
}

/** Lines that share their default probabilities can be compared, however sure those are. */
function captionOf(sample: Sample, lines: readonly RiskLine[]): Pick<CaptionSpec, "basis"> & { notes: string[] } {
  const histories = lines.map(({ history }) => history);
  const isShared = (warning: string): boolean =>
    !sample.data.probabilities && sample.probabilities.warnings.includes(warning);
  const notes = [
    plainNote(lines.map(({ fit }) => fit)),
    ...(lines.some(({ method }) => method === "clln") ? ["The approximation treats the firms as very many."] : []),
    probabilitiesNote(sample),
    ...thinningNotes(histories),
    ...errorNotes(histories),
  ];
  return {
    notes: [notes.join(" ")],
    basis: histories.map((history) => withStatedLimit(basisOfRisk(history), isShared)),
  };
}

export const MEASURES = ["joint", "conditional"] as const;

export function figure3(part: Risks): Figure {
  const { sample, risks, dcc } = part;
  const linesFor = (fit: RiskLine["fit"], measure: Measure): TimeLine[] => [
    ...risks
      .filter((line) => line.fit === fit)
      .map((line) => ({ ...timeLineOf(line, measure), name: capitalised(plainMethod(line)) })),
    ...risks.filter((line) => line.fit === dcc).map((line) => timeLineOf(line, measure)),
  ];
  return timeChart({
    id: "figure-3",
    title: `Figure 3. Approximate and exact risk in ${sampleName(part)}`,
    panes: MEASURES.flatMap((measure) =>
      ends(part.blocks).map((fit) => paneOf(sample, measure, linesFor(fit, measure), `${plainName(fit)}. `)),
    ),
    ...captionOf(sample, risks),
  });
}

function riskFigure({ sample }: Risks, lines: readonly RiskLine[], heading: Heading, only?: readonly string[]): Figure {
  return timeChart({
    ...heading,
    panes: MEASURES.map((measure) =>
      paneOf(
        sample,
        measure,
        lines.map((line) => timeLineOf(line, measure, only)),
      ),
    ),
    events: mainEvents(sample, lines[0].history.risk.dates),
    ...captionOf(sample, lines),
  });
}

export function figure5(part: Risks): Figure {
  const isCorrected = part.sample.settings.continuityCorrection;
  const lines = part.risks
    .filter(({ fit }) => !part.symmetric.some((other) => other === fit))
    .filter((line) => line.method !== "clln" || Boolean(line.isCorrected) === isCorrected);
  return riskFigure(part, lines, {
    id: "figure-5",
    title: `Figure 5. Tail risk by model and method in ${sampleName(part)}`,
  });
}

const CLOSE_UP_WEEKS = 136;

/** The one-block model at the end of the sample, which in the paper's holds the ECB's announcements. */
export function closeUpFigure(part: Risks): Figure {
  const { sample } = part;
  const weeks = sample.returns.dates.slice(-CLOSE_UP_WEEKS);
  const lines = part.risks.filter(({ fit }) => fit === part.blocks[0]);
  const [headline, ...checks] = lines;
  // A line through every sixth week would cut across the weekly one, and seem to disagree with it.
  const style = checks[0].history.risk.dates.length < headline.history.risk.dates.length ? "points" : undefined;
  const { events, notes } = namedEvents(sample);
  const caption = captionOf(sample, lines);
  return timeChart({
    id: "figure-5-close-up",
    title: `Figure 5, close up. Tail risk in ${sampleName(part)} from ${words.month(weeks[0])}`,
    panes: MEASURES.map((measure) =>
      paneOf(sample, measure, [
        timeLineOf(headline, measure, weeks),
        ...checks.map((check): TimeLine => ({ ...timeLineOf(check, measure, weeks), style })),
      ]),
    ),
    events: events.filter(({ date }) => date >= weeks[0]),
    ...caption,
    notes: [...caption.notes, ...notes],
  });
}

/** The headline is thinned to its own peaks and the dates of the others, so that the lines differ by their model. */
export function figureF1(part: Risks): Figure {
  const lines = likeHeadline(part);
  const heading = { id: "figure-f1", title: "Figure F.1. Tail risk under skewed and symmetric copulas" };
  const [{ history }, ...others] = lines;
  const dates = [peakOf(history).date, ...history.addedDates, ...others.flatMap((line) => line.history.risk.dates)];
  return riskFigure(part, lines, heading, dates);
}

export function accuracyTable({ rows, paths }: Accuracy, large: Risks): Table {
  return table({
    id: "accuracy",
    title: "The joint default probability by three methods, in percent",
    columns: [
      "Portfolio",
      "N",
      "Defaults",
      "cLLN",
      "Exact",
      "Simulated",
      "Its error",
      "cLLN / exact",
      "Corrected cLLN",
      "Corrected / exact",
    ],
    rows: rows.map(({ portfolio, firms, atLeast, clln, corrected, exact, simulation }) => [
      portfolio,
      fixed(firms, 0),
      fixed(atLeast, 0),
      ...[clln.probability, exact.probability, simulation.probability, simulation.standardError].map((p) =>
        percentCell(p, 3),
      ),
      fixed(clln.probability / exact.probability, 2),
      percentCell(corrected.probability, 3),
      fixed(corrected.probability / exact.probability, 2),
    ]),
    notes: [
      `One-block copulas, without weights, and ${counted(paths, "plain draw")}. The identical firms each default with probability ${percent(LIKE_PROBABILITY)}, under the large panel's last copula.`,
      "cLLN is the approximation by the conditional law of large numbers. It takes k defaults among N firms as a share above k/N, and when corrected as one above (k − ½)/N.",
      probabilitiesNote(large.sample),
    ],
    basis: [large.risks[0].history, ...rows.flatMap(({ clln, simulation }) => [clln, simulation])],
  });
}

/** The conditional measure of each firm, from the highest on the last date. */
export function firmsTable(part: Risks): Table {
  const { sample, blocks } = part;
  const line = likeHeadline(part).find(({ fit }) => fit === blocks.at(-1)) as RiskLine;
  const { given, addedDates } = line.history;
  const latest = (values: readonly number[]): number => 100 * values[values.length - 1];
  const rows = sample.probabilities.names
    .map((name) => ({ name, own: latest(sample.probabilities.column(name)), path: given.column(name) }))
    .sort((a, b) => (latest(b.path) || 0) - (latest(a.path) || 0));
  return table({
    id: "firms",
    title: `The probability of ${eventOf(sample, "conditional")} if the firm defaults, in percent`,
    columns: [
      "Firm",
      ...["Own default", "Conditional"].map((heading) => ({ heading, group: `On ${given.dates.at(-1)}` })),
      "Mean over time",
    ],
    rows: rows.map(({ name, own, path }) => [
      fullNameOf(sample.data, name) ?? name,
      fixed(own, 3),
      fixed(latest(path), 1),
      percentCell(meanOf(path.filter((_, t) => !addedDates.includes(given.dates[t])))),
    ]),
    notes: [
      "A safe firm defaults only in a general crisis, so the measure tends to be highest for the safest firms. It shows what a default would signal, and not what it would cause.",
      modelNote(line.fit, line.history),
      probabilitiesNote(sample),
    ],
    basis: [line.history],
  });
}
