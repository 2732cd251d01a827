import { join } from "node:path";
import { announceMissingFonts } from "../exhibits/charts/png.js";
import type { Figure } from "../exhibits/exhibit.js";
import { addExhibitFiles, drawingJob } from "../exhibits/files.js";
import { reportToHtml } from "../exhibits/report.js";
import { modelToJson } from "../forecast/model-file.js";
import { runJobs } from "../runtime/pool.js";
import { type RunOptions, runTask } from "../runtime/progress.js";
import { type FileSet, replaceFiles } from "../runtime/replace-files.js";
import { threadCount } from "../runtime/threads.js";
import { readResults, resultsToJson } from "./results.js";
import type { StudyOutput } from "./study.js";

/** The exhibits of an earlier run, which must not outlive its report. Without readable results, none are known. */
async function earlierExhibits(folder: string): Promise<string[]> {
  const earlier = await readResults(join(folder, "results.json")).catch(() => undefined);
  return [earlier?.files ?? []].flat().filter((name) => /^[a-z0-9-]+\.(svg|png|csv|tex)$/.test(name));
}

/** Writes report.html, results.json and every exhibit. If anything fails, the folder is left as it was. */
export function saveStudy(output: StudyOutput, folder: string, options: RunOptions = {}): Promise<void> {
  return runTask("Drawing", options, async (task) => {
    const exhibits = output.sections.flatMap((section) => section.exhibits);
    const files: FileSet = new Map();
    const figures = exhibits.filter((exhibit): exhibit is Figure => exhibit.kind !== "table");
    const drawn = await runJobs(drawingJob, figures, {
      ...task.part(0, 1),
      // Each thread loads its own Plotly, which takes a second and 200 MB.
      threads: Math.min(2, threadCount()),
      freshThreads: true,
    });
    for (const exhibit of exhibits) addExhibitFiles(files, exhibit, drawn[figures.indexOf(exhibit as Figure)]);
    files.set("report.html", reportToHtml([output]));
    if (output.model) files.set("model.json", modelToJson(output.model));
    files.set("results.json", resultsToJson(output, [...files.keys()]));
    replaceFiles(folder, files, await earlierExhibits(folder));
    announceMissingFonts(drawn);
  });
}
