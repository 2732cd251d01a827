/** A series seen through a volatility process with fixed parameters. */
import { InputError } from "../../runtime/errors.js";
import { remarksOf } from "../../runtime/remarks.js";
import { counted, percent } from "../../runtime/text.js";
import { type ArmaFilter, filterArma, type StoredArma, type VarianceFilter } from "../arma/filter.js";
import type { VarianceAt } from "../arma/forward.js";
import { meanAbsoluteOf } from "../arma/innovations.js";
import { shapeOf } from "../arma/layout.js";
import { longestLag } from "../arma/sample.js";
import type { MarginSeries } from "../margin.js";
import { expectedVariance, fingerprintOf, type VolatilityProcess } from "./process.js";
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

/** Beyond the first row, its `forecast` runs the process's `expected`. */
export interface ProcessFilter extends ArmaFilter<StoredProcess> {}

export function filterProcess(process: VolatilityProcess, model: StoredProcess, series: MarginSeries): ProcessFilter {
  const { name } = series;
  const layout = processLayout(model.specification);
  const parameters = parametersOf(process, layout, model.theta);
  if (!fingerprintOf(process, parameters).every((value, i) => Math.abs(value - model.fingerprint[i]) <= 1e-9 * value))
    throw new InputError(
      `The margin registered as "${process.name}" is not the recursion that ${name} was fitted with. Register that one, or fit again.`,
    );
  const checked = (variance: number): number => {
    if (!Number.isNaN(variance)) return variance;
    throw new InputError(
      `The margin "${process.name}" gives ${name} a variance that is negative or NaN. Its recursion must give a positive number after any shock.`,
    );
  };
  const filterVariance: VarianceFilter = (theta, sample, trace) => {
    const upcoming = checked(runProcess(process, layout, theta, sample, trace, model.start));
    const [first, meanAbsolute] = [longestLag(layout), meanAbsoluteOf(shapeOf(layout, theta))];
    const drawn: VarianceAt = ({ variances, shocks }, t) =>
      t === first ? upcoming : checked(held(process.variance(parameters, variances[t - 1], shocks[t - 1])));
    const expected: VarianceAt = ({ variances }, t) =>
      t === first ? upcoming : checked(held(expectedVariance(process, parameters, variances[t - 1], meanAbsolute)));
    const heldAt = (limit: number, where: string) => {
      const rows = trace.variances.filter((variance, t) => variance === limit && !Number.isNaN(sample.y[t])).length;
      const text = `On ${counted(rows, "row")} the volatility of ${name} is held at its ${where} the fitted series' standard deviation.`;
      return rows > 0 && { warnings: [text] };
    };
    return {
      drawn,
      expected,
      ...remarksOf(
        heldAt(FLOOR, `floor, ${percent(VOLATILITY.floor)} of`),
        heldAt(CEILING, `ceiling, ${VOLATILITY.ceiling} times`),
      ),
    };
  };
  return filterArma(model, layout, filterVariance, series);
}
