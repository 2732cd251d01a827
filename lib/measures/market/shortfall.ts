/** What each firm is expected to lose when the system does badly. */

import type { Forecast } from "../../forecast/forecast.js";
import { checkOptions } from "../../runtime/checks.js";
import { resultOf } from "../../runtime/kinds.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { pooledQuantile, ratioOf, type Simulated } from "../../statistics/simulated.js";
import { inBatches } from "../batches.js";
import { byName, measuresOf } from "../entry.js";
import { boundMessages, type InShares, markOf } from "../value.js";
import { systemOf, TAIL_OPTIONS, type TailOptions, tailOf } from "./system.js";

/** Losses, as positive numbers in the units of the returns, or as shares of value where that was asked. */
export interface MarginalShortfall extends Provenance, InShares {
  readonly level: number;
  /** Of the system. */
  readonly valueAtRisk: Simulated;
  readonly expectedShortfall: Simulated;
  /** By firm: its expected loss while the system's is beyond its value at risk. */
  readonly mes: Readonly<Record<string, Simulated>>;
}

/** The sum of a column over some paths. */
function totalOver(paths: readonly number[], column: Float64Array): number {
  return paths.reduce((total, path) => total + column[path], 0);
}

function pathsWhere(column: Float64Array, test: (value: number) => boolean): number[] {
  return Array.from(column.keys()).filter((path) => test(column[path]));
}

/**
 * Simulates the marginal expected shortfall (MES) of Acharya, Pedersen, Philippon and Richardson (2017), which is each
 * firm's expected loss while the system's loss is beyond its value at risk (VaR):
 *
 * MESᵢ = −E[rᵢ | r < −VaR].
 *
 * The system is the firms' portfolio, or the series that `market` names. In a portfolio, the firms' weighted values sum
 * to its expected shortfall. The result has `mes` by firm, and the system's `valueAtRisk` and `expectedShortfall`. Each
 * is a positive loss in the units of the returns, given as a `value` with its simulation's `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, gaussianCopula({ names: ["A", "B"], correlations: [[1, 0.5], [0.5, 1]] }));
 * const { mes } = await marginalExpectedShortfall(forecast, { market: "B" });
 * // For normal returns, the MES at 95% is 2.063 × 0.5 = 1.03 volatilities below the firm's mean.
 * const { mean, volatility } = forecast.margin("A");
 * console.log((mes.A.value + mean) / volatility); // → 1.04
 */
export async function marginalExpectedShortfall(
  forecast: Forecast,
  options: TailOptions = {},
): Promise<MarginalShortfall> {
  checkOptions("marginalExpectedShortfall", options, TAIL_OPTIONS);
  const { firms, split } = systemOf("marginalExpectedShortfall", forecast, options);
  const { level, paths, rule, losses } = tailOf(forecast, options, 1, 100_000);
  const batches = await inBatches("Marginal expected shortfall", { ...options, paths }, (batch) => {
    const { firms: own, system } = split(losses(batch));
    const count = Math.round((1 - level) * system.length);
    const least = system.toSorted()[system.length - count];
    const worst = pathsWhere(system, (loss) => loss >= least);
    return { system, count: worst.length, totals: [...own, system].map((column) => totalOver(worst, column)) };
  });
  const counts = batches.map(({ count }) => count);
  const average = (j: number): Simulated =>
    ratioOf(
      batches.map(({ totals }) => totals[j]),
      counts,
    );
  return resultOf("mes", {
    level,
    valueAtRisk: pooledQuantile(
      batches.map(({ system }) => system),
      level,
    ),
    expectedShortfall: average(firms.length),
    mes: byName(firms, average),
    ...markOf(rule),
    ...provenanceOf(forecast, { notes: boundMessages(forecast, rule, "MES") }),
  });
}

const entry = measuresOf(marginalExpectedShortfall);
export const MES = entry("mes", "Marginal expected shortfall", (result) => result.mes);
export const SHORTFALL = entry("expectedShortfall", "Expected shortfall", (result) => result.expectedShortfall);
