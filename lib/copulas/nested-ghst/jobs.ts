/** Long computations as generators. On a worker each runs in one go, and on the calling thread it can be stopped between steps. */
import { availableParallelism } from "node:os";
import { type JobOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";

type Steps<Input, Shared, Output> = (input: Input, shared: Shared) => Generator<void, Output>;

interface Call {
  readonly module: string;
  readonly name: string;
  readonly shared: unknown;
}

export function finished<Output>(steps: Generator<void, Output>): Output {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** The job that a worker runs. */
export async function finishCall(input: unknown, { module, name, shared }: Call): Promise<unknown> {
  const steps: Steps<unknown, unknown, unknown> = (await import(new URL(module, import.meta.url).href))[name];
  return finished(steps(input, shared));
}

/** About how many steps a computation takes. It only paces the progress bar. */
const USUAL_STEPS = 30;

/** `runJobs` for a generator function that a module of this folder exports. */
export function runSteps<Input, Shared, Output>(
  module: string,
  steps: Steps<Input, Shared, Output>,
  inputs: readonly Input[],
  options: JobOptions & { readonly label: string; readonly shared: Shared },
): Promise<Output[]> {
  const { label, shared, threads = availableParallelism() } = options;
  const isInvalid = !(Number.isInteger(threads) && threads > 0);
  if (isInvalid || (threads > 1 && inputs.length > 1)) {
    const call: Call = { module, name: steps.name, shared };
    return runJobs("copulas/nested-ghst/jobs.js", "finishCall", inputs, { ...options, shared: call });
  }
  return runTask(label, options, async (task) => {
    const outputs: Output[] = [];
    for (const input of inputs) {
      const running = steps(input, shared);
      let next = running.next();
      for (let step = 1; !next.done; step++) {
        await task.advance((outputs.length - Math.expm1(-step / USUAL_STEPS)) / inputs.length);
        next = running.next();
      }
      outputs.push(next.value);
    }
    return outputs;
  });
}
