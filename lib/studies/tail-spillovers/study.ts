import { withHistory } from "../../panel/panel.js";
import { readAssignments, readGroups, readWeights } from "../../panel/read/assignments.js";
import type { Study } from "../study.js";
import { analyse } from "./analysis.js";
import { loadData } from "./data.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";

export const tailSpilloversStudy: Study = {
  name: STUDY_NAME,

  async replicate(changes, { offline, ...options }) {
    const chosen = settings(changes);
    return report(await analyse(await loadData(chosen, { offline, ...options }), chosen, options));
  },

  /** A row of the groups file has a firm, its region and, if you like, its subsector. */
  async run(files, changes, options) {
    const chosen = settings(changes);
    const { names } = files.data;
    const groups = files.groups === undefined ? undefined : await readGroups(files.groups, names);
    const rows = files.groups === undefined ? [] : (await readAssignments(files.groups, names)).rows;
    const weights = files.weights === undefined ? undefined : await readWeights(files.weights, names);
    const data = ownData(withHistory(files.data, groups ?? {}, weights ?? {}), {
      input: chosen.input,
      firmsPerRegion: chosen.firmsPerRegion,
      groups: groups?.groups,
      subsectors: Object.fromEntries(rows.map(({ name, values }) => [name, values[1] ?? ""])),
      weights: weights?.weights,
    });
    return report(await analyse(data, chosen, options));
  },
};
