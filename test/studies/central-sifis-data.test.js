import { afterEach, expect, test, vi } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { dependenceMatrix } from "../../lib/statistics/dependence-matrix.js";
import { correlation } from "../../lib/statistics/moments.js";
import { loadData, sifis } from "../../lib/studies/central-sifis/data.js";
import { REAL_DATA } from "../helpers.js";

afterEach(() => vi.unstubAllEnvs());

function expectShape({ returns, market, capitalisations, sizes }) {
  expect(returns.names).toEqual(sifis().map(({ name }) => name));
  expect([returns.dates.length, returns.dates[0], returns.dates.at(-1)]).toEqual([2088, "2007-01-01", "2014-12-31"]);
  expect([returns, market, capitalisations].map(({ names }) => names.length)).toEqual([28, 1, 19]);
  for (const panel of [returns, market, capitalisations]) {
    expect(panel.dates).toEqual(returns.dates);
    expect(panel.names.flatMap(panel.column).every(Number.isFinite)).toBe(true);
  }
  for (const panel of [sizes.marketValues, sizes.assets]) {
    expect([panel.names, panel.dates.length, panel.dates[0]]).toEqual([returns.names, 8, "2007-12-31"]);
    expect(panel.names.flatMap(panel.column).every((value) => value > 0)).toBe(true);
  }
}

test("without the real data there is a labelled stand-in, fixed by its seed", async () => {
  vi.stubEnv("SYSRISK_DATA", "");
  const [data, again, other] = await Promise.all([1, 1, 2].map((seed) => loadData({ seed })));
  expectShape(data);
  expect([data.returns.sources[0].kind, data.returns.warnings[0]]).toEqual([
    "simulated",
    expect.stringMatching(/simulated/),
  ]);
  expect(again.returns.sources).toEqual(data.returns.sources);
  expect(other.truth.loadings).not.toEqual(data.truth.loadings);
});

test("the stand-in's residual correlations follow the products of its loadings", () => {
  const { returns, market, truth } = simulateBanks(3, [..."abcdefghij"]);
  const { names } = returns;
  const world = market.column("market");
  const residuals = names.map((name) => [name, returns.column(name).map((r, t) => r - truth.betas[name] * world[t])]);
  const { values } = dependenceMatrix(Object.fromEntries(residuals), { measure: "spearman" });
  const pairs = names.flatMap((a, i) =>
    names.slice(0, i).map((b, j) => [values[i][j], truth.loadings[a] * truth.loadings[b]]),
  );
  expect(correlation(...[0, 1].map((side) => pairs.map((pair) => pair[side])))).toBeGreaterThan(0.97);
});

test.skipIf(!REAL_DATA)("the real data are complete, credited, and unmoved on a New York holiday", async () => {
  const data = await loadData({ seed: 1 });
  expectShape(data);
  expect(data.returns.sources.every(({ kind, credit }) => kind === "real" && /substitutes/.test(credit))).toBe(true);
  // Tokyo closes before New York opens, so its shares hardly move with JPMorgan on the same date.
  for (const name of ["MTU", "MFG", "SMFG"])
    expect(correlation(data.returns.column(name), data.returns.column("JPM"))).toBeLessThan(0.15);
  // Each year's market values are Bloomberg's of the next spring, and not those of a year earlier.
  for (const name of data.capitalisations.names) {
    const misses = [0, 1].map((lag) =>
      [2008, 2009, 2010, 2011, 2012, 2013].reduce((total, year) => {
        const spring = data.capitalisations.between(undefined, `${year + 1 - lag}-03-15`).column(name);
        return total + Math.abs(Math.log(data.sizes.marketValues.column(name)[year - 2007] / spring.at(-1))) / 6;
      }, 0),
    );
    expect(misses[0], name).toBeLessThan(Math.min(0.25, misses[1]));
  }
  const holiday = data.returns.between("2009-01-19", "2009-01-19");
  expect(["JPM", "BKM", "SST"].flatMap(holiday.column)).toEqual([0, 0, 0]);
  const sizes = Object.entries(data.authorsAdjacency).map(([year, { values }]) => [Number(year), values.flat().length]);
  expect(sizes).toEqual(Array.from({ length: 8 }, (_, i) => [2007 + i, 28 * 28]));
});
