/** From market data to indicators, each of which rises with stress. */

import { median } from "simple-statistics";
import { ewmaVolatility } from "../../margins/ewma.js";
import { isPresent, sum } from "../../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, type Panel, valuesOf } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Remarks, remarksOf } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import { rollingBeta } from "../../statistics/moments.js";
import { requireRows, requireVariation } from "../../statistics/screening.js";
import { type StaleLimits, staleRemarks } from "../../statistics/staleness.js";

/**
 * "level": the series as it is. "inverted": minus the series. "realised": the realised volatility of a rate, which is
 * the mean of its last five absolute changes. From prices, "loss": minus the log return;
 * "volatility": the EWMA volatility of log returns; "beta": their rolling slope on those of another column.
 */
export type IndicatorTransform = "level" | "inverted" | "loss" | "volatility" | "beta" | "realised";
export const TRANSFORMS: readonly IndicatorTransform[] = [
  "level",
  "inverted",
  "loss",
  "volatility",
  "beta",
  "realised",
];

/** The transforms that take a rate or a spread, which may be negative. */
const OF_RATES: readonly IndicatorTransform[] = ["level", "inverted", "realised"];

/** The weekdays over which realised volatility is averaged. */
const WEEK = 5;

export interface Indicator {
  readonly name: string;
  /** The subindex that it belongs to. */
  readonly market: string;
  /** The column of the data; by default `name`. */
  readonly column?: string;
  /** By default "level". */
  readonly transform?: IndicatorTransform;
  /** For "beta": the column of market prices. */
  readonly against?: string;
  /**
   * For "beta", the number of dates that each return spans. The default is 1. On weekdays, 260 gives year-over-year
   * returns.
   */
  readonly horizon?: number;
}

export interface IndicatorOptions {
  /**
   * The first date to keep. Earlier dates still feed the betas and volatilities. The default is the first on which
   * every window has filled.
   */
  readonly from?: string;
  /** The last date to keep. The default is the end of the data. */
  readonly to?: string;
  /** The number of dates in the window of a beta. The default is 260. */
  readonly betaWindow?: number;
  /** The number of dates in the window of a volatility. The default is 60. */
  readonly volatilityWindow?: number;
  /** The factor by which the weight of a squared return in a volatility falls with each date. The default is 0.94. */
  readonly decay?: number;
}

export interface IndicatorPanel extends Panel {
  /** The market of each indicator. */
  readonly markets: Readonly<Record<string, string>>;
}

interface Derived {
  readonly values: Float64Array;
  /** Rows that pass before the first value. */
  readonly warmUp: number;
  readonly notes: readonly string[];
}

/** The sum of each `count` values in a row, dated by the last. It is missing if any of them is. */
function trailingSums(values: Float64Array, count: number): Float64Array {
  return values.map((_, t) => (t < count - 1 ? NaN : sum(values.subarray(t + 1 - count, t + 1))));
}

function derive(data: Panel, indicator: Indicator, options: IndicatorOptions): Derived {
  checkOptions("An indicator", indicator, ["name", "market", "column", "transform", "against", "horizon"]);
  const { name, market, column = name, against } = indicator;
  if (!name || !market)
    throw new InputError(`Each indicator needs a name and a market, but one is ${JSON.stringify(indicator)}.`);
  const transform = checkChoice(`The transform of "${name}"`, indicator.transform ?? "level", TRANSFORMS);
  if ((transform === "beta") !== (against !== undefined)) {
    throw new InputError(
      `"${name}": a beta, and only a beta, needs the column of market prices that it is taken against.`,
    );
  }
  if (transform !== "beta" && indicator.horizon !== undefined) {
    throw new InputError(`"${name}": only a beta takes a horizon.`);
  }
  const source = valuesOf(data, column);
  requireVariation(`"${column}"`, source);
  if (transform === "level" || transform === "inverted") {
    return { values: transform === "level" ? source : source.map((value) => -value), warmUp: 0, notes: [] };
  }
  if (transform === "realised") {
    const changes = source.map((value, t) => Math.abs(value - source[t - 1]));
    return { values: trailingSums(changes, WEEK).map((total) => total / WEEK), warmUp: WEEK, notes: [] };
  }

  const returns = logReturns(data.select([...new Set([column, against ?? column])]));
  const [own, benchmark] = [column, against ?? column].map((key) => Float64Array.from([NaN, ...returns.column(key)]));
  const { notes } = returns;
  if (transform === "loss") return { values: own.map((value) => -value), warmUp: 1, notes };
  if (transform === "beta") {
    const window = checkInteger("betaWindow", options.betaWindow ?? 260, 3);
    const horizon = checkInteger(`The horizon of "${name}"`, indicator.horizon ?? 1, 1);
    const values = rollingBeta(trailingSums(own, horizon), trailingSums(benchmark, horizon), window);
    return { values, warmUp: window + horizon - 1, notes };
  }
  const { decay = 0.94 } = options;
  if (!(decay > 0 && decay <= 1)) throw new InputError(`decay must be above 0 and at most 1, not ${decay}.`);
  const warmUp = checkInteger("volatilityWindow", options.volatilityWindow ?? 60, 1);
  return { values: ewmaVolatility(own, decay, warmUp), warmUp, notes };
}

/** Rates and spreads are quoted to few digits and often stand still, so it takes more to call them stale. */
const STALE_LEVEL: StaleLimits = { noted: { share: 0.5, run: 40 }, warned: { share: 0.5, run: 60, lastRun: 40 } };

function inputRemarks(data: Panel, { name, column = name, transform: stated }: Indicator): Remarks {
  const transform = stated ?? "level";
  const values = valuesOf(data, column).filter(isPresent);

  if (!OF_RATES.includes(transform)) return staleRemarks(`"${column}"`, values);
  const stale = staleRemarks(`"${column}"`, values, STALE_LEVEL);
  // A spread in basis points can move as a price does, so a stated "level" is believed.
  if (stated === "level") return stale;
  // Prices are positive and move by a percent or so a day, in steps that are never rounded to a standstill.
  if (transform === "realised" || values.length < 100 || values.some((value) => value <= 1)) return stale;
  const steps = Array.from(values.subarray(1), (value, t) => Math.abs(Math.log(value / values[t])));
  if (steps.filter((step) => step === 0).length > 0.1 * steps.length || median(steps) >= 0.015) return stale;
  return remarksOf(stale, {
    warnings: [
      `"${column}" looks like a price, but enters as a stress indicator as it stands. If it is a price, give it the transform "loss", "volatility" or "beta", and if it is a spread, "level".`,
    ],
  });
}

/** The columns of the data that the indicators read. */
export function columnsUsedBy(indicators: readonly Indicator[]): string[] {
  return [...new Set(indicators.flatMap(({ name, column = name, against = column }) => [column, against]))];
}

/**
 * Turns prices, rates and spreads into indicators that rise with stress, which is the first step of a stress index. It
 * returns a panel for `stressSubindices`, which starts when every window has filled.
 *
 * Each indicator has a `name`, the `market` that it belongs to, the `column` that it reads (by default its name), and
 * one `transform`:
 *
 * - "level", the default, takes the series as it is, and "inverted" changes its sign.
 * - "loss" is minus the log return of a price.
 * - "volatility" is the exponentially weighted volatility of a price's log returns.
 * - "beta" is their rolling slope on those of the column `against`. Each return spans `horizon` dates, by default one.
 * - "realised" is the mean of the last five absolute changes of a rate.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const data = createPanel({ dates, columns: { shares: [100, 90, 99], spread: [1, 3, 2] } });
 * const indicators = stressIndicators(data, [
 *   { name: "fall", market: "equity", column: "shares", transform: "loss" },
 *   { name: "spread", market: "credit" },
 * ]);
 * // The falls are −ln 0.9 and −ln 1.1.
 * console.log(indicators.column("fall"), indicators.column("spread")); // → 0.1054, -0.0953, 3, 2
 */
export function stressIndicators(
  data: Panel,
  indicators: readonly Indicator[],
  options: IndicatorOptions = {},
): IndicatorPanel {
  checkPanel("stressIndicators", data);
  checkOptions("stressIndicators", options, ["from", "to", "betaWindow", "volatilityWindow", "decay"]);
  if (!(indicators?.length > 0)) throw new InputError("stressIndicators needs a list of one or more indicators.");
  const known = data.between(undefined, options.to);
  const derived = indicators.map((indicator) => derive(known, indicator, options));
  const warmUp = Math.max(...derived.map((part) => part.warmUp));
  requireRows("The data", known.dates.length, warmUp + 2, "the longest window of an indicator");

  const notes = derived.flatMap((part) => part.notes);
  if (warmUp > 0 && !(options.from && options.from >= known.dates[warmUp])) {
    notes.push(`The first ${counted(warmUp, "date")} only start the returns, betas and volatilities.`);
  }
  const columns = indicators.map(({ name }, i): Column => [name, derived[i].values.subarray(warmUp)]);
  const used = known.between(known.dates[warmUp]).between(options.from);
  const remarks = indicators.map((indicator) => inputRemarks(used, indicator));
  const inputs = data.select(columnsUsedBy(indicators));
  const panel = buildPanel(known.dates.slice(warmUp), columns, inputs, { notes }, ...remarks).between(options.from);
  const markets = Object.freeze(Object.fromEntries(indicators.map(({ name, market }) => [name, market])));
  return frozen({ ...panel, markets });
}
