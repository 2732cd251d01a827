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
  /** Ends the threads with the call, for jobs that leave much in their memory. */
  readonly endThreads?: boolean;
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

/** Workers wait this long for another call, with their compiled code and tables. They do not keep the process alive. */
const MILLISECONDS_KEPT_WARM = 5000;
let idle: { readonly pool: Tinypool; readonly timer: NodeJS.Timeout } | undefined;

function takeIdle(): Tinypool | undefined {
  const taken = idle;
  clearTimeout(taken?.timer);
  idle = undefined;
  return taken?.pool;
}

function keepWarm(pool: Tinypool): void {
  void takeIdle()?.destroy();
  idle = { pool, timer: setTimeout(() => void takeIdle()?.destroy(), MILLISECONDS_KEPT_WARM).unref() };
}

function poolOf(threads: number): Tinypool {
  const warm = takeIdle();
  if (warm && warm.options.maxThreads >= threads) return warm;
  void warm?.destroy();
  // A worker would inherit flags that are meant for the main script alone, such as --input-type.
  return new Tinypool({ filename: builtUrl("runtime/job.js"), minThreads: threads, maxThreads: threads, execArgv: [] });
}

async function runOnWorkers(jobs: readonly Job[], threads: number, task: Task, end = false): Promise<Outcome[]> {
  const pool = poolOf(threads);
  let done = 0;
  let timer: NodeJS.Timeout | undefined;
  const cancelled = new Promise<never>((_, reject) => {
    timer = setInterval(() => task.advance(done / jobs.length).catch(reject), MILLISECONDS_BETWEEN_REPORTS);
  });
  let open = true;
  const run = (job: Job): Promise<Outcome> => (open ? pool.run(job) : Promise.reject(new Error("The pool is closed.")));
  try {
    const outcomes = await Promise.race([cancelled, drain(jobs, threads, run, () => void done++)]);
    if (end) await pool.destroy();
    else keepWarm(pool);
    return outcomes;
  } catch (error) {
    open = false;
    await pool.destroy();
    throw error;
  } finally {
    clearInterval(timer);
  }
}

/**
 * Calls one exported function as `(input, shared)` for each input, on worker threads, and gives the outputs in
 * the inputs' order. `module` is a path inside the build, such as "margins/garch/estimate.js", or a URL.
 * Inputs and outputs must survive `structuredClone`, and a job that draws random numbers needs its own seed.
 * The first input to be refused rejects the call. Threads end a few seconds after their last job.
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
    const outcomes = await (threads > 1 ? runOnWorkers(jobs, threads, task, options.endThreads) : runHere(jobs, task));
    return outcomes.map((outcome) => {
      if ("refusal" in outcome) throw new InputError(outcome.refusal);
      return outcome.output as Output;
    });
  });
}
