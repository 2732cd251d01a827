import { checkChoice, checkFlag, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { CRITERIA, type Criterion } from "../../statistics/fit.js";
import type { Settings } from "./estimate.js";
import { INNOVATIONS, type Innovations, layoutOf } from "./model.js";
import { type Regressors, regressorNames } from "./regressors.js";

export interface GarchOptions {
  /** Lags of the series in the mean; 0 by default. */
  readonly ar?: number;
  /** Lags of the shock in the mean; 0 by default. */
  readonly ma?: number;
  /** Lags of the squared shock in the variance; 1 by default. */
  readonly arch?: number;
  /** Lags of the variance; 1 by default. */
  readonly garch?: number;
  /** Lets falls move the variance differently from rises, as Glosten, Jagannathan and Runkle do. */
  readonly asymmetric?: boolean;
  /** "normal" by default. */
  readonly innovations?: Innovations;
  readonly regressors?: Regressors;
  /** Takes the four orders as upper limits, and chooses among all the models up to them, on the same rows. */
  readonly select?: Criterion;
  /** How many first rows serve only as lags; by default `ar`. Give models the same number to compare them. */
  readonly holdBack?: number;
  /** The variance and squared shock before the first row, in squared units. By default the mean squared shock. */
  readonly startingVariance?: number;
  /** Keeps the variance from collapsing on stale rows, by a floor under ω; true by default. */
  readonly varianceFloor?: boolean;
  /** The most steps from each start; 500 by default. */
  readonly iterations?: number;
}

export const GARCH_OPTIONS: readonly string[] = [
  "ar",
  "ma",
  "arch",
  "garch",
  "asymmetric",
  "innovations",
  "regressors",
  "select",
  "holdBack",
  "startingVariance",
  "varianceFloor",
  "iterations",
];

export function settingsOf(options: GarchOptions): Settings {
  const { asymmetric = false, varianceFloor = true, startingVariance, select } = options;

  if (startingVariance !== undefined && !(Number.isFinite(startingVariance) && startingVariance > 0)) {
    throw new InputError(`startingVariance must be a positive number, not ${startingVariance}.`);
  }
  const specification = {
    ar: checkInteger("ar", options.ar ?? 0, 0),
    ma: checkInteger("ma", options.ma ?? 0, 0),
    arch: checkInteger("arch", options.arch ?? 1, 1),
    garch: checkInteger("garch", options.garch ?? 1, 0),
    asymmetric: checkFlag("asymmetric", asymmetric),
    innovations: checkChoice("innovations", options.innovations ?? "normal", INNOVATIONS),
    regressors: regressorNames(options.regressors),
  };
  const clash = layoutOf(specification).names.find((name, i, names) => names.indexOf(name) < i);
  if (clash) throw new InputError(`The regressor "${clash}" has the name of a parameter. Rename it.`);
  return {
    specification,
    holdBack: checkInteger("holdBack", options.holdBack ?? specification.ar, specification.ar),
    iterations: checkInteger("iterations", options.iterations ?? 500, 1),
    select: select === undefined ? undefined : checkChoice("select", select, CRITERIA),
    startingVariance,
    varianceFloor: checkFlag("varianceFloor", varianceFloor),
  };
}
