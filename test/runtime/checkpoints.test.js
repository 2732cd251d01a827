import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resumable } from "../../lib/runtime/checkpoints.js";
import { InputError } from "../../lib/runtime/errors.js";
import { runJobs } from "../../lib/runtime/pool.js";
import { tempFile, tempFolder } from "../helpers.js";
import { loggedJob } from "./slow-jobs.js";

/** A run of the jobs 1 to 3 that broke off before 4 and 5. */
async function interrupted() {
  const [folder, log] = [join(tempFolder(), "out"), tempFile("log", "")];
  const run = (inputs, factor, threads = 1) => runJobs(loggedJob, inputs, { shared: { log, factor }, threads });
  const broken = resumable(folder, async () => {
    await run([1, 2, 3], 10);
    throw new Error("Interrupted.");
  });
  await expect(broken).rejects.toThrow("Interrupted.");
  writeFileSync(log, "");
  return { folder, run, ran: () => [...readFileSync(log, "utf8")].sort().join("") };
}

test.each([1, 2])("on %i threads, only the unfinished jobs run again", async (threads) => {
  const { folder, run, ran } = await interrupted();
  const outputs = await resumable(folder, () => run([1, 2, 3, 4, 5], 10, threads));
  expect(outputs).toEqual([10, 20, 30, 40, 50].map((value) => Float64Array.of(value, NaN)));
  expect([ran(), readdirSync(folder)]).toEqual(["45", []]);
});

test("nothing is reused for other settings, nor from a damaged file", async () => {
  const other = await interrupted();
  expect((await resumable(other.folder, () => other.run([1, 2], 7)))[1][0]).toBe(14);
  const { folder, run, ran } = await interrupted();
  for (const name of readdirSync(join(folder, ".unfinished"))) writeFileSync(join(folder, ".unfinished", name), "x");
  await resumable(folder, () => run([1, 2], 10));
  expect([other.ran(), ran()]).toEqual(["12", "12"]);
});

test("a refused run leaves no folder, and keeps an interrupted run's work", async () => {
  const { folder, run } = await interrupted();
  const fresh = join(tempFolder(), "new");
  for (const out of [folder, join(fresh, "deeper")]) {
    const refused = resumable(out, async () => {
      await run([1], 10);
      throw new InputError("No.");
    });
    await expect(refused).rejects.toThrow("No.");
  }
  expect([existsSync(fresh), readdirSync(join(folder, ".unfinished")).length]).toEqual([false, 3]);
});
