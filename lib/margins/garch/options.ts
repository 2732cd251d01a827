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
  /** The number of lags of the squared shock in the variance. The default is 1. */
  readonly arch?: number;
  /** The number of lags of the variance itself. The default is 1. */
  readonly garch?: number;
  /**
   * Whether falls may move the variance differently from rises, as in the model of Glosten, Jagannathan and Runkle
   * (GJR). The default for GARCH is false.
   */
  readonly asymmetric?: boolean;
  /**
   * Takes `ar`, `ma`, `arch` and `garch` as upper limits, and chooses the orders by Akaike's ("aic") or the Bayesian
   * ("bic") information criterion, on the same dates. By default the orders are taken as given.
   */
  readonly select?: Criterion;
  /** Whether a floor under ω keeps the variance from collapsing where quotes are stale. The default is true. */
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
