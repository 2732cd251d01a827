import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { InputError } from "../../lib/runtime/errors.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { runJobs } from "../../lib/runtime/pool.js";

const JOBS = new URL("./jobs.js", import.meta.url);

describe.each([1, 3])("on %i threads", (threads) => {
  test("outputs keep the order of the inputs, and progress ends as done", async () => {
    const states = [];
    const options = { threads, shared: 10, onProgress: ({ state }) => states.push(state) };
    expect(await runJobs(JOBS, "scaled", [1, 2, 3, 4, 5], options)).toEqual([10, 20, 30, 40, 50]);
    expect(states.at(-1)).toBe("done");
    expect(await runJobs(JOBS, "scaled", [], options)).toEqual([]);
  });

  test("the first refusal arrives as an InputError", async () => {
    const error = await runJobs(JOBS, "positive", [1, -2, -3, 4], { threads }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toBe("-2 is negative.");
  });

  test("a fault rejects the call", async () => {
    await expect(runJobs(JOBS, "broken", [1, 2], { threads })).rejects.toThrow("A fault in the job.");
    await expect(runJobs(JOBS, "absent", [1, 2], { threads })).rejects.toThrow('no function "absent"');
  });
});

test("a signal stops workers in the middle of a job", async () => {
  const call = runJobs(JOBS, "endless", [1, 2, 3], { threads: 2, signal: AbortSignal.timeout(300) });
  await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
});

test("a program that requires the build ends by itself", () => {
  const program = `require("./dist/runtime/pool.js")
    .runJobs(new URL(${JSON.stringify(JOBS)}), "scaled", [1, 2], { threads: 2, shared: 2 })
    .then((outputs) => console.log(outputs.join()))`;
  expect(execFileSync(process.execPath, ["-e", program], { cwd: PACKAGE_ROOT, encoding: "utf8" })).toBe("2,4\n");
});

test("workers serve the next call too, unless it asks for fresh ones", async () => {
  const most = async (options) => Math.max(...(await runJobs(JOBS, "counter", [0, 0], { threads: 2, ...options })));
  for (let call = 0; call < 3; call++) await most();
  expect(await most()).toBeGreaterThan(2);
  expect(await most({ freshThreads: true })).toBeLessThanOrEqual(2);
  expect(await most()).toBeLessThanOrEqual(2);
});

test("workers start under a script that is given on the command line", () => {
  const [pool, jobs] = ["../../dist/runtime/pool.js", "../../dist/runtime/text.js"].map(
    (path) => new URL(path, import.meta.url),
  );
  const script = `const { runJobs } = await import("${pool}");
    console.log(await runJobs(new URL("${jobs}"), "capitalised", ["a", "b"], { threads: 2 }).then(String));`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })).toBe("A,B\n");
});
