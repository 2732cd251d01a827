/** What the comparisons show, in sentences that are true on any data. */
import * as words from "../../exhibits/prose/words.js";
import type { DefaultRiskHistory } from "../../measures/default/history.js";
import { argMax, argMin, isPresent } from "../../numerics/vectors.js";
import { capitalised } from "../../runtime/text.js";
import { SOURCES } from "./exhibits/comparisons.js";
import { fitsOf, meanOf } from "./exhibits/dependence.js";
import { likeHeadline } from "./exhibits/risk.js";
import { eventOf, type Measure, noiseWarnings } from "./exhibits/risk-notes.js";
import type { Headline } from "./headline.js";
import { evenly, HALF_YEARS, meanIn, meanRatio, peakOf } from "./lines.js";
import { modelName, plainName, type RiskLine } from "./models.js";
import type { ProbabilitySources } from "./probabilities.js";
import { TABLE_1, zScore } from "./published.js";
import type { Scalings } from "./scalings.js";
import type { Analysis, Part } from "./steps.js";

const sentences = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");
const inText = (fit: RiskLine["fit"]): string =>
  `the model with ${plainName(fit).toLowerCase().replace(/^full/, "a full").replace(" without ", " and no ")}`;
const peakIn = (history: DefaultRiskHistory): string => {
  const { value, date } = peakOf(history);
  return `${words.percent(value)} in ${words.month(date)}`;
};

/** The approximation under one block as a share of the precise line, on average. */
function shareOfPrecise(part: Part, isCorrected: boolean): number {
  const own = evenly(part).risks.filter(({ fit }) => fit === part.blocks[0]);
  const precise = own.find(({ method }) => method !== "clln");
  const rough = own.find((line) => line.method === "clln" && Boolean(line.isCorrected) === isCorrected);
  return precise && rough ? meanRatio(rough, precise, "joint") : NaN;
}

export function onApproximation({ small, large }: Analysis): string {
  const of = (part: Part, name: string): string | false => {
    const [printed, corrected] = [false, true].map((is) => shareOfPrecise(part, is));
    const withCorrection = isPresent(corrected)
      ? `, and **${words.percent(corrected, 0)}** with the continuity correction`
      : "";
    return (
      isPresent(printed) &&
      `For ${eventOf(part.sample, "joint")} in ${name}, the approximation gives on average **${words.percent(printed, 0)}** of the model's true joint risk${withCorrection}.`
    );
  };
  return sentences(of(small, "the small sample"), of(large, "the large panel"));
}

function againstPaper(part: Part): string | false {
  const { data, size } = part.sample;
  const zs = fitsOf(part).flatMap((fit) =>
    Object.entries(TABLE_1[size][modelName(fit)] ?? {}).map(([name, theirs]) =>
      Math.abs(zScore(fit.parameters[name], theirs)),
    ),
  );
  const within = (bound: number): number => zs.filter((z) => z <= bound).length;
  return (
    data.isPaperSample &&
    `Of the ${zs.length} estimates that the paper prints, ours are within one of its standard errors for ${within(1)}, and within two for ${within(2)}.`
  );
}

export function onDependence(part: Part): string {
  const { sample, blocks, symmetric, comparison, warnings } = part;
  const [path] = comparison.averages;
  const { dates } = sample.returns;
  const at = (t: number): string => `${words.number(path[t], 2)} in ${words.month(dates[t])}`;
  const [lowest, highest] = [
    argMin(path.map((value) => (isPresent(value) ? value : Infinity))),
    argMax(path.map((value) => (isPresent(value) ? value : -Infinity))),
  ];
  const isConstant = path[highest] - path[lowest] < 0.005;
  const rivals = [...blocks, ...symmetric];
  const [benchmark] = comparison.benchmarks;
  const most = blocks.length - 1;
  const [overTime, across] = [benchmark.overTime[most], benchmark.acrossPairs[most]].map(meanOf);
  const acrossPairs =
    most > 0 && isPresent(across) ? `, and ${words.percent(across, 0)} of the differences between pairs` : "";
  return sentences(
    isConstant
      ? `With one block, the correlation stays at ${words.number(path[highest], 2)}.`
      : `With one block, the correlation runs from a low of ${at(lowest)} to a high of ${at(highest)}.`,
    rivals.length > 1 &&
      `Among the block models, the Bayesian information criterion (BIC) prefers ${inText(rivals[argMin(rivals.map(({ bic }) => bic))])}.`,
    isPresent(overTime) &&
      `Measured against ${benchmark.name === "DCC" ? "the full matrix" : "correlations over 52 weeks"}, ${inText(blocks[most])} explains on average ${words.percent(overTime, 0)} of a pair's movement over time${acrossPairs}.`,
    most === 0 && "These firms are not divided into groups, so there is no model with more blocks.",
    againstPaper(part),
    ...warnings,
  );
}

export function onModels(large: Part): string {
  const even = evenly(large);
  const [headline, ...rivals] = likeHeadline(even);
  const precise = even.risks.find(({ fit, method }) => fit === headline.fit && method !== "clln");
  const full = even.risks.find(({ fit }) => fit === large.dcc);
  const against = (line: RiskLine, base: RiskLine): string | false => {
    const [joint, conditional] = (["joint", "conditional"] satisfies Measure[]).map((measure) =>
      meanRatio(line, base, measure),
    );
    return (
      Number.isFinite(joint + conditional) &&
      `${capitalised(inText(line.fit))} gives ${words.percent(joint, 0)} of its joint risk and ${words.percent(conditional, 0)} of its conditional risk.`
    );
  };
  return sentences(
    "Averaged over time, the rivals compare as follows with the one-block model, when both are approximated or neither is.",
    ...rivals.map((line) => against(line, headline)),
    full && precise && against(full, precise),
  );
}

export function onProbabilities({ sample, sources, warnings }: ProbabilitySources): string {
  if (sources.length === 0) {
    const reason = sample.data.probabilities
      ? "the default probabilities were given"
      : "these data hold no spreads or balance sheets for three firms or more";
    return sentences(`This comparison is skipped, because ${reason}.`, ...warnings);
  }
  return sentences(
    ...sources.map(
      ({ kind, firms, history, fromEquity }) =>
        `From ${SOURCES[kind].inWords}, the joint risk of ${firms.length} banks peaks at **${peakIn(history)}**. From equity volatility, that of the same banks peaks at ${peakIn(fromEquity)}.`,
    ),
    ...warnings,
  );
}

export function onScalings(scalings: Scalings): string {
  if (scalings.length === 0) return "This check of the published estimates needs the example's data, so it is skipped.";
  const near = (scaling: "trace" | "information"): number =>
    scalings.filter(
      (model) => Math.abs(zScore(model[scaling].parameters.A, TABLE_1[model.sample.size][model.name].A)) <= 1,
    ).length;
  return scalings[0].sample.data.isPaperSample
    ? `A is within one published standard error in ${near("trace")} of the ${scalings.length} models under the inferred reading, and in ${near("information")} under the printed one.`
    : "This is not the paper's sample, so its values of A are not set beside ours.";
}

/** The paper's own question, on the firms and years that it concerns. */
function onAnnouncements({ sample, history }: Headline): string | false {
  const [joint, conditional] = (["joint", "conditional"] satisfies Measure[]).map((measure) =>
    HALF_YEARS.slice(0, 2).map((span) => meanIn(history, measure, span)),
  );
  const { dates } = history.risk;
  const isCovered = dates[0] <= HALF_YEARS[0][0] && dates[dates.length - 1] >= HALF_YEARS[1][1];
  const change = ([before, after]: number[]): string => `from ${words.percent(before)} to ${words.percent(after)}`;
  const ofConditional = conditional.every(isPresent) ? `, and conditional risk ${change(conditional)}` : "";
  return (
    !sample.data.isOwn &&
    !sample.data.truth &&
    isCovered &&
    joint.every(isPresent) &&
    `Between the half-year before the European Central Bank's announcements of July to September 2012 and the half-year after them, average joint risk goes **${change(joint)}**${ofConditional}. Timing alone does not show a cause.`
  );
}

/** What a reader of the headline should know from the comparisons. */
export function onHeadline(headline: Headline, probabilities: ProbabilitySources, analysis?: Analysis): string {
  const { method, continuityCorrection } = headline.history.settings;
  const share = analysis && method === "clln" ? shareOfPrecise(analysis.large, continuityCorrection) : NaN;
  const peaks = probabilities.sources.map(
    ({ kind, firms, history }) =>
      `in ${words.month(peakOf(history).date)} with ${SOURCES[kind].inWords} (${firms.length} banks)`,
  );
  const limits = sentences(
    ...noiseWarnings(headline.history),
    method === "simulation" &&
      headline.history.risk.column("joint").includes(0) &&
      "A risk of 0% means that none of the draws reached the event.",
    isPresent(share) &&
      `These figures use the approximation, which gives on average ${words.percent(share, 0)} of the model's true joint risk.`,
    !headline.sample.data.probabilities &&
      "The default probabilities come from equity volatility alone, so read the movements and not the level.",
    peaks.length > 0 && `With other default probabilities, joint risk peaks ${words.list(peaks)}.`,
  );
  return [onAnnouncements(headline), limits].filter(Boolean).join("\n\n");
}
