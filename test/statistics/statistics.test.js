import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  archTest,
  augmentedDickeyFuller,
  chiPlot,
  createPanel,
  describeSeries,
  ljungBox,
  pseudoObservations,
} from "../../lib/index.js";
import { expandingRankShares } from "../../lib/statistics/ranks.js";
import { expectClose, fixture, normals, weekdays } from "../helpers.js";

const { described } = fixture("series");
const pair = ({ statistic, pValue }) => [statistic, pValue];

describe.each(described.map((reference, i) => [i, reference]))("series %d", (_, reference) => {
  test.each([1, 100, 0.0001])("agrees with statsmodels, times %d", (scale) => {
    const values = Object.freeze(reference.values.map((value) => value * scale));
    const d = describeSeries(values);
    expectClose([d.mean / scale, d.standardDeviation / scale, d.skewness, d.kurtosis], reference.moments, 1e-9);
    for (const name of ["jarqueBera", "ljungBox", "arch"]) expectClose(pair(d[name]), reference[name], 1e-7, 1e-300);
    expectClose([...pair(d.dickeyFuller), d.dickeyFuller.lags], reference.dickeyFuller, 1e-7);
    expectClose(pair(augmentedDickeyFuller(values, { lags: 3 })), reference.dickeyFuller3, 1e-7);
  });
});

test("a late start is used, and holes are counted", () => {
  const { values } = described[0];
  expect(ljungBox([NaN, null, ...values, NaN])).toEqual(ljungBox(values));
  expect(describeSeries(values.with(5, NaN).with(9, NaN)).notes).toEqual([expect.stringMatching(/2 missing values/)]);
});

test("unusable series are refused by name", () => {
  const flat = createPanel({ dates: weekdays(30), columns: { DEXB: new Array(30).fill(2) } });
  expect(() => describeSeries(flat)).toThrow(/"DEXB" is constant/);
  expect(() => archTest([1, 2, 4])).toThrow(/3 usable observations.*at least 13/);
  expect(() => augmentedDickeyFuller(Array.from({ length: 50 }, (_, t) => t))).toThrow(/follows its own lags exactly/);
  expect(() => ljungBox([1, "2", 3])).toThrow(/row 2: the text "2"/);
  expect(() => ljungBox(normals(30, 1), { lag: 2 })).toThrow(/no option "lag". The nearest is "lags"/);
});

test("ties get mid-ranks, and missing values stay missing", () => {
  expect(pseudoObservations([5, 1, 5, NaN, 9])).toEqual([0.5, 0.2, 0.5, NaN, 0.8]);
});

const tied = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 30, maxLength: 30, size: "max" });

test("an expanding rank is the last rank of the rows so far", () => {
  fc.assert(
    fc.property(tied, (values) => {
      const expected = values.map((_, t) => pseudoObservations(values.slice(0, Math.max(5, t + 1)))[t]);
      expect([...expandingRankShares(Float64Array.from(values), 5)]).toEqual(expected);
    }),
  );
});

test("the chi-plot equals its definition, with ties", () => {
  const x = normals(60, 1).map((value) => Math.round(4 * value));
  const y = normals(60, 2).map((value, t) => Math.round(3 * value + x[t]));
  const share = (i, below) => x.filter((_, j) => j !== i && below(j)).length / 59;
  const points = x
    .map((_, i) => [
      share(i, (j) => x[j] <= x[i]),
      share(i, (j) => y[j] <= y[i]),
      share(i, (j) => x[j] <= x[i] && y[j] <= y[i]),
    ])
    .map(([f, g, h]) => ({
      far: 4 * Math.max((f - 0.5) ** 2, (g - 0.5) ** 2),
      sign: Math.sign((f - 0.5) * (g - 0.5)),
      chi: (h - f * g) / Math.sqrt(f * (1 - f) * g * (1 - g)),
    }))
    .filter(({ far }) => far < 4 * (1 / 59 - 0.5) ** 2 - 1e-12);
  const plot = chiPlot(x, y);
  expectClose(
    plot.lambda,
    points.map(({ far, sign }) => far * sign),
    1e-12,
  );
  expectClose(
    plot.chi,
    points.map(({ chi }) => chi),
    1e-12,
  );
});

test("under independence the band holds about 95% of the points", () => {
  const inside = Array.from({ length: 200 }, (_, seed) =>
    chiPlot(normals(100, seed), normals(100, seed + 1000)),
  ).flatMap(({ chi, band }) => chi.map((value) => Math.abs(value) < band));
  expectClose(inside.filter(Boolean).length / inside.length, 0.95, 0, 0.03);
});
