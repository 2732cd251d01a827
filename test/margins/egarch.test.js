import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as risk from "../../lib/index.js";
import { innovationLaw, meanAbsoluteOf } from "../../lib/margins/arma/innovations.js";
import { egarch } from "../../lib/margins/egarch/egarch.js";
import { fingerprintOf } from "../../lib/margins/process/process.js";
import { marginFrom } from "../../lib/margins/restore.js";
import { integrateAll } from "../../lib/numerics/integrate-all.js";
import { expectClose, fixture, tempFolder, weekdays } from "../helpers.js";

const { x, market, startingVariance, draws, cases } = fixture("egarch");
const panelOf = (columns) => risk.createPanel({ dates: weekdays(Object.values(columns)[0].length), columns });
const fitOf = async (a, options) => (await risk.fitMargins(panelOf({ a }), { model: "egarch", ...options })).fits.a;
const sampled = (values) => values.filter((_, t) => t % 37 === 1);
const fit = await fitOf(x, { innovations: "t" });

test.each(cases)("with $options, it is arch's at arch's parameters, and finds them", async ({ options, ...peer }) => {
  const found = await fitOf(x, { ...options, startingVariance, regressors: options.regressors && { market } });
  expect([found.converged, found.warnings]).toEqual([true, []]);
  expectClose(found.logLikelihood, peer.logLikelihood, 0, 1e-4);
  const gaps = Object.values(found.parameters).map((value, i) => (value - peer.parameters[i]) / peer.standardErrors[i]);
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.02);
  expectClose(Object.values(found.standardErrors), peer.standardErrors, 0.02);
  expectClose(Object.values(found.robustStandardErrors), peer.robustStandardErrors, 0.02);

  const names = Object.keys(found.parameters);
  const given = { gamma: 0, ...Object.fromEntries(names.map((name, i) => [name, peer.parameters[i]])) };
  const unscaled = { centre: 0, scale: 1 };
  const model = {
    ...found.model,
    theta: names.map((name) => (name === "nu" ? 1 / given.nu : given[name])),
    start: startingVariance,
    units: { ...unscaled, regressors: found.regressorValues.map(() => unscaled) },
    fingerprint: fingerprintOf(egarch, given),
  };
  const { residuals, volatilities, distribution, propagate } = marginFrom("a", { ...found, model });
  const terms = residuals.map((z, t) => (Number.isNaN(z) ? 0 : distribution.logPdf(z) - Math.log(volatilities[t])));
  expectClose(
    terms.reduce((total, term) => total + term),
    peer.logLikelihood,
    1e-12,
  );
  expectClose(sampled(volatilities), peer.volatilities, 1e-12);
  if (peer.path) expectClose(propagate(Float64Array.from(draws), { horizon: draws.length }), peer.path, 1e-12);
});

test.each([1e-4, 1e3])("returns times %d have the same uniforms, and ω moves by the formula", async (unit) => {
  const scaled = await fitOf(
    x.map((value) => unit * value),
    { innovations: "t" },
  );
  const { omega, beta } = fit.parameters;
  expectClose(scaled.uniforms, fit.uniforms, 1e-4);
  expectClose(scaled.parameters.omega, omega + 2 * (1 - beta) * Math.log(unit), 1e-3);
});

test.each([
  [Infinity, 0],
  [3.5, 0],
  [5, -0.4],
  [8, 0.7],
])("E|z| at ν of %d and λ of %d is the integral", (nu, lambda) => {
  const { logPdf } = innovationLaw({ nu, lambda });
  const size = (v) => [Math.abs(Math.sinh(v)) * Math.exp(logPdf(Math.sinh(v))) * Math.cosh(v)];
  expectClose(meanAbsoluteOf({ nu, lambda }), integrateAll(size, [-15, -2, 0, 2, 15], 1e-9)[0], 1e-7);
});

test("a forecast is the geometric mean of the paths' volatilities, and holes follow it", () => {
  const { means, volatilities } = fit.forecast(10);
  const quantiles = Float64Array.from({ length: 20_000 }, (_, i) => fit.distribution.quantile((i + 0.5) / 20_000));
  const paths = new Float64Array(2 * quantiles.length).map((_, i) => (i % 2 ? 1 : quantiles[i / 2]));
  const second = fit.propagate(paths, { horizon: 2 }).filter((_, i) => i % 2);
  const logs = second.reduce((total, value) => total + Math.log(value - means[1]), 0);
  expectClose(Math.exp(logs / second.length), volatilities[1], 1e-4);
  const longer = fit.extend([...new Array(9).fill(NaN), 1]);
  expectClose(longer.volatilities, [...fit.volatilities, ...volatilities], 1e-12);
  expectClose(fit.extend([NaN, NaN]).forecast(8).volatilities, volatilities.slice(2), 1e-12);
});

test("a late start and holes are passed over, with a note", async () => {
  const gappy = await fitOf(
    x.map((value, t) => (t < 50 || t % 40 === 0 ? NaN : value)),
    { innovations: "t", ar: 1, ma: 1 },
  );
  expect([gappy.observations, gappy.converged, gappy.notes.join()]).toEqual([
    926,
    true,
    expect.stringContaining("23 missing values"),
  ]);
  expectClose(gappy.parameters.beta, fit.parameters.beta, 0.02);
});

test("no draws make a path infinite", () => {
  const most = 30.001 * fit.model.units.scale;
  fc.assert(
    fc.property(fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1, maxLength: 30 }), (z) =>
      fit
        .propagate(Float64Array.from(z), { horizon: z.length })
        .every((value, t) => Math.abs(value - fit.parameters.mu) <= most * Math.abs(z[t]) + 1e-9),
    ),
  );
});

test("it warns of a search cut short and of a volatility at its limits, and refuses what it lacks", async () => {
  expect((await fitOf(x, { iterations: 2 })).warnings.join()).toContain("did not converge");
  expect(fit.extend([-300]).warnings.join()).toContain('On 1 date the volatility of "a" is held at its ceiling');
  const stale = await fitOf(x.slice(0, 400).fill(0, 100, 300), { innovations: "t" });
  expect(stale.warnings.join()).toMatch(/may be stale.*held at its floor/);
  await expect(fitOf(x, { garch: 2 })).rejects.toThrow('fitMargins with model: "egarch" has no option "garch"');
  await expect(fitOf(x.slice(0, 40))).rejects.toThrow("needs at least 50");
  await expect(fitOf(x, { regressors: { beta: market } })).rejects.toThrow("has the name of a parameter");
});

test("threads give the same fits, and a saved model the same paths", async () => {
  const returns = panelOf({ a: x.slice(0, 300), b: x.slice(300, 600) });
  const [margins, spread] = await Promise.all(
    [1, 2].map((threads) => risk.fitMargins(returns, { model: "egarch", threads })),
  );
  expect(spread.fits.b.parameters).toEqual(margins.fits.b.parameters);
  const [model, path] = [
    risk.jointModel(margins, risk.fitGaussianCopula(margins.uniforms)),
    join(tempFolder(), "m.json"),
  ];
  await risk.saveModel(model, path);
  const pathsOf = (one) => one.forecast({ date: returns.dates[200] }).simulate({ horizon: 5, paths: 10 });
  expect(pathsOf(await risk.loadModel(path))).toEqual(pathsOf(model));
});

test("after a collapse, long-run MES is still a share of value, and says that it rests on the ceiling", async () => {
  const returns = panelOf({ a: [...x, -300], b: [...market, 0] });
  const margins = await risk.fitMargins(returns.between(undefined, returns.dates[999]), {
    model: "egarch",
    innovations: "t",
  });
  const forecast = risk.jointModel(margins, risk.fitGaussianCopula(margins.uniforms)).extend(returns).forecast();
  const { lrmes, warnings } = await risk.longRunMes(forecast, { paths: 2000, units: "percent" });
  expect([lrmes.a.value > 0.1, lrmes.a.value < 1, Math.abs(lrmes.b.value) < 0.1]).toEqual([true, true, true]);
  expect(warnings.join()).toContain('"a" is held at its ceiling');
});
