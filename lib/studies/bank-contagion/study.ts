import { withHistory } from "../../panel/panel.js";
import { readGroups } from "../../panel/read/assignments.js";
import { InputError } from "../../runtime/errors.js";
import type { Study } from "../study.js";
import { loadData } from "./data.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

export const bankContagionStudy: Study = {
  name: STUDY_NAME,

  async replicate(changes, { offline, ...options }) {
    const chosen = settings(changes);
    return report(await analyse(await loadData(chosen, { offline, ...options }), chosen, options));
  },

  async run(files, changes, options) {
    if (files.weights !== undefined) {
      throw new InputError(`${STUDY_NAME} takes spreads and groups. It has no use for weights.`);
    }
    const chosen = settings(changes);
    const groups = files.groups === undefined ? undefined : await readGroups(files.groups, files.data.names);
    return report(
      await analyse(ownData(withHistory(files.data, groups ?? {}), groups?.groups, chosen), chosen, options),
    );
  },
};
