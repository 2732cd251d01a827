import { chiSquaredTail } from "../distributions/chi-squared.js";
import { isPresent, sum } from "../numerics/vectors.js";
import { isPanel } from "../panel/panel.js";
import { readSeries, type Series } from "../panel/series.js";
import { checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { resultOf } from "../runtime/kinds.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { type Remarks, remark, remarksOf } from "../runtime/remarks.js";
import { counted, percent } from "../runtime/text.js";
import type { TestResult } from "./hypothesis-tests.js";
import { missingRemark, priceWarnings, requireRows } from "./screening.js";
import { checkTail, type Tail } from "./tails.js";

export interface BacktestOptions {
  /** The confidence level of the value at risk, such as 0.99. */
  readonly level: number;
  /** The side on which losses lie: "lower", the default, for returns, and "upper" for changes in spreads. */
  readonly tail?: Tail;
}

export interface Backtest extends Provenance {
  readonly level: number;
  readonly observations: number;
  /** The number of dates whose loss was beyond the value at risk. */
  readonly breaches: number;
  /** The number of breaches that a correct model would have on average. */
  readonly expected: number;
  /** The number of breaches that came straight after another. */
  readonly repeats: number;
  /** Kupiec (1995): are there as many breaches as there should be? */
  readonly kupiec: TestResult;
  /** Christoffersen (1998): is a breach as likely after a breach as after none? */
  readonly independence: TestResult;
  /** Christoffersen's test of both at once. */
  readonly conditionalCoverage: TestResult;
}

const FEW_BREACHES = 5;

/** The log-likelihood of so many misses and hits, at their own rate unless one is given. */
function bernoulli([misses, hits]: readonly number[], rate: number = hits / (misses + hits)): number {
  return (misses > 0 ? misses * Math.log1p(-rate) : 0) + (hits > 0 ? hits * Math.log(rate) : 0);
}

function ratioTest(gain: number, degrees: number, basis: Pick<TestResult, "observations" | keyof Remarks>): TestResult {
  const statistic = Math.max(0, 2 * gain);
  return { statistic, pValue: chiSquaredTail(statistic, degrees), ...basis };
}

/**
 * Backtests a value at risk (VaR) against the returns of the same dates. Give the VaR as a positive loss, dated by the
 * day of the return that it forecasts.
 *
 * The result counts the `breaches`, which are the losses beyond the VaR, beside the number `expected`. It has three
 * likelihood-ratio tests, each with a `statistic` and an asymptotic `pValue`: Kupiec's (1995) test of the number of
 * breaches (`kupiec`), and Christoffersen's (1998) tests of their clustering (`independence`) and of both together
 * (`conditionalCoverage`).
 *
 * @example
 * // Every tenth day loses 3%, so a 95% value at risk of 2% is breached twice as often as it should be.
 * const returns = Array.from({ length: 200 }, (_, day) => (day % 10 === 0 ? -0.03 : 0.01));
 * const test = backtestVaR(returns, returns.map(() => 0.02), { level: 0.95 });
 * console.log(test.breaches, test.expected, test.kupiec.pValue); // → 20 10.0 0.004
 */
export function backtestVaR(returns: Series, valueAtRisk: Series, options: BacktestOptions): Backtest {
  checkOptions("backtestVaR", options, ["level", "tail"]);
  const { level } = options;
  if (!(level > 0.5 && level < 1))
    throw new InputError(`level must be a probability above 0.5, such as 0.99, not ${level}.`);
  const sign = checkTail(options.tail) === "lower" ? -1 : 1;
  const [outcomes, limits] = [readSeries(returns, "the returns"), readSeries(valueAtRisk, "the value at risk")];
  const misdated = isPanel(returns) && isPanel(valueAtRisk) && returns.dates.join() !== valueAtRisk.dates.join();
  if (misdated || outcomes.values.length !== limits.values.length) {
    throw new InputError("The returns and the value at risk must have the same dates, which are those of the returns.");
  }
  if (limits.values.filter((limit) => limit < 0).length > limits.values.filter(isPresent).length / 2) {
    throw new InputError("The value at risk is mostly negative. Give it as a positive loss.");
  }
  const hits = outcomes.values.map((value, t) =>
    isPresent(value + limits.values[t]) ? Number(sign * value > limits.values[t]) : NaN,
  );
  const present = hits.filter(isPresent);
  requireRows("The backtest", present.length, Math.ceil(1 / (1 - level) - 1e-9), `a level of ${level}`);

  const after = [
    [0, 0],
    [0, 0],
  ];
  for (let t = 1; t < hits.length; t++) if (isPresent(hits[t - 1] + hits[t])) after[hits[t - 1]][hits[t]]++;
  const breaches = sum(present);
  const counts = [present.length - breaches, breaches];
  const coverage = bernoulli(counts) - bernoulli(counts, 1 - level);
  const clustering =
    bernoulli(after[0]) + bernoulli(after[1]) - bernoulli([0, 1].map((k) => after[0][k] + after[1][k]));
  const expected = present.length * (1 - level);
  const skipped = hits.length - present.length;
  const passed = `The backtest passes over ${counted(skipped, "date")} without a return or a value at risk.`;
  const weak = `At ${percent(level, 1).replace(".0", "")}, the backtest expects only ${expected.toFixed(1)} breaches, so its p-values are rough and it could miss a wrong model.`;
  const remarks = remarksOf(
    { warnings: priceWarnings(outcomes.name, outcomes.values) },
    missingRemark(passed, skipped, hits.length),
    expected < FEW_BREACHES - 1e-9 && remark(weak, true),
  );
  const basis = { observations: present.length, ...remarks };
  return resultOf("backtest", {
    level,
    observations: present.length,
    breaches,
    expected,
    repeats: after[1][1],
    kupiec: ratioTest(coverage, 1, basis),
    independence: ratioTest(clustering, 1, basis),
    conditionalCoverage: ratioTest(coverage + clustering, 2, basis),
    ...provenanceOf(outcomes, limits, remarks),
  });
}

const REJECTED = 0.05;

/**
 * Why the tests reject a value at risk at the 5% level, as a clause, or undefined if they do not. The number of
 * breaches is Kupiec's test, and their clustering is Christoffersen's.
 */
export function whyRejected(test: Backtest): string | undefined {
  const { breaches, expected, kupiec, independence, conditionalCoverage } = test;
  if (Math.min(kupiec.pValue, conditionalCoverage.pValue) >= REJECTED) return undefined;
  const count = `${breaches} against ${expected.toFixed(0)} expected`;
  const number =
    breaches > expected
      ? `there are too many breaches (${count}), so it understates risk`
      : `there are too few breaches (${count}), so it overstates risk`;
  const timing =
    test.repeats > (breaches * breaches) / test.observations
      ? `come in clusters (${test.repeats} straight after another), so it is slow to rise in a crisis`
      : "follow one another less often than by chance, so it overreacts to a loss";
  const [byNumber, byTiming] = [kupiec.pValue < REJECTED, independence.pValue < REJECTED];
  if (byNumber && !byTiming) return number;
  if (byTiming && !byNumber) return `the number of breaches is acceptable (${count}), but they ${timing}`;
  return `${number}; they also ${timing}${byNumber ? "" : " (neither fault would reject it alone)"}`;
}
