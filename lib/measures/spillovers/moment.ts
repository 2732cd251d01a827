/** One date, ready to be measured. */
import { checkForecast, type Forecast } from "../../forecast/forecast.js";
import { checkOptions } from "../../runtime/checks.js";
import { resultOf } from "../../runtime/kinds.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { type InShares, markOf } from "../value.js";
import { checkGroups, type GroupOptions } from "./baskets.js";
import type { DistressLaw, Method } from "./law.js";
import { conditionalsFrom } from "./quadrature/conditionals.js";
import { quadratureLaw } from "./quadrature/expectations.js";
import { simulatedLaw } from "./simulation.js";
import { MEASURE_OPTIONS, type MeasureOptions, snapshotReader } from "./snapshot.js";

export interface Moment {
  readonly names: readonly string[];
  /** Of each firm's distress. */
  readonly probabilities: Float64Array;
  /** 1 if low returns are bad, and −1 if high ones are. */
  readonly sign: 1 | -1;
  readonly law: DistressLaw;
  warn(warning: string): void;
}

/** What the result of every measure has. */
export interface MeasureResult extends Provenance, InShares {
  /** The last date of the forecast's data. The measure is for the period after it. */
  readonly date: string;
  readonly method: Method;
}

/** Checks the options that all measures share, integrates or simulates the forecast, and applies a measure. */
export async function measureForecast<T extends object>(
  { caller, label, own }: { caller: string; label: string; own: readonly string[] },
  forecast: Forecast,
  options: MeasureOptions & GroupOptions,
  /** Checks the measure's own options, before any work is done. */
  prepare: (names: readonly string[]) => (moment: Moment) => T,
): Promise<T & MeasureResult> {
  checkForecast(caller, forecast);
  checkOptions(caller, options, [...own, ...MEASURE_OPTIONS]);
  const reader = snapshotReader([forecast], options);
  checkGroups(options, reader.known);
  const { names, date } = forecast;
  const measure = prepare(names);
  const snapshot = reader.read(forecast);
  return runTask(label, options, async (task) => {
    const catalogue = reader.catalogue();
    const law =
      reader.method === "quadrature"
        ? quadratureLaw(conditionalsFrom(catalogue)(snapshot), names)
        : await simulatedLaw(forecast, snapshot, catalogue, reader, (share) => task.advance(0.9 * share));
    const warnings: string[] = [];
    const warn = (warning: string): void => void warnings.push(warning);
    const result = measure({ names, probabilities: snapshot.probabilities, sign: catalogue.sign, law, warn });
    return resultOf(caller, {
      ...result,
      date,
      method: law.method,
      ...markOf(catalogue.rule),
      ...provenanceOf(forecast, law, { warnings }),
    });
  });
}
