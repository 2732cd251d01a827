import { expect, test } from "vitest";
import { normalCdf, normalQuantile } from "../../../lib/distributions/normal.js";
import { fitGhstPairCopula, fitPairCopula, ghst, pairCopula } from "../../../lib/index.js";
import { gaussLegendre } from "../../../lib/numerics/quadrature.js";
import { expectClose, fixture } from "../../helpers.js";

const link = (parameters, rotation = 0) => pairCopula({ family: "ghst", rotation, parameters });
const PAPER = [0.8, 5, -0.3, -0.2];
const POINTS = [0.001, 0.2, 0.6, 0.99].flatMap((u) => [0.003, 0.5, 0.9].map((v) => [u, v]));

test("independence takes no parameters, and fits still choose among six families", () => {
  const copula = pairCopula({ family: "independence" });
  expect([copula.logPdf(0.2, 0.5), copula.cdf(0.2, 0.5), copula.conditionalCdf(0.2, 0.5), copula.tau]).toEqual([
    0, 0.1, 0.2, 0,
  ]);
  expect(() => pairCopula({ family: "independence", parameters: [1] })).toThrow(/takes 0 parameters/);
  const { u, v } = copula.simulate(50);
  expect(new Set(fitPairCopula(u, v).candidates.map((fit) => fit.copula.family)).size).toBe(6);
});

test("the conditional distribution averages over W given the second variable", () => {
  const [u, v] = [ghst({ nu: 5, gamma: -0.3 }).cdf(-2), ghst({ nu: 5, gamma: -0.2 }).cdf(-5)];
  // Over W's prior, as the paper prints it, this would be 0.996687.
  expectClose(link(PAPER).conditionalCdf(u, v), 0.976803, 0, 5e-7);
});

test.each(fixture("ghst-copula"))(
  "$parameters agrees with the mixture of normals in SciPy",
  ({ parameters, points }) => {
    const copula = link(parameters);
    for (const point of points) {
      for (const method of ["logPdf", "cdf", "conditionalCdf"])
        expectClose(copula[method](point.u, point.v), point[method], 1e-7, 1e-10);
    }
  },
);

test("without skewness it is the t copula, and with many degrees of freedom the Gaussian", () => {
  const [symmetric, t] = [link([0.6, 4, 0, 0]), pairCopula({ family: "t", parameters: [0.6, 4] })];
  const limit = link([0.6, 1e6, 0, 0]);
  for (const [u, v] of POINTS) {
    for (const method of ["logPdf", "cdf", "conditionalCdf", "conditionalQuantile"])
      expectClose(symmetric[method](u, v), t[method](u, v), 1e-8, 1e-9);
    const [a, b] = [normalQuantile(u), normalQuantile(v)];
    expectClose(limit.conditionalCdf(u, v), normalCdf((a - 0.6 * b) / 0.8), 0, 2e-6);
    expectClose(limit.logPdf(u, v), (a * a - ((a - 0.6 * b) / 0.8) ** 2) / 2 - Math.log(0.8), 0, 2e-4);
  }
  expectClose(symmetric.tau, t.tau, 1e-9);
  expect(symmetric.tailDependence).toEqual(t.tailDependence);
});

test("the conditional quantile inverts the conditional distribution, far into the tails", () => {
  for (const copula of [link(PAPER), link([-0.5, 3.5, 0.6, -0.1]), link([0.99, 8, -1, -1])]) {
    for (const p of [1e-8, 0.3, 0.999]) {
      for (const v of [1e-6, 0.5, 1 - 1e-6]) {
        const u = copula.conditionalQuantile(p, v);
        if (u > 1e-15 && u < 1 - 1e-8) expectClose(copula.conditionalCdf(u, v), p, 1e-6);
      }
    }
    for (const u of [0, 1]) for (const v of [0, 1]) expect(copula.logPdf(u, v)).toSatisfy(Number.isFinite);
  }
});

test("it is not exchangeable, and a rotation changes the signs of its parameters", () => {
  expect(Math.abs(link(PAPER).logPdf(0.02, 0.3) - link(PAPER).logPdf(0.3, 0.02))).toBeGreaterThan(0.1);
  const [rotated, mirrored] = [link(PAPER, 90), link([-0.8, 5, 0.3, -0.2])];
  for (const [u, v] of POINTS) expectClose(rotated.logPdf(u, v), mirrored.logPdf(u, v), 0, 1e-7);
  expect([rotated.tau, rotated.tailDependence]).toEqual([mirrored.tau, mirrored.tailDependence]);
});

test("τ is 1 − 4∫∫ ∂C/∂u · ∂C/∂v", () => {
  const [copula, swapped] = [link([0.3, 6, -0.8, 0.4]), link([0.3, 6, 0.4, -0.8])];
  const { nodes, weights } = gaussLegendre(64);
  const at = nodes.map((node) => (1 + node) / 2);
  let total = 0;
  at.forEach((u, i) => {
    at.forEach((v, j) => {
      total += weights[i] * weights[j] * copula.conditionalCdf(u, v) * swapped.conditionalCdf(v, u);
    });
  });
  expectClose(copula.tau, 1 - total, 0, 2e-5);
});

test.each([[[0.5, 3, -1, -1]], [[0.5, 3, -1, 0]], [[0.5, 3, 1, -1]]])(
  "the lower tail dependence of %j is the limit of C(u, u)/u",
  (parameters) => {
    const copula = link(parameters);
    expectClose(copula.cdf(1e-9, 1e-9) / 1e-9, copula.tailDependence.lower, 0, 0.003);
  },
);

test("a fit recovers the parameters, and is no worse than the t copula inside it", () => {
  const { u, v } = link(PAPER).simulate(2000, { seed: 3 });
  const fit = fitGhstPairCopula(u, v);
  expect([fit.converged, fit.warnings]).toEqual([true, []]);
  Object.keys(fit.parameters).forEach((name, i) => {
    expect(Math.abs(fit.parameters[name] - PAPER[i]), name).toBeLessThan(3 * fit.standardErrors[name]);
  });
  expect(fit.standardErrors.gamma1).toBeLessThan(0.1);
  expectClose(
    fit.logLikelihood,
    u.reduce((total, ui, t) => total + fit.copula.logPdf(ui, v[t]), 0),
    0,
    1e-3,
  );
  expect(fit.logLikelihood).toBeGreaterThan(fitPairCopula(u, v, { families: ["t"] }).logLikelihood);
});

test("bad parameters and data are refused", () => {
  expect(() => link([0.5, 5])).toThrow(/takes 4 parameters, as \[rho, nu, gamma1, gamma2\]/);
  expect(() => link([0.5, 1, 0, 0])).toThrow(/nu must be from 2/);
  expect(() => fitGhstPairCopula([0.1, 0.5], [0.3, 0.2])).toThrow(/needs at least 30/);
  expect(() => fitGhstPairCopula([0.1, 5], [0.3, 0.2])).toThrow(/pseudoObservations/);
});
