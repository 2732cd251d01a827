import fc from "fast-check";
import { expect, test } from "vitest";
import { skewT } from "../../lib/distributions/skewed-t.js";
import { expectClose, fixture } from "../helpers.js";

test("density and distribution agree with arch", () => {
  const { points, cdf, logPdf } = fixture("margins");
  const law = skewT({ nu: 6, lambda: -0.3 });
  expectClose(points.map(law.cdf), cdf, 1e-10);
  expectClose(points.map(law.logPdf), logPdf, 1e-10);
  expect(() => skewT({ nu: 2, lambda: 0 })).toThrow("above 2");
});

test("the quantile inverts the distribution", () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(2.05, 300), within(-0.95, 0.95), within(1e-12, 0.9999), (nu, lambda, p) => {
      const law = skewT({ nu, lambda });
      expectClose(law.cdf(law.quantile(p)), p, 1e-8);
    }),
  );
});
