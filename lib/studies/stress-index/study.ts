import { withHistory } from "../../panel/panel.js";
import { readWeights } from "../../panel/read/assignments.js";
import type { Study } from "../study.js";
import { loadData, SEVEN_INDICATORS } from "./data.js";
import { ownData, readIndicators } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { PAPER_SETTINGS, settings } from "./settings.js";
import { analyse } from "./steps.js";

export const stressIndexStudy: Study = {
  name: STUDY_NAME,

  async replicate(changes, options) {
    const chosen = settings(changes);
    return report(
      await analyse(await loadData(chosen, options), chosen, {
        signal: options.signal,
        onProgress: options.onProgress,
      }),
    );
  },

  async run(files, changes, options) {
    const groups = files.groups === undefined ? undefined : await readIndicators(files.groups, files.data.names);
    const data = ownData(files.data, groups?.indicators);
    const markets = [...new Set(data.indicators.map(({ market }) => market))];
    const weights = files.weights === undefined ? undefined : await readWeights(files.weights, markets);
    const panel = withHistory(data.panel, groups ?? {}, weights ?? {});
    const isPaperRecipe = JSON.stringify(data.indicators) === JSON.stringify(SEVEN_INDICATORS);
    const combine = isPaperRecipe ? PAPER_SETTINGS.combine : "average";
    const chosen = settings({ from: undefined, to: undefined, combine, weights: weights?.weights, ...changes });
    return report(await analyse({ ...data, panel }, chosen, options));
  },
};
