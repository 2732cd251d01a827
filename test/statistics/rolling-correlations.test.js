import fc from "fast-check";
import { sampleCorrelation } from "simple-statistics";
import { expect, test } from "vitest";
import { simulatedPanel } from "../../lib/datasets/load.js";
import { createPanel } from "../../lib/panel/panel.js";
import { rollingCorrelations } from "../../lib/statistics/rolling-correlations.js";
import { expectClose, fixture, normals, persistent, weekdays } from "../helpers.js";

const { gappy, rolling } = fixture("networks");
const panelOf = (columns) => createPanel({ dates: weekdays(Object.values(columns)[0].length), columns });
const panel = panelOf({ a: gappy[0], b: gappy[1], c: gappy[2] });
const gapsAsTwos = (values) => values.map((value) => (value === null || Number.isNaN(value) ? 2 : value));

test("they equal pandas's, with a late start, an early end and holes", () => {
  const result = rollingCorrelations(panel, { window: 30 });
  expect(result.names).toEqual(["a–b", "a–c", "b–c"]);
  expect(result.dates).toEqual(panel.dates);
  for (const [k, name] of result.names.entries())
    expectClose(gapsAsTwos(result.column(name)), gapsAsTwos(rolling[k]), 0, 1e-11);
  const empty = rolling.flatMap((path) => path.slice(29)).filter((value) => value === null).length;
  expect(result.warnings.join()).toMatch(`no correlation for ${empty} of 693 windows`);
});

test("against pairs each series with one, and minObservations lets thinner windows count", () => {
  const all = rollingCorrelations(panel, { window: 30 });
  const result = rollingCorrelations(panel, { window: 30, against: "c" });
  expect(result.names).toEqual(["a", "b"]);
  expect(result.column("b")).toEqual(all.column("b–c"));
  expect(result.column("a")[49]).toBeNaN();
  expectClose(
    rollingCorrelations(panel, { window: 30, minObservations: 10 }).column("a–c")[49],
    sampleCorrelation(gappy[0].slice(40, 50), gappy[2].slice(40, 50)),
    1e-12,
  );
});

test("a window does not remember a wild value before it, and has no correlation while a series stands still", () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.integer({ min: 0, max: 9 }), fc.constantFrom(0, 0.01), (seed, power, stale) => {
      const [x, y] = [
        normals(90, seed)
          .with(5, 10 ** power)
          .fill(stale, 60),
        normals(90, seed + 1),
      ];
      const path = rollingCorrelations(panelOf({ x, y }), { window: 20 }).column("x–y");
      expectClose(path[50], sampleCorrelation(x.slice(31, 51), y.slice(31, 51)), 0, 1e-10);
      expect(path.slice(79).filter((value) => !Number.isNaN(value))).toEqual([]);
    }),
  );
});

test("sources are handed on, prices get a warning, and clean returns none", () => {
  const columns = [normals(200, 1), normals(200, 2), persistent(200, 3, 0.99).map((x) => 100 + x)];
  const named = columns.map((values, i) => ["abp"[i], Float64Array.from(values)]);
  const result = rollingCorrelations(simulatedPanel("s", 1, weekdays(200), named), { window: 50 });
  expect(result.sources[0].kind).toBe("simulated");
  expect(result.warnings).toEqual([expect.stringMatching(/"p" look like prices/)]);
  const clean = rollingCorrelations(panelOf({ a: columns[0], b: columns[1] }), { window: 50 });
  expect(clean).toMatchObject({ warnings: [], notes: [] });
});

test.each([
  [{ a: [1, 2, 3] }, { window: 3 }, /panel/],
  [panel, undefined, /window must be a whole number of at least 3/],
  [panel, { window: 261 }, /260 usable observations, but a window of 261/],
  [panel, { window: 30, minObservations: 31 }, /minObservations must be a whole number from 3 to 30/],
  [panel, { window: 30, against: "d" }, /no column "d"/],
  [panel, { windows: 30 }, /no option "windows"/],
  [panel.select(["a"]), { window: 30 }, /at least 2 series/],
  [panelOf({ ...new Array(900).fill(gappy[4]) }), { window: 30 }, /404550 pairs.*set against/],
])("bad input %# is refused by its cause", (data, options, message) => {
  expect(() => rollingCorrelations(data, options)).toThrow(message);
});
