import fc from "fast-check";
import { expect, test } from "vitest";
import { chiSquaredTail } from "../../lib/distributions/chi-squared.js";
import { normalCdf, normalQuantile } from "../../lib/distributions/normal.js";
import { normalScoreToT, studentT } from "../../lib/distributions/student-t.js";
import { expectClose, fixture } from "../helpers.js";

const reference = fixture("series");

test.each(reference.normal)("the normal agrees with mpmath at %d", (x, p) => {
  expectClose(normalCdf(x), p, 1e-12);
  expectClose(normalQuantile(p), x, x > 5 ? 1e-8 : 1e-13);
});

test.each(reference.t)("the t with ν = %d agrees with mpmath at %d", (nu, x, p) => {
  expectClose(studentT(nu).cdf(x), p, 1e-11);
  expectClose(studentT(nu).quantile(p), x, 1e-11, 1e-15);
});

test("the t quantile inverts the distribution at any ν and depth", () => {
  fc.assert(
    fc.property(
      fc.double({ min: 0, max: 9, noNaN: true }),
      fc.double({ min: 0.7, max: 200, noNaN: true }),
      (logNu, depth) => {
        const t = studentT(Math.exp(logNu));
        expectClose(t.cdf(t.quantile(Math.exp(-depth))), Math.exp(-depth), 1e-8);
      },
    ),
  );
});

test.each([2, 4.5, 50])("the quantile spline agrees with the exact inverse at ν = %d", (nu) => {
  const spline = normalScoreToT(nu, 8.3);
  for (let z = -8.3; z < 0; z += 0.0713) expectClose(spline(z), studentT(nu).quantile(normalCdf(z)), 5e-8);
});

test("the χ² tail has its closed form at two degrees, and underflows to zero", () => {
  expectClose(chiSquaredTail(900, 2), Math.exp(-450), 1e-11);
  expect(chiSquaredTail(30_000, 5)).toBe(0);
});
