import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { setReadingListener } from "../datasets/load.js";
import { bannerOf } from "../exhibits/exhibit.js";
import { reportToHtml, WARNINGS_SHOWN } from "../exhibits/report.js";
import { describeReadings } from "../panel/read/readings.js";
import { hasUnfinishedRun, resumable, resumableSeries } from "../runtime/checkpoints.js";
import { checkWritableFolder, replaceFiles } from "../runtime/replace-files.js";
import { counted } from "../runtime/text.js";
import { STUDIES, STUDY_NAMES, studyNamed } from "../studies/registry.js";
import { checkFormats, FILE_OF, type StudyFormat, saveStudy } from "../studies/save.js";
import { type Changes, refuseUnusedFiles, type StudyOutput } from "../studies/study.js";
import { freeMemory } from "./free-memory.js";
import {
  type ReadFlags,
  readData,
  type SideFlags,
  sideReading,
  withReadFlags,
  withSideColumnFlags,
} from "./reading.js";

interface StudyFlags {
  readonly out: string;
  readonly full?: boolean;
  readonly offline?: boolean;
  readonly seed?: number;
  readonly set?: Changes;
  readonly format?: readonly StudyFormat[];
}

/** The value is JSON if it can be, and text otherwise. */
export function addChange(assignment: string, earlier: Changes = {}): Changes {
  const [, name, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as name=value, such as window=400.");
  try {
    return { ...earlier, [name]: JSON.parse(text) ?? undefined };
  } catch {
    return { ...earlier, [name]: text };
  }
}

function addFormats(text: string, earlier: readonly StudyFormat[] = []): StudyFormat[] {
  try {
    return [...new Set([...earlier, ...checkFormats(text.toLowerCase().split(/[,\s]+/))])];
  } catch {
    throw new InvalidArgumentError("Write xlsx, docx or xlsx,docx. HTML, CSV, LaTeX, SVG and PNG are always written.");
  }
}

/** The environment carries it to every step. */
function setThreads(text: string): string {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number of at least 1.");
  process.env.SYSRISK_THREADS = text;
  return text;
}

function withStudyFlags(command: Command): Command {
  return command
    .option("--full", "make the heavier run, with more draws, refits or checks")
    .option("--seed <number>", "the seed of everything random", Number)
    .option("--set <name=value>", "change a setting, such as window=400 (repeatable)", addChange)
    .option("--format <formats>", "also write a workbook (xlsx), a Word report (docx), or both (xlsx,docx)", addFormats)
    .option("--threads <number>", "how many threads share the work; by default one for each core, up to 8", setThreads)
    .option("--offline", "download nothing");
}

function changesOf({ full, seed, set }: StudyFlags): Changes {
  return { ...(full ? { full } : {}), ...(seed === undefined ? {} : { seed }), ...set };
}

async function publish(
  work: () => Promise<StudyOutput>,
  folder: string,
  { format = [] }: StudyFlags,
): Promise<StudyOutput> {
  if (hasUnfinishedRun(folder)) console.error(`Resuming the interrupted run in ${folder}.`);
  const output = await resumable(folder, async () => {
    const result = await work();
    freeMemory();
    await saveStudy(result, folder, { format });
    return result;
  });
  for (const warning of output.warnings.slice(0, WARNINGS_SHOWN)) console.error(`Warning: ${warning}`);
  if (output.warnings.length > WARNINGS_SHOWN)
    console.error(`The report has ${counted(output.warnings.length - WARNINGS_SHOWN, "more warning")}.`);
  const written = ["report.html", ...format.map((one) => FILE_OF[one])].map((name) => `Wrote ${join(folder, name)}.`);
  console.log([bannerOf(output) ?? [], `${output.title}. ${output.summary[0]}`, written].flat().join("\n"));
  return output;
}

async function replicate(names: readonly string[], flags: StudyFlags): Promise<void> {
  const studies = names.length > 0 ? [...new Set(names)].map(studyNamed) : STUDIES;
  for (const { name } of studies) checkWritableFolder(join(flags.out, name));
  setReadingListener((readings) => console.log(describeReadings("Data", readings).join("\n")));
  const outputs: StudyOutput[] = [];
  for (const study of studies) {
    const work = (): Promise<StudyOutput> => study.replicate(changesOf(flags), { offline: flags.offline });
    outputs.push(await publish(work, join(flags.out, study.name), flags));
  }
  if (!STUDIES.every((study) => studies.includes(study))) return;
  replaceFiles(flags.out, new Map([["report.html", reportToHtml(outputs)]]));
  console.log(`All studies are in ${join(flags.out, "report.html")}.`);
}

type FileFlags = SideFlags & { readonly data: string[]; readonly model?: string };

async function run(name: string, flags: StudyFlags & ReadFlags & FileFlags): Promise<void> {
  const study = studyNamed(name);
  refuseUnusedFiles(study, flags);
  checkWritableFolder(flags.out);
  const { groups, weights, liabilities, probabilities, model } = flags;
  const reading = sideReading(flags, console.log);
  const data = await readData(flags.data, flags, console.log, study.takesIndicators);
  const files = { data, groups, weights, liabilities, probabilities, model, reading };
  await publish(() => study.run(files, changesOf(flags), {}), flags.out, flags);
}

export function addStudyCommands(program: Command): void {
  const names = STUDY_NAMES.join(", ");
  withStudyFlags(program.command("replicate"))
    .description("replicate papers on public data, or on simulated data if those cannot be had")
    .argument("[studies...]", `${names}; by default all but the monitor`)
    .option("--out <folder>", "each study writes a folder inside it", "figures")
    .action((studies: string[], flags: StudyFlags) => resumableSeries(() => replicate(studies, flags)));
  const own = program
    .command("run")
    .description("run a study on your own files")
    .argument("<study>", names)
    .requiredOption("--data <files...>", "text files, workbooks, or R, Stata or Parquet data, or folders of them")
    .option("--groups <file>", "rows of a column's name and its group")
    .option("--weights <file>", "rows of a name and its weight; the monitor also takes dated capitalisations")
    .option("--probabilities <file>", "default probabilities by date and firm, for joint-tail-risk")
    .option("--liabilities <file>", "book liabilities in the units of the weights, for the monitor's SRISK")
    .option("--model <file>", "the model.json of an earlier monitor, to update its measures without a refit")
    .requiredOption("--out <folder>", "where to write the report, exhibits and results");
  withSideColumnFlags(withReadFlags(withStudyFlags(own))).action(run);
}
