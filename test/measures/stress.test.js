import { sampleCovariance, sampleVariance } from "simple-statistics";
import { expect, test } from "vitest";
import { simulateMarkets } from "../../lib/datasets/simulated-markets.js";
import {
  createPanel,
  marketDependence,
  pseudoObservations,
  stressEpisodes,
  stressIndex,
  stressIndicators,
  stressSubindices,
} from "../../lib/index.js";
import { withRoot } from "../../lib/measures/stress/stress-index.js";
import { SEVEN_INDICATORS } from "../../lib/studies/stress-index/indicators.js";
import { expectClose, fixture, normals, persistent, weekdays } from "../helpers.js";

const { indicators: returns, component } = fixture("series");
const daily = (columns) => createPanel({ dates: weekdays(Object.values(columns)[0].length), columns });
const pricesOf = (changes) =>
  [0, ...changes].map((_, t) => 50 * Math.exp(changes.slice(0, t).reduce((a, b) => a + b, 0)));
const quick = { window: 100, families: ["gaussian", "clayton"] };

function zScores(values) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const spread = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1));
  return values.map((value) => (value - mean) / spread);
}

test("beta, volatility and loss agree with pandas", () => {
  const prices = daily({ bank: pricesOf(returns.bank), market: pricesOf(returns.market) });
  const panel = stressIndicators(
    prices,
    [
      { name: "beta", market: "m", column: "bank", transform: "beta", against: "market" },
      ...["volatility", "loss", "inverted"].map((transform) => ({
        name: transform,
        market: "m",
        column: "market",
        transform,
      })),
    ],
    { betaWindow: 40, volatilityWindow: 30 },
  );
  expect(panel.dates).toEqual(prices.dates.slice(40));
  expectClose(panel.column("beta"), returns.beta, 1e-10);
  expectClose(panel.column("volatility"), returns.volatility, 1e-10);
  expectClose(
    panel.column("loss"),
    returns.market.slice(39).map((value) => -value),
    1e-9,
  );
  expect(panel.column("inverted")[0]).toBe(-prices.column("market")[40]);
});

test("a beta with a horizon is the slope of overlapping long returns", () => {
  const [bank, market] = [returns.bank, returns.market].map(pricesOf);
  const beta = { name: "beta", market: "m", column: "bank", transform: "beta", against: "market" };
  const prices = daily({ bank, market });
  const panel = stressIndicators(prices, [{ ...beta, horizon: 12 }], { betaWindow: 30 });
  const [y, x] = [bank, market].map((levels) => levels.slice(12).map((level, t) => Math.log(level / levels[t])));
  const slopes = x.slice(29).map((_, t) => {
    const [own, common] = [y, x].map((values) => values.slice(t, t + 30));
    return sampleCovariance(own, common) / sampleVariance(common);
  });
  expect(panel.dates).toEqual(prices.dates.slice(41));
  expectClose(panel.column("beta"), slopes, 1e-9);
  expect(() => stressIndicators(prices, [{ ...beta, horizon: 0 }])).toThrow(/horizon of "beta"/);
  expect(() => stressIndicators(prices, [{ name: "bank", market: "m", horizon: 5 }])).toThrow(/only a beta takes/);
});

test("realised volatility is the mean of a week's absolute changes, of a rate of any sign", () => {
  const rate = daily({ rate: [0.1, -0.1, 0, 0.3, 0.3, 0.2, 1.2, 1.2] });
  const panel = stressIndicators(rate, [{ name: "rate", market: "m", transform: "realised" }]);
  expectClose(panel.column("rate"), [0.14, 0.3, 0.28], 1e-12);
});

test("the root squares to the index, and its contributions add up to it", async () => {
  const subindices = stressSubindices(daily({ a: persistent(200, 1), b: persistent(200, 2) }));
  const dependence = await marketDependence(subindices, quick);
  const [square, root] = [false, true].map((flag) => stressIndex(subindices, dependence, { root: flag }));
  const values = root.column("fssi");
  expectClose(values, square.column("fssi").map(Math.sqrt), 1e-12);
  const [a, b] = ["a", "b"].map((market) => root.contributions.column(market));
  expectClose(
    a.map((own, t) => own + b[t]),
    values,
    1e-10,
  );
  expectClose(withRoot(root, false).contributions.column("a"), square.contributions.column("a"), 1e-12);
  expect(() => stressIndex(subindices, dependence, { root: "yes" })).toThrow(/root/);
});

test("prices given as stress get a warning, and returns given as prices are refused", () => {
  const data = daily({ price: pricesOf(returns.bank).slice(1), change: returns.bank });
  expect(stressIndicators(data, [{ name: "price", market: "m", transform: "level" }]).warnings).toEqual([]);
  expect(stressIndicators(data, [{ name: "price", market: "m" }]).warnings.join()).toMatch(
    /looks like a price.*transform/,
  );
  expect(() => stressIndicators(data, [{ name: "change", market: "m", transform: "volatility" }])).toThrow(
    /look like returns/,
  );
});

test("a stale indicator gets a warning with the share", () => {
  const spread = returns.bank.map((value, t) => (t < 60 ? 0.5 : value));
  expect(stressIndicators(daily({ spread }), [{ name: "spread", market: "m" }]).warnings).toEqual([
    expect.stringMatching(/"spread" may be stale: 49.6%.*run is 60/),
  ]);
});

const [a, b, c] = component.columns;
const markets = { a: "m", b: "m", c: "m" };

test("sum, average and principal component have their definitions, in any units", () => {
  const combined = (combine) =>
    stressSubindices(daily({ a, b: b.map((value) => value * 1e-4), c }), { markets, combine }).column("m");
  const total = zScores(a).map((value, t) => value + zScores(b)[t] + zScores(c)[t]);
  expectClose(combined("sum"), total, 0, 1e-12);
  expectClose(
    combined({ m: "average" }),
    total.map((value) => value / 3),
    0,
    1e-12,
  );
  const sign = Math.sign(component.score.reduce((sum, value, t) => sum + value * total[t], 0));
  expectClose(
    combined("pca"),
    component.score.map((value) => sign * value),
    0,
    1e-10,
  );
});

test("an indicator that stops leaves the others to go on, and a market that stops ends the sample", () => {
  const stopped = c.map((value, t) => (t < 60 ? value : NaN));
  const panel = stressSubindices(daily({ a, b, c: stopped }), { markets });
  expectClose(panel.column("m")[70], (zScores(a)[70] + zScores(b)[70]) / 2, 1e-12);
  expect(panel.warnings).toEqual([expect.stringMatching(/"c" is missing on 20 dates/)]);
  const cut = stressSubindices(daily({ a: a.with(0, NaN), c: stopped }));
  expect([cut.dates.length, cut.warnings]).toEqual([59, [expect.stringMatching(/ends on .*"c"/)]]);
});

test.each([
  [{ a, b: a.map(() => 1) }, {}, /"b" is constant/],
  [{ a, b: a.map((value) => 2 * value) }, {}, /"a" and "b".*duplicates/],
  [{ a, b: b.with(9, NaN) }, {}, /"b" has a value on 2010-01-15.*toWeekdays/],
  [{ a, bank: b }, { markets: { a: "m", bnk: "m" } }, /nearest is "bank"/],
  [{ a, b }, { markets: { a: "m" } }, /"b" belongs to no market/],
  [{ a, b }, { combine: { z: "sum" } }, /combine names "z"/],
])("bad indicators %# are refused by name", (columns, options, message) => {
  expect(() => stressSubindices(daily(columns), options)).toThrow(message);
});

test.each([1, 2, 4])("with %d markets the index is the quadratic form, and contributions add up", async (count) => {
  const names = ["p", "q", "r", "s"].slice(0, count);
  const subindices = daily(Object.fromEntries(names.map((name, i) => [name, persistent(160, i)])));
  const dependence = await marketDependence(subindices, quick);
  const weights = Object.fromEntries(names.map((name, i) => [name, i + 1]));
  const tau = (i, j) => (i === j ? 1 : dependence.column(`${names[Math.min(i, j)]}–${names[Math.max(i, j)]}`)[30]);
  for (const [form, levels, total] of [
    ["paper", subindices, count],
    ["ciss", pseudoObservations(subindices), 1],
  ]) {
    const index = stressIndex(subindices, dependence, { form, weights });
    const stress = names.map((name, i) => (levels.column(name)[130] * (i + 1) * total) / ((count * (count + 1)) / 2));
    const terms = stress.map((own, i) => stress.reduce((sum, other, j) => sum + own * tau(i, j) * other, 0));
    expect(index.dates).toEqual(subindices.dates.slice(100));
    expectClose(
      names.map((name) => index.contributions.column(name)[30]),
      terms,
      1e-12,
    );
    expectClose(
      index.column("fssi")[30],
      terms.reduce((x, y) => x + y),
      1e-12,
    );
  }
  expect(() => stressIndex(subindices, dependence, { weights: { pp: 1 } })).toThrow(/nearest is "p"/);
});

test("τ that form no valid matrix are reported", async () => {
  const subindices = daily({ p: normals(102, 1), q: normals(102, 2), r: normals(102, 3) });
  const fitted = await marketDependence(subindices, quick);
  const pairs = fitted.pairs.map((pair) => ({ ...pair, tau: [-0.49, -0.51] }));
  const index = stressIndex(subindices, { ...fitted, pairs });
  expect(index.indefiniteDates).toEqual([index.dates[1]]);
  expect(Math.min(...index.column("fssi"))).toBeGreaterThanOrEqual(0);
  expect(index.notes.join()).toMatch(/semidefinite matrix on 1 date.*never negative/);
});

test.each(["average", "pca"])("in real time, appended rows never change the past, combining by %s", async (combine) => {
  const data = simulateMarkets(2);
  const past = async (to, realTime) => {
    const indicators = stressIndicators(data, SEVEN_INDICATORS, { from: "2004-01-01", to });
    const subindices = stressSubindices(indicators, { combine, realTime, burnIn: 100 });
    const dependence = await marketDependence(subindices, { window: 100, realTime });
    return ["paper", "ciss"].map((form) =>
      stressIndex(subindices, dependence, { form }).between(undefined, "2004-12-31").column("fssi"),
    );
  };
  expect(await past("2005-12-30", true)).toEqual(await past("2004-12-31", true));
  expect(await past("2005-12-30", false)).not.toEqual(await past("2004-12-31", false));
});

test("episodes join nearby spells, and date their peaks", () => {
  const index = daily({ fssi: [0, 5, 1, 9, 0, 0, 0, 4] });
  const { dates } = index;
  expect(stressEpisodes(index, [NaN, 0.9, 0.2, 0.6, 0, 0, 0.5, 1], { bridge: 1 })).toEqual([
    { from: dates[1], to: dates[3], highRows: 2, peak: 9, peakDate: dates[3] },
    { from: dates[7], to: dates[7], highRows: 1, peak: 4, peakDate: dates[7] },
  ]);
});
