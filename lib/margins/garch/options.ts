import { checkChoice, checkFlag, checkInteger } from "../../runtime/checks.js";
import { CRITERIA, type Criterion } from "../../statistics/fit.js";
import {
  ARMA_OPTIONS,
  type ArmaOptions,
  type ArmaSettings,
  armaSettingsOf,
  requireDistinctNames,
} from "../arma/options.js";
import { layoutOf, type Specification } from "./model.js";

export interface GarchOptions extends ArmaOptions {
  /** Lags of the squared shock in the variance; 1 by default. */
  readonly arch?: number;
  /** Lags of the variance; 1 by default. */
  readonly garch?: number;
  /** Lets falls move the variance differently from rises, as Glosten, Jagannathan and Runkle do. */
  readonly asymmetric?: boolean;
  /** Takes the four orders as upper limits, and chooses among all the models up to them, on the same rows. */
  readonly select?: Criterion;
  /** Keeps the variance from collapsing on stale rows, by a floor under ω; true by default. */
  readonly varianceFloor?: boolean;
}

export const GARCH_OPTIONS: readonly string[] = [
  ...ARMA_OPTIONS,
  "arch",
  "garch",
  "asymmetric",
  "select",
  "varianceFloor",
];

export interface Settings extends ArmaSettings {
  readonly specification: Specification;
  readonly varianceFloor: boolean;
  readonly select?: Criterion;
}

export function settingsOf(options: GarchOptions): Settings {
  const { asymmetric = false, varianceFloor = true, select } = options;
  const arma = armaSettingsOf(options);
  const specification = {
    ...arma.specification,
    arch: checkInteger("arch", options.arch ?? 1, 1),
    garch: checkInteger("garch", options.garch ?? 1, 0),
    asymmetric: checkFlag("asymmetric", asymmetric),
  };
  requireDistinctNames(layoutOf(specification));
  return {
    ...arma,
    specification,
    select: select === undefined ? undefined : checkChoice("select", select, CRITERIA),
    varianceFloor: checkFlag("varianceFloor", varianceFloor),
  };
}
