/** Finished jobs kept on disk, so that an interrupted run can go on from where it stopped. */
import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { InputError } from "./errors.js";
import type { Call, Outcome } from "./job.js";
import { announce } from "./notices.js";
import { PACKAGE_ROOT } from "./package-root.js";
import { discard } from "./replace-files.js";
import { explainWriteFailure, SaveFailed } from "./write-failures.js";

const SUBFOLDER = ".unfinished";
/** A quicker job is cheaper to repeat than to store. */
const MILLISECONDS_WORTH_KEEPING = 20;

interface Checkpoints {
  readonly folder: string;
  hasFailed: boolean;
}

const store = new AsyncLocalStorage<Checkpoints>();
/** Inside `resumableSeries`, the checkpoint folders of the runs that have ended. */
const ended = new AsyncLocalStorage<string[]>();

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

const isRefusal = (error: unknown): boolean => error instanceof InputError && !(error instanceof SaveFailed);

/**
 * Runs the work, and keeps its finished fits and simulations in a subfolder until it ends. If it is interrupted,
 * or cannot save its outputs, the same call reuses them. A part is reused only for the same code, data and settings.
 */
export async function resumable<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const kept = join(resolve(folder), SUBFOLDER);
  let existing = kept;
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    const result = await store.run({ folder: kept, hasFailed: false }, work);
    const series = ended.getStore();
    if (series) series.push(kept);
    else discard(kept);
    return result;
  } catch (error) {
    if (error instanceof SaveFailed) {
      const reuse =
        existsSync(kept) && readdirSync(kept).length > 0
          ? `: it reuses the finished fits, which are kept in ${join(folder, SUBFOLDER)}`
          : "";
      throw new SaveFailed(`${error.message} Then run the same command again${reuse}.`, { cause: error.cause });
    }
    // A refused run leaves no trace, and does not throw away an interrupted run's work.
    if (isRefusal(error) && existing !== kept) {
      discard(kept);
      for (let made = dirname(kept); made !== existing; made = dirname(made)) {
        if (existsSync(made) && readdirSync(made).length === 0) rmdirSync(made);
      }
    }
    throw error;
  }
}

/** Several resumable runs as one command. Each keeps its checkpoints until all have ended and been saved. */
export async function resumableSeries(work: () => Promise<void>): Promise<void> {
  const folders: string[] = [];
  try {
    await ended.run(folders, work);
  } catch (error) {
    if (isRefusal(error)) folders.forEach(discard);
    throw error;
  }
  folders.forEach(discard);
}

/** The run goes on if this fails, since the cause may be gone by the time that it saves its outputs. */
function writeOutcome(checkpoints: Checkpoints, path: string, outcome: Outcome): void {
  try {
    mkdirSync(checkpoints.folder, { recursive: true });
    writeFileSync(`${path}.part`, serialize(outcome));
    renameSync(`${path}.part`, path);
  } catch (error) {
    discard(`${path}.part`);
    if (checkpoints.hasFailed) return;
    checkpoints.hasFailed = true;
    const { cause, cure } = explainWriteFailure(error);
    announce(
      `Warning: A finished fit could not be kept in ${checkpoints.folder}: ${cause}. The run goes on, but its outputs may not be saved either. ${cure}`,
    );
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

type Runner = (job: Call) => Promise<Outcome>;

/** Inside `resumable`, a runner that keeps and reuses outcomes. All its jobs have the same `shared`. */
export function checkpointed(run: Runner): Runner {
  const checkpoints = store.getStore();
  if (checkpoints === undefined) return run;
  let common: string | undefined;
  return async (job) => {
    common ??= digest(buildDigest(), job.url, job.name, serialize(job.shared));
    const path = join(checkpoints.folder, digest(common, serialize(job.input)));
    const kept = readOutcome(path);
    if (kept) return kept;
    const start = performance.now();
    const outcome = await run(job);
    if ("output" in outcome && performance.now() - start >= MILLISECONDS_WORTH_KEEPING)
      writeOutcome(checkpoints, path, outcome);
    return outcome;
  };
}
