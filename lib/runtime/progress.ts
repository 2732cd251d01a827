import { setImmediate } from "node:timers/promises";

export interface Progress {
  readonly label: string;
  /** From 0 to 1. */
  readonly share: number;
  readonly state: "running" | "done" | "stopped";
  /** Since the task began. */
  readonly seconds: number;
}

export type ProgressListener = (progress: Progress) => void;

/** Options of every call that can take long. */
export interface RunOptions {
  /** Stops the call, whose promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives the progress, in place of the built-in bar. */
  readonly onProgress?: ProgressListener;
}

export const RUN_OPTIONS: readonly string[] = ["signal", "onProgress"];

export interface Task {
  /** Reports the share done, and gives a cancellation the chance to arrive. */
  advance(share: number): Promise<void>;
  /** Options for an inner call, whose whole progress is this task's from one share to another. */
  part(from: number, to: number): RunOptions;
}

const MILLISECONDS_BETWEEN_PAUSES = 40;

let makeBar: (() => ProgressListener) | undefined;
let interruption = new AbortController();

/** Sets what shows the progress of calls that bring no listener of their own. */
export function setProgressBar(factory: () => ProgressListener): void {
  makeBar = factory;
}

/** Stops every task that is now running. Later tasks are not affected. */
export function interruptTasks(): void {
  interruption.abort(new Error("Interrupted."));
  interruption = new AbortController();
}

export async function runTask<T>(label: string, options: RunOptions, work: (task: Task) => Promise<T>): Promise<T> {
  const listener = options.onProgress ?? makeBar?.();
  const interrupted = interruption.signal;
  const start = performance.now();
  let lastPause = start;
  let reached = 0;

  const report = (share: number, state: Progress["state"]): void => {
    reached = Math.max(reached, share);
    listener?.({ label, share: reached, state, seconds: (performance.now() - start) / 1000 });
  };
  const stopIfAsked = (): void => {
    options.signal?.throwIfAborted();
    interrupted.throwIfAborted();
  };
  const task: Task = {
    async advance(share) {
      if (performance.now() - lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
        report(share, "running");
        await setImmediate();
        lastPause = performance.now();
      }
      stopIfAsked();
    },
    part: (from, to) => ({
      signal: options.signal,
      onProgress: ({ share }) => {
        report(from + share * (to - from), "running");
        stopIfAsked();
      },
    }),
  };

  try {
    report(0, "running");
    await setImmediate();
    stopIfAsked();
    const result = await work(task);
    report(1, "done");
    return result;
  } catch (error) {
    report(reached, "stopped");
    throw error;
  }
}
