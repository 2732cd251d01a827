import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { createPanel, readResults, stressEpisodes, stressStudy } from "../../lib/index.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { readIndicators } from "../../lib/studies/stress-index/indicator-file.js";
import { SEVEN_INDICATORS } from "../../lib/studies/stress-index/indicators.js";
import { basket, effectiveRate } from "../../lib/studies/stress-index/series.js";
import { expectClose, persistent, REAL_DATA, sysrisk, tempFile, tempFolder, weekdays } from "../helpers.js";

const EXHIBITS = [
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, "1-readings", "5-readings"].flatMap((n) => [`table-${n}.csv`, `table-${n}.tex`]),
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].flatMap((n) => [`figure-${n}.svg`, `figure-${n}.png`]),
  ...["readings.png", "readings-markets.csv", "readings-index.csv", "benchmarks.svg", "report.html"],
];

const exhibitsOf = ({ sections }) => sections.flatMap(({ exhibits }) => exhibits);
afterEach(() => vi.unstubAllEnvs());

test("offline and without data it simulates, says so on every file, and finds the planted crisis", async () => {
  const out = tempFolder();
  const changes = [
    "to=2007-06-29",
    "window=250",
    "otherWindows=[]",
    "lags=2",
    'families=["gaussian","clayton"]',
  ].flatMap((change) => ["--set", change]);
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

describe("on a short simulated sample", () => {
  const changes = { from: "2012-06-01", to: "2014-06-30", window: 150, lags: 1, families: ["clayton"] };
  const settings = stressStudy.settings({ ...changes, otherWindows: [9000] });
  let analysis;
  beforeAll(async () => {
    vi.stubEnv("SYSRISK_DATA", "");
    analysis = await stressStudy.analyse(await stressStudy.loadData(settings), settings);
  });

  test("a warning on a fit reaches every exhibit made from it", () => {
    const regimes = { ...analysis.regimes, warnings: ["Did not converge."] };
    const output = stressStudy.report({ ...analysis, regimes, orders: [regimes] });
    const marked = exhibitsOf(output).filter((exhibit) => exhibit.warnings.includes("Did not converge."));
    expect(marked.map(({ id }) => id).sort()).toEqual([
      "episodes",
      "figure-5",
      "findings",
      "forecast",
      "index-episodes",
      "readings-index",
      "regime-parameters",
      "table-5",
      "table-5-readings",
      "table-6",
    ]);
    expect(output.warnings.join()).toMatch(/Did not converge.*window of 9000 was left out/);
    const { rows } = marked.find(({ id }) => id === "episodes");
    expect(rows).toHaveLength(stressEpisodes(analysis.index, regimes.smoothed).length);
  });

  test("each printed reading changes what it names, and nothing else", () => {
    const named = Object.fromEntries(analysis.readings.map((reading) => [reading.key, reading]));
    const changed = ({ subindices }) =>
      subindices.names.filter((name) => subindices.column(name).join() !== analysis.subindices.column(name).join());
    expect(Object.fromEntries(analysis.readings.map((reading) => [reading.key, changed(reading)]))).toEqual({
      "no-root": [],
      "daily-beta": ["banking"],
      baa: ["securities"],
      average: ["securities"],
      printed: ["banking", "securities"],
      "bank-index": ["banking"],
      "printed-bank-index": ["banking", "securities"],
    });
    expectClose(named["no-root"].index.column("fssi").map(Math.sqrt), analysis.index.column("fssi"), 1e-12);
    expect([named.printed.index.root, named["bank-index"].index.root]).toEqual([false, true]);
  });

  test("every exhibit of a country says which inputs and dates it lacks", () => {
    const notes = stressStudy.countryExhibits(analysis.countries).map((exhibit) => exhibit.notes.join());
    const dates = "the paper's dates before 2012-06-01; the paper's dates after 2014-06-30.";
    const japan = `Missing for Japan: the corporate spread on all dates; ${dates}`;
    const canada = `Missing for Canada: the corporate spread on all dates; the interbank spread from 2013-06-03 to 2014-06-30; ${dates}`;
    expect(notes).toEqual([japan, japan, japan, canada, canada, canada].map((text) => expect.stringContaining(text)));
  });

  test("a country goes on without an input that has ended, and is left out if its sample is too short", async () => {
    const [, canada] = await stressStudy.countryIndices(analysis.data, { ...settings, from: "2013-09-02" });
    expect(canada.missing).toContain("the interbank spread on all dates");
    const countries = await stressStudy.countryIndices(analysis.data, { ...settings, window: 600 });
    const output = stressStudy.report({ ...analysis, countries });
    expect(output.warnings.join()).toMatch(/Japan was left out.*Canada was left out/);
    expect(exhibitsOf(output).map(({ id }) => id)).not.toContain("table-7");
  });

  test("an index without a root is compared with others without theirs", () => {
    const { index } = analysis.readings.find(({ key }) => key === "no-root");
    const [figure] = stressStudy.figure12(index, analysis, analysis.data);
    expect(figure.notes[0]).toMatch(/correlation is 1.000/);
  });
});

test("the user's data get her events, no root unless she asks, and nothing of the paper's", async () => {
  const dates = weekdays(200);
  const data = createPanel({ dates, columns: { a: persistent(200, 1), b: persistent(200, 2) } });
  const changes = { window: 100, otherWindows: [], lags: 1, families: ["gaussian"] };
  const events = [{ date: dates[150], label: "Our crisis" }];
  const plain = await studyNamed("stress-index").run({ data }, changes, {});
  const marked = await studyNamed("stress-index").run({ data }, { ...changes, events, root: true }, {});
  const index = ({ series }) => series.find(({ names }) => names[0] === "fssi").column("fssi");
  expectClose(index(marked), index(plain).map(Math.sqrt), 1e-12);
  const withEvent = exhibitsOf(marked).filter((exhibit) => JSON.stringify(exhibit).includes("Our crisis"));
  expect(withEvent.map(({ id }) => id)).toEqual(["figure-4", "figure-5"]);
  expect(JSON.stringify(exhibitsOf(marked))).not.toMatch(/inferred|Japan|Lehman/i);
  expect(() => stressStudy.settings({ events: ["2008"] })).toThrow(/events must be a list/);
});

test("a groups file gives a beta its horizon", async () => {
  const read = (horizon) =>
    readIndicators(
      tempFile("g.csv", `name,market,transform,against,horizon\nA,m,beta,B,${horizon}\nB,m,realised,,`),
      ["A", "B"],
      {},
    );
  expect((await read(260)).indicators.map(({ horizon }) => horizon)).toEqual([260, undefined]);
  await expect(read("year")).rejects.toThrow(/line 2: the horizon/);
});

test("a basket averages the returns of the shares that it has, and an effective rate is a geometric mean", () => {
  const series = (name, values) => createPanel({ dates: weekdays(values.length), columns: { [name]: values } });
  const index = basket("banks", [series("a", [10, 11, null, 11, 22]), series("b", [null, 5, null, 6, null])]);
  expect(index.column("banks").map((level) => Math.round(level * 1e6) / 1e6)).toEqual([100, 110, NaN, 121, 181.5]);
  // The home currency halves against the euro, and keeps its value against the other.
  const [before, after] = effectiveRate("e", series("home", [2, 4]), [series("other", [3, 6])]).column("e");
  expectClose(after / before, Math.SQRT1_2, 1e-12);
});

test.skipIf(!REAL_DATA)("a mirror with the main series alone gives real data, and says what is left out", async () => {
  const mirror = tempFolder();
  for (const set of ["fred", "us-market", "ofr-fsi"]) symlinkSync(join(REAL_DATA, set), join(mirror, set), "junction");
  vi.stubEnv("SYSRISK_DATA", mirror);
  const { panel, indicators, extraIndicators, countries } = await stressStudy.loadData(stressStudy.settings());
  expect([panel.sources[0].kind, indicators, extraIndicators, countries]).toEqual([
    "real",
    SEVEN_INDICATORS,
    [],
    undefined,
  ]);
  expect(panel.warnings.join()).toMatch(/printed reading.*added indicators.*bank index.*Japan and Canada/);
});

test.skipIf(!REAL_DATA)("the rounding of LIBOR is a note in the report, and not a warning", async () => {
  const changes = { from: "2013-01-01", to: "2013-12-31", window: 150, otherWindows: [], lags: 1, root: false };
  const settings = stressStudy.settings({ ...changes, families: ["gaussian"] });
  const data = { ...(await stressStudy.loadData(settings)), countries: undefined };
  const analysis = await stressStudy.analyse(data, settings);
  const { warnings, notes } = stressStudy.report(analysis);
  const hasLibor = (texts) => texts.some((text) => text.startsWith('"libor" may be stale'));
  expect([analysis.extended.index.warnings, warnings, notes].map(hasLibor)).toEqual([true, false, true]);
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
