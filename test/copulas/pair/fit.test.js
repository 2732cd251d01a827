import { expect, test } from "vitest";
import { fitPairCopula, pairCopula, pairCopulaFromTau, pseudoObservations } from "../../../lib/index.js";
import { expectClose, fixture, normals } from "../../helpers.js";

const { fits } = fixture("pair-copulas");
const { u, v } = fits[0];

test.each(fits)("selection agrees with pyvinecopulib on $family $rotation", (reference) => {
  const fit = fitPairCopula(Object.freeze(reference.u), Object.freeze(reference.v));
  expect([fit.copula.family, fit.copula.rotation, fit.converged, fit.warnings]).toEqual([
    reference.family,
    reference.rotation,
    true,
    [],
  ]);
  expect(fit.logLikelihood).toBeGreaterThan(reference.logLikelihood - 1e-7);
  expectClose([fit.logLikelihood, fit.aic, fit.bic], [reference.logLikelihood, reference.aic, reference.bic], 0, 1e-4);
  expectClose(Object.values(fit.parameters), reference.parameters, 1e-3);
  expectClose(Object.values(fit.standardErrors), reference.standardErrors, 5e-3);
  expect(Object.isFrozen(fit.parameters)).toBe(true);
});

test("BIC charges more than AIC for the t copula's second parameter", () => {
  const picks = Array.from({ length: 25 }, (_, seed) => {
    const draws = pairCopula({ family: "t", parameters: [0.4, 10] }).simulate(300, { seed });
    return ["aic", "bic"]
      .map((criterion) => fitPairCopula(draws.u, draws.v, { families: ["gaussian", "t"], criterion }).copula.family)
      .join();
  });
  expect(picks).toContain("t,gaussian");
  expect(picks).not.toContain("gaussian,t");
});

test.each(["gaussian", "t", "frank", "clayton", "gumbel", "joe"])("%s recovers τ of 0.97, −0.97 and −0.3", (family) => {
  for (const tau of [0.97, -0.97, -0.3]) {
    const draws = pairCopulaFromTau({ family, tau, ...(family === "t" && { nu: 5 }) }).simulate(1000, { seed: 4 });
    expectClose(
      fitPairCopula(draws.u, draws.v, { families: [family] }).copula.tau,
      tau,
      0,
      Math.abs(tau) > 0.9 ? 0.004 : 0.05,
    );
  }
});

test("an estimate on its bound has no standard error, and a warning only if the bound distorts it", () => {
  const wrongWay = fitPairCopula(u, v, { families: ["clayton"] }).candidates.find(
    ({ copula }) => copula.rotation === 90,
  );
  expect(wrongWay).toMatchObject({
    parameters: { theta: 0 },
    standardErrors: { theta: NaN },
    warnings: [],
    notes: [expect.stringMatching(/bound.*independence/)],
  });
  const tight = pairCopula({ family: "frank", parameters: [2000] }).simulate(600);
  expect(fitPairCopula(tight.u, tight.v, { families: ["frank"] }).warnings.join()).toMatch(/all but perfect/);
});

test("exact 0 and 1 are moved inside, missing rows are counted, and ties are reported", () => {
  const edges = fitPairCopula(u.with(0, 0).with(1, 1), v, { families: ["gaussian"] });
  expect([edges.warnings, edges.notes]).toEqual([[], [expect.stringMatching(/Moved 2 values of u/)]]);
  const many = u.map((value, t) => (t % 40 ? value : 0));
  expect(fitPairCopula(many, v, { families: ["gaussian"] }).warnings).toEqual([
    expect.stringMatching(/Moved 15 values/),
  ]);
  expectClose(edges.parameters.rho, fits[0].parameters[0], 0.1);
  const holes = fitPairCopula(u.with(3, NaN), v.with(7, null), { families: ["gaussian"] });
  expect([holes.observations, holes.notes]).toEqual([598, [expect.stringMatching(/Left out 2 observations/)]]);
  const stale = pseudoObservations(u.map((_, t) => u[t - (t % 2)]));
  expect(fitPairCopula(stale, v, { families: ["frank"] }).warnings.join()).toMatch(/stale: 50.1%/);
});

test.each([
  [normals(600, 1), v, /Row \d+ of u.*ranks/],
  [u.map(() => 0.5), v, /u is constant/],
  [u, u, /u and v.*duplicates/],
  [u.slice(0, 5), v.slice(0, 5), /5 usable observations.*at least 10/],
  [u, v.slice(1), /600 values and v has 599/],
])("bad data %# are refused", (first, second, message) => {
  expect(() => fitPairCopula(first, second)).toThrow(message);
});
