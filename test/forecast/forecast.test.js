import { beforeAll, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { normalCdf } from "../../lib/distributions/normal.js";
import { receivedForecasts, sentForecasts } from "../../lib/forecast/stored.js";
import { createPanel, fitMargins, jointForecast, linearFactorCopula } from "../../lib/index.js";
import { expectClose } from "../helpers.js";

const names = ["a", "b", "late", "gone"];
const copula = linearFactorCopula({ family: "double-t", nu: 5, loadings: [0.8, 0.5, 0.6, 0.7], names });
const simulated = simulateBanks(3, names).returns.between(undefined, "2009-12-31");
const { dates } = simulated;
const columns = Object.fromEntries(names.map((name) => [name, simulated.column(name)]));
columns.late.fill(NaN, 0, 300);
columns.gone.fill(NaN, 600);
let margins;
beforeAll(async () => {
  margins = await fitMargins(createPanel({ dates, columns }), { ar: 1, asymmetric: true, innovations: "skew-t" });
});

test("a firm's next return has its model's mean and volatility, and the scores give the simulated returns", () => {
  const forecast = jointForecast(margins, copula);
  const { means, volatilities } = margins.fits.b.forecast(1);
  const next = forecast.margin("b");
  expectClose([next.mean, next.volatility], [means[0], volatilities[0]], 1e-10);
  const draw = { paths: 200, seed: 4 };
  expectClose(
    forecast.scores(draw)[1].map((z) => next.quantile(normalCdf(z))),
    forecast.simulate(draw)[1],
    1e-4,
    1e-6,
  );
  expectClose(next.cdf(next.quantile(0.01)), 0.01, 1e-9);
  expect(() => forecast.margin("gone")).toThrow(/"gone"/);
});

test("a forecast from an earlier date has the firms and the state of that date", () => {
  expect(jointForecast(margins, copula, { date: dates[200] }).names).toEqual(["a", "b", "gone"]);
  const forecast = jointForecast(margins, copula, { date: dates[400] });
  expectClose(forecast.margin("a").cdf(columns.a[401]), margins.fits.a.uniforms[401], 1e-10);
  expectClose(
    names.map((name) => forecast.margin(name).volatility),
    names.map((name) => margins.fits[name].volatilities[401]),
    1e-10,
  );
  expect(() => jointForecast(margins, copula, { date: "2010-06-01" })).toThrow(/no forecast from 2010-06-01/);
});

test.each([undefined, dates[400]])("a forecast from %s can be sent to a thread, and draws the same paths", (date) => {
  const forecast = jointForecast(margins, copula, { date });
  const [rebuilt] = receivedForecasts(structuredClone(sentForecasts([forecast])));
  expect(rebuilt.spec).toEqual(forecast.spec);
  expect([rebuilt.names, rebuilt.date, rebuilt.warnings]).toEqual([forecast.names, forecast.date, forecast.warnings]);
  const draw = { paths: 50, horizon: 5 };
  expect(rebuilt.simulate(draw)).toEqual(forecast.simulate(draw));
});

test("a copula that the user wrote works, even one that hands back its normals", () => {
  const own = {
    names: ["a", "b"],
    shocks: 2,
    calls: 0,
    scoresFrom(normals) {
      this.calls++;
      return [...normals];
    },
  };
  const forecast = jointForecast(margins, own);
  expect(forecast.simulate({ paths: 10 })).toEqual(forecast.simulate({ paths: 10 }));
  expect([forecast.spec, own.calls]).toEqual([undefined, 2]);
});
