import type { RunOptions } from "../../../runtime/progress.js";

/** "mean-field" is the paper's Eq. 5. "coupled" lets each group's factor move with the common one on the same row. */
export type PosteriorForm = "coupled" | "mean-field";

/** The data and the settings of one estimation. */
export interface Problem {
  /** Normal scores of each variable, with NaN for missing. */
  readonly scores: readonly Float64Array[];
  readonly families: readonly string[];
  /** The variables whose second link is held at independence, because it is not identified. */
  readonly unlinked: readonly number[];
  readonly truncation: number;
  /** The most rounds of reselection, if the user has set a limit. */
  readonly rounds: number | undefined;
  /** Of the search on the likelihood, if the user has set their number. */
  readonly starts: number | undefined;
  readonly posterior: PosteriorForm;
  readonly seed: number;
  /** Gives a cancellation the chance to arrive. */
  pause(): Promise<void>;
  /** Options for an inner task. */
  inner(): RunOptions;
}

/** Runs a generator to its end, pausing whenever it yields. */
export async function finished<T>(steps: Generator<void, T>, { pause }: Pick<Problem, "pause">): Promise<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await pause();
  }
}
