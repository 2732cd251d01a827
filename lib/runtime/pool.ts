import { checkpointed } from "./checkpoints.js";
import { InputError } from "./errors.js";
import { type Job, type Outcome, runJob } from "./job.js";
import { RUN_OPTIONS, type RunOptions, runTask, type Task } from "./progress.js";
import { threadCount } from "./threads.js";
import { hasCompany } from "./together.js";
import { builtUrl, withWorkers } from "./workers.js";

/** Options of every call that spreads its work over threads. */
export interface PoolOptions extends RunOptions {
  /**
   * By default SYSRISK_THREADS, or else one for each core, up to 8. With 1, the work stays on the calling thread.
   * Results do not depend on it.
   */
  readonly threads?: number;
}

export const POOL_OPTIONS: readonly string[] = [...RUN_OPTIONS, "threads"];

export interface JobOptions extends PoolOptions {
  /** Names the progress bar. */
  readonly label?: string;
  /** The second argument of every job. */
  readonly shared?: unknown;
  /** Starts the threads for this call and ends them with it, for jobs that fill their memory. */
  readonly freshThreads?: boolean;
  /** Says that the jobs are done sooner than threads can start. They then stay in place, unless `threads` is given. */
  readonly small?: boolean;
}

const MILLISECONDS_BETWEEN_REPORTS = 50;

/** Takes the jobs in order. After a refusal it starts no more, and those before it still finish. */
async function drain(
  jobs: readonly Job[],
  lanes: number,
  run: (job: Job) => Promise<Outcome>,
  finished: (position: number) => Promise<void> | void,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  let [next, refused] = [0, false];
  const runOrReuse = checkpointed(run);
  const lane = async (): Promise<void> => {
    while (next < jobs.length && !refused) {
      const i = next++;
      outcomes[i] = await runOrReuse(jobs[i]);
      refused ||= "refusal" in outcomes[i];
      await finished(i);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return outcomes;
}

function runHere(jobs: readonly Job[], task: Task): Promise<Outcome[]> {
  let done = 0;
  const pause = (share: number): Promise<void> => task.advance((done + share) / jobs.length);
  // The copies give a job the same isolation that it has on a worker.
  const run = async (job: Job): Promise<Outcome> => structuredClone(await runJob(structuredClone(job), pause));
  return drain(jobs, 1, run, () => task.advance(++done / jobs.length));
}

function runOnWorkers(jobs: readonly Job[], threads: number, task: Task, fresh = false): Promise<Outcome[]> {
  const shares = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * jobs.length));
  const watched = jobs.map((job, i): Job => ({ ...job, share: shares.subarray(i, i + 1) }));
  const report = (): Promise<void> => task.advance(shares.reduce((total, share) => total + share, 0) / jobs.length);
  return withWorkers(threads, fresh, (run) => {
    let timer: NodeJS.Timeout | undefined;
    const cancelled = new Promise<never>((_, reject) => {
      timer = setInterval(() => report().catch(reject), MILLISECONDS_BETWEEN_REPORTS);
    });
    const drained = drain(watched, threads, run, (i) => void shares.fill(1, i, i + 1));
    return Promise.race([cancelled, drained]).finally(() => clearInterval(timer));
  });
}

/**
 * Calls one exported function as `(input, shared)` for each input, on worker threads, and gives the outputs in
 * the inputs' order. `module` is a path inside the build, such as "margins/garch/estimate.js", or a URL.
 * Inputs and outputs must survive `structuredClone`, and a job that draws random numbers needs its own seed.
 * A long job is a generator: its steps move the progress bar, and on the calling thread it can be stopped at each.
 * The first input to be refused rejects the call.
 */
export async function runJobs<Input, Output>(
  module: string | URL,
  exportName: string,
  inputs: readonly Input[],
  options: JobOptions = {},
): Promise<Output[]> {
  const threads = threadCount(options.threads);
  const isWorthThreads = inputs.length > 1 && !(options.small && options.threads === undefined);
  const spread = threads > 1 && inputs.length > 0 && (isWorthThreads || hasCompany());
  const url = typeof module === "string" ? builtUrl(module) : module.href;
  const jobs = inputs.map((input): Job => ({ url, exportName, input, shared: options.shared }));
  return runTask(options.label ?? exportName, options, async (task) => {
    const outcomes = await (spread ? runOnWorkers(jobs, threads, task, options.freshThreads) : runHere(jobs, task));
    return outcomes.map((outcome) => {
      if ("refusal" in outcome) throw new InputError(outcome.refusal);
      return outcome.output as Output;
    });
  });
}
