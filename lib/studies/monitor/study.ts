import type { JointModel } from "../../forecast/joint-model.js";
import { loadModel } from "../../forecast/model-file.js";
import { defineStudy, type Study } from "../study.js";
import { loadExample } from "./data.js";
import { type MonitorData, prepare } from "./own-data.js";
import { inputsIn } from "./read-inputs.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

interface Inputs {
  readonly prepared: MonitorData;
  readonly saved?: JointModel;
}

export const monitorStudy: Study = defineStudy({
  name: STUDY_NAME,
  files: ["groups", "weights", "liabilities", "model"],
  settings,
  async loadData(chosen, options): Promise<Inputs> {
    const { prices, ...extras } = await loadExample({ seed: chosen.seed, ...options });
    return { prepared: prepare(prices, chosen, extras) };
  },
  async readData(files, changes) {
    const { prices, ...extras } = await inputsIn(files);
    const prepared = prepare(prices, changes, extras);
    const saved = files.model === undefined ? undefined : await loadModel(files.model);
    return { data: { prepared, saved }, settings: prepared.settings };
  },
  analyse: ({ prepared, saved }, _settings, options) => analyse(prepared, { saved, ...options }),
  report,
});
