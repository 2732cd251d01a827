import { type RunOptions, runTask } from "./progress.js";

/** Runs a search to its end. */
export function finished<T>(search: Generator<void, T>): T {
  for (;;) {
    const step = search.next();
    if (step.done) return step.value;
  }
}

/** Runs a search of unknown length as a task, which can be stopped at each step. `usual` steps show as 86% done. */
export function stepwise<T>(label: string, options: RunOptions, usual: number, search: Generator<void, T>): Promise<T> {
  return runTask(label, options, async (task) => {
    for (let count = 1; ; count++) {
      const step = search.next();
      if (step.done) return step.value;
      await task.advance(-Math.expm1((-2 * count) / usual));
    }
  });
}
