import { join } from "node:path";
import { expect, test } from "vitest";
import { connectedness, forecastConnectedness, readPanel } from "../../lib/index.js";
import { expectClose, fixture, normals, persistent, REAL_DATA } from "../helpers.js";

const { columns, shares } = fixture("connectedness");
const [a, b, c] = columns;

test("the table is that of statsmodels' VAR, in any order and any units", () => {
  const found = connectedness({ a, b, c }, { lags: 2, horizon: 6 });
  expectClose(found.values.flat(), shares.flat(), 1e-9);
  expectClose(found.to[0], shares[1][0] + shares[2][0], 1e-9);
  expectClose(found.net[0], found.to[0] - shares[0][1] - shares[0][2], 1e-9);
  const turned = connectedness({ c: c.map((x) => x * 1e-4), b, a: a.map((x) => x * 100) }, { lags: 2, horizon: 6 });
  expectClose(turned.values.flat().reverse(), shares.flat(), 1e-8);
});

test.skipIf(!REAL_DATA)("Diebold and Yilmaz's published table of 2012", async () => {
  const { total, values } = connectedness(await readPanel(join(REAL_DATA, "dy2012/dy2012.csv")));
  expectClose([total, ...values.map((row, i) => row[i])], [12.59, 88.76, 81.45, 93.69, 85.73], 0, 0.005);
});

test("a forecast's table is its squared correlations, normalised by row", async () => {
  const simulate = ({ paths, seed }) => {
    const [x, y, z] = [0, 1, 2].map((k) => Float64Array.from(normals(paths, 3 * seed + k)));
    return [x, y.map((own, i) => 5 + 10 * (0.8 * x[i] + 0.6 * own)), z];
  };
  const found = await forecastConnectedness({ names: ["x", "y", "z"], date: "2020-01-01", simulate });
  expectClose(found.values[0], [100 / 1.64, 64 / 1.64, 0], 0, 0.3);
  expectClose(found.total, (2 * 64) / 1.64 / 3, 0, 4 * found.standardError);
  expect(found.standardError).toBeLessThan(0.1);
});

test("the covariance form is the sizes of the covariances, normalised by row", async () => {
  const simulate = ({ paths, seed }) => {
    const [x, y] = [0, 1].map((k) => Float64Array.from(normals(paths, 2 * seed + k)));
    return [x, y.map((own, i) => 5 + 3 * (0.6 * own - 0.8 * x[i]))];
  };
  const forecast = { names: ["x", "y"], date: "2020-01-01", simulate };
  const found = await forecastConnectedness(forecast, { form: "covariance" });
  expectClose(found.values.flat(), [100 / 3.4, 240 / 3.4, 240 / 11.4, 900 / 11.4], 0, 0.3);
  await expect(forecastConnectedness(forecast, { form: "covariances" })).rejects.toThrow(/form must be one of/);
});

test("hard inputs", () => {
  expect(() => connectedness({ a, copy: a })).toThrow(/"a" and "copy".*duplicates/);
  expect(() => connectedness({ a, flat: a.map(() => 1) })).toThrow(/"flat" is constant/);
  expect(() => connectedness({ a: a.slice(0, 12), b: b.slice(0, 12) })).toThrow(/8 usable observations.*at least 12/);
  expect(() => connectedness({ a, b, both: a.map((x, t) => x + b[t]) })).toThrow(/linear combination/);
  expect(connectedness({ a: a.with(50, NaN), b }).notes).toEqual([expect.stringMatching(/leaves out 5 dates/)]);
  expect(connectedness({ a: a.map((x, t) => (t % 4 ? x : 0)), b }).warnings).toEqual([
    expect.stringMatching(/"a" may be stale: 25/),
  ]);
  expect(() => connectedness({ a, b: b.slice(1) })).toThrow(/"a" and "b" differ in length/);
  expect(connectedness({ x: persistent(2000, 1, 1), y: normals(2000, 2) }).warnings[0]).toMatch(/"x".*random walk/);
});
