import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { normalQuantile } from "../../lib/distributions/normal.js";
import { fitConditionalCopulas, readResults, sifiStudy } from "../../lib/index.js";
import { PUBLISHED } from "../../lib/studies/central-sifis/published.js";
import { averageAic } from "../../lib/studies/central-sifis/rankings.js";
import { expectClose, REAL_DATA, sysrisk, tempFile, tempFolder } from "../helpers.js";

/** The log-likelihood of a Gaussian copula with one factor, by the determinant lemma and Sherman and Morrison. */
function gaussianLikelihood(scores, loadings) {
  let total = 0;
  for (let t = 0; t < scores[0].length; t++) {
    let [precision, projection] = [1, 0];
    loadings.forEach((loading, j) => {
      const [z, own] = [scores[j][t], 1 - loading ** 2];
      if (Number.isNaN(z)) return;
      precision += loading ** 2 / own;
      projection += (loading * z) / own;
      total -= (Math.log(own) + z ** 2 / own - z ** 2) / 2;
    });
    total += (projection ** 2 / precision - Math.log(precision)) / 2;
  }
  return total;
}

test.skipIf(!REAL_DATA)(
  "on real data each year's Gaussian AIC is the closed form's at its peak, and within a quarter of the paper's Table 2",
  async () => {
    const settings = sifiStudy.settings();
    const years = sifiStudy.byYear(await sifiStudy.loadData(settings), settings);
    const samples = (await sifiStudy.yearlyMargins(years, { innovations: "t" })).map(({ uniforms }) => uniforms);
    const fits = await fitConditionalCopulas(samples, { families: ["gaussian"], factor: "latent" });
    expect(fits.flat()).toHaveLength(224);
    const closedForms = samples.map((uniforms, y) => {
      const scores = uniforms.names.map((name) => uniforms.column(name).map(normalQuantile));
      const aics = fits[y].map(({ given, copula: { spec } }, i) => {
        const others = scores.filter((_, j) => uniforms.names[j] !== given);
        const peak = gaussianLikelihood(others, spec.loadings);
        const nudged = (step) => gaussianLikelihood(others, spec.loadings.with(i - 1, spec.loadings.at(i - 1) + step));
        expect(Math.max(nudged(-0.001), nudged(0.001))).toBeLessThan(peak);
        return 2 * others.length - 2 * peak;
      });
      return aics.reduce((total, aic) => total + aic) / aics.length;
    });
    const found = fits.map((own) => averageAic(own, "gaussian"));
    expectClose(found, closedForms, 1e-8);
    expectClose(found, PUBLISHED.gaussianAic, 0.25);
  },
);

test("without data it simulates, says so on every file, and recovers the truth", async () => {
  const out = tempFolder();
  const { code, stdout } = await sysrisk(["replicate", "central-sifis", "--out", out, "--set", "years=[2008]"], {
    SYSRISK_DATA: "",
  });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^SIMULATED/)]);
  const folder = join(out, "central-sifis");
  for (const name of readdirSync(folder).filter((file) => /\.(svg|csv|tex|html)$/.test(file))) {
    expect(readFileSync(join(folder, name), "utf8").includes("SIMULATED"), name).toBe(true);
  }
  const { estimates, tables } = await readResults(join(folder, "results.json"));
  expect(Object.entries(estimates.averageAic).map(([family, byYear]) => [family, byYear[2008] < 0])).toEqual([
    ["gaussian", true],
    ["double-t", true],
    ["skewed-t-t", true],
  ]);
  expect(tables.findings.rows.map((row) => row[3])).toEqual(new Array(4).fill("Recovered"));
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
});

test.each([
  ["Bourse", [], /which column is the market index.*"Bourse"/],
  ["Index", ["--set", "years=[2007]"], /at least 4 banks with 160 daily returns/],
  ["Index", ["--set", "input=returns"], /prices/],
  ["Index", ["--set", "weights=capitalisation"], /no capitalisations/],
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
