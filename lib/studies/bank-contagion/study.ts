import { readSideFiles } from "../side-files.js";
import { defineStudy, type Study } from "../study.js";
import { loadData } from "./data.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";
import { analyse } from "./steps.js";

export const bankContagionStudy: Study = defineStudy({
  name: STUDY_NAME,
  files: ["groups"],
  settings,
  loadData,
  async readData(files, changes) {
    const { panel, groups } = await readSideFiles(files);
    const chosen = settings(changes);
    return { data: ownData(panel, groups, chosen), settings: chosen };
  },
  analyse,
  report,
});
