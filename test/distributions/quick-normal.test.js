import { expect, test } from "vitest";
import { normalCdf } from "../../lib/distributions/normal.js";
import { quickNormalCdf } from "../../lib/distributions/quick-normal.js";

test("the table agrees with its plain twin in both tails, and gives probabilities", () => {
  const points = Array.from({ length: 20_000 }, (_, k) => -37.5 + k / 401);
  const values = points.map(quickNormalCdf);
  expect(Math.max(...values.map((value, k) => Math.abs(value / normalCdf(points[k]) - 1)))).toBeLessThan(1e-11);
  expect(Math.max(...values)).toBe(1);
  expect([-Infinity, Infinity, NaN].map(quickNormalCdf)).toEqual([0, 1, NaN]);
});
