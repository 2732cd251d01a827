import { setTimeout } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { afterEach, describe, expect, test, vi } from "vitest";
import { runJobs } from "../../lib/runtime/pool.js";
import { interruptTasks } from "../../lib/runtime/progress.js";
import { threadCount } from "../../lib/runtime/threads.js";
import { together } from "../../lib/runtime/together.js";
import { JOBS } from "./jobs.js";

const QUIET = { onProgress: () => {} };

afterEach(() => vi.unstubAllEnvs());

describe.each([1, 2])("on %i threads", (threads) => {
  const job = (name, inputs, shared) => (run) => runJobs(JOBS[name], inputs, { ...run, threads, shared });

  test("results keep the order of the steps, under one bar that never goes back", async () => {
    const reports = [];
    const steps = [() => setTimeout(100, "slow"), job("scaled", [1, 2, 3], 2), job("scaled", [4], 3)];
    const results = await together("All", { threads, onProgress: (report) => reports.push(report) }, steps);
    expect(results).toEqual(["slow", [2, 4, 6], [12]]);
    expect(new Set(reports.map(({ label }) => label))).toEqual(new Set(["All"]));
    const shares = reports.map(({ share }) => share);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });

  test("the error is the first step's, though a later one fails sooner, and the last is stopped", async () => {
    const late = (run) => setTimeout(200).then(() => job("positive", [-1])(run));
    const steps = [late, job("positive", [-2]), job("halfWay", [0])];
    await expect(together("", { threads, ...QUIET }, steps)).rejects.toThrow("-1 is negative.");
  });

  test("a signal and an interrupt stop every step, and the workers serve again", async () => {
    const steps = [job("halfWay", [0]), job("halfWay", [0, 0])];
    const timedOut = together("", { threads, signal: AbortSignal.timeout(300), ...QUIET }, steps);
    await expect(timedOut).rejects.toMatchObject({ name: "TimeoutError" });
    void setTimeout(300).then(interruptTasks);
    await expect(together("", { threads, ...QUIET }, steps)).rejects.toThrow("Interrupted.");
    expect(await job("scaled", [1, 2], 2)(QUIET)).toEqual([2, 4]);
  });
});

test("a single job stays in place, unless it has company", async () => {
  const single = (run) => runJobs(JOBS.threadOf, [0], { ...run, threads: 2 });
  expect(await single(QUIET)).toEqual([threadId]);
  expect((await together("", { threads: 2, ...QUIET }, [single, single])).flat()).not.toContain(threadId);
});

test("stopping one call leaves another on the same workers alone", async () => {
  const stopped = runJobs(JOBS.endless, [0, 0], { threads: 2, signal: AbortSignal.timeout(500), ...QUIET });
  const other = runJobs(JOBS.scaled, [1, 2, 3], { threads: 2, shared: 2, ...QUIET });
  await expect(stopped).rejects.toMatchObject({ name: "TimeoutError" });
  expect(await other).toEqual([2, 4, 6]);
});

test("SYSRISK_THREADS sets the default, and a bad one is refused", async () => {
  vi.stubEnv("SYSRISK_THREADS", "1");
  expect(await runJobs(JOBS.threadOf, [0, 0], QUIET)).toEqual([threadId, threadId]);
  expect(threadCount(3)).toBe(3);
  for (const bad of ["0", "two", "1.5"]) {
    vi.stubEnv("SYSRISK_THREADS", bad);
    expect(() => threadCount()).toThrow(`SYSRISK_THREADS must be a whole number of at least 1, not ${bad}.`);
  }
});
