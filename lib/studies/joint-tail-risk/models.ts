/** What the steps hand to the comparison and to the check of accuracy. */
import type { DccFit } from "../../copulas/dcc/fit.js";
import type { EquicorrelationFit } from "../../copulas/equicorrelation/fit.js";
import type { DefaultRiskHistory } from "../../measures/default/history.js";
import type { DefaultRiskMethod } from "../../measures/default/joint-risk.js";
import type { Sample } from "./samples.js";

export interface Models {
  readonly sample: Sample;
  /** From one block up. */
  readonly blocks: readonly EquicorrelationFit[];
  /** Student t versions of the first and last of those, for the large panel. */
  readonly symmetric: readonly EquicorrelationFit[];
  readonly dcc: DccFit | undefined;
  /** Says why there is no DCC fit, if there is none. */
  readonly warnings: readonly string[];
}

export interface RiskLine {
  readonly fit: EquicorrelationFit | DccFit;
  readonly method: DefaultRiskMethod;
  readonly history: DefaultRiskHistory;
}
