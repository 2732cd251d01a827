import type { LoadOptions } from "../datasets/load.js";
import type { Report } from "../exhibits/report.js";
import type { JointModel } from "../forecast/joint-model.js";
import type { Panel } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import type { RunOptions } from "../runtime/progress.js";
import type { CommonSettings } from "./settings.js";

/** Everything that a study reports. `saveStudy` writes it to a folder. */
export interface StudyOutput extends Report {
  readonly study: string;
  readonly settings: CommonSettings;
  readonly estimates: Readonly<Record<string, unknown>>;
  /** Each column becomes a series of results.json under its own name. */
  readonly series: readonly Panel[];
  /** Saved beside the report, as model.json. */
  readonly model?: JointModel;
}

export interface UserFiles {
  readonly data: Panel;
  /** Paths. Each study says what the rows mean. */
  readonly groups?: string;
  readonly weights?: string;
  readonly liabilities?: string;
  /** A model that an earlier run saved. */
  readonly model?: string;
  /** Default probabilities, dated as the data are. */
  readonly probabilities?: Panel;
}

/** Changes to a study's default settings, which the study checks. */
export type Changes = Readonly<Record<string, unknown>>;

/** The files that a study may take beside its data, named as their flags are. */
export type SideFile = Exclude<keyof UserFiles, "data">;

/** What the command line needs of a study. */
export interface Study {
  readonly name: string;
  /** Those that `run` reads. It refuses any other. */
  readonly files: readonly SideFile[];
  replicate(changes: Changes, options: LoadOptions): Promise<StudyOutput>;
  run(files: UserFiles, changes: Changes, options: RunOptions): Promise<StudyOutput>;
}

interface StudyParts<Settings, Data, Analysis> extends Pick<Study, "name" | "files"> {
  settings(changes: Changes): Settings;
  /** The inputs of the replication. */
  loadData(settings: Settings, options: LoadOptions): Promise<Data>;
  /** The inputs from the user's files, which can also bear on the settings. */
  readData(files: UserFiles, changes: Changes): Promise<{ data: Data; settings: Settings }>;
  analyse(data: Data, settings: Settings, options: RunOptions): Promise<Analysis>;
  report(analysis: Analysis): StudyOutput;
}

/** Every study goes from settings and data, through its steps, to its report. */
export function defineStudy<Settings, Data, Analysis>(parts: StudyParts<Settings, Data, Analysis>): Study {
  const { name, files: used, loadData, readData, analyse, report } = parts;
  return {
    name,
    files: used,
    async replicate(changes, { offline, ...options }) {
      const settings = parts.settings(changes);
      return report(await analyse(await loadData(settings, { offline, ...options }), settings, options));
    },
    async run(files, changes, options) {
      for (const [flag, file] of Object.entries(files)) {
        if (file !== undefined && flag !== "data" && !used.some((own) => own === flag))
          throw new InputError(`${name} does not use --${flag}. Leave it out.`);
      }
      if (files.weights !== undefined && changes.weights !== undefined)
        throw new InputError("The weights are given both as a file and as a setting. Leave one out.");
      const { data, settings } = await readData(files, changes);
      return report(await analyse(data, settings, options));
    },
  };
}
