import { withHistory } from "../../panel/panel.js";
import { readWeights } from "../../panel/read/firm-values.js";
import { optionsFor } from "../side-files.js";
import { defineStudy, type Study } from "../study.js";
import { loadData } from "./data.js";
import { dataFrom } from "./own-data.js";
import { ownSample } from "./own-settings.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

export const stressIndexStudy: Study = defineStudy({
  name: STUDY_NAME,
  files: ["groups", "weights"],
  takesIndicators: true,
  settings,
  loadData,
  /** The groups turn columns into indicators of markets, and the weights are those of the markets. */
  async readData(files, changes) {
    const data = await dataFrom(files);
    const markets = [...new Set(data.indicators.map(({ market }) => market))];
    const weights =
      files.weights === undefined ? undefined : await readWeights(files.weights, markets, optionsFor(files, "weights"));
    return {
      data: { ...data, panel: withHistory(data.panel, weights ?? {}) },
      settings: settings({ ...ownSample(data), ...changes, ...(weights && { weights: weights.weights }) }),
    };
  },
  analyse,
  report,
});
