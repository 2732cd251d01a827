/** Every measure of a forecast, by the name that `measureHistory` knows it by. */
import type { Forecast } from "../forecast/forecast.js";
import { type Registry, registry } from "../runtime/kinds.js";
import type { RunOptions } from "../runtime/progress.js";
import { CONNECTEDNESS_MEASURES } from "./connectedness.js";
import { DEFAULT_MEASURES } from "./default/joint-risk.js";
import { DISTRESS_MEASURES } from "./distress/distress-risk.js";
import type { Figures, Measure } from "./entry.js";
import { COVAR, DELTA_COVAR } from "./market/covar.js";
import { LONG_RUN_MES } from "./market/long-run.js";
import { MES, SHORTFALL } from "./market/shortfall.js";
import { SRISK, TOTAL_SRISK } from "./market/srisk.js";
import { SYSTEM_RISK } from "./market/system-risk.js";
import { STRESS_RETURN, VALUE_AT_RISK } from "./portfolio-risk.js";
import { SCENARIO_MEASURES } from "./spillovers/scenarios.js";
import { NETWORK } from "./spillovers/shortfall-network.js";
import { STABILITY } from "./spillovers/stability.js";
import { VULNERABILITY } from "./spillovers/vulnerability.js";

const BUILT_IN = [
  ...[VALUE_AT_RISK, SHORTFALL, STRESS_RETURN, SYSTEM_RISK, MES, COVAR, DELTA_COVAR, LONG_RUN_MES, SRISK, TOTAL_SRISK],
  ...[...DEFAULT_MEASURES, ...DISTRESS_MEASURES, ...CONNECTEDNESS_MEASURES],
  ...[...SCENARIO_MEASURES, VULNERABILITY, NETWORK, STABILITY],
];

export type BuiltInMeasure = (typeof BUILT_IN)[number];

export const MEASURES: Registry<Measure> = registry<Measure>("registerMeasure", BUILT_IN, ["compute"]);

export interface MeasureDefinition<Options = Record<string, unknown>>
  extends Partial<Pick<Measure, "title" | "wholePanels">> {
  /** The name by which `measureHistory` knows it. */
  readonly name: string;
  /**
   * Computes the measure from a forecast and the options of its date. It gives one figure, or an object of figures by
   * firm, and a figure is a number or a `{ value, standardError }`. Its third argument lets a long call inside it
   * report progress and be stopped.
   */
  compute(forecast: Forecast, options: Options, run: RunOptions): Figures | Promise<Figures>;
}

/**
 * Adds a measure of your own, which `measureHistory` then takes by its name and computes on every date. Any further
 * options of that call are handed to your function. Work with such a measure stays on one thread.
 *
 * @example
 * registerMeasure({ name: "chanceOfFall", compute: (forecast) => forecast.margin("A").cdf(-0.03) });
 * const margins = await fitMargins(toyBanks().returns);
 * const forecasts = forecastHistory(margins, fitGaussianCopula(margins.uniforms), { from: "2022-12-01" });
 * const { values } = await measureHistory(forecasts, { measure: "chanceOfFall" });
 * console.log(values.column("chanceOfFall")); // → 0.14, 0.12
 */
export function registerMeasure<Options = Record<string, unknown>>(definition: MeasureDefinition<Options>): void {
  const compute: Measure["compute"] = async (forecast, { signal, onProgress, ...options }) => ({
    figures: await definition.compute(forecast, options as Options, { signal, onProgress }),
  });
  MEASURES.register({
    ...definition,
    ...(typeof definition?.compute === "function" && { compute }),
    title: definition?.title ?? definition?.name,
    figures: (result: { figures: Figures }) => result.figures,
  } as Measure);
}
