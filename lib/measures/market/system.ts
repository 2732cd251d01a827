/** What "the system" is for CoVaR, MES and SRISK, and the options that they share. */
import { checkForecast, type Forecast } from "../../forecast/forecast.js";
import { checkInteger, checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { RUN_OPTIONS } from "../../runtime/progress.js";
import { checkTail, type Tail } from "../../statistics/tails.js";
import { BATCHES, type Batch, type SimulationOptions } from "../batches.js";
import { askedRule, simulateReturns, VALUE_OPTIONS, type ValueOptions, type ValueRule } from "../value.js";
import { forPresentFirms, portfolioReturns, weightShares } from "../weights.js";

export interface SystemOptions extends SimulationOptions {
  /** The series of the forecast that stands for the system, such as an index. By default the firms' portfolio does. */
  readonly market?: string;
  /**
   * The firms' relative weights in the portfolio, by name. By default they are equal, except in `srisk`, which takes
   * the equity. Those of firms that have left are not used.
   */
  readonly weights?: Readonly<Record<string, number>>;
  /** The number of periods ahead. The default is 1, or 22 for the crash of `longRunMes` and `srisk`. */
  readonly horizon?: number;
  /**
   * The number of simulated paths, which is rounded up to a multiple of 20. The default is 100,000, or more if the
   * level needs it, and 20,000 for the crash of `longRunMes` and `srisk`.
   */
  readonly paths?: number;
}

export const SYSTEM_OPTIONS: readonly string[] = ["market", "weights", "horizon", "paths", "seed", ...RUN_OPTIONS];

export interface TailOptions extends SystemOptions, ValueOptions {
  /**
   * The confidence level, so that distress is a loss that is exceeded with the probability 1 − level. The default is
   * 0.95.
   */
  readonly level?: number;
  /** The side on which distress lies: "lower", the default, for returns, and "upper" for changes in spreads. */
  readonly tail?: Tail;
}

export const TAIL_OPTIONS: readonly string[] = [...SYSTEM_OPTIONS, ...VALUE_OPTIONS, "level", "tail"];

export interface System {
  /** The forecast's names, less the market. */
  readonly firms: readonly string[];
  /** The firms' columns of a simulation, and the system's. */
  split(columns: readonly Float64Array[]): { firms: Float64Array[]; system: Float64Array };
}

export function systemOf(caller: string, forecast: Forecast, { market, weights }: SystemOptions): System {
  checkForecast(caller, forecast);
  const { names } = forecast;
  if (market !== undefined) {
    checkKnown("market", [market], names);
    if (weights)
      throw new InputError("The system is either the market or a portfolio. Give market or weights, not both.");
    const place = names.indexOf(market);
    return {
      firms: names.toSpliced(place, 1),
      split: (columns) => ({ firms: columns.toSpliced(place, 1), system: columns[place] }),
    };
  }
  const shares = weightShares(names, weights && forPresentFirms(forecast, weights));
  return { firms: names, split: (columns) => ({ firms: [...columns], system: portfolioReturns(shares, columns) }) };
}

export interface LossTail {
  readonly level: number;
  readonly paths: number;
  /** Undefined unless losses are shares of value. */
  readonly rule: ValueRule | undefined;
  /** Each series' losses on the paths of a batch. */
  losses(batch: Batch): Float64Array[];
}

/** Turns returns into losses in place. */
export function negated(columns: Float64Array[]): Float64Array[] {
  for (const column of columns) for (let i = 0; i < column.length; i++) column[i] = -column[i];
  return columns;
}

/** `order` is how many tail events are stacked: 1 for a loss in the tail, 2 for a tail within a tail. */
export function tailOf(forecast: Forecast, options: TailOptions, order: number, usualPaths: number): LossTail {
  const { level = 0.95 } = options;
  if (!(level >= 0.75 && level < 1)) {
    throw new InputError(`level must be a probability from 0.75 to below 1, such as 0.95, not ${level}.`);
  }
  const isLower = checkTail(options.tail) === "lower";
  // The paths that each batch should expect beyond the last quantile. A mean over fewer is biased by more than its error.
  const beyond = order === 1 ? 50 : 5;
  const needed = Math.ceil((beyond * BATCHES) / (1 - level) ** order - 1e-3);
  const paths = checkInteger(`For a level of ${level}, paths`, options.paths ?? Math.max(usualPaths, needed), needed);
  const rule = askedRule(forecast, options);
  return {
    level,
    paths,
    rule,
    losses(batch) {
      const returns = simulateReturns(forecast, { ...batch, horizon: options.horizon }, rule);
      return isLower ? negated(returns) : returns;
    },
  };
}
