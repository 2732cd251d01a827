import { checkForecast, type Forecast } from "../../forecast/forecast.js";
import { checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { type Simulated, simulated, weightedSum } from "../../statistics/simulated.js";
import { byName, measuresOf } from "../entry.js";
import { forPresentFirms } from "../weights.js";
import { CRASH_OPTIONS, type CrashOptions, type LongRunMes, longRunMes } from "./long-run.js";

export interface SriskOptions extends CrashOptions {
  /** Each firm's market capitalisation, by name. Without `market` or `weights`, these also weight the system. */
  readonly equity: Readonly<Record<string, number>>;
  /** Each firm's book liabilities, by name and in the units of the equity. */
  readonly liabilities: Readonly<Record<string, number>>;
  /** The share k of its assets that a firm should hold as equity. The default is 0.08. */
  readonly capitalRatio?: number;
}

/** In the units of the balance sheets. */
export interface Srisk extends LongRunMes {
  /** By firm: the capital that it is expected to lack in a crash. A surplus is negative. */
  readonly srisk: Readonly<Record<string, Simulated>>;
  /** The sum of the shortfalls. One firm's surplus does not cover another's. */
  readonly total: Simulated;
}

function amountsOf(
  option: string,
  forecast: Forecast,
  firms: readonly string[],
  given: SriskOptions["equity"],
): number[] {
  if (typeof given !== "object" || given === null)
    throw new InputError(`srisk needs ${option}, as a number for each firm.`);
  checkKnown(option, Object.keys(forPresentFirms(forecast, given)), forecast.names);
  return firms.map((name) => {
    if (Number.isFinite(given[name]) && given[name] >= 0) return given[name];
    throw new InputError(`"${name}" needs ${option} of 0 or more, and has ${given[name] ?? "none"}.`);
  });
}

/**
 * Simulates SRISK, the capital that each firm is expected to lack if the system crashes, after Brownlees and Engle
 * (2017):
 *
 * SRISK = k·D − (1 − k)·W·(1 − LRMES),
 *
 * where D is the firm's liabilities, W its equity, k the capital ratio, and LRMES the long-run marginal expected
 * shortfall of `longRunMes`. The default crash is a fall of 10% in 22 periods.
 *
 * The result is that of `longRunMes`, with `srisk` by firm, in which a surplus is negative, and the `total` of the
 * positive values. They are in the units of the balance sheets, each as a `value` with its simulation's
 * `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * const equity = { A: 50, B: 50, C: 50, D: 50 };
 * const result = await srisk(forecast, { equity, liabilities: { A: 1000, B: 700, C: 400, D: 400 } });
 * // For A, SRISK is 0.08 × 1000 − 0.92 × 50 × (1 − LRMES).
 * console.log(result.lrmes.A.value, result.srisk.A.value); // → 0.16 41.3
 */
export async function srisk(forecast: Forecast, options: SriskOptions): Promise<Srisk> {
  checkOptions("srisk", options, [...CRASH_OPTIONS, "equity", "liabilities", "capitalRatio"]);
  checkForecast("srisk", forecast);
  const { equity, liabilities, capitalRatio: k = 0.08, ...crash } = options;
  if (!(k > 0 && k < 1)) throw new InputError(`capitalRatio must be a share between 0 and 1, such as 0.08, not ${k}.`);
  const firms = forecast.names.filter((name) => name !== options.market);
  const worth = amountsOf("equity", forecast, firms, equity);
  const debt = amountsOf("liabilities", forecast, firms, liabilities);
  const weights = options.weights ?? (options.market === undefined ? equity : undefined);
  const result = await longRunMes(forecast, { ...crash, weights });

  const shortfalls = firms.map((name, j) => {
    const shortfall = (loss: number): number => k * debt[j] - (1 - k) * worth[j] * (1 - loss);
    return simulated(shortfall(result.lrmes[name].value), result.lrmes[name].batches.map(shortfall));
  });

  const total = weightedSum(
    shortfalls,
    shortfalls.map(({ value }) => Number(value > 0)),
  );
  return resultOf("srisk", { ...result, srisk: byName(firms, (j) => shortfalls[j]), total });
}

export const SRISK = measuresOf(srisk)("srisk", "SRISK", (result) => result.srisk);
export const TOTAL_SRISK = measuresOf(srisk)("totalSrisk", "Total SRISK", (result) => result.total);
