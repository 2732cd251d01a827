import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { simulateFirms } from "../../lib/datasets/simulated-firms.js";
import {
  createPanel,
  defaultRiskHistory,
  fitGaussianCopula,
  fitMargins,
  jointRiskStudy,
  readResults,
} from "../../lib/index.js";
import { lastReported, marketValue } from "../../lib/studies/joint-tail-risk/credit-data.js";
import { meanIn, peakOf } from "../../lib/studies/joint-tail-risk/lines.js";
import { expectClose, REAL_DATA, sysrisk, tempFile, tempFolder, weekdays } from "../helpers.js";

/** All have spreads and balance sheets, and are in one block. */
const BANKS = ["ACA", "BNP", "CBK", "DBK", "INGA"];

test("without data it simulates, says so, and recovers the truth", async () => {
  const out = tempFolder();
  const changes = [...["core", "firms"].map((sample) => `${sample}=${JSON.stringify(BANKS)}`), "every=40"];
  const args = ["replicate", "joint-tail-risk", "--out", out, ...changes.flatMap((change) => ["--set", change])];
  const { code, stdout } = await sysrisk(args, { SYSRISK_DATA: "" });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^SIMULATED/)]);
  const folder = join(out, "joint-tail-risk");
  const exhibits = readdirSync(folder).filter((name) => /\.(svg|csv|tex|html)$/.test(name));
  expect(exhibits).toEqual(
    expect.arrayContaining([
      "tail-risk.svg",
      "figure-5.svg",
      "figure-5-cds.svg",
      "figure-5-merton.svg",
      "figure-5-peaks.csv",
      "table-1-scalings.csv",
    ]),
  );
  expect(exhibits.filter((name) => !readFileSync(join(folder, name), "utf8").includes("SIMULATED"))).toEqual([]);
  const { tables } = await readResults(join(folder, "results.json"));
  expect(tables.findings.rows.map((row) => row[3])).toEqual(new Array(4).fill("Recovered"));
}, 400_000);

test("it runs on a user's prices, groups, weights and monthly probabilities", async () => {
  const names = ["A&B_50%", "<b>x</b>", "C", "D"];
  const returns = simulateFirms(2, names, names).returns.between("2009-01-01");
  const csv = (dates, cell) =>
    [["date", ...names], ...dates.map((date, t) => [date, ...names.map((name, i) => cell(name, i, t))])].join("\n");
  const level = (name, t) =>
    returns
      .column(name)
      .slice(0, t + 1)
      .reduce((price, r) => price * Math.exp(r), 10);
  const files = {
    data: csv(returns.dates, (name, i, t) => (i === 3 && t > 200 ? 0 : level(name, t))),
    groups: names.map((name, i) => `${name},${i < 2 ? "north" : "south"}`).join("\n"),
    weights: names.map((name, i) => `${name},${i + 1}`).join("\n"),
    probabilities: csv(
      returns.dates.filter((_, t) => t % 4 === 0),
      (_, i) => 0.02 * (i + 1),
    ),
  };
  const out = tempFolder();
  const flags = Object.entries(files).flatMap(([flag, text]) => [`--${flag}`, tempFile(`${flag}.csv`, text)]);
  const { code, stdout, stderr } = await sysrisk([
    "run",
    "joint-tail-risk",
    ...flags,
    "--set",
    "every=48",
    "--set",
    'events=[{"date":"2012-05-04","label":"Our stress test"}]',
    "--out",
    out,
  ]);
  expect([code, stdout], stderr).toEqual([0, expect.stringMatching(/probabilities are those given/)]);
  const { estimates, series, tables } = await readResults(join(out, "results.json"));
  expect(Object.keys(estimates.tenBanks)).toEqual(["A", "B", "omega", "nu", "gamma", "logLikelihood"]);
  expect(Object.keys(estimates.models.large)).toEqual(["BEq[1]", "BEq[2]", "BEq[1]-t", "BEq[2]-t", "DCC"]);
  expect([...series.jointRisk.values, ...series.conditionalRisk.values].every((p) => p > 0 && p < 1)).toBe(true);
  expect(Object.keys(tables).filter((id) => /findings|scalings|peaks/.test(id))).toEqual([]);
  for (const figure of ["tail-risk", "figure-5", "figure-5-close-up", "figure-f1"]) {
    const picture = readFileSync(join(out, `${figure}.svg`), "utf8");
    expect(picture).toContain("Our stress test");
    expect(picture).not.toMatch(/Lehman|LTRO|comparable/);
  }
}, 400_000);

test("own data of the wrong kind are refused", () => {
  const column = (phase) => weekdays(40).map((_, t) => 10 + Math.sin(t + phase));
  const prices = createPanel({ dates: weekdays(40), columns: { a: column(0), b: column(1), c: column(2) } });
  const { ownData } = jointRiskStudy;
  expect(() => ownData(prices, { input: "returns" })).toThrow(/look like prices/);
  expect(() => ownData(prices, { probabilities: prices })).toThrow(/per cent/);
  expect(() => ownData(prices, { groups: { a: "x", b: "y" } })).toThrow(/groups leave out "c"/);
  expect(() => ownData(prices.select(["a", "b"]))).toThrow(/three firms/);
});

test("settings that cannot be met are refused", () => {
  const { settings } = jointRiskStudy;
  expect(() => settings({ continuityCorrection: true, weights: { a: 1 } })).toThrow(/takes no weights/);
  expect(() => settings({ scaling: "B.2" })).toThrow(/scaling must be one of/);
  expect(() => settings({ events: [{ date: "4 May 2012", label: "Test" }] })).toThrow(/yyyy-mm-dd/);
});

test("equity moves with the price between reports, and a missing report of liabilities takes the last", () => {
  const panel = (a) => createPanel({ dates: weekdays(5), columns: { a } });
  const equity = marketValue(panel([100, 100, NaN, 300, 300]), panel([10, 5, 4, 6, 12]));
  expect(equity.column("a")).toEqual([100, 50, 40, 300, 600]);
  const debt = lastReported(panel([0, 900, 0, NaN, 950]));
  expect([debt.column("a"), debt.notes]).toEqual([[NaN, 900, 900, 900, 950], [expect.stringMatching(/on 2 days/)]]);
});

test.skipIf(!REAL_DATA)(
  "with the prices alone it stays on real data, and says which probabilities it lacks",
  async () => {
    const mirror = tempFolder();
    for (const bank of BANKS) {
      tempFile(
        `europe50-banks/${bank}/prices.csv`,
        readFileSync(join(REAL_DATA, "europe50-banks", bank, "prices.csv")),
        mirror,
      );
    }
    vi.stubEnv("SYSRISK_DATA", mirror);
    vi.stubEnv("SYSRISK_CACHE", tempFolder());
    onTestFinished(() => vi.unstubAllEnvs());
    const settings = jointRiskStudy.settings({ core: BANKS, firms: BANKS });
    const { truth, credit } = await jointRiskStudy.loadData(settings, { offline: true });
    expect([truth, credit.spreads, credit.equity]).toEqual([undefined, undefined, undefined]);
    expect(credit.warnings).toEqual(
      [/from CDS spreads/, /from balance sheets/].map((text) => expect.stringMatching(text)),
    );
  },
);

test("with every: 4, each line has a value at least every eight weeks, and shows a crisis of one week", async () => {
  const names = ["A", "B", "C"];
  const returns = simulateFirms(2, names, names).returns.between("2011-01-01");
  const { dates } = returns;
  const crisis = dates.at(-31);
  const columns = Object.fromEntries(names.map((name) => [name, dates.map((date) => (date === crisis ? 0.4 : 0.02))]));
  const settings = jointRiskStudy.settings({ every: 4, input: "returns" });
  const data = jointRiskStudy.ownData(returns, { ...settings, probabilities: createPanel({ dates, columns }) });
  const margins = await fitMargins(data.returns);
  const sample = jointRiskStudy.samples(data, margins, settings).large;
  const blocks = await jointRiskStudy.fitBlocks(sample);
  const models = { sample, blocks, symmetric: [], ...(await jointRiskStudy.fitBenchmark(sample)) };
  const lines = await jointRiskStudy.riskLines(models);
  expect(lines.map(({ history }) => peakOf(history).date)).toEqual(new Array(4).fill(crisis));
  for (const { history } of lines) {
    const rows = history.risk.dates.map((date) => dates.indexOf(date));
    expect(Math.max(...rows.slice(1).map((t, k) => t - rows[k]))).toBeLessThanOrEqual(8);
  }
  // The weeks that are added around the crisis do not pull an average toward it.
  const { atLeast, othersAtLeast, probabilities } = sample;
  const weekly = await defaultRiskHistory(blocks[0], { probabilities, atLeast, othersAtLeast, method: "clln" });
  const mean = weekly.risk.column("joint").reduce((sum, p) => sum + p / dates.length, 0);
  expectClose(meanIn(lines[0].history, "joint", [dates[0], dates.at(-1)]), mean, 0.05);

  // Another copula, with an event that the settings do not have.
  const copula = fitGaussianCopula(sample.uniforms);
  const event = { probabilities, atLeast: 3, othersAtLeast: 1 };
  const risk = await defaultRiskHistory(copula, { ...event, paths: 2000 });
  const compared = await jointRiskStudy.compareModels({ data, settings, margins, copula, risk });
  const { summary, sections, estimates } = jointRiskStudy.report(compared);
  expect([compared.findings.exhibits, estimates.atLeast]).toEqual([[], 3]);
  expect(summary.join(" ")).toMatch(new RegExp(`3 or more defaults .* on ${crisis}.*Gaussian copula.*simulated`));
  expect(JSON.stringify(sections)).not.toMatch(/equicorrelation|BEq|One block/);
  const warningsOf = (history) =>
    jointRiskStudy.riskExhibits({ data, settings, margins, copula, risk: history })[0].warnings;
  const calm = await defaultRiskHistory(copula, {
    ...event,
    probabilities: probabilities.map(() => 1e-4),
    paths: 2000,
  });
  expect([risk, calm].map((history) => /mostly noise/.test(warningsOf(history).join()))).toEqual([false, true]);
  expect(() => jointRiskStudy.riskExhibits({ data, settings, margins, copula })).toThrow(/await defaultRiskHistory/);
}, 100_000);
