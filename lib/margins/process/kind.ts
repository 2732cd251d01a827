import { checkFlag } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Fit } from "../../statistics/fit.js";
import { ARMA_OPTIONS, type ArmaOptions, armaSettingsOf, requireDistinctNames } from "../arma/options.js";
import type { MarginKind } from "../margin.js";
import { estimateProcess, type ProcessEstimate, type ProcessSettings } from "./estimate.js";
import { filterProcess, type ProcessFilter } from "./filter.js";
import type { VolatilityProcess } from "./process.js";
import { processLayout } from "./recursion.js";

export interface ProcessOptions extends ArmaOptions {
  /**
   * In exponential GARCH, or a model of your own with an `asymmetry`, false holds that parameter at zero. The default
   * for those models is true.
   */
  readonly asymmetric?: boolean;
}

/** The fit of EGARCH, or of a margin from `registerMargin`. */
export interface ProcessFit extends Fit, ProcessEstimate, ProcessFilter {}

/** The entry of a margin that has this volatility process, an ARMA mean with regressors, and any of the innovations. */
export function processKind(process: VolatilityProcess): MarginKind<ProcessOptions, ProcessSettings, ProcessEstimate> {
  const { name, label = name, asymmetry } = process;
  return {
    name,
    label,
    options: [...ARMA_OPTIONS, ...(asymmetry === undefined ? [] : ["asymmetric"])],
    settingsOf(options) {
      const arma = armaSettingsOf(options);
      const asymmetric = checkFlag("asymmetric", options.asymmetric ?? true);
      const estimated = Object.keys(process.parameters ?? {}).filter((key) => asymmetric || key !== asymmetry);
      const specification = { ...arma.specification, estimated };
      requireDistinctNames(processLayout(specification));
      return { ...arma, specification };
    },
    estimate: (series, settings) => estimateProcess(process, series, settings),
    assemble: (series, estimate): ProcessFit =>
      frozen({
        ...estimate,
        ...filterProcess(process, estimate.model, { ...series, ...provenanceOf(series, estimate) }),
      }),
    restore: (model, series) => filterProcess(process, model, series),
    regressorsOf: (model) => model.specification.regressors,
  };
}
