/** What the steps hand to each other, and the names of the models. */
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
  /** Whether a cLLN has the continuity correction. */
  readonly isCorrected?: boolean;
  readonly history: DefaultRiskHistory;
}

export function ends<T>(items: readonly T[]): T[] {
  return items.filter((_, k) => k === 0 || k === items.length - 1);
}

/** The paper's name for a model. */
export function modelName({ model, parameters }: RiskLine["fit"]): string {
  if (model.kind === "dcc") return "DCC";
  return `BEq[${model.blocks.length}]${Object.keys(parameters).some((name) => name.startsWith("gamma")) ? "" : "-t"}`;
}

const NUMBERS = ["One block", "Two blocks", "Three blocks"];

/** The name of a model on a chart, and in a sentence. */
export function plainName(fit: RiskLine["fit"]): string {
  if (fit.model.kind === "dcc") return "Full matrix";
  const { length } = fit.model.blocks;
  return `${NUMBERS[length - 1] ?? `${length} blocks`}${modelName(fit).endsWith("-t") ? " without skewness" : ""}`;
}
