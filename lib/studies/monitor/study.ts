import { loadModel } from "../../forecast/model-file.js";
import { withHistory } from "../../panel/panel.js";
import { readGroups } from "../../panel/read/assignments.js";
import { readCapitalisations, readLiabilities } from "../../panel/read/firm-values.js";
import type { Study } from "../study.js";
import { prepare } from "./data.js";
import { loadExample } from "./example.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

export const monitorStudy: Study = {
  name: STUDY_NAME,
  files: ["liabilities", "model"],

  async replicate(changes, { offline, ...options }) {
    const chosen = settings(changes);
    const { prices, ...extras } = await loadExample({ seed: chosen.seed, offline, ...options });
    return report(await analyse(prepare(prices, chosen, extras), options));
  },

  async run(files, changes, options) {
    const { names } = files.data;
    const groups = files.groups === undefined ? undefined : await readGroups(files.groups, names);
    const data = prepare(withHistory(files.data, groups ?? {}), changes, {
      groups: groups?.groups,
      weights: files.weights === undefined ? undefined : await readCapitalisations(files.weights, names),
      liabilities: files.liabilities === undefined ? undefined : await readLiabilities(files.liabilities, names),
    });
    const saved = files.model === undefined ? undefined : await loadModel(files.model);
    return report(await analyse(data, { saved, ...options }));
  },
};
