import type { Distribution } from "../distributions/distribution.js";
import type { NamedSeries, Series } from "../panel/series.js";
import type { Named } from "../runtime/kinds.js";
import type { Provenance } from "../runtime/provenance.js";
import type { Fit } from "../statistics/fit.js";
import type { SeriesRows } from "./arma/sample.js";
import type { AheadOptions, PropagationOptions } from "./paths.js";

/**
 * What a forecast needs of one series' model, whatever its kind. The lists have one entry for each date of the data,
 * with NaN where the date is not modelled.
 */
export interface Margin extends Provenance {
  /** The parameters and the starting state, as plain JSON. With `values`, it gives everything else. */
  readonly model: { readonly kind: string };
  /** The series, and its regressors if it has any. */
  readonly values: readonly number[];
  readonly regressorValues?: readonly (readonly number[])[];
  /** Each date's mean, given the dates before it. Means and volatilities also exist inside gaps. */
  readonly means: readonly number[];
  readonly volatilities: readonly number[];
  /** Standardised: (x − mean)/volatility. */
  readonly residuals: readonly number[];
  /** The probability integral transform (PIT): the innovations' distribution function at the residuals. */
  readonly uniforms: readonly number[];
  /** The law of the innovations, with mean 0 and variance 1. */
  readonly distribution: Distribution;
  /** Turns given draws into the returns after the last date. In both, a path's step is at path·horizon + step. */
  propagate(draws: Float64Array, options?: PropagationOptions): Float64Array;
  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(rows: Series, options?: AheadOptions): Margin;
}

/** What the fit of one series has, whatever its model. */
export interface MarginFit extends Fit, Margin {
  readonly persistence: number;
}

export type MarginSeries = NamedSeries & SeriesRows;

/** All that the library knows of one kind of margin. Its name is the `kind` of its models. */
export interface MarginKind<
  Options = object,
  Settings = unknown,
  Estimate extends Pick<Margin, "model"> = Pick<Margin, "model">,
> extends Named {
  /** Names the progress bar. */
  readonly label: string;
  /** The names of its own options in `fitMargins`. */
  readonly options: readonly string[];
  /** Checks the options, and fills in the defaults. */
  settingsOf(options: Options): Settings;
  /** Whether a panel of so many values is fitted sooner than threads can start. */
  isQuick?(settings: Settings, values: number): boolean;
  /** From plain data to plain data, so that it can run on a worker thread. */
  estimate(series: MarginSeries, settings: Settings): Estimate;
  assemble(series: MarginSeries, estimate: Estimate): MarginFit;
  /** Runs a stored model over a series, without fitting. */
  restore(model: Estimate["model"], series: MarginSeries): Margin;
  /** The names of a model's regressors, if the kind takes any. */
  regressorsOf?(model: Estimate["model"]): readonly string[];
}
