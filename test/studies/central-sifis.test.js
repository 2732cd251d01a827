import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { readResults, sifiStudy } from "../../lib/index.js";
import { mean } from "../../lib/statistics/summaries.js";
import { sifis } from "../../lib/studies/central-sifis/data.js";
import { simulatedSizes } from "../../lib/studies/central-sifis/sizes.js";
import { expectClose, sysrisk, tempFile, tempFolder } from "../helpers.js";

test("without data it simulates, says so on every file, and recovers the truth", async () => {
  const out = tempFolder();
  const banks = sifis()
    .slice(0, 13)
    .map(({ name }) => name);
  const reduced = ["--set", "years=[2008]", "--set", `banks=${JSON.stringify(banks)}`];
  const { code, stdout } = await sysrisk(["replicate", "central-sifis", "--out", out, ...reduced], {
    SYSRISK_DATA: "",
  });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^SIMULATED/)]);
  const folder = join(out, "central-sifis");
  for (const name of readdirSync(folder).filter((file) => /\.(svg|csv|tex|html)$/.test(file))) {
    expect(readFileSync(join(folder, name), "utf8").includes("SIMULATED"), name).toBe(true);
  }
  expect(readFileSync(join(folder, "table-4.csv"), "utf8")).toMatch(/^.*,2008 \(s\.e\.\),/);
  const { estimates, tables } = await readResults(join(folder, "results.json"));
  expect(Object.entries(estimates.averageAic).map(([family, byYear]) => [family, byYear[2008] < 0])).toEqual([
    ["gaussian", true],
    ["double-t", true],
    ["skewed-t-t", true],
  ]);
  expect(tables.findings.rows.map((row) => row[3])).toEqual(new Array(4).fill("Recovered"));

  expect(Object.keys(estimates.byNu)).toEqual(["3", "4", "5", "6", "estimated"]);
  const given = estimates.given[2008];
  const { central, var99Gap } = estimates.byNu[4][2008];
  const others = banks.filter((name) => name !== central[0]).map((name) => given[name].var99.value);
  expectClose(var99Gap.value, given[central[0]].var99.value - mean(others), 1e-9);
  expect([given.JPM.parameters.nu, var99Gap.value > 2 * var99Gap.standardError]).toEqual([4, true]);
  expect(new Set(Object.values(estimates.byNu).map((byYear) => byYear[2008].var99Gap.value)).size).toBe(5);
  // Without drift, risk grows about as the square root of time.
  const [day, month] = tables.levels.rows;
  expect([day[0], month[0]]).toEqual(["95%, 1 day (printed reading)", "95%, 22 days (inferred reading)"]);
  expectClose(month[1] / day[1], Math.sqrt(22), 0.2);
});

const NAMES = ["<b>x</b>", "=1+1", "A&B_50%", "Late", "Failed", "Plain"];

function pricesFile(market = "Index") {
  const simulated = simulateBanks(2, NAMES);
  const [returns, index] = [simulated.returns, simulated.market].map((panel) =>
    panel.between("2007-11-01", "2009-12-31"),
  );
  const prices = (changes) => changes.map((_, t) => 50 * Math.exp(changes.slice(0, t + 1).reduce((a, b) => a + b)));
  const columns = [prices(index.column("market")), ...NAMES.map((name) => prices(returns.column(name)))];
  const cell = (name, date, price) =>
    name === "Late" && date < "2008-12-01" ? "" : name === "Failed" && date > "2008-09-15" ? 0 : price;
  const header = [market, ...NAMES];
  const rows = returns.dates.map((date, t) => [date, ...columns.map((values, j) => cell(header[j], date, values[t]))]);
  return tempFile("prices.csv", [["Date", ...header], ...rows].join("\n"));
}

test("run takes an unbalanced panel of prices, with groups, weights and a longer horizon", async () => {
  const out = tempFolder();
  const groups = tempFile("groups.csv", NAMES.map((name, i) => `${name},${i < 3 ? "North" : "South"}`).join("\n"));
  const weights = tempFile("weights.csv", NAMES.map((name, i) => `${name},${i + 1}`).join("\n"));
  const { code, stderr } = await sysrisk([
    "run",
    "central-sifis",
    "--data",
    pricesFile(),
    "--groups",
    groups,
    "--weights",
    weights,
    "--set",
    "horizon=5",
    "--out",
    out,
  ]);
  expect(code, stderr).toBe(0);
  const { estimates, warnings, tables } = await readResults(join(out, "results.json"));
  expect(Object.entries(estimates.given).map(([year, banks]) => [year, Object.keys(banks)])).toEqual([
    ["2008", NAMES.filter((name) => name !== "Late")],
    ["2009", NAMES.filter((name) => name !== "Failed")],
  ]);
  for (const { var95, var99 } of Object.values(estimates.given[2008]))
    expect(var99.value > var95.value && var95.standardError > 0).toBe(true);
  for (const message of [/Left out 2007/, /Left "Late" out of 2008/, /leaves out "Failed"/])
    expect(warnings.join()).toMatch(message);
  expect(tables["table-1"].rows).toContainEqual(["Late", "South", "2009", "2009"]);
  expect([tables.levels, tables["summary-by-nu"].rows.map(([label]) => label)]).toEqual([
    undefined,
    ["ν = 3", "ν = 4", "ν = 5", "ν = 6", "ν estimated"],
  ]);
});

test("the default weights are each year's capitalisations, and are equal on data without any", () => {
  const { returns, market, capitalisations } = simulateBanks(2, NAMES);
  const settings = sifiStudy.settings({ years: [2009] });
  const [without] = sifiStudy.byYear({ returns, market }, settings);
  expect([Object.values(without.weights), without.returns.notes]).toEqual([
    NAMES.map(() => 1),
    ["The data have no capitalisations, so the weights are equal."],
  ]);
  const [sized] = sifiStudy.byYear(
    { returns, market, sizes: simulatedSizes(capitalisations, [2008, 2009, 2010]) },
    settings,
  );
  expect(Object.values(sized.weights)).toEqual(
    NAMES.flatMap(capitalisations.between("2009-12-31", "2009-12-31").column),
  );
});

test.each([
  ["Bourse", [], /which column is the market index.*"Bourse"/],
  ["Index", ["--set", "years=[2007]"], /at least 4 banks with 160 daily returns/],
  ["Index", ["--set", "input=returns"], /prices/],
  ["Index", ["--set", "weights=capitalisation"], /no capitalisations/],
  ["Index", ["--set", "nu=2"], /nu must be "estimated" or a number from 2.2/],
])("with the market as %s and %j, it fails with the cause", async (market, args, message) => {
  const { code, stderr } = await sysrisk([
    "run",
    "central-sifis",
    "--data",
    pricesFile(market),
    "--out",
    tempFolder(),
    ...args,
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
});
