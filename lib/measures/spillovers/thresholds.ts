import { isPresent } from "../../numerics/vectors.js";
import { checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { sampleQuantile } from "../../statistics/simulated.js";
import { checkTail, type Tail } from "../../statistics/tails.js";

export function checkProbability(name: string, value: number): number {
  if (typeof value === "number" && value > 0 && value < 1) return value;
  throw new InputError(`${name} must lie strictly between 0 and 1, such as 0.05, not at ${String(value)}.`);
}

export interface QuantileOptions {
  /** The share of each firm's dates that count as distress. The default is 0.05. */
  readonly quantile?: number;
  /** The side on which distress lies: "lower", the default, for returns, and "upper" for changes in spreads. */
  readonly tail?: Tail;
}

/**
 * Returns each firm's threshold of distress by name, which is an empirical quantile of all its returns, as in Ojea
 * Ferreiro (2024), section 2.1. Pass it as `thresholds` to `spilloverIndices` and the related measures. With a fixed
 * threshold, a firm's probability of distress rises with its volatility.
 *
 * @example
 * // The 5% quantile of a normal return with a volatility of 2% is −0.033.
 * console.log(distressThresholds(toyBanks({ days: 5000 }).returns).A); // → -0.035
 */
export function distressThresholds(returns: Panel, options: QuantileOptions = {}): Readonly<Record<string, number>> {
  checkPanel("distressThresholds", returns);
  checkOptions("distressThresholds", options, ["quantile", "tail"]);
  const share = checkProbability("quantile", options.quantile ?? 0.05);
  const level = checkTail(options.tail) === "lower" ? share : 1 - share;
  const needed = Math.ceil(1 / share);
  const thresholds = columnsOf(returns).map(([name, values]): [string, number] => {
    const sorted = values.filter(isPresent).sort();
    if (sorted.length >= needed) return [name, sampleQuantile(sorted, level)];
    throw new InputError(
      `"${name}" has ${counted(sorted.length, "value")}, and a quantile of ${share} needs ${needed}.`,
    );
  });
  return frozen(Object.fromEntries(thresholds));
}
