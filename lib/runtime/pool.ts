import { checkpointed } from "./checkpoints.js";
import { InputError } from "./errors.js";
import { type Call, type Job, type Outcome, runCall } from "./job.js";
import { namesOwnKind } from "./kinds.js";
import { RUN_OPTIONS, type RunOptions, runTask, type Task } from "./progress.js";
import { threadCount } from "./threads.js";
import { hasCompany } from "./together.js";
import { builtUrl, withWorkers } from "./workers.js";

/** Options of every call that spreads its work over threads. */
export interface PoolOptions extends RunOptions {
  /**
   * The number of threads to work on, which does not change the results. The default is the environment variable
   * SYSRISK_THREADS, or else one for each core, up to 8. With 1, the work stays on the calling thread.
   */
  readonly threads?: number;
}

export const POOL_OPTIONS: readonly string[] = [...RUN_OPTIONS, "threads"];

export interface JobOptions extends PoolOptions {
  /** Names the progress bar. */
  readonly label?: string;
  /** Starts the threads for this call and ends them with it, for jobs that fill their memory. */
  readonly freshThreads?: boolean;
  /** Says that the jobs are done sooner than threads can start. They then stay in place, unless `threads` is given. */
  readonly small?: boolean;
}

/** The second argument of every call, which a job that has none leaves out. */
type WithShared<Shared> = undefined extends Shared ? { readonly shared?: Shared } : { readonly shared: Shared };

const MILLISECONDS_BETWEEN_REPORTS = 50;

/** Takes the jobs in order. After a refusal it starts no more, and those before it still finish. */
async function drain(
  jobs: readonly Call[],
  lanes: number,
  run: (job: Call) => Promise<Outcome>,
  finished: (position: number) => Promise<void> | void,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  let [next, refused] = [0, false];
  const lane = async (): Promise<void> => {
    while (next < jobs.length && !refused) {
      const i = next++;
      outcomes[i] = await run(jobs[i]);
      refused ||= "refusal" in outcomes[i];
      await finished(i);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return outcomes;
}

function runHere(
  work: Job<never, never, unknown>["work"],
  jobs: readonly Call[],
  task: Task,
  keep: boolean,
): Promise<Outcome[]> {
  let done = 0;
  const pause = (share: number): Promise<void> => task.advance((done + share) / jobs.length);
  // The copies give a job the same isolation that it has on a worker.
  const run = async (job: Call): Promise<Outcome> => structuredClone(await runCall(work, structuredClone(job), pause));
  return drain(jobs, 1, keep ? checkpointed(run) : run, () => task.advance(++done / jobs.length));
}

function runOnWorkers(jobs: readonly Call[], threads: number, task: Task, fresh = false): Promise<Outcome[]> {
  const shares = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * jobs.length));
  const watched = jobs.map((job, i): Call => ({ ...job, share: shares.subarray(i, i + 1) }));
  const report = (): Promise<void> => task.advance(shares.reduce((total, share) => total + share, 0) / jobs.length);
  return withWorkers(threads, fresh, (run) => {
    let timer: NodeJS.Timeout | undefined;
    const cancelled = new Promise<never>((_, reject) => {
      timer = setInterval(() => report().catch(reject), MILLISECONDS_BETWEEN_REPORTS);
    });
    const drained = drain(watched, threads, checkpointed(run), (i) => void shares.fill(1, i, i + 1));
    return Promise.race([cancelled, drained]).finally(() => clearInterval(timer));
  });
}

/**
 * Calls a job's work as `(input, shared)` for each input, on worker threads, and gives the outputs in the inputs'
 * order. The first input to be refused rejects the call. Work that names a kind which the user registered stays on
 * the calling thread, and is not kept in checkpoints, which cannot tell when her code has changed.
 *
 * @internal
 */
export async function runJobs<Input, Shared, Output>(
  { url: source, work }: Job<Input, Shared, Output>,
  inputs: readonly NoInfer<Input>[],
  options: JobOptions & WithShared<NoInfer<Shared>>,
): Promise<Output[]> {
  const { shared } = options;
  const threads = threadCount(options.threads);
  const isPortable = !namesOwnKind([inputs, shared]);
  const isWorthThreads = inputs.length > 1 && !(options.small && options.threads === undefined);
  const spread = isPortable && threads > 1 && inputs.length > 0 && (isWorthThreads || hasCompany());
  const url = builtUrl(source);
  const jobs = inputs.map((input): Call => ({ url, name: work.name, input, shared }));
  return runTask(options.label ?? work.name, options, async (task) => {
    const outcomes = await (spread
      ? runOnWorkers(jobs, threads, task, options.freshThreads)
      : runHere(work, jobs, task, isPortable));
    return outcomes.map((outcome) => {
      if ("refusal" in outcome) throw new InputError(outcome.refusal);
      return outcome.output as Output;
    });
  });
}
