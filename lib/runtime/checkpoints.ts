/** Finished jobs kept on disk, so that an interrupted run can go on from where it stopped. */
import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { InputError } from "./errors.js";
import type { Job, Outcome } from "./job.js";
import { PACKAGE_ROOT } from "./package-root.js";

const SUBFOLDER = ".unfinished";
/** A quicker job is cheaper to repeat than to store. */
const MILLISECONDS_WORTH_KEEPING = 20;
const store = new AsyncLocalStorage<string>();

const digest = (...parts: readonly (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

let build: string | undefined;

/** Results of other code are not reused. */
function buildDigest(): string {
  const dist = join(PACKAGE_ROOT, "dist");
  build ??= digest(
    ...readdirSync(dist, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".js"))
      .sort()
      .map((name) => readFileSync(join(dist, name))),
  );
  return build;
}

export function hasUnfinishedRun(folder: string): boolean {
  return existsSync(join(folder, SUBFOLDER));
}

/**
 * Runs the work, and keeps its finished fits and simulations in a subfolder until it ends. If it is interrupted,
 * the same call reuses them. A part is reused only for the same code, data and settings.
 */
export async function resumable<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const kept = join(resolve(folder), SUBFOLDER);
  let existing = kept;
  while (!existsSync(existing)) existing = dirname(existing);
  const [resumed, clear] = [existing === kept, (): void => rmSync(kept, { recursive: true, force: true })];
  try {
    const result = await store.run(kept, work);
    clear();
    return result;
  } catch (error) {
    // A refused run leaves no trace, and does not throw away an interrupted run's work.
    if (error instanceof InputError && !resumed) {
      clear();
      for (let made = dirname(kept); made !== existing; made = dirname(made)) {
        if (existsSync(made) && readdirSync(made).length === 0) rmdirSync(made);
      }
    }
    throw error;
  }
}

function readOutcome(path: string): Outcome | undefined {
  try {
    return deserialize(readFileSync(path));
  } catch {
    // Absent or damaged: the job runs again.
    return undefined;
  }
}

type Runner = (job: Job) => Promise<Outcome>;

/** Inside `resumable`, a runner that keeps and reuses outcomes. All its jobs have the same `shared`. */
export function checkpointed(run: Runner): Runner {
  const folder = store.getStore();
  if (folder === undefined) return run;
  let common: string | undefined;
  return async (job) => {
    common ??= digest(buildDigest(), job.url, job.exportName, serialize(job.shared));
    const path = join(folder, digest(common, serialize(job.input)));
    const kept = readOutcome(path);
    if (kept) return kept;
    const start = performance.now();
    const outcome = await run(job);
    if ("output" in outcome && performance.now() - start >= MILLISECONDS_WORTH_KEEPING) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(`${path}.part`, serialize(outcome));
      renameSync(`${path}.part`, path);
    }
    return outcome;
  };
}
