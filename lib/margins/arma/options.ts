import { checkChoice, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type ArmaLayout, type ArmaSpecification, INNOVATIONS, type Innovations } from "./layout.js";
import { type Regressors, regressorNames } from "./regressors.js";

export interface ArmaOptions {
  /** The number of autoregressive terms, which are lags of the series in its mean. The default is 0. */
  readonly ar?: number;
  /** The number of moving-average terms, which are lags of the shock in the mean. The default is 0. */
  readonly ma?: number;
  /** The distribution of the standardised shocks: "normal", the default, Student's "t", or Hansen's "skew-t". */
  readonly innovations?: Innovations;
  /**
   * Series that enter the mean on the same date as the return, such as a market's return. Give a panel, which is
   * matched by date, or lists by name. By default there are none.
   */
  readonly regressors?: Regressors;
  /**
   * The number of first dates that serve only as lags. The default is `ar`. Give models the same number if you compare
   * their likelihoods.
   */
  readonly holdBack?: number;
  /**
   * The variance and the squared shock before the first date, in the squared units of the returns. The default is the
   * mean squared shock.
   */
  readonly startingVariance?: number;
  /** The most steps that the search takes from each start. The default is 500. */
  readonly iterations?: number;
}

export const ARMA_OPTIONS = [
  "ar",
  "ma",
  "innovations",
  "regressors",
  "holdBack",
  "startingVariance",
  "iterations",
] as const;

export interface ArmaSettings {
  readonly specification: ArmaSpecification;
  readonly holdBack: number;
  readonly iterations: number;
  readonly startingVariance?: number;
}

export function armaSettingsOf(options: ArmaOptions): ArmaSettings {
  const { startingVariance } = options;
  if (startingVariance !== undefined && !(Number.isFinite(startingVariance) && startingVariance > 0)) {
    throw new InputError(`startingVariance must be a positive number, not ${startingVariance}.`);
  }
  const specification = {
    ar: checkInteger("ar", options.ar ?? 0, 0),
    ma: checkInteger("ma", options.ma ?? 0, 0),
    innovations: checkChoice("innovations", options.innovations ?? "normal", INNOVATIONS),
    regressors: regressorNames(options.regressors),
  };
  return {
    specification,
    holdBack: checkInteger("holdBack", options.holdBack ?? specification.ar, specification.ar),
    iterations: checkInteger("iterations", options.iterations ?? 500, 1),
    startingVariance,
  };
}

export function requireDistinctNames({ names }: ArmaLayout): void {
  const clash = names.find((name, i) => names.indexOf(name) < i);
  if (clash) throw new InputError(`The regressor "${clash}" has the name of a parameter. Rename it.`);
}
