/** The entry point of a worker thread, and the way a job runs where there is no worker. */
import { messageOf } from "./errors.js";

export interface Job {
  readonly url: string;
  readonly exportName: string;
  readonly input: unknown;
  readonly shared: unknown;
  /** One number in shared memory, where a job in steps writes the share that it has done. */
  readonly share?: Float64Array;
}

/** A job in steps yields the share of it that is done, or nothing if it cannot tell. */
type Steps<Output> = Generator<number | undefined, Output> | AsyncGenerator<number | undefined, Output>;

/** An error loses its class between threads, so bad input comes back as a value. */
export type Outcome = { readonly output: unknown } | { readonly refusal: string };

/** A search of unknown length shows as 63% done after this many steps. */
const USUAL_STEPS = 25;

/** Takes every step, and after each hands `pause` the share that is done. */
async function takeSteps<Output>(
  steps: Steps<Output>,
  pause: (share: number) => Promise<void> | void,
): Promise<Output> {
  for (let count = 1; ; count++) {
    const state = await steps.next();
    if (state.done) return state.value;
    await pause(state.value ?? -Math.expm1(-count / USUAL_STEPS));
  }
}

const isSteps = (value: unknown): value is Steps<unknown> => /Generator\]$/.test(Object.prototype.toString.call(value));

export async function runJob(job: Job, pause: (share: number) => Promise<void> | void): Promise<Outcome> {
  const work: unknown = (await import(job.url))[job.exportName];
  if (typeof work !== "function") throw new Error(`${job.url} exports no function "${job.exportName}".`);
  try {
    const result: unknown = work(job.input, job.shared);
    return { output: await (isSteps(result) ? takeSteps(result, pause) : result) };
  } catch (error) {
    if (error instanceof Error && error.name === "InputError") return { refusal: messageOf(error) };
    throw error;
  }
}

export default function runOnWorker(job: Job): Promise<Outcome> {
  return runJob(job, (share) => void job.share?.fill(share));
}
