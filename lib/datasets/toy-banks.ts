/** A small simulated system whose truth is known, for examples and first trials. */
import { normalCdf } from "../distributions/normal.js";
import { seededRandom } from "../numerics/random.js";
import { range } from "../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../panel/dates.js";
import type { Column, Panel } from "../panel/panel.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { simulatedPanel } from "./load.js";

export interface ToyBanksOptions {
  /** The number of banks, from 2 to 26, which are named "A", "B" and so on. The default is 4. */
  readonly banks?: number;
  /** The number of daily returns, up to 100,000. The default is 500. */
  readonly days?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface ToyBanks {
  /** The daily log returns, on the weekdays from 4 January 2021 on. */
  readonly returns: Panel;
  /** The share prices, which start at 100 on the weekday before the first return. */
  readonly prices: Panel;
  /** The true uniforms behind the returns, which fitted margins would only estimate. */
  readonly uniforms: Panel;
}

const [STRONGEST, WEAKEST] = [0.9, 0.6];
const [VOLATILITY, ALPHA, BETA] = [0.02, 0.1, 0.85];
const FIRST_MONDAY = "2021-01-04";

function garchReturns(shocks: Float64Array): Float64Array {
  let variance = VOLATILITY ** 2;
  return shocks.map((shock) => {
    const value = Math.sqrt(variance) * shock;
    variance = (1 - ALPHA - BETA) * VOLATILITY ** 2 + ALPHA * value ** 2 + BETA * variance;
    return value;
  });
}

function pricesOf(returns: Float64Array): Float64Array {
  let total = 0;
  return Float64Array.from([0, ...returns], (change) => {
    total += change;
    return 100 * Math.exp(total);
  });
}

/**
 * Simulates a few imaginary banks, on which you can try any function without a file. It returns three panels:
 * `returns`, `prices` and `uniforms`. Everything that is made from them is marked as simulated.
 *
 * Each bank's return has a mean of zero and a GARCH(1,1) variance with α = 0.1, β = 0.85 and a long-run volatility of
 * 2% a day. Its shocks are normal, and load on one common factor. The loadings fall evenly from 0.9 for the first bank
 * to 0.6 for the last, and the correlation of two banks' shocks is the product of their loadings.
 *
 * @example
 * const { returns, uniforms } = toyBanks();
 * console.log(returns.names, returns.dates.length); // → A B C D 500
 * // The true correlation of A and B is 0.9 × 0.8 = 0.72.
 * console.log(fitGaussianCopula(uniforms).copula.correlations[0][1]); // → 0.73
 */
export function toyBanks(options: ToyBanksOptions = {}): ToyBanks {
  checkOptions("toyBanks", options, ["banks", "days", "seed"]);
  const banks = checkInteger("banks", options.banks ?? 4, 2, 26);
  const days = checkInteger("days", options.days ?? 500, 1, 100_000);
  const { seed = 1 } = options;
  const random = seededRandom(seed);
  const monday = dayNumber(FIRST_MONDAY);
  const dates = range(0, days).map((t) => dateOfDay(monday + t + 2 * Math.floor(t / 5)));
  const factor = Float64Array.from(dates, () => random.normal());
  const shocks = range(0, banks).map((j): Column => {
    const loading = STRONGEST - ((STRONGEST - WEAKEST) * j) / (banks - 1);
    const own = factor.map((common) => loading * common + Math.sqrt(1 - loading ** 2) * random.normal());
    return [String.fromCharCode(65 + j), own];
  });
  const panelOf = (name: string, on: readonly string[], change: (own: Float64Array) => Float64Array): Panel =>
    simulatedPanel(
      `toy-${name}`,
      seed,
      on,
      shocks.map(([bank, own]) => [bank, change(own)]),
    );
  return Object.freeze({
    returns: panelOf("returns", dates, garchReturns),
    prices: panelOf("prices", [dateOfDay(monday - 3), ...dates], (own) => pricesOf(garchReturns(own))),
    uniforms: panelOf("uniforms", dates, (own) => own.map(normalCdf)),
  });
}
