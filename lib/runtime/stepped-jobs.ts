/** Jobs that are too long to run on the calling thread without a pause. */
import { availableParallelism } from "node:os";
import { checkInteger } from "./checks.js";
import { type JobOptions, runJobs } from "./pool.js";
import { runTask } from "./progress.js";

/** Yields the share of the job that is done. */
export type Steps<Output> = Generator<number, Output> | AsyncGenerator<number, Output>;

async function finish<Output>(steps: Steps<Output>, pause?: (share: number) => Promise<void>): Promise<Output> {
  for (;;) {
    const state = await steps.next();
    if (state.done) return state.value;
    await pause?.(state.value);
  }
}

interface Destination {
  readonly module: string;
  readonly exportName: string;
  readonly shared: unknown;
}

/** What a worker thread runs. */
export async function finishJob(input: unknown, { module, exportName, shared }: Destination): Promise<unknown> {
  const exports = await import(new URL(`../${module}`, import.meta.url).href);
  return finish(exports[exportName](input, shared));
}

/**
 * `runJobs` for a generator, which `module` exports under its own name. On one thread it runs in place, and can be
 * stopped at each of its steps.
 */
export async function runSteppedJobs<Input, Shared, Output>(
  module: string,
  job: (input: Input, shared: Shared) => Steps<Output>,
  inputs: readonly Input[],
  options: JobOptions & { readonly shared: Shared },
): Promise<Output[]> {
  const { shared, label = job.name } = options;
  if (checkInteger("threads", options.threads ?? availableParallelism(), 1) > 1 && inputs.length > 1) {
    const destination: Destination = { module, exportName: job.name, shared };
    return runJobs("runtime/stepped-jobs.js", "finishJob", inputs, { ...options, label, shared: destination });
  }
  return runTask(label, options, async (task) => {
    const outputs: Output[] = [];
    for (const [i, input] of inputs.entries()) {
      outputs.push(await finish(job(input, shared), (share) => task.advance((i + share) / inputs.length)));
    }
    return outputs;
  });
}
