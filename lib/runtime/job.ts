/** The entry point of a worker thread, and the way a job runs where there is no worker. */
import { messageOf } from "./errors.js";

/** A job in steps yields the share of it that is done, or nothing if it cannot tell. */
type Steps<Output> = Generator<unknown, Output> | AsyncGenerator<unknown, Output>;

type Work<Input, Shared, Output> = (input: Input, shared: Shared) => Steps<Output> | Promise<Output> | Output;

/** A function that any thread can find. */
export interface Job<Input, Shared, Output> {
  readonly url: string;
  readonly work: Work<Input, Shared, Output>;
}

const defined = new Map<string, Work<never, never, unknown>>();

/**
 * Call it at the top level of a module, with that module's `import.meta.url`: a worker finds the function by loading
 * the module. Inputs and outputs must survive `structuredClone`, and work that draws random numbers needs its own seed.
 * Long work is a generator: its steps move the progress bar, and on the calling thread it can be stopped at each.
 */
export function defineJob<Input, Shared, Output>(
  url: string,
  work: Work<Input, Shared, Output>,
): Job<Input, Shared, Output> {
  defined.set(`${url} ${work.name}`, work);
  return { url, work };
}

/** One call of a job, as plain data. */
export interface Call {
  readonly url: string;
  readonly name: string;
  readonly input: unknown;
  readonly shared: unknown;
  /** One number in shared memory, where a job in steps writes the share that it has done. */
  readonly share?: Float64Array;
}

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
    await pause(typeof state.value === "number" ? state.value : -Math.expm1(-count / USUAL_STEPS));
  }
}

const isSteps = (value: unknown): value is Steps<unknown> => /Generator\]$/.test(Object.prototype.toString.call(value));

export async function runCall(
  work: Work<never, never, unknown>,
  { input, shared }: Call,
  pause: (share: number) => Promise<void> | void,
): Promise<Outcome> {
  try {
    const result = work(input as never, shared as never);
    return { output: await (isSteps(result) ? takeSteps(result, pause) : result) };
  } catch (error) {
    if (error instanceof Error && error.name === "InputError") return { refusal: messageOf(error) };
    throw error;
  }
}

export default async function runOnWorker(call: Call): Promise<Outcome> {
  await import(call.url);
  const work = defined.get(`${call.url} ${call.name}`);
  if (!work) throw new Error(`${call.url} defines no job "${call.name}" as it loads.`);
  return runCall(work, call, (share) => void call.share?.fill(share));
}
