import type { Distribution } from "../distributions/distribution.js";
import type { NamedSeries, Series } from "../panel/series.js";
import type { Named } from "../runtime/kinds.js";
import type { Provenance } from "../runtime/provenance.js";
import type { Fit } from "../statistics/fit.js";
import type { SeriesRows } from "./arma/sample.js";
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
  /** Given the rows before. Means and volatilities also exist inside holes. */
  readonly means: readonly number[];
  readonly volatilities: readonly number[];
  /** Standardised: (x − mean)/volatility. */
  readonly residuals: readonly number[];
  /** The probability integral transform (PIT): the innovations' distribution function at the residuals. */
  readonly uniforms: readonly number[];
  /** The law of the innovations, with mean 0 and variance 1. */
  readonly distribution: Distribution;
  /** The returns after the last row that given draws produce. In both, a path's step is at path·horizon + step. */
  propagate(draws: Float64Array, options?: PropagationOptions): Float64Array;
  /** The old rows and these new ones, under the same parameters. The old rows' values do not change. */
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
