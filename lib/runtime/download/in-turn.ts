import { type RunOptions, runTask } from "../progress.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** Fetches one item after another, with a progress bar, and can be stopped while it waits for a server. */
export function inTurn<Item, Fetched>(
  label: string,
  items: readonly Item[],
  options: RunOptions,
  fetchOne: (item: Item, signal: AbortSignal) => Promise<Fetched>,
): Promise<Fetched[]> {
  return runTask(label, options, async (task) => {
    const fetched: Fetched[] = [];
    const report = (): Promise<void> => task.advance(fetched.length / items.length);
    // A notebook's stop button reaches a task only when it reports, so it reports while it waits as well.
    const stop = new AbortController();
    const timer = setInterval(() => report().catch((reason) => stop.abort(reason)), MILLISECONDS_BETWEEN_REPORTS);
    const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
    try {
      for (const item of items) {
        fetched.push(await fetchOne(item, signal));
        await report();
      }
    } finally {
      clearInterval(timer);
    }
    return fetched;
  });
}
