import { type Pane, type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, percentCell, table } from "../../../exhibits/tables/table.js";
import type { DefaultRiskMethod } from "../../../measures/default/joint-risk.js";
import { isPresent } from "../../../numerics/vectors.js";
import { counted, percent } from "../../../runtime/text.js";
import type { Heading } from "../../parts.js";
import { type Accuracy, LIKE_PROBABILITY } from "../accuracy.js";
import { ends, modelName, type RiskLine } from "../models.js";
import type { Sample } from "../samples.js";
import { sparseSpacing } from "../settings.js";
import type { Part } from "../steps.js";
import { meanOf, modelsNote, sampleName } from "./dependence.js";
import { fullNameOf } from "./descriptives.js";
import { letteredEvents, namedEvents } from "./events.js";

export type Risks = Omit<Part, "comparison">;
export type Measure = "joint" | "conditional";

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

export function probabilitiesNote({ data, settings }: Sample): string {
  if (data.probabilities) {
    return settings.probabilitiesAre === "cds"
      ? "Default probabilities are risk-neutral, from the CDS spreads given."
      : "Default probabilities are those given.";
  }
  return `Default probabilities are Φ(−1/σ), from equity volatility alone. They are not calibrated to defaults, so read the movements and not the level${data.isOwn ? "" : ", which is not comparable with the paper's"}.`;
}

type Event = Pick<Sample, "atLeast" | "othersAtLeast" | "weights">;

export function eventOf({ atLeast, othersAtLeast, weights }: Event, measure: Measure): string {
  const [k, others] = measure === "joint" ? [atLeast, ""] : [othersAtLeast, " other"];
  return weights ? `a loss as large as ${k} average${others} exposures` : `${k} or more${others} defaults`;
}

/** On all its dates, or on those of them that are given. */
function timeLineOf(line: RiskLine, measure: Measure, only?: readonly string[]): TimeLine {
  const { risk } = line.history;
  const isShown = (_: unknown, t: number): boolean => only?.includes(risk.dates[t]) ?? true;
  const values = risk.column(measure).map((p) => 100 * p);
  return { name: lineName(line), dates: risk.dates.filter(isShown), values: values.filter(isShown) };
}

export function paneOf(event: Event, measure: Measure, lines: readonly TimeLine[], prefix: string = ""): Pane {
  const title =
    measure === "joint"
      ? `Joint: ${eventOf(event, measure)} within a year`
      : `Conditional: ${eventOf(event, measure)} given one firm's, averaged over firms`;
  return {
    title: prefix + title,
    unit: "Probability, %",
    lines,
    range: measure === "conditional" ? [0, 100] : undefined,
  };
}

const CORRECTION_NOTE =
  "It takes k defaults among N firms as a share above k/N, as the paper does, and when corrected as one above (k − ½)/N.";

function notesOf(sample: Sample, lines: readonly RiskLine[]): string[] {
  const errors = (measure: Measure): number[] =>
    lines.flatMap(({ history }) => history.risk.column(`${measure} error`)).filter(isPresent);
  const [joint, conditional] = (["joint", "conditional"] as const).map((measure) =>
    (100 * Math.max(0, ...errors(measure))).toFixed(1),
  );
  const isSparse = lines.some(({ history }) => history.risk.dates.length < sample.returns.dates.length);
  const thinning = `Where weeks are left out to save time, there is a value every ${sparseSpacing(sample.settings)} weeks.`;
  const notes = [
    modelsNote(lines.map(({ fit }) => fit)),
    "cLLN is the approximation by the conditional law of large numbers.",
    ...(lines.some(({ isCorrected }) => isCorrected) ? [CORRECTION_NOTE] : []),
    ...(lines.some(({ method }) => method === "importance")
      ? [`Simulation errors are at most ${joint} points for the joint measure and ${conditional} for the conditional.`]
      : []),
    ...(isSparse ? [thinning] : []),
  ];
  return [probabilitiesNote(sample), notes.join(" ")];
}

export const MEASURES = ["joint", "conditional"] as const;

export function figure3(part: Risks): Figure {
  const { sample, risks, dcc } = part;
  const linesFor = (fit: RiskLine["fit"], measure: Measure): TimeLine[] => [
    ...risks
      .filter((line) => line.fit === fit)
      .map((line) => ({ ...timeLineOf(line, measure), name: `BEq, ${methodName(line)}` })),
    ...risks.filter((line) => line.fit === dcc).map((line) => timeLineOf(line, measure)),
  ];
  return timeChart({
    id: "figure-3",
    title: `Figure 3. Joint and conditional default risk in ${sampleName(part)}`,
    panes: MEASURES.flatMap((measure) =>
      ends(part.blocks).map((fit) => paneOf(sample, measure, linesFor(fit, measure), `${modelName(fit)}. `)),
    ),
    notes: notesOf(sample, risks),
    basis: risks.map(({ history }) => history),
  });
}

function riskFigure({ sample }: Risks, lines: readonly RiskLine[], heading: Heading, only?: readonly string[]): Figure {
  const { events, notes } = letteredEvents(sample);
  return timeChart({
    ...heading,
    panes: MEASURES.map((measure) =>
      paneOf(
        sample,
        measure,
        lines.map((line) => timeLineOf(line, measure, only)),
      ),
    ),
    events,
    notes: [...notes, ...notesOf(sample, lines)],
    basis: lines.map(({ history }) => history),
  });
}

export function figure5(part: Risks): Figure {
  const isCorrected = part.sample.settings.continuityCorrection;
  const lines = part.risks
    .filter(({ fit }) => !part.symmetric.some((other) => other === fit))
    .filter((line) => line.method !== "clln" || Boolean(line.isCorrected) === isCorrected);
  return riskFigure(part, lines, {
    id: "figure-5",
    title: `Figure 5. Joint and conditional tail risk in ${sampleName(part)}`,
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
  return timeChart({
    id: "figure-5-close-up",
    title: `Figure 5, close up. Tail risk in ${sampleName(part)} from ${weeks[0]}`,
    panes: MEASURES.map((measure) =>
      paneOf(sample, measure, [
        timeLineOf(headline, measure, weeks),
        ...checks.map((check): TimeLine => ({ ...timeLineOf(check, measure, weeks), style })),
      ]),
    ),
    events,
    notes: [...notes, ...notesOf(sample, lines)],
    basis: lines.map(({ history }) => history),
  });
}

/** All lines are on the same dates, so that they differ by their model alone. */
export function figureF1(part: Risks): Figure {
  const lines = likeHeadline(part);
  const heading = { id: "figure-f1", title: "Figure F.1. Tail risk under skewed and symmetric copulas" };
  return riskFigure(part, lines, heading, lines[lines.length - 1].history.risk.dates);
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
      `One-block copulas, without weights, and ${counted(paths, "plain draw")}. The like firms each default with probability ${percent(LIKE_PROBABILITY)}, under the large panel's last copula.`,
      `cLLN is the conditional law of large numbers. ${CORRECTION_NOTE}`,
      probabilitiesNote(large.sample),
    ],
    basis: [large.risks[0].history, ...rows.flatMap(({ clln, simulation }) => [clln, simulation])],
  });
}

/** The conditional measure of each firm, from the highest on the last date. */
export function firmsTable(part: Risks): Table {
  const { sample, blocks } = part;
  const line = likeHeadline(part).find(({ fit }) => fit === blocks.at(-1)) as RiskLine;
  const { given } = line.history;
  const latest = (values: readonly number[]): number => 100 * values[values.length - 1];
  const rows = sample.probabilities.names
    .map((name) => ({ name, own: latest(sample.probabilities.column(name)), path: given.column(name) }))
    .sort((a, b) => (latest(b.path) || 0) - (latest(a.path) || 0));
  return table({
    id: "firms",
    title: `The probability of ${eventOf(sample, "conditional")} given each firm's, in percent (${lineName(line)})`,
    columns: [
      "Firm",
      ...["Own default", "Conditional"].map((heading) => ({ heading, group: `On ${given.dates.at(-1)}` })),
      "Mean over time",
    ],
    rows: rows.map(({ name, own, path }) => [
      fullNameOf(sample.data, name) ?? name,
      fixed(own, 3),
      fixed(latest(path), 1),
      percentCell(meanOf(path)),
    ]),
    notes: [
      "A safe firm defaults only in a general crisis, so the measure is highest given the safest firms. It shows what a default would signal, and not what it would cause.",
      probabilitiesNote(sample),
    ],
    basis: [line.history],
  });
}
