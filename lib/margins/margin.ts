import type { Distribution } from "../distributions/distribution.js";
import type { Series } from "../panel/series.js";
import type { Provenance } from "../runtime/provenance.js";
import type { AheadOptions, PropagationOptions } from "./paths.js";

/**
 * What a forecast needs of one series' model, whatever its kind. The lists have one entry for each row of the
 * input, with NaN where the row is not modelled.
 */
export interface Margin extends Provenance {
  /** The parameters and the starting state, as plain JSON. With `values`, it gives everything else. */
  readonly model: { readonly kind: string };
  /** The series, and its regressors if it has any. */
  readonly values: readonly number[];
  readonly regressorValues?: readonly (readonly number[])[];
  readonly means: readonly number[];
  readonly volatilities: readonly number[];
  /** Standardised: (x − mean)/volatility. */
  readonly residuals: readonly number[];
  readonly uniforms: readonly number[];
  /** The law of the innovations, with mean 0 and variance 1. */
  readonly distribution: Distribution;
  /** The returns after the last row that given draws produce. In both, a path's step is at path·horizon + step. */
  propagate(draws: Float64Array, options?: PropagationOptions): Float64Array;
  /** The old rows and these new ones, under the same parameters. The old rows' values do not change. */
  extend(rows: Series, options?: AheadOptions): Margin;
}
