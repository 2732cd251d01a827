import { withHistory } from "../../panel/panel.js";
import { readWeights } from "../../panel/read/firm-values.js";
import { optionsFor } from "../side-files.js";
import { defineStudy, type Study } from "../study.js";
import { loadData } from "./data.js";
import { readIndicators } from "./indicator-file.js";
import { SEVEN_INDICATORS } from "./indicators.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { PAPER_SETTINGS, settings } from "./settings.js";
import { analyse } from "./steps.js";

export const stressIndexStudy: Study = defineStudy({
  name: STUDY_NAME,
  files: ["groups", "weights"],
  takesIndicators: true,
  settings,
  loadData,
  /** The groups turn columns into indicators of markets, and the weights are those of the markets. */
  async readData(files, changes) {
    const groups =
      files.groups === undefined
        ? undefined
        : await readIndicators(files.groups, files.data.names, optionsFor(files, "groups"));
    const data = ownData(files.data, groups?.indicators);
    const markets = [...new Set(data.indicators.map(({ market }) => market))];
    const weights =
      files.weights === undefined ? undefined : await readWeights(files.weights, markets, optionsFor(files, "weights"));
    const isPaperRecipe = JSON.stringify(data.indicators) === JSON.stringify(SEVEN_INDICATORS);
    const usual = {
      from: undefined,
      to: undefined,
      combine: isPaperRecipe ? PAPER_SETTINGS.combine : "average",
    } as const;
    return {
      data: { ...data, panel: withHistory(data.panel, groups ?? {}, weights ?? {}) },
      settings: settings({ ...usual, ...changes, ...(weights && { weights: weights.weights }) }),
    };
  },
  analyse,
  report,
});
