import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { createPanel, extremes, ranked, say, scatterChart, words } from "../../lib/index.js";
import { buildPanel } from "../../lib/panel/panel.js";
import { weekdays } from "../helpers.js";

function said(...args) {
  const log = vi
    .spyOn(console, "log")
    .mockImplementation(() => {})
    .mockClear();
  onTestFinished(() => log.mockRestore());
  say(...args);
  return log.mock.calls.join("\n");
}

test("a sentence joins its lines, keeps its paragraphs, and an empty one shows nothing", () => {
  expect(said("Risk is\n    **high**.\n\n  It rose.")).toBe("Risk is high.\n\nIt rose.");
  expect(said(" ")).toBe("");
  expect(() => say({ value: 1 })).toThrow(/text first/);
});

test("a sentence is marked where it rests on simulated or substitute data, and only there", () => {
  const { returns } = simulateBanks(1, ["A", "B", "C"]);
  const sources = [{ name: "x", sha256: "0", kind: "real", credit: "public substitutes for the paper's series." }];
  const substitute = buildPanel(["2020-01-01"], [["A", Float64Array.of(1)]], { sources });
  for (const basis of [returns, [returns], returns.column("A")])
    expect(said("High.", basis)).toMatch(/^SIMULATED DATA/);
  expect(said("High.", substitute)).toMatch(/High\.\nData: public substitutes/);
  expect(said("High.", createPanel({ dates: ["2020-01-01"], columns: { A: [1] } }), undefined)).toBe("High.");
});

test.each([
  [0, "0%"],
  [7e-10, "under 0.0001%"],
  [0.00012, "0.012%"],
  [0.0999, "10%"],
  [-0.256, "−26%"],
  [0.996, "99.6%"],
  [0.99999, "99.999%"],
  [1, "100%"],
  [12.34, "1,234%"],
  [NaN, "(not available)"],
])("%d reads as %s", (share, text) => expect(words.percent(share)).toBe(text));

test("a number in words is within 5% of the number", () => {
  const sizes = fc.double({ min: 1e-9, max: 1e12, noNaN: true });
  const read = (text) => Number(text.replaceAll(",", "").replace("−", "-"));
  fc.assert(fc.property(sizes, (size) => Math.abs(read(words.number(-size)) / -size - 1) <= 0.05));
});

test("dates and lists read as in a sentence, and a wrong one is refused", () => {
  expect([words.date("2020-02-29"), words.month("2008-01-01")]).toEqual(["29 February 2020", "January 2008"]);
  expect([[], ["A"], [{ name: "A" }, 2008]].map(words.list)).toEqual(["none", "A", "A and 2008"]);
  for (const day of ["2021-02-29", "1 May", undefined]) expect(() => words.date(day)).toThrow(/date such as/);
  expect(() => words.percent({ value: 0.1 })).toThrow(/number is needed/);
});

test("ranks pass over missing values, and keep the order of ties", () => {
  expect(ranked({ A: 1, B: NaN, C: 3, constructor: 1 }).map(({ name }) => name)).toEqual(["C", "A", "constructor"]);
  expect(ranked({ A: NaN })).toEqual([]);
});

test("the extremes of a series pass over its gaps", () => {
  const dates = weekdays(6);
  const panel = createPanel({ dates, columns: { a: [4, null, 9, 1, 5, null], b: dates.map(() => null) } });
  expect(extremes(panel, { column: "a" })).toEqual({
    highest: { date: dates[2], value: 9 },
    lowest: { date: dates[3], value: 1 },
    last: { date: dates[4], value: 5 },
    median: 4.5,
    percentile: 2 / 3,
  });
  expect(() => extremes(panel)).toThrow(/name one as column/);
  expect(() => extremes(panel, { column: "b" })).toThrow(/"b" has no value/);
});

test("a scatter chart gives each value of colourBy its own points", () => {
  const firms = [
    { country: "FR", firm: "A", size: 1, risk: 4 },
    { country: "DE", firm: "B", size: 2, risk: 5 },
    { country: "FR", firm: "C", size: 3, risk: 6 },
  ];
  const { data } = scatterChart(firms, { colourBy: "country" });
  expect(data.map(({ name, x, y }) => [name, x, y])).toEqual([
    ["FR", [1, 3], [4, 6]],
    ["DE", [2], [5]],
  ]);
  expect(() => scatterChart(firms, { colourBy: "region" })).toThrow(/all have the field "region"/);
});
