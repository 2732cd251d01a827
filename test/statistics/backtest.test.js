import { expect, test } from "vitest";
import { normalQuantile } from "../../lib/distributions/normal.js";
import { backtestVaR } from "../../lib/index.js";
import { whyRejected } from "../../lib/statistics/backtest.js";
import { expectClose, normals, persistent } from "../helpers.js";

const breachesAt = (rows, places) => Array.from({ length: rows }, (_, t) => (places.includes(t) ? -2 : 0));
const ones = (rows) => new Array(rows).fill(1);
const spaced = (count, rows) =>
  breachesAt(
    rows,
    Array.from({ length: count }, (_, k) => 3 * k + 1),
  );

test.each([
  [0.99, 510, 2, 10],
  [0.99, 1000, 5, 16],
  [0.95, 255, 7, 20],
  [0.95, 1000, 38, 64],
])("Kupiec's published region at level %f and %i rows is %i to %i breaches", (level, rows, least, most) => {
  const accepted = [least - 1, least, most, most + 1].map(
    (count) => backtestVaR(spaced(count, rows), ones(rows), { level }).kupiec.pValue > 0.05,
  );
  expect(accepted).toEqual([false, true, true, false]);
});

test("the test of independence is the G test of the table of transitions", () => {
  const result = backtestVaR(breachesAt(200, [10, 11, 12, 50, 90, 91, 150]), ones(200), { level: 0.95 });
  const table = [
    [188, 4],
    [4, 3],
  ];
  const totals = [192, 7];
  const g =
    2 *
    table
      .flatMap((row, i) => row.map((n, j) => n * Math.log((n * 199) / (totals[i] * totals[j]))))
      .reduce((a, b) => a + b);
  expectClose(result.independence.statistic, g, 1e-12);
  expectClose(result.conditionalCoverage.pValue, Math.exp(-(g + result.kupiec.statistic) / 2), 1e-10);
});

test("a right model is seldom rejected, and clustered breaches are", () => {
  const limit = ones(1000).fill(normalQuantile(0.95));
  const rejections = (draw) =>
    Array.from({ length: 200 }, (_, seed) => backtestVaR(draw(seed), limit, { level: 0.95 })).filter(
      (result) => result.conditionalCoverage.pValue < 0.05,
    ).length;
  expect(rejections((seed) => normals(1000, seed))).toBeLessThan(20);
  expect(rejections((seed) => persistent(1000, seed, 0.8).map((x) => 0.6 * x))).toBeGreaterThan(190);
});

test("a rejection says whether the number of breaches or their clustering is at fault", () => {
  const why = (returns) => whyRejected(backtestVaR(returns, ones(500), { level: 0.95 }));
  const inThrees = Array.from({ length: 27 }, (_, k) => 50 * Math.floor(k / 3) + (k % 3));
  expect(why(spaced(27, 500))).toBeUndefined();
  expect(why(breachesAt(500, inThrees))).toMatch(/acceptable \(27 against 25 expected\).*clusters \(18 straight after/);
  expect(why(spaced(40, 500))).toMatch(
    /^there are too many breaches \(40 against 25 expected\), so it understates risk/,
  );
  expect(why(spaced(10, 500))).toMatch(/too few breaches .* overstates risk$/);
});

test("no breach, missing rows and the upper tail", () => {
  const none = backtestVaR(ones(300).fill(NaN, 0, 50), ones(300), { level: 0.99 });
  expectClose(none.kupiec.statistic, -500 * Math.log(0.99), 1e-12);
  expect(none.notes.join()).toMatch(/50 dates without/);
  expect(none.warnings.join()).toMatch(/only 2.5 breaches/);
  expect(backtestVaR(ones(100).fill(2, 0, 7), ones(100), { level: 0.95, tail: "upper" }).breaches).toBe(7);
});

test("bad input is refused", () => {
  expect(() => backtestVaR(ones(100), ones(99), { level: 0.95 })).toThrow(/same dates/);
  expect(() => backtestVaR(ones(100), ones(100).fill(-1), { level: 0.95 })).toThrow(/positive loss/);
  expect(() => backtestVaR(ones(50), ones(50), { level: 0.99 })).toThrow(/100/);
  expect(() => backtestVaR(ones(50), ones(50), { level: 0.05 })).toThrow(/above 0.5/);
});
