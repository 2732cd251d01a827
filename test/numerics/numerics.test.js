import fc from "fast-check";
import { expect, test } from "vitest";
import { interpolate } from "../../lib/numerics/interpolation.js";
import { minimize } from "../../lib/numerics/minimize.js";
import { integrate } from "../../lib/numerics/quadrature.js";
import { seededRandom } from "../../lib/numerics/random.js";
import { findRoot } from "../../lib/numerics/roots.js";
import { maximizeByScan, maximizeNear } from "../../lib/numerics/scalar-search.js";
import { correlation } from "../../lib/statistics/moments.js";
import { expectClose } from "../helpers.js";

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

function solve(upper, iterations) {
  const run = minimize(rosenbrock, [-1.2, 1], { lower: [-5, -5], upper, tolerance: 1e-8, iterations, spreads: [1, 1] });
  for (;;) {
    const { done, value } = run.next();
    if (done) return value;
  }
}

test("the optimiser finds a free and a bounded minimum, and says when it has not", () => {
  expectClose(solve([5, 5], 200).x, [1, 1], 1e-7);
  expectClose(solve([0.5, 5], 200).x, [0.5, 0.25], 1e-7);
  expect([solve([5, 5], 200).converged, solve([5, 5], 3).converged]).toEqual([true, false]);
});

test("scalar searches find a peak anywhere, and an end exactly", () => {
  const position = (min, max) => fc.integer({ min, max }).map((n) => n / 1000);
  fc.assert(
    fc.property(position(-200, 1200), position(0, 1000), (peak, guess) => {
      const f = (x) => -Math.cosh(3 * (x - peak));
      const inside = Math.min(1, Math.max(0, peak));
      for (const { at } of [maximizeByScan(f, 8, 1e-7), maximizeNear(f, guess, 0.01, 1e-7)]) {
        expectClose(at, inside, 0, inside === peak ? 1e-6 : 0);
      }
    }),
  );
});

test("a scan finds the higher of two peaks, though its grid favours the lower", () => {
  const f = (x) => Math.max(-200 * (x - 0.25) ** 2, 0.1 - 200 * (x - 0.69) ** 2);
  expectClose(maximizeByScan(f, 8, 1e-7).at, 0.69, 1e-5);
});

test("roots, integrals and interpolation match closed forms", () => {
  expectClose(
    findRoot((x) => x ** 3 - 2, 0, 5),
    Math.cbrt(2),
    1e-14,
  );
  expect(() => findRoot(Math.exp, 0, 1)).toThrow(/No root/);
  expectClose(
    integrate((x) => Math.exp(-100 * x * x), -9, 9, 4),
    Math.sqrt(Math.PI) / 10,
    1e-13,
  );
  const polynomial = (x) => (x - 3.3) ** 7;
  const values = Float64Array.from({ length: 12 }, (_, i) => polynomial(i));
  for (const x of [0.2, 5, 6.6, 10.9]) expectClose(interpolate(values, x), polynomial(x), 1e-10);
});

test("neighbouring seeds give unrelated first draws", () => {
  const firsts = Array.from({ length: 5001 }, (_, seed) => seededRandom(seed).uniform());
  expect(Math.abs(correlation(firsts.slice(1), firsts.slice(0, -1)))).toBeLessThan(0.05);
  expectClose(firsts.filter((u) => u < 0.25).length / 5001, 0.25, 0.1);
});
