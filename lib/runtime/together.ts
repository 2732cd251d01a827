/** Steps that do not depend on each other, run side by side so that no core waits for one of them. */
import { AsyncLocalStorage } from "node:async_hooks";
import { type RunOptions, runTask } from "./progress.js";
import { threadCount } from "./threads.js";

const company = new AsyncLocalStorage<true>();

/** Inside `together`, where even a single or small job goes to a worker, to leave the calling thread to the others. */
export function hasCompany(): boolean {
  return company.getStore() === true;
}

export type Step<T> = (options: RunOptions) => Promise<T>;

type Results<Steps extends readonly Step<unknown>[]> = { -readonly [k in keyof Steps]: Awaited<ReturnType<Steps[k]>> };

/**
 * Runs the steps under one progress bar, and gives their results in order. On one thread they take turns. Either way
 * the error is that of the first step to have one, and no step outlives the call.
 */
export function together<const Steps extends readonly Step<unknown>[]>(
  label: string,
  options: RunOptions & { readonly threads?: number },
  steps: Steps,
): Promise<Results<Steps>> {
  return runTask(label, options, async (task) => {
    const whole = task.part(0, 1);
    const shares = steps.map(() => 0);
    const stops = steps.map(() => new AbortController());
    const start = async (step: Step<unknown>, k: number): Promise<unknown> => {
      try {
        return await step({
          signal: options.signal ? AbortSignal.any([options.signal, stops[k].signal]) : stops[k].signal,
          onProgress(progress) {
            shares[k] = Math.max(shares[k], progress.share);
            whole.onProgress?.({ ...progress, share: shares.reduce((total, share) => total + share) / steps.length });
          },
        });
      } catch (error) {
        for (const later of stops.slice(k + 1)) later.abort();
        throw error;
      }
    };
    const results: unknown[] = [];
    if (threadCount(options.threads) === 1) {
      for (const [k, step] of steps.entries()) results.push(await start(step, k));
    } else {
      const run = (): Promise<PromiseSettledResult<unknown>[]> => Promise.allSettled(steps.map(start));
      for (const outcome of await (steps.length > 1 ? company.run(true, run) : run())) {
        if (outcome.status === "rejected") throw outcome.reason;
        results.push(outcome.value);
      }
    }
    return results as Results<Steps>;
  });
}
