import fc from "fast-check";
import { expect, test } from "vitest";
import { LatentQuadrature } from "../../lib/numerics/latent-quadrature.js";
import { expectClose } from "../helpers.js";

/** The integrand g for which g·φ is a mixture of normal densities, so that the integral is 1. */
const mixture = (parts) => (z, count, out) => {
  for (let k = 0; k < count; k++) {
    const logs = parts.map(([share, centre, width]) => Math.log(share / width) - 0.5 * ((z[k] - centre) / width) ** 2);
    const top = Math.max(...logs);
    out[k] = top + Math.log(logs.reduce((total, log) => total + Math.exp(log - top), 0)) + 0.5 * z[k] ** 2;
  }
};
const between = (min, max) => fc.double({ min, max, noNaN: true });

test("a bell of any width and place is integrated, with its posterior mean", () => {
  const rule = new LatentQuadrature();
  fc.assert(
    fc.property(between(-12, 12), between(-7, 0.5), (centre, logWidth) => {
      expectClose(rule.integrate(mixture([[1, centre, Math.exp(logWidth)]])), 0, 0, 2e-5);
      const mean = rule.weights.subarray(0, rule.count).reduce((total, w, k) => total + w * rule.nodes[k], 0);
      expectClose(mean, centre, 0, 1e-4);
      expect(rule.resolved).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("both of two narrow modes are found", () => {
  const rule = new LatentQuadrature();
  fc.assert(
    fc.property(between(-4, -1.5), between(1.5, 4), between(0.01, 0.99), between(0.02, 0.4), (a, b, share, width) => {
      const parts = [
        [share, a, width],
        [1 - share, b, 1.5 * width],
      ];
      expectClose(rule.integrate(mixture(parts), 5), 0, 0, 1e-4);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test("an integrand that is too rough is reported", () => {
  const rule = new LatentQuadrature();
  rule.integrate((z, count, out) => {
    for (let k = 0; k < count; k++) out[k] = 3 * Math.sin(1e9 * Math.sqrt(50 + z[k]));
  });
  expect(rule.resolved).toBe(false);
});
