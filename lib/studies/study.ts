import type { LoadOptions } from "../datasets/load.js";
import type { Report } from "../exhibits/report.js";
import type { JointModel } from "../forecast/joint-model.js";
import type { Panel } from "../panel/panel.js";
import type { RunOptions } from "../runtime/progress.js";

/** Everything that a study reports. `saveStudy` writes it to a folder. */
export interface StudyOutput extends Report {
  readonly study: string;
  readonly settings: { readonly seed: number; readonly full: boolean };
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

/** What the command line needs of a study. */
export interface Study {
  readonly name: string;
  /** Those of the special files that `run` reads. */
  readonly files?: readonly ("probabilities" | "liabilities" | "model")[];
  replicate(changes: Changes, options: LoadOptions): Promise<StudyOutput>;
  run(files: UserFiles, changes: Changes, options: RunOptions): Promise<StudyOutput>;
}
