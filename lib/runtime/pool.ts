import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Tinypool } from "tinypool";
import { checkpointed } from "./checkpoints.js";
import { checkInteger } from "./checks.js";
import { InputError } from "./errors.js";
import runJob, { type Job, type Outcome } from "./job.js";
import { PACKAGE_ROOT } from "./package-root.js";
import { RUN_OPTIONS, type RunOptions, runTask, type Task } from "./progress.js";

/** Options of every call that spreads its work over threads. */
export interface PoolOptions extends RunOptions {
  /** By default one for each core, up to 8. With 1, the work stays on the calling thread. Results do not depend on it. */
  readonly threads?: number;
}

export const POOL_OPTIONS: readonly string[] = [...RUN_OPTIONS, "threads"];

export interface JobOptions extends PoolOptions {
  /** Names the progress bar. */
  readonly label?: string;
  /** The second argument of every job. */
  readonly shared?: unknown;
}

/** Each thread has a heap of its own, so the default stops short of a large server's cores. */
const MOST_DEFAULT_THREADS = 8;
const MILLISECONDS_BETWEEN_REPORTS = 50;

/** Workers cannot load TypeScript, so modules come from the build even when this file runs from its source. */
const builtUrl = (path: string): string => pathToFileURL(join(PACKAGE_ROOT, "dist", path)).href;

/** Takes the jobs in order. After a refusal it starts no more, and those before it still finish. */
async function drain(
  jobs: readonly Job[],
  lanes: number,
  run: (job: Job) => Promise<Outcome>,
  finished: () => Promise<void> | void,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  let [next, refused] = [0, false];
  const runOrReuse = checkpointed(run);
  const lane = async (): Promise<void> => {
    while (next < jobs.length && !refused) {
      const i = next++;
      outcomes[i] = await runOrReuse(jobs[i]);
      refused ||= "refusal" in outcomes[i];
      await finished();
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return outcomes;
}

function runHere(jobs: readonly Job[], task: Task): Promise<Outcome[]> {
  let done = 0;
  // The copies give a job the same isolation that it has on a worker.
  const run = async (job: Job): Promise<Outcome> => structuredClone(await runJob(structuredClone(job)));
  return drain(jobs, 1, run, () => task.advance(++done / jobs.length));
}

async function runOnWorkers(jobs: readonly Job[], threads: number, task: Task): Promise<Outcome[]> {
  const pool = new Tinypool({ filename: builtUrl("runtime/job.js"), minThreads: threads, maxThreads: threads });
  let done = 0;
  let timer: NodeJS.Timeout | undefined;
  const cancelled = new Promise<never>((_, reject) => {
    timer = setInterval(() => task.advance(done / jobs.length).catch(reject), MILLISECONDS_BETWEEN_REPORTS);
  });
  let open = true;
  const run = (job: Job): Promise<Outcome> => (open ? pool.run(job) : Promise.reject(new Error("The pool is closed.")));
  try {
    return await Promise.race([cancelled, drain(jobs, threads, run, () => void done++)]);
  } finally {
    open = false;
    clearInterval(timer);
    await pool.destroy();
  }
}

/**
 * Calls one exported function as `(input, shared)` for each input, on worker threads, and gives the outputs in
 * the inputs' order. `module` is a path inside the build, such as "margins/garch/estimate.js", or a URL.
 * Inputs and outputs must survive `structuredClone`, and a job that draws random numbers needs its own seed.
 * The first input to be refused rejects the call. The threads end with the call, so pass all the jobs at once.
 */
export async function runJobs<Input, Output>(
  module: string | URL,
  exportName: string,
  inputs: readonly Input[],
  options: JobOptions = {},
): Promise<Output[]> {
  const asked = checkInteger("threads", options.threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS), 1);
  const threads = Math.min(asked, inputs.length);
  const url = typeof module === "string" ? builtUrl(module) : module.href;
  const jobs = inputs.map((input): Job => ({ url, exportName, input, shared: options.shared }));
  return runTask(options.label ?? exportName, options, async (task) => {
    const outcomes = await (threads > 1 ? runOnWorkers(jobs, threads, task) : runHere(jobs, task));
    return outcomes.map((outcome) => {
      if ("refusal" in outcome) throw new InputError(outcome.refusal);
      return outcome.output as Output;
    });
  });
}
