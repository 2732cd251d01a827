import type { LoadOptions } from "../datasets/load.js";
import type { Report } from "../exhibits/report.js";
import type { JointModel } from "../forecast/joint-model.js";
import { type Panel, withHistory } from "../panel/panel.js";
import type { Conventions } from "../panel/read/options.js";
import type { Reading } from "../panel/read/readings.js";
import { InputError } from "../runtime/errors.js";
import type { RunOptions } from "../runtime/progress.js";
import type { CommonSettings } from "./settings.js";

/** Everything that a study reports. `saveStudy` writes it to a folder. */
export interface StudyOutput extends Report {
  readonly study: string;
  readonly settings: CommonSettings;
  readonly estimates: Readonly<Record<string, unknown>>;
  /** Each column becomes a series of results.json and series.csv under its own name. */
  readonly series: readonly Panel[];
  /** The simulation errors of series, under their names. series.csv has each as `<name>/standardError`. */
  readonly standardErrors?: readonly Panel[];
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
  readonly probabilities?: string;
  readonly reading?: SideReading;
}

/** The side files that are tables. */
export const READ_FILES = ["groups", "weights", "probabilities", "liabilities"] as const;
export type ReadFile = (typeof READ_FILES)[number];

/** How the side files are read, and who is told what each gave. */
export interface SideReading {
  readonly conventions?: Conventions;
  readonly columns?: { readonly [file in ReadFile]?: readonly string[] };
  onRead?(file: ReadFile, readings: readonly Reading[]): void;
  onRemarks?(remarks: readonly string[]): void;
}

/** Changes to a study's default settings, which the study checks. */
export type Changes = Readonly<Record<string, unknown>>;

/** The files that a study may take beside its data, named as their flags are. */
const SIDE_FILES = [...READ_FILES, "model"] as const;
export type SideFile = (typeof SIDE_FILES)[number];

/** What the command line needs of a study. */
export interface Study {
  readonly name: string;
  /** Those that `run` reads. It refuses any other. */
  readonly files: readonly SideFile[];
  /** Whether its data are indicators of any kind, and not one series for each firm. */
  readonly takesIndicators?: boolean;
  replicate(changes: Changes, options: LoadOptions): Promise<StudyOutput>;
  run(files: UserFiles, changes: Changes, options: RunOptions): Promise<StudyOutput>;
}

export function refuseUnusedFiles(
  { name, files }: Pick<Study, "name" | "files">,
  given: { readonly [file in SideFile]?: unknown },
): void {
  const unused = SIDE_FILES.find((file) => given[file] !== undefined && !files.includes(file));
  if (unused) throw new InputError(`${name} does not use --${unused}. Leave it out.`);
}

interface StudyParts<Settings, Data, Analysis> extends Pick<Study, "name" | "files" | "takesIndicators"> {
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
  const { loadData, readData, analyse, report } = parts;
  return {
    name: parts.name,
    files: parts.files,
    takesIndicators: parts.takesIndicators,
    async replicate(changes, { offline, ...options }) {
      const settings = parts.settings(changes);
      return report(await analyse(await loadData(settings, { offline, ...options }), settings, options));
    },
    async run(files, changes, options) {
      refuseUnusedFiles(parts, files);
      const isOverruled = files.weights !== undefined && changes.weights !== undefined;
      const warnings = isOverruled
        ? ["The weights are given both as a file and as a setting. The setting is used."]
        : [];
      const taken = {
        ...files,
        data: withHistory(files.data, { warnings }),
        ...(isOverruled && { weights: undefined }),
      };
      const { data, settings } = await readData(taken, changes);
      return report(await analyse(data, settings, options));
    },
  };
}
