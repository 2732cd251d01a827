/** A volatility process run over a series, between a floor and a ceiling. */
import { named } from "../../statistics/fit.js";
import { meanAbsoluteOf, NORMAL_MEAN_ABSOLUTE } from "../arma/innovations.js";
import { type ArmaLayout, type ArmaSpecification, armaLayoutOf, shapeOf } from "../arma/layout.js";
import type { Trace } from "../arma/mean.js";
import type { Sample } from "../arma/sample.js";
import { expectedVariance, type VolatilityProcess } from "./process.js";

export interface ProcessSpecification extends ArmaSpecification {
  /** The process's parameters that were estimated. Its asymmetry, if that is not among them, is zero. */
  readonly estimated: readonly string[];
}

/**
 * Multiples of the series' standard deviation. The floor keeps stale quotes from driving the variance to zero. The
 * ceiling keeps paths finite where one draw can multiply the variance without limit, as in EGARCH with t innovations.
 */
export const VOLATILITY = { floor: 0.05, ceiling: 30 } as const;
export const FLOOR: number = VOLATILITY.floor ** 2;
export const CEILING: number = VOLATILITY.ceiling ** 2;

/** NaN for what is no variance. */
export function held(variance: number): number {
  return variance >= FLOOR ? Math.min(variance, CEILING) : variance >= 0 ? FLOOR : NaN;
}

export const processLayout = (specification: ProcessSpecification): ArmaLayout =>
  armaLayoutOf(specification, specification.estimated);

export function parametersOf(
  { asymmetry }: VolatilityProcess,
  { at, names }: ArmaLayout,
  theta: ArrayLike<number>,
): Record<string, number> {
  const estimated = named(names.slice(at.variance, at.inverseNu), Array.from(theta).slice(at.variance));
  return asymmetry === undefined || asymmetry in estimated ? estimated : { ...estimated, [asymmetry]: 0 };
}

/** Writes the variances, and returns that of the row after the last. `start` is the variance before the first row. */
export function runProcess(
  process: VolatilityProcess,
  layout: ArmaLayout,
  theta: Float64Array,
  { y, first }: Sample,
  { shocks, variances }: Trace,
  start: number,
): number {
  const parameters = parametersOf(process, layout, theta);
  const meanAbsolute = meanAbsoluteOf(shapeOf(layout, theta));
  // As in arch, the innovation before the first row counts as normal.
  let variance = held(expectedVariance(process, parameters, start, NORMAL_MEAN_ABSOLUTE));
  for (let t = first; t < y.length; t++) {
    variances[t] = variance;
    variance = held(
      Number.isNaN(y[t])
        ? expectedVariance(process, parameters, variance, meanAbsolute)
        : process.variance(parameters, variance, shocks[t]),
    );
  }
  return variance;
}
