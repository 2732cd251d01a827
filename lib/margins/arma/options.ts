import { checkChoice, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type ArmaLayout, type ArmaSpecification, INNOVATIONS, type Innovations } from "./layout.js";
import { type Regressors, regressorNames } from "./regressors.js";

export interface ArmaOptions {
  /** Lags of the series in the mean; 0 by default. */
  readonly ar?: number;
  /** Lags of the shock in the mean; 0 by default. */
  readonly ma?: number;
  /** "normal" by default. */
  readonly innovations?: Innovations;
  readonly regressors?: Regressors;
  /** How many first rows serve only as lags; by default `ar`. Give models the same number to compare them. */
  readonly holdBack?: number;
  /** The variance and squared shock before the first row, in squared units. By default the mean squared shock. */
  readonly startingVariance?: number;
  /** The most steps from each start; 500 by default. */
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
