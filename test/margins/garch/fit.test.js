import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readPanel } from "../../../lib/index.js";
import { sampleOf, unitsOf } from "../../../lib/margins/arma/sample.js";
import { fitGarch } from "../../../lib/margins/garch/fit.js";
import { likelihoodOf } from "../../../lib/margins/garch/likelihood.js";
import { layoutOf } from "../../../lib/margins/garch/model.js";
import { integrate } from "../../../lib/numerics/quadrature.js";
import { expectClose, fixture, normals, REAL_DATA } from "../../helpers.js";

const { x, ...peer } = fixture("margins");
const FULL = { ar: 1, asymmetric: true, innovations: "skew-t" };
const fit = fitGarch(x, FULL);
const said = (series, options) => fitGarch(series, options).warnings.join();

test.skipIf(!REAL_DATA).each([1, 100, 0.01, 0.0001])("Fiorentini, Calzolari and Panattoni, times %d", (unit) => {
  const lines = readFileSync(`${REAL_DATA}/dem2gbp/dem2gbp.csv`, "utf8").trim().split("\n").slice(1);
  const found = fitGarch(lines.map((line) => unit * Number(line)));
  const plain = ({ mu, omega, alpha, beta }) => [mu / unit, omega / unit ** 2, alpha, beta];
  expectClose(plain(found.parameters), [-0.00619041, 0.0107613, 0.153134, 0.805974], 1e-5);
  expectClose(plain(found.standardErrors), [0.00846212, 0.00285271, 0.0265228, 0.0335527], 1e-5);
  expectClose(plain(found.robustStandardErrors), [0.00918935, 0.00649319, 0.0535317, 0.0724614], 1e-5);
  expectClose(found.logLikelihood + lines.length * Math.log(unit), -1106.60788, 1e-8);
});

test("the estimate is arch's, in any units", () => {
  const found = fitGarch(x, { ...FULL, startingVariance: 1 });
  expectClose(found.logLikelihood, peer.logLikelihood, 1e-8);
  expectClose(Object.values(found.parameters), peer.parameters, 1e-3);
  expectClose(
    fitGarch(
      x.map((v) => v * 1e-4),
      FULL,
    ).uniforms.slice(1),
    fit.uniforms.slice(1),
    1e-5,
  );
});

test("the gradient is right with every kind of term, and holes", () => {
  const layout = layoutOf({ ...FULL, ar: 2, ma: 2, arch: 2, garch: 2, regressors: ["r"] });
  const rows = {
    values: Float64Array.from(x, (v, t) => (t % 17 > 14 ? NaN : v)),
    regressors: [Float64Array.from(normals(x.length, 1))],
  };
  const { loss } = likelihoodOf(layout, sampleOf(rows, unitsOf(rows), layout, 2));
  const theta = Float64Array.from(layout.names, (_, i) => 0.05 + 0.01 * i);
  const gradient = theta.slice();
  loss(theta, gradient);
  const at = (i, shift) => loss(theta.with(i, theta[i] + shift), theta.slice());
  expectClose(
    gradient,
    theta.map((_, i) => (at(i, 1e-6) - at(i, -1e-6)) / 2e-6),
    1e-6,
    1e-4,
  );
});

test("a regressor moves only its own slope and the intercept", () => {
  const market = normals(x.length, 2).map((v) => 3 + 5 * v);
  const [a, b] = [0, 2].map(
    (k) =>
      fitGarch(
        x.map((v, t) => v + k * market[t]),
        { regressors: { market } },
      ).parameters,
  );
  expectClose([b.market - 2, b.mu, b.beta], [a.market, a.mu, a.beta], 1e-5, 1e-6);
});

test("nested models never fit worse", () => {
  const { candidates, bic } = fitGarch(x.slice(0, 260), { ar: 1, ma: 1, arch: 2, select: "bic" });
  expect(bic).toBe(Math.min(...candidates.map((one) => one.bic)));
  for (const big of candidates) {
    const nested = candidates.filter((one) => ["ar", "ma", "arch", "garch"].every((order) => one[order] <= big[order]));
    for (const one of nested) expect(big.logLikelihood).toBeGreaterThan(one.logLikelihood - 1e-8);
  }
});

test("uniforms, paths, new rows and forecasts agree", () => {
  expectClose(fit.toReturns(fit.uniforms).slice(1), x.slice(1), 1e-8, 1e-9);
  const u = [0.001, 0.7, 0.4];
  const longer = fit.extend(fit.propagate(Float64Array.from(u), { horizon: 3, from: "uniforms" }));
  expectClose(longer.uniforms.slice(1), [...fit.uniforms.slice(1), ...u], 1e-8);
  const { means, volatilities } = fit.forecast(2);
  expectClose([means[0], volatilities[0]], [longer.means[x.length], longer.volatilities[x.length]], 1e-12);
  const falls = integrate((z) => z * z * Math.exp(fit.distribution.logPdf(z)), -400, 0, 2000);
  const { omega, alpha, gamma, beta } = fit.parameters;
  expectClose(volatilities[1] ** 2, omega + (alpha + gamma * falls + beta) * volatilities[0] ** 2, 1e-6);
  expect(fit.simulate(3, { paths: 2, seed: 5 })).toEqual(fit.simulate(3, { paths: 2, seed: 5 }));
  expect(fit.propagate(Float64Array.of(0, 1), { from: "uniforms" }).every(Number.isFinite)).toBe(true);
  expect(() => fit.propagate(Float64Array.of(2), { from: "uniforms" })).toThrow("pseudoObservations");
});

test("prices, constants and short series are refused", () => {
  expect(() => fitGarch(x.map((v, t) => 100 + t + v))).toThrow("logReturns");
  expect(() => fitGarch(x.map(() => 1))).toThrow("constant");
  expect(() => fitGarch(x.slice(0, 20))).toThrow("at least 40");
});

test("a late start and an early end change nothing, and holes are counted", () => {
  expect(fitGarch([NaN, ...x, NaN], FULL).uniforms.filter(Number.isFinite).length).toBe(x.length - 1);
  expectClose(fitGarch([NaN, ...x, NaN], FULL).logLikelihood, fit.logLikelihood, 1e-10);
  expect(fitGarch(x.with(9, NaN), FULL)).toMatchObject({
    warnings: [],
    notes: [expect.stringContaining("1 missing value")],
  });
  expect(said(x.map((value, t) => (t % 3 === 1 ? NaN : value)))).toMatch("missing values");
});

test("stale rows do not collapse the variance", () => {
  const stale = fitGarch(x.slice().fill(0, 300, 700), FULL);
  expect(stale.warnings.join()).toMatch("stale");
  expect(Math.min(...stale.volatilities.slice(1))).toBeGreaterThan(0.01);
});

test("without the floor the variance collapses, with a warning and a higher likelihood", () => {
  const stale = x.slice().fill(0, 300, 700);
  const [floored, free] = [true, false].map((varianceFloor) => fitGarch(stale, { ...FULL, varianceFloor }));
  expect(floored.warnings.join()).toMatch("omega is kept");
  expect(free.warnings.join()).toMatch("collapses");
  expect(free.logLikelihood).toBeGreaterThan(floored.logLikelihood);
  expect(() => fitGarch(x, { varianceFloor: 0 })).toThrow("true or false");
});

test.skipIf(!REAL_DATA)("a variance that only fades is found", async () => {
  const panel = await readPanel(`${REAL_DATA}/europe72-returns/data_stock_returns.csv`);
  const values = panel.column("PRU.LN.Equity").filter(Number.isFinite).slice(-260);
  const startingVariance = values.reduce((total, value) => total + value * value, 0) / 260;
  expect(fitGarch(values, { innovations: "t", startingVariance }).parameters.beta).toBeCloseTo(0.9997, 4);
});

test.each([700, 1499])("a 50-sigma value on row %i leaves valid uniforms", (row) => {
  const { logLikelihood, uniforms } = fitGarch(x.with(row, 50));
  expect(Number.isFinite(logLikelihood) && uniforms.every((u) => u > 0 && u < 1)).toBe(true);
});

test("bounds and failed searches are reported", () => {
  expect(fitGarch(x.map((v, t) => v * 1.01 ** t)).notes.join()).toMatch(/on a bound.*persistence is 1/);
  const cauchy = x.map((value, t) => value / (x.at(t - 7) || 1));
  expect(said(cauchy, { innovations: "t" })).toMatch(/on a bound \(nu is 2.05\), so the tails may be heavier/);
  expect(said(x, { ...FULL, iterations: 1 })).toMatch("did not converge");
});
