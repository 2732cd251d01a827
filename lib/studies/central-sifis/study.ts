import { InputError } from "../../runtime/errors.js";
import { readSideFiles } from "../side-files.js";
import { defineStudy, type Study } from "../study.js";
import { analyse } from "./analyse.js";
import { loadData } from "./data.js";
import { ownData } from "./own-data.js";
import { report, STUDY_NAME } from "./report.js";
import { settings } from "./settings.js";

export const centralSifisStudy: Study = defineStudy({
  name: STUDY_NAME,
  files: ["groups", "weights"],
  settings,
  loadData,
  async readData(files, changes) {
    const { panel, groups, weights } = await readSideFiles(files);
    const chosen = settings({ weights: "equal", ...changes, ...(weights && { weights }) });
    if (chosen.weights === "capitalisation")
      throw new InputError("These data have no capitalisations. Give them in a file, with --weights.");
    return {
      data: ownData(panel, { market: chosen.market, input: chosen.input, zeroMeans: chosen.zeroMeans, groups }),
      settings: chosen,
    };
  },
  analyse,
  report,
});
