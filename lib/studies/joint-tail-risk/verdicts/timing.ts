/** Verdicts on when joint risk rose and fell. They test the default probabilities, and not the copula. */
import type { DefaultRiskHistory } from "../../../measures/default/history.js";
import { compared, type Finding, guess, type Reason, tested } from "../../findings.js";
import { SOURCES } from "../exhibits/comparisons.js";
import { lineName } from "../exhibits/risk.js";
import { HALF_YEARS, meanIn, peakOf, type Span, WAVES } from "../lines.js";
import type { RiskLine } from "../models.js";
import type { ProbabilitySource } from "../probabilities.js";
import { shares } from "./words.js";

/** Spring 2009, late 2011 and mid-2012. */
const SEASONS: readonly Span[] = [
  ["2009-03-01", "2009-05-31"],
  ["2011-10-01", "2011-12-31"],
  ["2012-05-01", "2012-08-31"],
];

const isIn = (date: string, [from, to]: Span): boolean => date >= from && date <= to;

interface Claim extends Required<Pick<Finding, "claim" | "expected" | "tolerance">> {
  judge(history: DefaultRiskHistory): { found: string; holds: boolean };
}

function highestIn(span: Span): Claim["judge"] {
  return (history) => {
    const { date } = peakOf(history);
    return { found: date, holds: isIn(date, span) };
  };
}

const CLAIMS: readonly Claim[] = [
  {
    claim: "joint risk is highest in the sovereign debt crisis",
    expected: "2011 to 2012",
    tolerance: "the paper's two years",
    judge: highestIn(["2011-01-01", "2012-12-31"]),
  },
  {
    claim: "joint risk comes in three waves",
    expected: "spring 2009, late 2011, mid-2012",
    tolerance: "peaks in the paper's seasons: March to May, October to December, and May to August",
    judge(history) {
      const dates = WAVES.map((wave) => peakOf(history, wave).date);
      return { found: dates.join(", "), holds: dates.every((date, k) => isIn(date, SEASONS[k])) };
    },
  },
  {
    claim: "the last wave is the highest",
    expected: "mid-2012",
    tolerance: "the paper's season, May to August",
    judge: highestIn(SEASONS[2]),
  },
];

const COLLAPSE: Claim = {
  claim: "joint risk collapses after the OMT announcements",
  expected: "a sharp fall, to the sample's end",
  tolerance: `under half of the half-year before, in the next and in the last half-year, which is our reading of "collapse"`,
  judge(history) {
    const [before, ...after] = HALF_YEARS.map((span) => meanIn(history, "joint", span));
    return { found: `from ${shares([before], 1)} to ${shares(after, 1)}`, holds: after.every((p) => p < before / 2) };
  },
};

const UNEXPLAINED = guess("these probabilities move otherwise than Moody's, and the firms are fewer");

function judged(
  { judge, claim, ...rest }: Claim,
  source: string,
  history: DefaultRiskHistory,
  reason: Reason,
): Finding {
  return compared({ exhibits: ["Figure 5"], claim: `From ${source}, ${claim}`, ...rest, ...judge(history), reason });
}

/** The large panel's headline and its check come first among the lines. */
export function timingFindings(
  [headline, check]: readonly RiskLine[],
  sources: readonly ProbabilitySource[] = [],
): Finding[] {
  const bySource = [...CLAIMS, COLLAPSE].flatMap((claim) => {
    const cure = sources.find(
      ({ history, fromEquity }) => claim.judge(history).holds && !claim.judge(fromEquity).holds,
    );
    const reason = cure
      ? tested(`on the same banks and copula, it holds with ${SOURCES[cure.kind].name} and not with equity volatility`)
      : UNEXPLAINED;
    return [
      judged(claim, "equity volatility", headline.history, reason),
      ...sources.map(({ kind, history }) => judged(claim, SOURCES[kind].name, history, UNEXPLAINED)),
    ];
  });
  return [...bySource, judged(COLLAPSE, `equity volatility (${lineName(check)})`, check.history, UNEXPLAINED)];
}
