/** The worker threads, which all calls share. So calls that run side by side do not crowd the cores. */
import type { Tinypool } from "tinypool";
import type { Call, Outcome } from "./job.js";

/** Idle workers wait this long, with their compiled code and tables. They do not keep the process alive. */
const MILLISECONDS_KEPT_WARM = 20_000;

/** Workers cannot load TypeScript, so modules come from the build even when this file runs from its source. */
export function builtUrl(url: string): string {
  return url.replace(/^(.*)\/lib\/(.+)\.ts$/, "$1/dist/$2.js");
}

interface Crew {
  readonly pool: Tinypool;
  readonly size: number;
  users: number;
  timer?: NodeJS.Timeout;
}

let current: Crew | undefined;

/** No later call gets these workers, and they end with their last user. */
async function retire(crew: Crew): Promise<void> {
  if (current === crew) current = undefined;
  clearTimeout(crew.timer);
  if (crew.users === 0) await crew.pool.destroy();
}

function crewOf(Pool: typeof Tinypool, size: number, fresh: boolean): Crew {
  if (current && (fresh || current.size < size)) void retire(current);
  // A worker would inherit flags that are meant for the main script alone, such as --input-type. And a job that
  // itself calls for threads must find only its own.
  const env = { ...process.env, SYSRISK_THREADS: "1" };
  const filename = new URL("job.js", builtUrl(import.meta.url)).href;
  const options = { filename, minThreads: size, maxThreads: size, execArgv: [], env };
  current ??= { pool: new Pool(options), size, users: 0 };
  clearTimeout(current.timer);
  return current;
}

/**
 * Lends the workers to `use`. If that fails, those of its jobs that are still running are stopped where they stand.
 * With `fresh`, the workers start with the call and end with it.
 */
export async function withWorkers<T>(
  size: number,
  fresh: boolean,
  use: (run: (job: Call) => Promise<Outcome>) => Promise<T>,
): Promise<T> {
  // The package starts a shell as it loads, to count the cores, so it loads on first use.
  const crew = crewOf((await import("tinypool")).Tinypool, size, fresh);
  const running = new Set<AbortController>();
  let open = true;
  const run = async (job: Call): Promise<Outcome> => {
    if (!open) throw new Error("The call has ended.");
    const stop = new AbortController();
    running.add(stop);
    return crew.pool.run(job, { signal: stop.signal }).finally(() => running.delete(stop));
  };
  crew.users++;
  try {
    return await use(run);
  } finally {
    open = false;
    crew.users--;
    const isCutShort = running.size > 0;
    if (crew.users > 0) for (const stop of running) stop.abort();
    if (fresh || crew !== current || (isCutShort && crew.users === 0)) await retire(crew);
    else if (crew.users === 0) crew.timer = setTimeout(() => void retire(crew), MILLISECONDS_KEPT_WARM).unref();
  }
}
