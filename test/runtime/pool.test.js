import { execFileSync } from "node:child_process";
import { threadId } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { InputError } from "../../lib/runtime/errors.js";
import { registry } from "../../lib/runtime/kinds.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { runJobs } from "../../lib/runtime/pool.js";
import { JOBS } from "./jobs.js";

describe.each([1, 3])("on %i threads", (threads) => {
  test("outputs keep the order of the inputs, and progress ends as done", async () => {
    const states = [];
    const options = { threads, shared: 10, onProgress: ({ state }) => states.push(state) };
    expect(await runJobs(JOBS.scaled, [1, 2, 3, 4, 5], options)).toEqual([10, 20, 30, 40, 50]);
    expect(states.at(-1)).toBe("done");
    expect(await runJobs(JOBS.scaled, [], options)).toEqual([]);
  });

  test("the first refusal arrives as an InputError", async () => {
    const error = await runJobs(JOBS.positive, [1, -2, -3, 4], { threads }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toBe("-2 is negative.");
  });

  test("a fault rejects the call", async () => {
    await expect(runJobs(JOBS.broken, [1, 2], { threads })).rejects.toThrow("A fault in the job.");
  });
});

test("a signal stops workers in the middle of a job", async () => {
  const call = runJobs(JOBS.endless, [1, 2, 3], { threads: 2, signal: AbortSignal.timeout(300) });
  await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
});

test("a program that requires the build ends by itself", () => {
  const program = `require("./dist/runtime/pool.js")
    .runJobs(require("./test/runtime/jobs.js").JOBS.scaled, [1, 2], { threads: 2, shared: 2 })
    .then((outputs) => console.log(outputs.join()))`;
  expect(execFileSync(process.execPath, ["-e", program], { cwd: PACKAGE_ROOT, encoding: "utf8" })).toBe("2,4\n");
});

test("workers serve the next call too, unless it asks for fresh ones", async () => {
  const most = async (options) => Math.max(...(await runJobs(JOBS.counter, [0, 0], { threads: 2, ...options })));
  for (let call = 0; call < 3; call++) await most();
  expect(await most()).toBeGreaterThan(2);
  expect(await most({ freshThreads: true })).toBeLessThanOrEqual(2);
  expect(await most()).toBeLessThanOrEqual(2);
});

test("workers start under a script that is given on the command line", () => {
  const [pool, jobs] = ["../../dist/runtime/pool.js", "./jobs.js"].map((path) => new URL(path, import.meta.url));
  const script = `const { runJobs } = await import("${pool}");
    const { JOBS } = await import("${jobs}");
    console.log(await runJobs(JOBS.scaled, [1, 2], { threads: 2, shared: 2 }).then(String));`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })).toBe("2,4\n");
});

test("a job that its module does not define as it loads is a fault", async () => {
  const late = { url: JOBS.scaled.url, work: function late() {} };
  await expect(runJobs(late, [1, 2], { threads: 2 })).rejects.toThrow('defines no job "late"');
});

test("work that names a kind of the user's stays on her thread", async () => {
  registry("registerToy", [], []).register({ name: "hers" });
  const threadsOf = (kind) => runJobs(JOBS.threadOf, [{ model: { kind } }, {}], { threads: 2 });
  expect(await threadsOf("hers")).toEqual([threadId, threadId]);
  expect(await threadsOf("ours")).not.toContain(threadId);
});
