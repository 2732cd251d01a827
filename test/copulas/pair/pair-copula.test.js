import fc from "fast-check";
import { expect, test } from "vitest";
import { pairCopula, pairCopulaFromTau } from "../../../lib/index.js";
import { expectClose, fixture } from "../../helpers.js";

const { points, values, corners, tCdf } = fixture("pair-copulas");

test.each(values)("$spec.family $spec.rotation $spec.parameters agrees with pyvinecopulib", (reference) => {
  const copula = pairCopula(reference.spec);
  // pyvinecopulib keeps probabilities 1e-10 from the edges, and inverts some families by bisection.
  const tolerances = { logPdf: 1e-9, cdf: 1e-10, conditionalCdf: 2e-10, conditionalQuantile: 1e-8 };
  for (const [method, tolerance] of Object.entries(tolerances)) {
    expectClose(
      points.map(([u, v]) => copula[method](u, v)),
      reference[method],
      0,
      tolerance,
    );
  }
  expectClose(copula.tau, reference.tau, 1e-9);
});

test.each(corners)("$spec.family $spec.parameters agrees with mpmath at $point", ({ spec, point, ...expected }) => {
  const copula = pairCopula(spec);
  expectClose(copula.logPdf(...point), expected.logPdf, 1e-10, 1e-11);
  expectClose(copula.cdf(...point), expected.cdf, 1e-9, 1e-300);
  expectClose(copula.conditionalCdf(...point), expected.conditionalCdf, 1e-9, 1e-300);
});

test.each(tCdf)(
  "the t distribution function at fractional ν agrees with SciPy: $parameters at $point",
  ({ parameters, point, cdf }) => {
    expectClose(pairCopula({ family: "t", parameters }).cdf(...point), cdf, 1e-8);
  },
);

test("the maps to τ and tail dependence give the values in the paper's Tables 2 and 3", () => {
  const gumbel = pairCopula({ family: "gumbel", parameters: [1.305] });
  expectClose([gumbel.tau, gumbel.tailDependence.upper], [0.234, 0.299], 0, 5e-4);
  const joe = pairCopula({ family: "joe", rotation: 180, parameters: [1.218] });
  expectClose([joe.tau, joe.tailDependence.lower, joe.tailDependence.upper], [0.111, 0.2332, 0], 0, 5e-4);
  expectClose(pairCopula({ family: "t", parameters: [0.339, 8.109] }).tailDependence.lower, 0.062658, 0, 2e-4);
});

const anyCopula = fc
  .record({
    family: fc.constantFrom("gaussian", "t", "frank", "clayton", "gumbel", "joe"),
    size: fc.integer({ min: 0, max: 970 }),
    rotation: fc.constantFrom(0, 90, 180, 270),
  })
  .map(({ family, size, rotation }) => ({
    family,
    rotation,
    tau: (rotation % 180 ? -size : size) / 1000,
    ...(family === "t" && { nu: 3.5 }),
  }));
const inner = fc.integer({ min: 1, max: 999 }).map((n) => n / 1000);

test("τ and the conditional distribution are inverted in every family, up to τ = ±0.97", () => {
  fc.assert(
    fc.property(anyCopula, inner, inner, (spec, p, v) => {
      const copula = pairCopulaFromTau(spec);
      expectClose(copula.tau, spec.tau, 0, 1e-10);
      expectClose(copula.conditionalCdf(copula.conditionalQuantile(p, v), v), p, 0, 1e-9);
    }),
    { numRuns: 1000 },
  );
});

test("the edges of the square give finite densities and exact probabilities", () => {
  const edge = fc.constantFrom(0, 1e-300, 1e-17, 0.5, 1 - 1e-16, 1);
  fc.assert(
    fc.property(anyCopula, edge, edge, (spec, u, v) => {
      const copula = pairCopulaFromTau(spec);
      expect(Number.isFinite(copula.logPdf(u, v))).toBe(true);
      expect([copula.cdf(u, 0), copula.cdf(1, v), copula.cdf(u, 1)]).toEqual([0, v, u]);
      for (const p of [copula.cdf(u, v), copula.conditionalCdf(u, v), copula.conditionalQuantile(u, v)])
        expect(p >= 0 && p <= 1).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test("tail dependence is the limit of the distribution function in its corner", () => {
  fc.assert(
    fc.property(
      anyCopula.filter(({ family, tau }) => family !== "gaussian" && Math.abs(tau) > 0.3),
      (spec) => {
        const copula = pairCopulaFromTau(spec);
        const q = 2 ** -30;
        const { lower, upper } = copula.tailDependence;
        // Gumbel's other corner empties slowly when τ is high.
        const limits = [copula.cdf(q, q) / q, (2 * q - 1 + copula.cdf(1 - q, 1 - q)) / q];
        [lower, upper].forEach((value, i) => {
          if (spec.family !== "gumbel" || value > 0) expectClose(limits[i], value, 0, 1e-3);
        });
      },
    ),
  );
});

test("simulated points follow the distribution function, and a seed repeats them", () => {
  for (const { spec } of values.filter((_, i) => i % 4 === 1)) {
    const copula = pairCopula(spec);
    const { u, v } = copula.simulate(4000, { seed: 3 });
    const expected = copula.cdf(0.3, 0.6);
    expectClose(
      u.filter((value, i) => value <= 0.3 && v[i] <= 0.6).length / 4000,
      expected,
      0,
      4 * Math.sqrt(expected / 4000),
    );
    expect(copula.simulate(5, { seed: 3 }).u).toEqual(u.slice(0, 5));
  }
});

test.each([
  [() => pairCopula({ family: "clayton", parameters: [-1] }), /at least 0.*rotation 90 or 270/],
  [() => pairCopula({ family: "gaussian", parameters: [1] }), /strictly between/],
  [() => pairCopula({ family: "t", parameters: [0.5] }), /2 parameters, as \[rho, nu\]/],
  [() => pairCopula({ family: "normal", parameters: [0.5] }), /one of "gaussian"/],
  [() => pairCopula({ family: "joe", rotation: 45, parameters: [2] }), /rotation must be one of/],
  [() => pairCopula({ family: "joe", parameters: [2] }).logPdf(1.2, 0.5), /ranks/],
  [() => pairCopula({ family: "joe", parameters: [2] }).cdf(0.5, NaN), /v is NaN/],
  [() => pairCopulaFromTau({ family: "gumbel", rotation: 0, tau: -0.3 }), /needs rotation 90 or 270/],
])("bad input %# names its cause", (call, message) => {
  expect(call).toThrow(message);
});
