import { readdirSync, readFileSync } from "node:fs";
import { constants } from "node:os";
import { basename, join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { resumable, resumableSeries } from "../../lib/runtime/checkpoints.js";
import { InputError } from "../../lib/runtime/errors.js";
import { setNoticeListener } from "../../lib/runtime/notices.js";
import { runJobs } from "../../lib/runtime/pool.js";
import { replaceFiles } from "../../lib/runtime/replace-files.js";
import { tempFile, tempFolder } from "../helpers.js";
import { loggedJob } from "./slow-jobs.js";

/** `fault(call, path)` gives the code with which that call of the file system fails, if it does. */
const disk = vi.hoisted(() => ({ fault: undefined }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const faulty =
    (call) =>
    (path, ...rest) => {
      const code = disk.fault?.(call, String(path));
      if (!code) return fs[call](path, ...rest);
      if (call === "writeFileSync") fs.writeFileSync(path, "half");
      throw Object.assign(new Error(`${code}: ${call} '${path}'`), { code });
    };
  const calls = ["accessSync", "mkdirSync", "mkdtempSync", "writeFileSync", "renameSync", "rmSync"];
  return { ...fs, ...Object.fromEntries(calls.map((call) => [call, faulty(call)])) };
});
afterEach(() => {
  disk.fault = undefined;
});

const EARLIER = { "a.csv": "earlier", "firms.csv": "earlier", "old.csv": "earlier" };
const LATER = { "a.csv": "new", "b.csv": "new", "firms.csv": "new" };
const save = (folder) => replaceFiles(folder, new Map(Object.entries(LATER)), ["old.csv"]);

function folderOfEarlierRun() {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(EARLIER)) tempFile(name, content, folder);
  return folder;
}

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map((entry) => [
      entry.name,
      entry.isFile() ? readFileSync(join(folder, entry.name), "utf8") : readdirSync(join(folder, entry.name)).length,
    ]),
  );

const locked = (name, code) => (call, path) => call === "renameSync" && basename(path) === name && code;
const full = (code) => (call, path) => call === "writeFileSync" && path.endsWith("b.csv") && code;

/** Three slow jobs and a save. `ran` lists the jobs that were computed since it was last asked. */
function command() {
  const log = tempFile("log", "");
  const jobs = () => runJobs(loggedJob, [1, 2, 3], { shared: { log, factor: 1 }, threads: 1 });
  let seen = 0;
  return {
    run: (folder) => resumable(folder, () => jobs().then(() => save(folder))),
    ran() {
      const fresh = readFileSync(log, "utf8").slice(seen);
      seen += fresh.length;
      return fresh;
    },
  };
}

const OPEN = /firms\.csv is open in another program, such as Excel.*unchanged\. Close it/;
test.each([
  ["EBUSY", locked("firms.csv", "EBUSY"), OPEN],
  ["EPERM", locked("firms.csv", "EPERM"), OPEN],
  ["EACCES", locked("firms.csv", "EACCES"), OPEN],
  ["ENOSPC", full("ENOSPC"), /disk is full.*unchanged\. Free at least 1 MB/],
  ["ENOSPC at the start", (call) => call === "mkdtempSync" && "ENOSPC", /disk is full.*Free/],
  ["EDQUOT", full("EDQUOT"), /quota is used up.*Free/],
  ["EDQUOT by its number", full(`Unknown system error -${constants.errno.EDQUOT}`), /quota is used up.*Free/],
  ["EROFS", (call) => call === "accessSync" && "EROFS", /read-only.*another folder/],
])("after %s the outputs and checkpoints stay, and the next run fits nothing", async (_, fault, message) => {
  const [folder, { run, ran }] = [folderOfEarlierRun(), command()];
  disk.fault = fault;
  const error = await run(folder).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
  expect(error.message).toMatch(/run the same command again.*kept in .*\.unfinished\.$/);
  expect([ran(), contentsOf(folder)]).toEqual(["123", { ...EARLIER, ".unfinished": 3 }]);
  disk.fault = undefined;
  await run(folder);
  expect([ran(), contentsOf(folder)]).toEqual(["", LATER]);
});

test("whichever single call fails, the folder holds all the earlier files or all the new ones", () => {
  const property = fc.property(fc.nat(15), fc.constantFrom("ENOSPC", "EIO", "EBUSY"), (position, code) => {
    disk.fault = undefined;
    const folder = folderOfEarlierRun();
    let [calls, expected] = [0, LATER];
    disk.fault = (call) => call !== "rmSync" && calls++ === position && code;
    try {
      save(folder);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expected = EARLIER;
    }
    expect(contentsOf(folder)).toEqual(expected);
  });
  fc.assert(property, { numRuns: 80 });
});

test("a lock that lasts a moment, or working files that cannot be removed, do not fail a save", () => {
  const folder = folderOfEarlierRun();
  let tries = 0;
  disk.fault = (call, path) => (call === "rmSync" || (basename(path) === "firms.csv" && tries++ < 2)) && "EBUSY";
  save(folder);
  expect(contentsOf(folder)).toMatchObject(LATER);
});

test("an earlier file that cannot be put back is not deleted, and the message says where it is", () => {
  const folder = folderOfEarlierRun();
  disk.fault = (call, path) => call === "renameSync" && ["firms.csv", "old-a.csv"].includes(basename(path)) && "EIO";
  expect(() => save(folder)).toThrow(/could not be put back are in .*\.writing-/);
  const staging = readdirSync(folder).find((name) => name.startsWith(".writing-"));
  expect(contentsOf(join(folder, staging))["old-a.csv"]).toBe("earlier");
  expect(contentsOf(folder)["old.csv"]).toBe("earlier");
});

test("a disk that fills midway is announced once, and the run ends well if space is freed", async () => {
  const [folder, { run }, notices] = [tempFolder(), command(), []];
  setNoticeListener((text) => notices.push(text));
  disk.fault = (call, path) => call === "writeFileSync" && path.endsWith(".part") && "ENOSPC";
  await run(folder);
  expect([notices, contentsOf(folder)]).toEqual([[expect.stringMatching(/disk is full.*goes on.*Free/)], LATER]);
});

test("when the last of several studies cannot be saved, the earlier ones need no refit either", async () => {
  const [first, last, { run, ran }] = [tempFolder(), folderOfEarlierRun(), command()];
  const both = () => resumableSeries(() => run(first).then(() => run(last)));
  disk.fault = locked("firms.csv", "EBUSY");
  await expect(both()).rejects.toThrow(OPEN);
  disk.fault = undefined;
  expect(ran()).toBe("123123");
  await both();
  expect([ran(), contentsOf(first), contentsOf(last)]).toEqual(["", LATER, LATER]);
});
