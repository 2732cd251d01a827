/** The system's risk in three figures from one simulation, quick enough for every date of a history. */

import type { Forecast } from "../../forecast/forecast.js";
import { mean, range } from "../../numerics/vectors.js";
import { checkOptions } from "../../runtime/checks.js";
import { RUN_OPTIONS } from "../../runtime/progress.js";
import { pooledQuantile, type Simulated, simulated } from "../../statistics/simulated.js";
import { BATCHES } from "../batches.js";
import { givenThresholds } from "../distress/thresholds.js";
import { measuresOf } from "../entry.js";
import { levelsOf, withLevel } from "../portfolio-risk.js";
import { checkProbability } from "../spillovers/thresholds.js";
import { askedRule, rowChange, simulateReturns, VALUE_OPTIONS, type ValueOptions } from "../value.js";
import { systemOf } from "./system.js";

export interface SystemRiskOptions extends ValueOptions {
  /** The firms' relative weights in the portfolio, by name or as a panel. By default they are equal. */
  readonly weights?: Readonly<Record<string, number>>;
  /**
   * The confidence levels of the value at risk. In a backtest the default is [0.95, 0.99]. For the measure "systemRisk"
   * it is [0.95], and the first is also that of the expected shortfall.
   */
  readonly levels?: readonly number[];
  /**
   * For "systemRisk", the return below which a firm is in distress, in the units of the forecast. The default is the 5%
   * quantile of its own forecast.
   */
  readonly thresholds?: number | Readonly<Record<string, number>>;
  /**
   * For "systemRisk", distress is joint when this share of the firms or more, and at least two, are in it. The default
   * is 0.25.
   */
  readonly share?: number;
  /**
   * The number of simulated paths for the system's risk on each date, which is rounded up to a multiple of 20. The
   * default is 10,000.
   */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface SystemRisk {
  readonly valueAtRisk: readonly Simulated[];
  readonly expectedShortfall: Simulated;
  readonly jointDistress: Simulated;
}

function jointCount(firms: number, share: number): number {
  return Math.max(2, Math.ceil(share * firms - 1e-9));
}

function batchMeans(values: Float64Array[]): Simulated {
  const means = values.map(mean);
  return simulated(mean(means), means);
}

export function systemRisk(forecast: Forecast, options: SystemRiskOptions): SystemRisk {
  const own = ["weights", "levels", "thresholds", "share", "paths", "seed"];
  checkOptions("systemRisk", options, [...own, ...VALUE_OPTIONS, ...RUN_OPTIONS]);
  const { weights, seed } = options;
  const share = checkProbability("share", options.share ?? 0.25);
  const { levels, paths: asked } = levelsOf(options.levels ?? [0.95], options.paths ?? 10_000, 1);
  const size = Math.ceil(asked / BATCHES);
  const paths = BATCHES * size;
  const thresholds =
    options.thresholds === undefined
      ? forecast.names.map((name) => forecast.margin(name).quantile(0.05))
      : givenThresholds(forecast, options.thresholds);
  const rule = askedRule(forecast, options);
  const { split } = systemOf("systemRisk", forecast, { weights });
  const { firms, system } = split(simulateReturns(forecast, { paths, seed }, rule));
  const counts = new Float64Array(paths);
  firms.forEach((returns, j) => {
    const threshold = rule ? rowChange(rule, thresholds[j]) : thresholds[j];
    for (let path = 0; path < paths; path++) if (returns[path] < threshold) counts[path]++;
  });
  const sliced = (values: Float64Array): Float64Array[] =>
    range(0, BATCHES).map((b) => values.subarray(b * size, (b + 1) * size));
  const losses = system.map((value) => -value);
  const valueAtRisk = levels.map((level) => pooledQuantile(sliced(losses), level));
  // ES = VaR + E[(loss − VaR)⁺]/(1 − level), which an error in the VaR moves only to second order.
  const limit = valueAtRisk[0].value;
  const least = jointCount(firms.length, share);
  return {
    valueAtRisk,
    expectedShortfall: batchMeans(sliced(losses.map((loss) => limit + Math.max(0, loss - limit) / (1 - levels[0])))),
    jointDistress: batchMeans(sliced(counts.map((count) => Number(count >= least)))),
  };
}

export const SYSTEM_RISK = measuresOf(withLevel(systemRisk))("systemRisk", "The system's risk", (risk) => ({
  ...risk,
  valueAtRisk: risk.valueAtRisk[0],
}));
