/** A series seen through a volatility process with fixed parameters. */
import { isPresent } from "../../numerics/vectors.js";
import { InputError } from "../../runtime/errors.js";
import { counted, percent } from "../../runtime/text.js";
import { type ArmaFilter, filterArma, type StoredArma, type VarianceFilter } from "../arma/filter.js";
import type { VarianceAt } from "../arma/forward.js";
import { meanAbsoluteOf } from "../arma/innovations.js";
import { shapeOf } from "../arma/layout.js";
import { longestLag } from "../arma/sample.js";
import type { MarginSeries } from "../margin.js";
import { expectedVariance, fingerprintOf, isVariance, type VolatilityProcess } from "./process.js";
import {
  CEILING,
  FLOOR,
  held,
  type ProcessSpecification,
  parametersOf,
  processLayout,
  runProcess,
  VOLATILITY,
} from "./recursion.js";

export interface StoredProcess extends StoredArma {
  readonly specification: ProcessSpecification;
  /** The recursion's values at a few fixed points. */
  readonly fingerprint: readonly number[];
}

/** Its `forecast` goes on by the process's `expected`. For EGARCH a volatility beyond the first is exp(E[ln σ]). */
export interface ProcessFilter extends ArmaFilter<StoredProcess> {}

const HELD_AT = [
  [FLOOR, `floor, ${percent(VOLATILITY.floor)} of`],
  [CEILING, `ceiling, ${VOLATILITY.ceiling} times`],
] as const;
const PATHS_NOTE = `Simulated volatility stays between ${percent(VOLATILITY.floor)} of the fitted series' standard deviation and ${VOLATILITY.ceiling} times it.`;

export function filterProcess(process: VolatilityProcess, model: StoredProcess, series: MarginSeries): ProcessFilter {
  const { name } = series;
  const layout = processLayout(model.specification);
  const parameters = parametersOf(process, layout, model.theta);
  const checked = (variance: number): number => {
    if (isVariance(variance)) return variance;
    throw new InputError(
      `The margin "${process.name}" gives ${name} a variance that is negative or NaN. Its recursion must give a positive number after any shock.`,
    );
  };
  const isSame = (value: number, i: number): boolean => Math.abs(value - model.fingerprint[i]) <= 1e-9 * value;
  if (!fingerprintOf(process, parameters).map(checked).every(isSame))
    throw new InputError(
      `The margin registered as "${process.name}" is not the recursion that ${name} was fitted with. Register that one, or fit again.`,
    );
  const filterVariance: VarianceFilter = (theta, sample, trace) => {
    const upcoming = checked(runProcess(process, layout, theta, sample, trace, model.start));
    const [first, meanAbsolute] = [longestLag(layout), meanAbsoluteOf(shapeOf(layout, theta))];
    const drawn: VarianceAt = ({ variances, shocks }, t) =>
      t === first ? upcoming : checked(held(process.variance(parameters, variances[t - 1], shocks[t - 1])));
    const expected: VarianceAt = ({ variances }, t) =>
      t === first ? upcoming : checked(held(expectedVariance(process, parameters, variances[t - 1], meanAbsolute)));
    const used = [...trace.variances.filter((_, t) => isPresent(sample.y[t])), upcoming];
    const warnings = HELD_AT.flatMap(([limit, words]) => {
      const rows = used.filter((variance) => variance === limit).length;
      return rows === 0
        ? []
        : `On ${counted(rows, "date")} the volatility of ${name} is held at its ${words} the fitted series' standard deviation.`;
    });
    return { drawn, expected, warnings, notes: [PATHS_NOTE] };
  };
  return filterArma(model, layout, filterVariance, series);
}
