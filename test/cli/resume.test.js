import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readPanel } from "../../lib/panel/read/read-panel.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { readResults, resultsToJson } from "../../lib/studies/results.js";
import { persistent, startSysrisk, sysrisk, tempFile, tempFolder, weekdays } from "../helpers.js";

const markets = [persistent(400, 1), persistent(400, 2)];
const rows = weekdays(400).map((date, t) => [date, ...markets.map((values) => values[t])]);
const data = tempFile("data.csv", ["Date,A,B", ...rows].join("\n"));
const changes = { window: 100, otherWindows: [], lags: 1 };
const flags = Object.entries(changes).flatMap(([name, value]) => ["--set", `${name}=${JSON.stringify(value)}`]);

test("a run that is killed midway resumes, and has the results of an unbroken one", async () => {
  const out = tempFolder();
  const [kept, command] = [join(out, ".unfinished"), ["run", "stress-index", "--data", data, ...flags, "--out", out]];
  const child = startSysrisk(command);
  const closed = once(child, "close");
  try {
    const hasFinishedJob = () => existsSync(kept) && readdirSync(kept).some((name) => !name.endsWith(".part"));
    await vi.waitUntil(hasFinishedJob, { timeout: 60_000, interval: 10 });
  } finally {
    child.kill("SIGKILL");
    await closed;
  }
  expect(readdirSync(out)).toEqual([".unfinished"]);

  const { code, stderr } = await sysrisk(command);
  expect([code, stderr, existsSync(kept)]).toEqual([0, expect.stringContaining("Resuming"), false]);
  const resumed = await readResults(join(out, "results.json"));
  const unbroken = await studyNamed("stress-index").run({ data: await readPanel(data) }, changes, {});
  expect(resumed).toEqual(JSON.parse(resultsToJson(unbroken, resumed.files)));
}, 180_000);
