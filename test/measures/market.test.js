import { beforeAll, describe, expect, test } from "vitest";
import { normalCdf, normalLogPdf, normalQuantile } from "../../lib/distributions/normal.js";
import {
  coVaR,
  createPanel,
  fitMargins,
  jointForecast,
  linearFactorCopula,
  longRunMes,
  marginalExpectedShortfall,
  pairCopula,
  srisk,
} from "../../lib/index.js";
import { marginFrom } from "../../lib/margins/restore.js";
import { findRoot } from "../../lib/numerics/roots.js";
import { standardDeviation } from "../../lib/statistics/moments.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const names = ["a", "b", "c", "index"];
const loadings = [0.8, 0.5, -0.3, 0.9];
const weights = { a: 5, b: 3, c: 2, index: 0 };
const correlation = (i, j) => (i === j ? 1 : loadings[i] * loadings[j]);
const z = normalQuantile(0.95);

async function forecastOf(scale, change = (values) => values) {
  const columns = names.map((name, j) => [
    name,
    change(
      normals(600, j + 1).map((x) => scale * (2 + j) * x),
      name,
    ),
  ]);
  const margins = await fitMargins(createPanel({ dates: weekdays(600), columns: Object.fromEntries(columns) }));
  // Without its ARCH and GARCH terms, a margin's sums over many rows are normal too.
  const steady = names.map((name) => {
    const { model, values } = margins.fits[name];
    return [name, marginFrom(name, { model: { ...model, theta: [0.02, 1, 0, 0] }, values })];
  });
  const copula = linearFactorCopula({ family: "gaussian", loadings, names });
  return jointForecast({ ...margins, fits: Object.fromEntries(steady) }, copula);
}

let forecast, means, sigmas, system;
beforeAll(async () => {
  forecast = await forecastOf(0.01);
  [means, sigmas] = ["mean", "volatility"].map((part) => names.map((name) => forecast.margin(name)[part]));
  const shares = names.map((name) => weights[name] / 10);
  const covariances = sigmas.map((s, i) =>
    shares.reduce((total, w, j) => total + w * s * sigmas[j] * correlation(i, j), 0),
  );
  const sigma = Math.sqrt(shares.reduce((total, w, i) => total + w * covariances[i], 0));
  const mean = shares.reduce((total, w, i) => total + w * means[i], 0);
  system = { mean, sigma, rho: covariances.map((c, i) => c / (sigma * sigmas[i])) };
});

function expectWithinError({ value, standardError }, exact, largestError) {
  expectClose(value, exact, 0, 3.5 * standardError);
  expect(standardError).toBeLessThan(largestError);
}

describe("with normal margins and a Gaussian copula", () => {
  test("CoVaR and ΔCoVaR have Adrian and Brunnermeier's closed form", async () => {
    const result = await coVaR(forecast, { weights, paths: 200_000 });
    const { mean, sigma, rho } = system;
    expectWithinError(result.valueAtRisk, z * sigma - mean, 0.01 * sigma);
    names.forEach((name, i) => {
      expectWithinError(result.coVaR[name], sigma * z * (rho[i] + Math.sqrt(1 - rho[i] ** 2)) - mean, 0.04 * sigma);
      expectWithinError(result.deltaCoVaR[name], sigma * z * rho[i], 0.05 * sigma);
    });
  });

  test("CoVaR beyond the value at risk solves the bivariate normal's equation, in either tail", async () => {
    const joint = pairCopula({ family: "gaussian", parameters: [correlation(0, 3)] });
    const score = -normalQuantile(findRoot((u) => joint.cdf(u, 0.05) - 0.05 ** 2, 1e-6, 0.5));
    for (const [tail, sign] of [
      ["lower", -1],
      ["upper", 1],
    ]) {
      const result = await coVaR(forecast, { market: "index", condition: "beyond", tail });
      expect(Object.keys(result.coVaR)).toEqual(["a", "b", "c"]);
      expectWithinError(result.coVaR.a, score * sigmas[3] + sign * means[3], 0.04 * sigmas[3]);
    }
  });

  test("MES has its closed form, and adds up to the expected shortfall", async () => {
    const result = await marginalExpectedShortfall(forecast, { weights });
    const depth = Math.exp(normalLogPdf(z)) / 0.05;
    names.forEach((name, i) => {
      expectWithinError(result.mes[name], system.rho[i] * sigmas[i] * depth - means[i], 0.03 * sigmas[i]);
    });
    const added = names.reduce((total, name) => total + (weights[name] / 10) * result.mes[name].value, 0);
    expectClose(added, result.expectedShortfall.value, 1e-12);
    expectWithinError(result.expectedShortfall, system.sigma * depth - system.mean, 0.02 * system.sigma);
  });

  test("long-run MES and SRISK have Brownlees and Engle's static closed form", async () => {
    const horizon = 10;
    const [equity, liabilities] = [
      { a: 10, b: 10, c: 50 },
      { a: 300, b: 150, c: 100 },
    ];
    const steady = sigmas.map((sigma) => sigma * Math.sqrt(horizon));
    const cut = (Math.log(0.85) - horizon * means[3]) / steady[3];
    const result = await srisk(forecast, { market: "index", crash: 0.15, horizon, equity, liabilities });
    expectWithinError(result.crashProbability, normalCdf(cut), 0.005);
    const exact = ["a", "b", "c"].map((name, i) => {
      const sigma = steady[i];
      const loss =
        1 -
        (Math.exp(horizon * means[i] + sigma ** 2 / 2) * normalCdf(cut - correlation(i, 3) * sigma)) / normalCdf(cut);
      expectWithinError(result.lrmes[name], loss, 0.005);
      const shortfall = 0.08 * liabilities[name] - 0.92 * equity[name] * (1 - loss);
      expectWithinError(result.srisk[name], shortfall, 0.2);
      return shortfall;
    });
    expect(exact[2]).toBeLessThan(0);
    expectWithinError(result.total, exact[0] + exact[1], 0.1);
  });
});

test("the reported errors match the spread over seeds", async () => {
  const runs = [];
  for (let seed = 1; seed <= 30; seed++) {
    const [delta, long] = [
      await coVaR(forecast, { paths: 40_000, seed }),
      await longRunMes(forecast, { horizon: 5, crash: 0.05, paths: 2000, seed }),
    ];
    runs.push([delta.deltaCoVaR.a, long.lrmes.a]);
  }
  for (const k of [0, 1]) {
    const reported = runs.reduce((total, run) => total + run[k].standardError / runs.length, 0);
    expectClose(reported, standardDeviation(Float64Array.from(runs, (run) => run[k].value)), 0.35);
  }
});

test("returns in percent are noticed, and then give the same long-run MES", async () => {
  const inPercent = await forecastOf(1);
  await expect(longRunMes(inPercent)).rejects.toThrow(/seem to be in percent/);
  const [first, second] = [
    await longRunMes(inPercent, { units: "percent", paths: 2000 }),
    await longRunMes(forecast, { paths: 2000 }),
  ];
  expectClose(first.lrmes.a.value, second.lrmes.a.value, 1e-4);
});

test("a crash that hardly any path has is missing, with a warning", async () => {
  const all = Object.fromEntries(names.map((name) => [name, 1]));
  const result = await srisk(forecast, { crash: 0.6, horizon: 1, paths: 2000, equity: all, liabilities: all });
  expect([result.lrmes.a.value, result.srisk.a.value, result.total.value]).toEqual([NaN, NaN, NaN]);
  expect(result.warnings.join()).toMatch(/only 0 of 2,000 paths/);
});

test("a firm that has left may keep its weight", async () => {
  const without = await forecastOf(0.01, (values, name) => (name === "b" ? values.fill(NaN, 500) : values));
  const result = await marginalExpectedShortfall(without, { weights, paths: 20_000 });
  expect(Object.keys(result.mes)).toEqual(["a", "c", "index"]);
  expect(result.warnings.join()).toMatch(/leaves out "b"/);
});

test.each([
  [() => coVaR(forecast, { level: 0.05 }), /level must be a probability from 0.75/],
  [() => coVaR(forecast, { level: 0.99, paths: 100_000 }), /at least 1000000/],
  [() => coVaR(forecast, { market: "indx" }), /"indx".*"index"/],
  [() => coVaR(forecast, { market: "index", weights }), /not both/],
  [() => marginalExpectedShortfall({}), /takes a forecast/],
  [() => longRunMes(forecast, { crash: -0.4 }), /crash must be a share/],
  [() => srisk(forecast, { equity: weights, liabilities: { a: 1 } }), /"b" needs liabilities/],
  [() => srisk(forecast, { equity: weights }), /needs liabilities, as a number/],
])("bad input %# is refused", (call, message) => expect(call()).rejects.toThrow(message));
