import { statSync } from "node:fs";
import { join } from "node:path";
import { announceMissingFonts } from "../exhibits/charts/png.js";
import type { Figure } from "../exhibits/exhibit.js";
import { addExhibitFiles, addFile, drawingJob } from "../exhibits/files.js";
import { reportToWorkbook } from "../exhibits/office/workbook.js";
import { reportToHtml } from "../exhibits/report.js";
import { modelToJson } from "../forecast/model-file.js";
import { refusePanel } from "../panel/write/save-panel.js";
import { panelToCsv } from "../panel/write/series-csv.js";
import { checkChoice, checkOptions } from "../runtime/checks.js";
import { announce } from "../runtime/notices.js";
import { runJobs } from "../runtime/pool.js";
import { RUN_OPTIONS, type RunOptions, runTask } from "../runtime/progress.js";
import { type FileSet, replaceFiles } from "../runtime/replace-files.js";
import { threadCount } from "../runtime/threads.js";
import { readResults, resultsToJson } from "./results.js";
import { allSeries } from "./series.js";
import type { StudyOutput } from "./study.js";

/** The formats that a study writes only when asked. */
export type StudyFormat = "xlsx" | "docx";

export const FILE_OF: Readonly<Record<StudyFormat, string>> = { xlsx: "results.xlsx", docx: "report.docx" };

export interface SaveStudyOptions extends RunOptions {
  /**
   * Further formats, as one name or a list. "xlsx" adds results.xlsx, a workbook of all the tables and series, and
   * "docx" adds report.docx, the report for Word. By default there is neither.
   */
  readonly format?: StudyFormat | readonly StudyFormat[];
}

export function checkFormats(format: unknown): StudyFormat[] {
  return [format ?? []].flat().map((one) => checkChoice<StudyFormat>("format", one, ["xlsx", "docx"]));
}

/** The exhibits of an earlier run, which must not outlive its report. Without readable results, none are known. */
async function earlierFiles(folder: string): Promise<string[]> {
  const earlier = await readResults(join(folder, "results.json")).catch(() => undefined);
  return [earlier?.files ?? []]
    .flat()
    .filter((name) => /^[a-z0-9-]+\.(svg|png|csv|tex|txt)$/.test(name) || Object.values(FILE_OF).includes(name));
}

/** A workbook or a Word report that is newer than the results.json written after it holds a user's own work. */
function wasEdited(folder: string, name: string): boolean {
  const timeOf = (file: string): number => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Object.values(FILE_OF).includes(name) && timeOf(name) > timeOf("results.json");
}

/**
 * Saves a study's report into a folder: report.html for reading, results.json and series.csv for programs, and every
 * exhibit in files of its own. Give it what a study's `report` function returns, or a report that you put together
 * yourself. It replaces the files of an earlier run, and if anything fails, the folder is left as it was.
 *
 * @example
 * const { prices } = toyBanks();
 * const { sources, warnings } = prices;
 * const sections = [{ heading: "The data", text: "The banks are simulated.", exhibits: [describePanel(prices)] }];
 * const report = { study: "toy", title: "A toy report", summary: [], sections, series: [prices], estimates: {} };
 * await saveStudy({ ...report, settings: monitor.settings(), sources, warnings }, "toy-report");
 * console.log((await readResults("toy-report/results.json")).files); // → series.csv, report.html
 */
export function saveStudy(output: StudyOutput, folder: string, options: SaveStudyOptions = {}): Promise<void> {
  return runTask("Drawing", options, async (task) => {
    refusePanel("saveStudy", "a study's report", output);
    // The options of a whole run may be passed on to this call, so only a misspelt format is refused.
    const likeFormat = Object.entries(options).filter(([key]) => /^form|^(xlsx|docx)$/i.test(key));
    checkOptions("saveStudy", Object.fromEntries(likeFormat), ["format", ...RUN_OPTIONS]);
    const formats = checkFormats(options.format);
    const series = allSeries(output);
    const exhibits = output.sections.flatMap((section) => section.exhibits);
    const files: FileSet = new Map();
    const figures = exhibits.filter((exhibit): exhibit is Figure => exhibit.kind !== "table");
    const drawn = await runJobs(drawingJob, figures, {
      ...task.part(0, 1),
      // Each thread loads its own Plotly, which takes a second and 200 MB.
      threads: Math.min(2, threadCount()),
      freshThreads: true,
    });
    for (const exhibit of exhibits)
      addExhibitFiles(files, exhibit, drawn[figures.indexOf(exhibit as Figure)], output.study);
    if (series) addFile(files, "series.csv", panelToCsv(series));
    files.set("report.html", reportToHtml([output]));
    if (formats.includes("xlsx")) files.set(FILE_OF.xlsx, await reportToWorkbook(output, series));
    if (formats.includes("docx")) {
      const { reportToWord } = await import("../exhibits/office/word.js");
      files.set(FILE_OF.docx, await reportToWord(output, new Map(figures.map((figure, k) => [figure, drawn[k].png]))));
    }
    if (output.model) files.set("model.json", modelToJson(output.model));
    files.set("results.json", resultsToJson(output, [...files.keys()]));
    const earlier = await earlierFiles(folder);
    const kept = earlier.filter((name) => !files.has(name) && wasEdited(folder, name));
    replaceFiles(
      folder,
      files,
      earlier.filter((name) => !kept.includes(name)),
    );
    for (const name of kept)
      announce(
        `Warning: ${join(folder, name)} shows an earlier run. It was kept, because it was changed after that run.`,
      );
    announceMissingFonts(drawn);
  });
}
