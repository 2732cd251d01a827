/** Figures 4 and 5, and Tables 5 and 6. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { StressIndex } from "../../../measures/stress/stress-index.js";
import { argMax, argMin } from "../../../numerics/vectors.js";
import { dayNumber } from "../../../panel/dates.js";
import type { MarkovSwitchingFit } from "../../../regimes/fit.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import { compared, type Finding, guess, type Reason, tested } from "../../findings.js";
import { PUBLISHED } from "../published.js";
import { listed, SUBSTITUTES } from "./markets.js";

export function highDates(index: StressIndex, { smoothed }: MarkovSwitchingFit): string[] {
  return index.dates.filter((_, t) => smoothed[t] > 0.5);
}

/** The dates of the highest values that lie more than a year apart, in order of time. */
function separatePeaks(index: StressIndex, count: number): string[] {
  const [days, peaks] = [index.dates.map(dayNumber), [] as string[]];
  let values = index.column("fssi");
  while (peaks.length < count && values.some(Number.isFinite)) {
    const top = argMax(values);
    peaks.push(index.dates[top]);
    values = values.map((value, t) => (Math.abs(days[t] - days[top]) <= 365 ? -Infinity : value));
  }
  return peaks.sort();
}

export function indexPeaksFinding(index: StressIndex): Finding {
  const peaks = separatePeaks(index, PUBLISHED.peakYears.length);
  return compared({
    exhibits: ["Figure 4"],
    claim: "The three highest peaks of the index, more than a year apart",
    expected: PUBLISHED.peakYears.join("; "),
    found: peaks.join("; "),
    tolerance: "the years that the paper's text names",
    holds: peaks.map((date) => date.slice(0, 4)).join() === PUBLISHED.peakYears.join(),
    reason: SUBSTITUTES,
  });
}

export function unitRootFinding(index: StressIndex, reason: Reason = SUBSTITUTES): Finding {
  const { statistic, pValue } = augmentedDickeyFuller(index);
  return compared({
    exhibits: ["Section 6.2"],
    claim: "The Dickey–Fuller statistic rejects a unit root at 1%",
    expected: formatNumber(PUBLISHED.dickeyFuller, 2),
    found: formatNumber(statistic, 2),
    tolerance: "1, the standard error of a t statistic",
    holds: pValue < 0.01 && Math.abs(statistic - PUBLISHED.dickeyFuller) <= 1,
    reason,
  });
}

/** The paper's fits of these orders are maxima, as far as its table shows: none is worse than a smaller model. */
const MAXIMA = [1, 2, 4, 5, 6];

function likelihoodsOf(orders: readonly MarkovSwitchingFit[], lags: readonly number[], reason: Reason): Finding {
  const paper = lags.map((p) => PUBLISHED.logLikelihoods[p - 1]);
  const ours = lags.map((p) => orders.find((fit) => fit.lags === p)?.logLikelihood ?? NaN);
  return compared({
    exhibits: ["Table 5"],
    claim:
      lags.length > 1
        ? `Log-likelihoods with ${lags.slice(0, -1).join(", ")} and ${lags.at(-1)} lags`
        : `Log-likelihood with ${lags[0]} lags`,
    expected: listed(paper, 0),
    found: listed(ours, 0),
    tolerance: "5%, which is about what a difference of 5% in the scale of the index makes",
    holds: ours.every((value, i) => Math.abs(value / paper[i] - 1) <= 0.05),
    reason,
  });
}

export function likelihoodFinding(orders: readonly MarkovSwitchingFit[], reason: Reason = SUBSTITUTES): Finding {
  return likelihoodsOf(orders, MAXIMA, reason);
}

export function thirdOrderFinding(orders: readonly MarkovSwitchingFit[]): Finding {
  const [, second, third] = PUBLISHED.logLikelihoods;
  const gap = formatNumber(second - third, 0);
  return likelihoodsOf(
    orders,
    [3],
    tested(`the paper's fit is no maximum, as it is ${gap} below the model of 2 lags that it nests`),
  );
}

export function lagsFinding(orders: readonly MarkovSwitchingFit[], reason: Reason = SUBSTITUTES): Finding {
  const lags = (["aic", "bic", "hq"] as const).map(
    (criterion) => orders[argMin(orders.map((fit) => fit[criterion]))].lags,
  );
  return compared({
    exhibits: ["Table 5"],
    claim: "Best number of lags by AIC, BIC and HQ",
    expected: lags.map(() => PUBLISHED.lags).join("; "),
    found: lags.join("; "),
    tolerance: "none, as it is a choice",
    holds: lags.every((p) => p === PUBLISHED.lags),
    reason,
  });
}

export function regimeFindings(index: StressIndex, regimes: MarkovSwitchingFit): Finding[] {
  const errors = [regimes.standardErrors.stayLow, regimes.standardErrors.stayHigh];
  const years = highDates(index, regimes).map((date) => date.slice(0, 4));
  const days = (year: string): number => years.filter((other) => other === year).length;
  const leading = [...new Set(years)]
    .sort((a, b) => days(b) - days(a))
    .slice(0, PUBLISHED.stressYears.length)
    .sort();
  const reason = guess("a few dozen spikes decide the regimes, and they differ with the inputs");
  return [
    ...["low", "high"].map((regime, s) => {
      const [paper, ours] = [PUBLISHED.stays[s], regimes.transition[s][s]];
      const described = (stay: number): string =>
        `${formatNumber(stay, 4)}, or ${formatNumber(1 / (1 - stay), 1)} days`;
      return compared({
        exhibits: ["Table 6"],
        claim: `Probability of staying in ${regime} stress, and its duration`,
        expected: described(paper),
        found: described(ours),
        tolerance: `${formatNumber(1.96 * errors[s], 4)}, the 95% bound of our estimate`,
        holds: Math.abs(ours - paper) <= 1.96 * errors[s],
        reason,
      });
    }),
    compared({
      exhibits: ["Figure 5"],
      claim: "The four years with the most days of high stress",
      expected: PUBLISHED.stressYears.join(", "),
      found: leading.join(", "),
      tolerance: "the years that the paper's text names",
      holds: leading.join() === PUBLISHED.stressYears.join(),
      reason,
    }),
  ];
}
