/** Verdicts on what the copula and the approximation do to the measures of risk. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { isPresent } from "../../../numerics/vectors.js";
import { percent } from "../../../runtime/text.js";
import { compared, type Finding, guess, tested, untestable } from "../../findings.js";
import { meanOf } from "../exhibits/dependence.js";
import { likeHeadline, type Measure, type Risks } from "../exhibits/risk.js";
import { HALF_YEARS, independentRisk, meanIn, meanRatio, onDatesOf, relativeGap, type Span } from "../lines.js";
import { modelName, type RiskLine } from "../models.js";
import { SAMPLE_NAMES, shares, USUAL_REASONS } from "./words.js";

/** The paper calls these gaps small, and gives no number. */
const SMALL = 0.1;
const A_TENTH = `a mean weekly gap of a tenth of the level, which is our reading of "small"`;
/** It gives conditional risk to the nearest ten points. */
const ROUNDING = 0.05;
const NOT_EDFS = guess("our default probabilities come from equity volatility, and the paper's from Moody's");

const gapBetween = (line: RiskLine, reference: RiskLine, measure: Measure): number =>
  relativeGap(onDatesOf(line, reference, measure), reference.history.risk.column(measure));

const isExact = ({ method }: RiskLine): boolean => method !== "clln";

/** The one-block cLLN beside the exact risk, as printed and with the continuity correction. */
export function approximationFindings({ sample, blocks, risks }: Risks, measure: Measure): Finding[] {
  const own = risks.filter(({ fit }) => fit === blocks[0]);
  const [exact] = own.filter(isExact);
  const lines = own.filter((line) => !isExact(line));
  const [printed, corrected] = [false, true].map((is) => lines.find((line) => Boolean(line.isCorrected) === is));
  // The headline has more dates than the lines that are compared with it.
  const [sparse] = own.toSorted((a, b) => a.history.risk.dates.length - b.history.risk.dates.length);
  const [valuesOf, truth] = [(line: RiskLine) => onDatesOf(line, sparse, measure), onDatesOf(exact, sparse, measure)];
  const gapOf = (line: RiskLine): number => relativeGap(valuesOf(line), truth);
  const isOfShare = corrected !== undefined && gapOf(corrected) <= SMALL;
  return [printed, corrected].flatMap((line) =>
    line
      ? compared({
          exhibits: [sample.size === "small" ? "Figure 3" : "Figure 5"],
          claim: `The cLLN gives the ${measure} risk of the ${SAMPLE_NAMES[sample.size]}, with c̄ = ${line === printed ? "k/N" : "(k − ½)/N"}`,
          expected: sample.size === "small" ? "close to simulation" : "assumed",
          found: `a gap of ${percent(gapOf(line))}; on average ${percent(meanOf(valuesOf(line)) / meanOf(truth))} of the exact risk`,
          tolerance: A_TENTH,
          holds: gapOf(line) <= SMALL,
          reason: isOfShare
            ? tested("k/N lies at the edge of the event, and (k − ½)/N closes the gap")
            : tested("it leaves out the firms' own risk, and closes in only as firms are added"),
          reading: line === printed ? "printed" : undefined,
          isOnDependence: true,
        })
      : [],
  );
}

/** Any two models agree on firms that are independent, so the agreement counts only where independence is far off. */
export function agreementFinding(part: Risks): Finding {
  const { sample, blocks, dcc, risks } = part;
  const [exact] = risks.filter((line) => line.fit === blocks[0] && isExact(line));
  const byBlocks = sample.size === "small" ? risks.filter(isExact) : likeHeadline(part);
  const [one, three] = [blocks[0], blocks.at(-1)].map((fit) => byBlocks.find((line) => line.fit === fit) as RiskLine);
  const full = risks.find(({ fit }) => fit === dcc);
  const gaps = [gapBetween(one, three, "joint"), full ? gapBetween(exact, full, "joint") : NaN];
  const { probabilities, atLeast } = sample;
  const columns = probabilities.names.map((name) => probabilities.column(name));
  const independent = exact.history.risk.dates
    .map((date) => probabilities.dates.indexOf(date))
    .map((t) => independentRisk(columns.map((p) => p[t]).filter(isPresent), atLeast));
  const control = relativeGap(independent, exact.history.risk.column("joint"));
  return compared({
    exhibits: [sample.size === "small" ? "Figure 3" : "Figure 5"],
    claim: `One block gives the ${SAMPLE_NAMES[sample.size]} the joint risk of three blocks, and that of the DCC model`,
    expected: "similar",
    found: `gaps of ${shares(gaps)}; ${percent(control)} for independent defaults`,
    tolerance: `${A_TENTH}, where independent defaults lie further off`,
    holds: gaps.every((gap) => gap <= SMALL) && control > SMALL,
    reason: NOT_EDFS,
    isOnDependence: true,
  });
}

/** The first year of Figure 5, the year after Lehman Brothers' failure, and the year before the president's speech. */
const STAGES: readonly Span[] = [
  ["2006-01-01", "2006-12-31"],
  ["2008-09-15", "2009-09-14"],
  ["2011-07-26", "2012-07-25"],
];

export function conditionalFindings(large: Risks): Finding[] {
  const [headline] = large.risks;
  const [start, lehman, crisis] = STAGES.map((span) => meanIn(headline.history, "conditional", span));
  const [before, ...after] = HALF_YEARS.map((span) => meanIn(headline.history, "conditional", span));
  const symmetric = large.risks.find(({ fit }) => modelName(fit) === "BEq[1]-t") as RiskLine;
  const without = meanOf(symmetric.history.risk.column("conditional"));
  const added = without * (meanRatio(headline, symmetric, "conditional") - 1);
  const moved = gapBetween(headline, symmetric, "joint");
  return [
    compared({
      exhibits: ["Figure 5"],
      claim: "Conditional risk in 2006, in the year after Lehman Brothers, and in the year to July 2012",
      expected: "10–40%, 60%, 80%",
      found: shares([start, lehman, crisis]),
      tolerance: "the paper's range, and its rounding of 5 points",
      holds: start >= 0.1 && start <= 0.4 && Math.abs(lehman - 0.6) <= ROUNDING && Math.abs(crisis - 0.8) <= ROUNDING,
      reason: NOT_EDFS,
      isOnDependence: true,
    }),
    compared({
      exhibits: ["Figure 5"],
      claim: "Conditional risk stays high after the OMT announcements",
      expected: "still quite high",
      found: `from ${shares([before])} to ${shares(after)}`,
      tolerance: "60% or more, the lowest level that the paper calls high, in the next and in the last half-year",
      holds: after.every((level) => level >= 0.6),
      reason: NOT_EDFS,
      isOnDependence: true,
    }),
    compared({
      exhibits: ["Figure F.1"],
      claim: "Skewness raises conditional risk, and hardly moves joint risk",
      expected: "considerably higher; fairly invariant",
      found: `by ${formatNumber(100 * added, 1)} points; a gap of ${percent(moved)}`,
      tolerance: `a rise above the paper's rounding of 5 points; ${A_TENTH}`,
      holds: added > ROUNDING && moved <= SMALL,
      reason: USUAL_REASONS.large,
      isOnDependence: true,
    }),
    untestable({
      exhibits: ["Figure 3", "Figure 5"],
      claim: "The level of joint risk",
      expected: "from Moody's expected default frequencies",
      lacks: "they are proprietary",
    }),
  ];
}
