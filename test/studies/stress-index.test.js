import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults, stressEpisodes, stressStudy } from "../../lib/index.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { standardDeviation } from "../../lib/statistics/moments.js";
import { expectClose, REAL_DATA, sysrisk, tempFile, tempFolder } from "../helpers.js";

const EXHIBITS = [
  ...[1, 2, 3, 4, 5, 6, 9].flatMap((n) => [`table-${n}.csv`, `table-${n}.tex`]),
  ...[1, 2, 3, 4, 5, 6, 11, 12].flatMap((n) => [`figure-${n}.svg`, `figure-${n}.png`]),
];

test.skipIf(!REAL_DATA)(
  "on real data the replication has the paper's sample, scale and peaks",
  async () => {
    const out = tempFolder();
    expect(await sysrisk(["replicate", "stress-index", "--out", out])).toMatchObject({ code: 0 });
    const { series, data, estimates, files } = await readResults(join(out, "stress-index/results.json"));
    expect(files).toEqual(expect.arrayContaining([...EXHIBITS, "benchmarks.svg", "report.html"]));
    expect(new Set(data.map(({ kind }) => kind))).toEqual(new Set(["real"]));
    expect(
      ["banking", "securities", "forex", "fssi", "fssi/window-400", "fssi/window-600"].map(
        (name) => series[name].values.length,
      ),
    ).toEqual([5201, 5201, 5201, 4701, 4801, 4601]);
    // The paper's Table 1, within 5%.
    expectClose(
      [standardDeviation(Float64Array.from(series.securities.values)), Math.max(...series.forex.values)],
      [2.0706, 5.824],
      0.05,
    );
    const peaks = estimates.episodes.toSorted((a, b) => b.peak - a.peak).map(({ peakDate }) => peakDate);
    expect(peaks.slice(0, 2)).toEqual([expect.stringMatching(/^2008-1/), expect.stringMatching(/^2020-03/)]);
    const likelihoods = estimates.regimesByLags.map(({ logLikelihood }) => logLikelihood);
    expect([likelihoods.length, likelihoods]).toEqual([6, likelihoods.toSorted((a, b) => a - b)]);
  },
  400_000,
);

test("offline and without data it simulates, says so on every file, and finds the planted crisis", async () => {
  const out = tempFolder();
  const changes = ["to=2007-06-29", "window=250", "otherWindows=[]", "lags=2"].flatMap((change) => ["--set", change]);
  const { code, stdout } = await sysrisk(["replicate", "stress-index", "--out", out, ...changes], { SYSRISK_DATA: "" });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^SIMULATED/)]);
  const folder = join(out, "stress-index");
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(EXHIBITS));
  for (const name of readdirSync(folder).filter((file) => !file.endsWith(".png"))) {
    expect(readFileSync(join(folder, name), "utf8"), name).toMatch(
      name === "results.json" ? '"kind":"simulated"' : "SIMULATED",
    );
  }
  const { tables, estimates } = await readResults(join(folder, "results.json"));
  expect(tables.findings.columns).toContain("Truth");
  expect(estimates.episodes.map(({ peakDate }) => peakDate.slice(0, 4))).toContain("2005");
});

test("a warning on a fit reaches every exhibit made from it", async () => {
  const settings = stressStudy.settings({
    from: "2007-01-01",
    to: "2009-06-30",
    window: 150,
    otherWindows: [9000],
    lags: 1,
    families: ["clayton"],
  });
  const analysis = await stressStudy.analyse(await stressStudy.loadData(settings), settings);
  const regimes = { ...analysis.regimes, warnings: ["Did not converge."] };
  const { sections, warnings } = stressStudy.report({ ...analysis, regimes, orders: [regimes] });
  const marked = sections
    .flatMap(({ exhibits }) => exhibits)
    .filter((exhibit) => exhibit.warnings.includes("Did not converge."));
  expect(marked.map(({ id }) => id).sort()).toEqual([
    "episodes",
    "figure-5",
    "findings",
    "forecast",
    "regime-parameters",
    "table-5",
    "table-6",
  ]);
  expect(warnings.join()).toMatch(/Did not converge.*window of 9000 was left out/);
  expect(marked[0].rows).toHaveLength(stressEpisodes(analysis.index, regimes.smoothed).length);
});

test("results of format 1 open whole, and those of a later format are refused", async () => {
  const path = join(PACKAGE_ROOT, "test/fixtures/results-format-1.json");
  const stored = JSON.parse(readFileSync(path, "utf8"));
  expect(await readResults(path)).toEqual(stored);
  await expect(readResults(tempFile("r.json", JSON.stringify({ ...stored, formatVersion: 99 })))).rejects.toThrow(
    /format 99.*Update/,
  );
  await expect(readResults(tempFile("r.json", "{}"))).rejects.toThrow(/not a study's results/);
});
