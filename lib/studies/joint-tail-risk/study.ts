import { withHistory } from "../../panel/panel.js";
import { readGroups, readWeights } from "../../panel/read/assignments.js";
import type { Study } from "../study.js";
import { loadData } from "./data.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

export const jointTailRiskStudy: Study = {
  name: STUDY_NAME,
  files: ["probabilities"],

  async replicate(changes, { offline, ...options }) {
    const chosen = settings(changes);
    return report(await analyse(await loadData(chosen, { offline, ...options }), chosen, options));
  },

  async run(files, changes, options) {
    const { names } = files.data;
    const groups = files.groups === undefined ? undefined : await readGroups(files.groups, names);
    const weights = files.weights === undefined ? undefined : await readWeights(files.weights, names);
    const chosen = settings({ weights: weights?.weights, ...changes });
    const panel = withHistory(files.data, groups ?? {}, weights ?? {});
    const data = ownData(panel, { ...chosen, groups: groups?.groups, probabilities: files.probabilities });
    return report(await analyse(data, chosen, options));
  },
};
