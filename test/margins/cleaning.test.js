import { expect, test } from "vitest";
import { cleanReturns, createPanel } from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const dates = weekdays(300);
const HOLIDAY = 50;

function pricesOf(seed) {
  let level = 0;
  return normals(300, seed).map((z, t) => {
    if (t !== HOLIDAY) level += z / 100;
    return 100 * Math.exp(level);
  });
}

const [a, b] = [1, 2].map(pricesOf);
const columns = {
  A: a,
  Delisted: b.map((_, t) => b[Math.min(t, 200)]),
  Copy: a.map((price) => 100 * price),
  New: pricesOf(3).map((price, t) => (t < 270 ? NaN : price)),
};

test("a vendor's filled holiday, repeated last price, copy and short series are all dealt with, and said", () => {
  const returns = cleanReturns(createPanel({ dates, columns }));
  expect(returns.names).toEqual(["A", "Delisted"]);
  expect(returns.dates).toEqual(dates.filter((_, t) => t > 0 && t !== HOLIDAY));
  expectClose(returns.column("A").at(-1), Math.log(a[299] / a[298]), 1e-10);
  expect(returns.dates[returns.column("Delisted").findLastIndex(Number.isFinite)]).toBe(dates[200]);
  expect(returns.warnings).toEqual([
    expect.stringMatching(/^"Copy" is left out.*"A"/),
    expect.stringMatching(/^"New" is left out/),
  ]);
  expect(returns.notes.join()).toMatch(/1 date on which no price moves.*"Delisted" does not move/);
});

test("it refuses a panel without a usable firm, and options that do not go together", () => {
  const panel = createPanel({ dates, columns });
  expect(() => cleanReturns(panel.select(["New"]))).toThrow('No firm can be used. "New" is left out');
  expect(() => cleanReturns(panel, { input: "returns", weekly: true })).toThrow("weekly needs prices");
});
