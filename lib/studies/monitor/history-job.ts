import type { JointModel } from "../../forecast/joint-model.js";
import { modelFromJson } from "../../forecast/model-file.js";
import { type SystemRisk, type SystemRiskOptions, systemRisk } from "../../measures/market/system-risk.js";
import { defineJob } from "../../runtime/job.js";

export interface HistoryStep {
  readonly date: string;
  readonly weights: SystemRiskOptions["weights"];
}

export interface HistoryShared extends Omit<SystemRiskOptions, "weights"> {
  readonly json: string;
}

/** A thread opens the model once for all its jobs. */
let opened: { readonly json: string; readonly model: WeakRef<JointModel> } | undefined;

function riskOnDates(steps: readonly HistoryStep[], { json, ...options }: HistoryShared): SystemRisk[] {
  const model = (opened?.json === json && opened.model.deref()) || modelFromJson(json, "The model");
  opened = { json, model: new WeakRef(model) };
  return steps.map(({ date, weights }) => systemRisk(model.forecast({ date }), { ...options, weights }));
}

export const riskJob = defineJob(import.meta.url, riskOnDates);
