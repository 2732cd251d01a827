/** The backtest's verdict. */
import { counted, percent } from "../../../runtime/text.js";
import { type Backtest, whyRejected } from "../../../statistics/backtest.js";
import type { Analysis } from "../steps.js";
import type { Concern } from "./concern.js";
import { lateWeightsFrom } from "./sizes.js";

export type Tested = Pick<Analysis, "data" | "model" | "backtest">;

function untested(steps: Tested): string {
  const start = lateWeightsFrom(steps);
  const cause =
    start && steps.model.margins.uniforms.dates.length >= 400
      ? `The weights begin on ${start}, too late for a backtest`
      : `The data are too short for a backtest, which needs 400 ${steps.data.period.name}s`;
  return `${cause}, so the model is untested.`;
}

function rejections(tests: readonly Backtest[]): string[] {
  return tests
    .filter(whyRejected)
    .map(
      (test, k) =>
        `${k === 0 ? "The backtest" : "It also"} rejects the ${percent(test.level)} value at risk: ${whyRejected(test)}.`,
    );
}

export function backtestInWords(steps: Tested): string {
  if (!steps.backtest) return untested(steps);
  const { tests } = steps.backtest;
  const counts = tests.map(
    ({ level, breaches, expected }) =>
      `${counted(breaches, "time")} at ${percent(level)}, where ${expected.toFixed(0)} were expected`,
  );
  const verdict = rejections(tests).join(" ") || "The tests do not reject the model.";
  return `In the backtest the system's loss exceeded its value at risk ${counts.join(", and ")}. ${verdict}`;
}

/** Twice the breaches mean a value at risk that is about a third too low. Clustering alone counts for half of that. */
const effectOf = ({ breaches, expected }: Backtest): number =>
  Math.min(1, Math.max(0.15, 0.45 * Math.abs(Math.log((breaches + 0.5) / (expected + 0.5)))));

export function backtestConcerns(steps: Tested): Concern[] {
  const { backtest } = steps;
  const subject = "Backtest";
  if (!backtest) return [{ subject, text: untested(steps), effect: 0.12 }];
  const rejected = backtest.tests.filter(whyRejected);
  const verdict: Concern = {
    subject,
    text: rejections(rejected).join(" "),
    effect: Math.max(...rejected.map(effectOf)),
    warns: "backtest",
  };
  const weak = backtest.tests.flatMap(({ warnings }) => warnings);
  return [
    ...(rejected.length > 0 ? [verdict] : []),
    ...backtest.warnings.map((text): Concern => ({ subject, text, effect: 0.1, warns: "backtest" })),
    ...weak.map((text): Concern => ({ subject, text, effect: 0.02 })),
  ];
}
