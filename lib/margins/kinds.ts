/** The kinds of margin: the library's, and those that a user registers. */
import { checkOptions } from "../runtime/checks.js";
import { defineJob } from "../runtime/job.js";
import { type Registered, type Registry, registry } from "../runtime/kinds.js";
import { egarch } from "./egarch/egarch.js";
import { garchKind } from "./garch/fit.js";
import { ghstKind } from "./ghst/fit.js";
import type { Margin, MarginKind, MarginSeries } from "./margin.js";
import { processKind } from "./process/kind.js";
import { checkProcess, PROCESS_FIELDS, type VolatilityProcess } from "./process/process.js";

export const marginKinds: Registry<MarginKind> = registry<MarginKind>(
  "registerMargin",
  [garchKind, ghstKind, processKind(egarch)],
  [],
);

/**
 * Adds a volatility model of your own, and returns the `model` that `fitMargins` then fits by maximum likelihood. You
 * give its name, its parameters and the recursion of its variance, for a series that is scaled to a variance of one.
 * The library adds the mean, the distribution of the shocks and all that a forecast needs. In a new program, call it
 * again before `loadModel`.
 *
 * @example
 * // This is the exponentially weighted moving average of RiskMetrics, with an estimated decay.
 * const ewma = registerMargin({
 *   name: "ewma",
 *   parameters: { decay: { start: 0.94, least: 0.5, most: 0.999 } },
 *   variance: ({ decay }, variance, shock) => decay * variance + (1 - decay) * shock ** 2,
 * });
 * const margins = await fitMargins(toyBanks().returns, { model: ewma });
 * console.log(margins.fits.A.parameters.decay); // → 0.90
 */
export function registerMargin<Name extends string>(process: VolatilityProcess<Name>): Registered<"margin"> {
  checkOptions("registerMargin", process, PROCESS_FIELDS);
  checkProcess(process);
  return marginKinds.register(processKind({ ...process })).name as Registered<"margin">;
}

export function estimateMargin(
  series: MarginSeries,
  { kind, settings }: { kind: string; settings: unknown },
): Pick<Margin, "model"> {
  return marginKinds.get("model", kind).estimate(series, settings);
}

export const marginJob = defineJob(import.meta.url, estimateMargin);
