import { expect, test } from "vitest";
import { createPanel, fitGhstMargin, fitMargins, ghst } from "../../lib/index.js";
import { filterGhstMargin } from "../../lib/margins/ghst/filter.js";
import { GhstRecursion } from "../../lib/margins/ghst/recursion.js";
import { mean, sum } from "../../lib/numerics/vectors.js";
import { readSeries } from "../../lib/panel/series.js";
import { expectClose, weekdays } from "../helpers.js";

const TRUTH = { mu: 0.001, omega: -6, A: 0.05, B: 0.96, nu: 9, gamma: -0.3, C: 0.08 };
const MODEL = { kind: "ghst", ...TRUTH, floor: -30 };
const simulated = (rows, seed) => filterGhstMargin(MODEL, readSeries([])).simulate(rows, { seed })[0];
const returns = simulated(500, 2);
const fit = fitGhstMargin(returns);

test("the score is the slope of the log density in the log variance", () => {
  for (const gamma of [-0.6, 0, 0.2]) {
    const { mean: centre, variance } = ghst({ nu: 6, gamma });
    const logPdf = (y, f) => {
      const scale = Math.exp(f / 2) / Math.sqrt(variance);
      return ghst({ nu: 6, gamma, scale, location: -centre * scale }).logPdf(y);
    };
    const recursion = new GhstRecursion({ ...MODEL, nu: 6, gamma });
    for (const y of [-30, -1, 0, 0.4, 8]) {
      expectClose(recursion.logPdf(y), logPdf(y, 0), 1e-12);
      expectClose(recursion.score(y), (logPdf(y, 1e-5) - logPdf(y, -1e-5)) / 2e-5, 1e-7, 1e-7);
    }
  }
});

test("known parameters are recovered", () => {
  const { parameters, standardErrors, warnings } = fitGhstMargin(simulated(3000, 1));
  expect(warnings).toEqual([]);
  for (const [name, value] of Object.entries(TRUTH)) expectClose(parameters[name], value, 0, 3 * standardErrors[name]);
  expect(standardErrors.C).toBeLessThan(0.02);
});

test("the likelihood is that of the filter, and leverage never fits worse", () => {
  expectClose(
    sum(fit.residuals.map((z, t) => fit.distribution.logPdf(z) - Math.log(fit.volatilities[t]))),
    fit.logLikelihood,
    1e-12,
  );
  expect(fit.logLikelihood).toBeGreaterThan(fitGhstMargin(returns, { leverage: false }).logLikelihood);
});

test("units change nothing", () => {
  const scaled = fitGhstMargin(returns.map((x) => 1e-4 * x));
  expectClose(scaled.uniforms, fit.uniforms, 0, 1e-4);
  expectClose(scaled.parameters.omega, fit.parameters.omega + 2 * Math.log(1e-4), 0, 1e-3);
});

test("new rows leave the old ones alone, and forecasts agree with paths", () => {
  const longer = fit.extend([-0.2, 0.01]);
  expect(longer.volatilities.slice(0, 500)).toEqual(fit.volatilities);
  expectClose(longer.volatilities[500], fit.forecast(1).volatilities[0], 1e-14);
  const paths = fit.simulate(9, { paths: 20_000 });
  const logSize = (step) => mean(paths.map((path) => Math.log(Math.abs(path[step] - fit.parameters.mu))));
  const { volatilities } = fit.extend([]).forecast(9);
  expectClose(logSize(8) - logSize(0), Math.log(volatilities[8] / volatilities[0]), 0, 0.035);
});

test("holes, stale quotes and one huge value give a fit that says so", () => {
  const holed = fitGhstMargin(returns.map((x, t) => (t < 5 || t === 100 ? null : x)));
  expect([holed.observations, holed.notes[0]]).toEqual([494, expect.stringMatching(/1 missing value/)]);
  const stale = fitGhstMargin(returns.map((x, t) => (t >= 300 && t < 420 ? 0 : x)));
  expect(stale.warnings[0]).toMatch(/24\.0%/);
  expect(Math.min(...stale.volatilities)).toBeGreaterThan(0.001);
  for (const jump of [-2.5, 2.5]) {
    const { logLikelihood, uniforms } = fitGhstMargin([...returns, jump]);
    expect(Number.isFinite(logLikelihood) && uniforms.every((u) => u > 0 && u < 1)).toBe(true);
  }
});

test("bad input is refused by name", async () => {
  expect(() => fitGhstMargin(returns.slice(0, 50))).toThrow(/at least 70/);
  expect(() => fitGhstMargin(returns.map(() => 1))).toThrow(/constant/);
  expect(() => fitGhstMargin(returns.map((x, t) => 100 + t + x))).toThrow(/look like prices/);
  const panel = createPanel({ dates: weekdays(500), columns: { a: returns, b: returns } });
  await expect(fitMargins(panel, { model: "ghst" })).rejects.toThrow(/"a" and "b"/);
  await expect(fitMargins(panel.select(["a"]), { model: "ghst", ar: 1 })).rejects.toThrow(/no option "ar"/);
  const margins = await fitMargins(panel.select(["a"]), { model: "ghst" });
  expect(margins.uniforms.column("a")).toEqual(fit.uniforms);
});
