import { beforeAll, expect, test } from "vitest";
import { normalLogPdf, normalQuantile } from "../../lib/distributions/normal.js";
import { createPanel, fitMargins, jointForecast, linearFactorCopula, portfolioRisk } from "../../lib/index.js";
import { standardDeviation } from "../../lib/statistics/moments.js";
import { differenceOf } from "../../lib/statistics/simulated.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const names = ["a", "b", "c"];
const loadings = [0.8, 0.5, -0.3];
const weights = { a: 5, b: 3, c: 2 };

function garchSeries(seed) {
  let variance = 1;
  return normals(800, seed).map((shock) => {
    const value = Math.sqrt(variance) * shock;
    variance = 0.05 + 0.1 * value ** 2 + 0.85 * variance;
    return 0.01 * value;
  });
}

const columns = Object.fromEntries(names.map((name, i) => [name, garchSeries(i + 1)]));
const panelOf = (data) => createPanel({ dates: weekdays(800), columns: data });
const gaussian = (thetas) => linearFactorCopula({ family: "gaussian", loadings: thetas, names });
let margins;
beforeAll(async () => {
  margins = await fitMargins(panelOf(columns));
});

/** The portfolio's mean, and each firm's weighted volatility, on the row ahead. */
function ahead() {
  const forecasts = names.map((name) => margins.fits[name].forecast(1));
  const shares = names.map((name) => weights[name] / 10);
  return {
    mean: forecasts.reduce((total, { means }, j) => total + shares[j] * means[0], 0),
    sizes: forecasts.map(({ volatilities }, j) => shares[j] * volatilities[0]),
  };
}

test("with normal margins and a Gaussian copula, both measures have their closed forms", async () => {
  const { mean, sizes } = ahead();
  const common = sizes.reduce((total, size, j) => total + size * loadings[j], 0);
  const spread = Math.sqrt(sizes.reduce((total, size, j) => total + size ** 2 * (1 - loadings[j] ** 2), common ** 2));
  const risk = await portfolioRisk(jointForecast(margins, gaussian(loadings)), { weights, paths: 200_000 });
  risk.levels.forEach((level, i) => {
    const z = normalQuantile(level);
    const error = (spread * Math.sqrt((level * (1 - level)) / 200_000)) / Math.exp(normalLogPdf(z));
    expectClose(risk.valueAtRisk[i].value, z * spread - mean, 0, 3 * error);
    expectClose(risk.valueAtRisk[i].standardError, error, 0.5);
  });
  expectClose(risk.stressReturn.value, mean + common * normalQuantile(0.01), 0, 3 * risk.stressReturn.standardError);
});

test("the reported errors are the spread over seeds, and common numbers shrink that of a difference", async () => {
  const heavy = (thetas) =>
    jointForecast(margins, linearFactorCopula({ family: "double-t", nu: 4, loadings: thetas, names }));
  const runs = [];
  for (let seed = 0; seed < 40; seed++) runs.push((await portfolioRisk(heavy(loadings), { seed })).valueAtRisk[1]);
  expectClose(
    runs.reduce((total, run) => total + run.standardError, 0) / 40,
    standardDeviation(Float64Array.from(runs, (run) => run.value)),
    0.3,
  );
  const nearby = (await portfolioRisk(heavy([0.8, 0.55, -0.3]), { seed: 0 })).valueAtRisk[1];
  expect(differenceOf(nearby, runs[0]).standardError).toBeLessThan(runs[0].standardError / 2);
  expect((await portfolioRisk(heavy(loadings), { seed: 0 })).valueAtRisk[1]).toEqual(runs[0]);
});

test("over ten rows the variance is the GARCH forecast's, and the stress falls on the first row alone", () => {
  const forecast = jointForecast(margins, gaussian(loadings));
  const { means, volatilities } = margins.fits.a.forecast(10);
  const [calm] = forecast.simulate({ paths: 50_000, horizon: 10 });
  expectClose(standardDeviation(calm), Math.hypot(...volatilities), 0.02);
  const [stressed] = forecast.simulate({ paths: 50_000, horizon: 10, factorAt: 0.01 });
  const expected = 10 * means[0] + volatilities[0] * loadings[0] * normalQuantile(0.01);
  expectClose(
    stressed.reduce((a, b) => a + b) / 50_000,
    expected,
    0,
    (4 * standardDeviation(stressed)) / Math.sqrt(50_000),
  );
});

test("an observed factor in distress is at its own margin's quantile", () => {
  const [own] = jointForecast(
    margins,
    linearFactorCopula({ family: "double-t", nu: 5, loadings: [1, 0.5, 0.2], names }),
  ).simulate({ paths: 3, factorAt: 0.01 });
  const { means, volatilities } = margins.fits.a.forecast(1);
  expectClose(own, new Array(3).fill(means[0] + volatilities[0] * normalQuantile(0.01)), 1e-6);
});

test("risk is in the returns' units, and a firm that stopped leaves with a warning", async () => {
  const scaled = await fitMargins(
    panelOf(Object.fromEntries(names.map((name) => [name, columns[name].map((value) => 100 * value)]))),
  );
  const [plain, percent] = await Promise.all(
    [margins, scaled].map((fitted) => portfolioRisk(jointForecast(fitted, gaussian(loadings)))),
  );
  expectClose(percent.valueAtRisk[0].value, 100 * plain.valueAtRisk[0].value, 1e-5);
  const stopped = await fitMargins(panelOf({ ...columns, b: columns.b.map((value, t) => (t < 700 ? value : NaN)) }));
  const forecast = jointForecast(stopped, gaussian(loadings));
  expect([forecast.names, (await portfolioRisk(forecast)).warnings.join()]).toEqual([
    ["a", "c"],
    expect.stringMatching(/leaves out "b"/),
  ]);
});

test.each([
  [{ weights: { ...weights, aa: 1 } }, /"aa".*nearest is "a"/],
  [{ weights: { a: 1, b: 1 } }, /"c" needs a weight/],
  [{ levels: [99] }, /such as 0.99/],
  [{ levels: [0.999], paths: 1000 }, /at least 100000/],
  [{ stress: 0 }, /between 0 and 1/],
])("bad options %# are refused", async (options, message) => {
  await expect(portfolioRisk(jointForecast(margins, gaussian(loadings)), options)).rejects.toThrow(message);
});
