import fc from "fast-check";
import { expect, test } from "vitest";
import { octaveCell, octaveCellStart, quickExp, quickLog } from "../../lib/numerics/elementary.js";
import { normals } from "../helpers.js";

const spread = normals(30_000, 1).map((z, i) => z * [0.01, 2, 150][i % 3]);

test("the tabulated exp and log agree with the built-in ones", () => {
  const worst = (error) => Math.max(...spread.map((x) => Math.abs(error(x)) / Math.max(1, Math.abs(x))));
  expect(worst((x) => quickExp(x) / Math.exp(x) - 1)).toBeLessThan(5e-16);
  expect(worst((x) => quickLog(Math.exp(x)) - Math.log(Math.exp(x)))).toBeLessThan(6e-16);
  for (const x of [NaN, 0, -Infinity, Infinity, -720, -800, 800]) expect(quickExp(x)).toBe(Math.exp(x));
  for (const x of [NaN, 0, 1, -1, Infinity, 5e-324, 1e308]) expect(quickLog(x)).toBe(Math.log(x));
});

test("a number lies in its cell of an octave", () => {
  const inCell = (x) => octaveCellStart(octaveCell(x, 4), 4) <= x && x < octaveCellStart(octaveCell(x, 4) + 1, 4);
  fc.assert(fc.property(fc.double({ min: 1, max: 1e300, noNaN: true }), inCell), { seed: 1 });
});
