import fc from "fast-check";
import { expect, test } from "vitest";
import {
  estimateFactorCopula,
  factorCopula,
  fitPairCopula,
  fitRollingPairCopula,
  fitVineCopula,
  pairCopula,
  pairCopulaFromTau,
  pseudoObservations,
  vineCopula,
} from "../../../lib/index.js";
import { invertPositiveDefinite } from "../../../lib/numerics/linear-algebra.js";
import { dot } from "../../../lib/numerics/vectors.js";
import { expectClose, fixture, persistent } from "../../helpers.js";

const { points, values, fits, corners, tails } = fixture("bb1");
const bb1 = (parameters, rotation = 0) => pairCopula({ family: "bb1", rotation, parameters });
const families = ["bb1"];

test.each(values)("$spec.rotation $spec.parameters agrees with pyvinecopulib", (reference) => {
  const copula = pairCopula(reference.spec);
  const tolerances = { logPdf: 1e-9, cdf: 1e-10, conditionalCdf: 2e-10, conditionalQuantile: 1e-8 };
  for (const [method, tolerance] of Object.entries(tolerances)) {
    const found = points.map(([u, v]) => copula[method](u, v));
    expectClose(found, reference[method], 0, tolerance);
  }
  expectClose(copula.tau, reference.tau, 1e-12);
});

test.each(corners)("$spec.parameters agrees with mpmath at $point", ({ spec, point, ...expected }) => {
  const copula = pairCopula(spec);
  expectClose(copula.logPdf(...point), expected.logPdf, 1e-10, 1e-11);
  expectClose(copula.cdf(...point), expected.cdf, 1e-9, 1e-300);
  expectClose(copula.conditionalCdf(...point), expected.conditionalCdf, 1e-9, 1e-300);
  if (expected.conditionalCdf > 1e-15 && expected.conditionalCdf < 0.999)
    expectClose(copula.conditionalQuantile(expected.conditionalCdf, point[1]), point[0], 1e-9);
});

test.each(tails)("the tail dependence of $parameters is mpmath's limit", ({ parameters, lower, upper }) => {
  expectClose(Object.values(bb1(parameters).tailDependence), [lower, upper], 1e-12);
  expectClose(Object.values(bb1(parameters, 180).tailDependence), [upper, lower], 1e-12);
});

test("its edges are the Gumbel and Clayton copulas", () => {
  const figures = (copula) => [
    copula.tau,
    ...Object.values(copula.tailDependence),
    ...["logPdf", "cdf", "conditionalCdf", "conditionalQuantile"].map((method) => copula[method](0.2, 0.6)),
  ];
  for (const theta of [0, 1e-300, 1e-15])
    expectClose(figures(bb1([theta, 2])), figures(pairCopula({ family: "gumbel", parameters: [2] })), 1e-12);
  expectClose(figures(bb1([2, 1])), figures(pairCopula({ family: "clayton", parameters: [2] })), 1e-12);
});

test("τ and the h-function are inverted, and the edges of the square give numbers", () => {
  const inner = fc.integer({ min: 1, max: 999 }).map((n) => n / 1000);
  const edge = fc.constantFrom(0, 1e-300, 0.5, 1 - 1e-16, 1);
  fc.assert(
    fc.property(inner, inner, inner, inner, edge, edge, (size, share, p, v, a, b) => {
      const copula = pairCopulaFromTau({ family: "bb1", tau: -0.98 * size, shape: (1 - 0.98 * size) ** -share });
      expectClose(copula.tau, -0.98 * size, 0, 1e-12);
      expectClose(copula.conditionalCdf(copula.conditionalQuantile(p, v), v), p, 0, 1e-9);
      expect(
        Number.isFinite(copula.logPdf(a, b) + copula.conditionalCdf(a, b) + copula.conditionalQuantile(a, b)),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(() => pairCopulaFromTau({ family: "bb1", tau: 0.3, shape: 2 })).toThrow(/τ of at least 0.5/);
  expect(() => pairCopulaFromTau({ family: "bb1", tau: 0.3 })).toThrow(/shape/);
});

test.each(fits)("the fit in rotation $rotation agrees with pyvinecopulib, and is no default", (reference) => {
  const fit = fitPairCopula(reference.u, reference.v, { families });
  expect([fit.copula.rotation, fit.warnings]).toEqual([reference.rotation, []]);
  expectClose(fit.logLikelihood, reference.logLikelihood, 0, 1e-4);
  expectClose([fit.parameters.theta, fit.parameters.delta], reference.parameters, 2e-3);
  expectClose(Object.values(fit.standardErrors), reference.standardErrors, 5e-3);
  expect(fitPairCopula(reference.u, reference.v).candidates.map(({ copula }) => copula.family)).not.toContain("bb1");
});

test("rolling fits agree with direct ones", async () => {
  const x = persistent(300, 1, 0.97);
  const y = persistent(300, 2, 0.97).map((value, t) => value + (t / 100 - 1.5) * x[t]);
  const { rows, families: paths } = await fitRollingPairCopula(x, y, { families, window: 100, step: 50 });
  const direct = rows.map((end) =>
    fitPairCopula(...[x, y].map((own) => pseudoObservations(own).slice(end - 100, end)), { families }),
  );
  expectClose(
    paths[0].logLikelihood,
    direct.map((fit) => fit.logLikelihood),
    0,
    1e-3,
  );
  expectClose(
    paths[0].tau,
    direct.map((fit) => fit.copula.tau),
    0,
    2e-4,
  );
});

const LINKS = [bb1([1.5, 1.3]), bb1([0.3, 2.2]), bb1([1, 1.8]), bb1([1.5, 1.2], 90), bb1([0.7, 1.5])];
const dependence = (links) => links.flatMap(({ tau, tailDependence }) => [tau, ...Object.values(tailDependence)]);

test("a vine's fit recovers τ and both tails", async () => {
  const trees = [[0, 1].map((k) => ({ pair: [`${k + 1}`, `${k + 2}`], copula: LINKS[k] }))];
  const rows = vineCopula({ names: ["1", "2", "3"], trees }).simulate(1000);
  const { copula } = await fitVineCopula(rows, { families: ["gaussian", "bb1"], truncation: 1 });
  const edges = copula.trees[0].toSorted((a, b) => a.pair[0] - b.pair[0]);
  expectClose(dependence(edges.map((edge) => edge.copula)), dependence(LINKS.slice(0, 2)), 0, 0.12);
});

test("a factor copula's fit recovers the parameters, with the errors of the rows' scores by θ and δ", async () => {
  const build = (links) => factorCopula({ structure: "one-factor", links });
  const rows = build(LINKS).simulate(400);
  const start = { copula: build(LINKS.map(({ rotation }) => bb1([0.5, 1.2], rotation))) };
  const fit = await estimateFactorCopula(rows, { families, start, rounds: 0, method: "likelihood" });
  const [estimates, errors] = [fit.parameters, fit.standardErrors].map(Object.values);
  const truth = LINKS.flatMap((link) => link.parameters);
  expect(Math.max(...estimates.map((value, p) => Math.abs(value - truth[p]) / errors[p]))).toBeLessThan(3);

  const logDensities = (at) =>
    rows.map(build(LINKS.map(({ rotation }, k) => bb1(at.slice(2 * k, 2 * k + 2), rotation))).logPdf);
  const here = logDensities(estimates);
  const scores = estimates.map((value, p) =>
    logDensities(estimates.with(p, value + 1e-3)).map((moved, t) => (moved - here[t]) / 1e-3),
  );
  const covariance = invertPositiveDefinite(scores.map((a) => scores.map((b) => dot(a, b))));
  expectClose(
    errors,
    errors.map((_, p) => Math.sqrt(covariance[p][p])),
    0.01,
  );
});

test("from no start, a factor copula's fit chooses BB1 and finds each τ", async () => {
  const rows = factorCopula({ structure: "one-factor", links: LINKS }).simulate(800, { seed: 2 });
  const { copula } = await estimateFactorCopula(rows, { families: ["gaussian", "frank", "bb1"] });
  expect(copula.links.map(({ family }) => family)).toEqual(LINKS.map(() => "bb1"));
  expectClose(
    copula.links.map(({ tau }) => tau),
    LINKS.map(({ tau }) => tau),
    0,
    0.05,
  );
});
