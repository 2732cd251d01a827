/** Section 5.5: the forecasts of distress. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { DistressRisk, PathMean } from "../../../measures/distress/distress-risk.js";
import { argMax, isPresent } from "../../../numerics/vectors.js";
import type { Panel } from "../../../panel/panel.js";
import { logReturns } from "../../../panel/returns.js";
import { percent } from "../../../runtime/text.js";
import { compared, type Finding, guess, type Reason, tested, uncompared, untestable } from "../../findings.js";
import { PUBLISHED } from "../published.js";
import type { AnyAnalysis } from "../steps.js";

type Span = readonly [from: string, to: string];
type Figure = (risk: DistressRisk) => PathMean | undefined;
interface Peak extends PathMean {
  readonly risk: DistressRisk;
}

const PANDEMIC: Span = ["2020-03-01", "2020-04-30"];
const RATE_RISES: Span = ["2022-01-01", "2022-12-31"];
const NEW_YEAR: Span = ["2020-12-01", "2021-02-28"];
const LAST_MONTHS: Span = ["2023-02-01", "2023-05-01"];
const OTHER_BANKS = guess("the banks and the dates of the forecasts differ");

/** The highest value of a figure in a span. Undefined if it has none there. */
export function peakOf(risks: readonly DistressRisk[], [from, to]: Span, figure: Figure): Peak | undefined {
  const known = risks
    .filter(({ date }) => date >= from && date <= to)
    .flatMap((risk) => {
      const found = figure(risk);
      return found && isPresent(found.value) ? [{ ...found, risk }] : [];
    });
  return known[argMax(known.map(({ value }) => value))];
}

const ofBank =
  (measure: "expectedProportions" | "shortfalls", bank: string): Figure =>
  (risk) =>
    risk[measure][risk.names.indexOf(bank)];

/** The JPD of one bank or more, and of all, if independent banks had the same PDs. */
function ifIndependent({ probabilities }: DistressRisk): { any: number; all: number } {
  return {
    any: 1 - probabilities.reduce((product, { value }) => product * (1 - value), 1),
    all: probabilities.reduce((product, { value }) => product * value, 1),
  };
}

interface Test {
  readonly claim: string;
  readonly expected: string;
  readonly tolerance: string;
  reason(peak: Peak): Reason;
  readonly isOnDependence: boolean;
  readonly span: Span;
  readonly figure: Figure;
  shown(peak: Peak): string;
  holds(peak: Peak): boolean;
}

function peakFinding(risks: readonly DistressRisk[], { span, figure, shown, holds, reason, ...about }: Test): Finding {
  const exhibits = ["Figure 9", "Section 5.5"];
  if (!risks.some(({ date }) => date >= span[0] && date <= span[1]))
    return untestable({
      exhibits,
      claim: about.claim,
      expected: about.expected,
      lacks: "these settings leave out the dates",
    });
  const peak = peakOf(risks, span, figure);
  const outcome = peak
    ? { found: `${shown(peak)} on ${peak.risk.date}`, holds: holds(peak), reason: reason(peak) }
    : { found: "no value", holds: false, reason: tested("too few paths meet the measure's condition") };
  return compared({ ...about, exhibits, ...outcome });
}

function jointTests(name: string, span: Span): Test[] {
  const common = { span, reason: () => OTHER_BANKS, isOnDependence: true };
  const beside = (value: number, independent: number): string =>
    `${percent(value, 1)} (${percent(independent, 1)} if independent)`;
  return [
    {
      ...common,
      claim: `The JPD of one bank or more, at its peak in ${name}`,
      expected: "almost 100%",
      tolerance: "90% or more, yet three simulation errors below that of independent banks with the same PDs",
      reason: ({ value }) =>
        value >= 0.9 ? tested("it is as high, but cannot be told from independence") : OTHER_BANKS,
      figure: ({ jointProbabilities }) => jointProbabilities[0],
      shown: ({ value, risk }) => beside(value, ifIndependent(risk).any),
      holds: ({ value, standardError, risk }) => value >= 0.9 && value + 3 * standardError < ifIndependent(risk).any,
    },
    {
      ...common,
      claim: `The JPD of all banks at once, at its peak in ${name}`,
      expected: "a peak, without a number",
      tolerance: "three simulation errors above that of independent banks with the same PDs",
      figure: ({ jointProbabilities }) => jointProbabilities.at(-1),
      shown: ({ value, risk }) => beside(value, ifIndependent(risk).all),
      holds: ({ value, standardError, risk }) => value - 3 * standardError > ifIndependent(risk).all,
    },
  ];
}

/** The paper traces Goldman's figure to a rise of 30% in a day. */
function jumpReason(spreads: Panel): Reason {
  const quotes = spreads.select(["GS"]).between(...NEW_YEAR);
  const most = Math.expm1(Math.max(...logReturns(quotes).column("GS").filter(isPresent)));
  return most < 0.15
    ? tested(`the paper's figure follows a daily rise of 30%, and our quotes rise by ${percent(most)} at most`)
    : OTHER_BANKS;
}

function conditionalTests(spreads: Panel): Test[] {
  const { intesaProportion, shortfalls } = PUBLISHED;
  const inPoints = ({ value }: Peak): string => formatNumber(value, 0);
  return [
    {
      claim: "Intesa's EPD, at its peak as the pandemic begins",
      expected: percent(intesaProportion),
      tolerance: "7 points, which is one of the paper's 15 banks",
      reason: () => OTHER_BANKS,
      isOnDependence: true,
      span: PANDEMIC,
      figure: ofBank("expectedProportions", "ISP"),
      shown: ({ value }) => percent(value),
      holds: ({ value }) => Math.abs(value - intesaProportion) <= 1 / PUBLISHED.banks.length,
    },
    {
      claim: "Goldman Sachs's ES in basis points, at its peak around the start of 2021",
      expected: String(shortfalls.GS),
      tolerance: "three simulation errors",
      reason: () => jumpReason(spreads),
      isOnDependence: true,
      span: NEW_YEAR,
      figure: ofBank("shortfalls", "GS"),
      shown: inPoints,
      holds: ({ value, standardError }) => Math.abs(value - shortfalls.GS) <= 3 * standardError,
    },
    {
      claim: "Credit Suisse's ES in basis points, at its peak from February 2023, which rests mostly on its own margin",
      expected: String(shortfalls.CS),
      tolerance: "50, since the paper gives a round hundred",
      reason: () => OTHER_BANKS,
      isOnDependence: false,
      span: LAST_MONTHS,
      figure: ofBank("shortfalls", "CS"),
      shown: inPoints,
      holds: ({ value }) => Math.abs(value - shortfalls.CS) <= 50,
    },
  ];
}

export function distressFindings({ data, distress }: Pick<AnyAnalysis, "data" | "distress">): Finding[] {
  const tests = [
    ...jointTests("the pandemic", PANDEMIC),
    ...jointTests("2022", RATE_RISES),
    ...conditionalTests((data.recent ?? data.main).spreads),
  ];
  return [
    uncompared({
      exhibits: ["Figure 9"],
      claim: "The PDs peak in the pandemic, in 2022 and in March 2023",
      why: "they follow the spreads, and any copula gives the same",
    }),
    ...tests.map((test) => peakFinding(distress.history.risks, test)),
    untestable({
      exhibits: ["Section 5.5"],
      claim: "Wells Fargo's PD in the pandemic, and Barclays's EPD on 28 February 2019",
      expected: "83% and 13%",
      lacks: "we have no quotes of Wells Fargo then, and too few of two other US banks before June 2019",
    }),
  ];
}
