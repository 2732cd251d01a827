/** Firms whose daily volatility nears 100%, and crashes too rare for plain draws. */
import { describe, expect, test } from "vitest";
import { normalCdf } from "../../lib/distributions/normal.js";
import * as risk from "../../lib/index.js";
import { marginFrom } from "../../lib/margins/restore.js";
import { standardDeviation } from "../../lib/statistics/moments.js";
import { expectClose, fixture, weekdays } from "../helpers.js";
import { expectAgreement, expectAgreementByName, scenarioLosses } from "./crisis-helpers.js";

const dates = weekdays(40);

/** A GJR-GARCH margin with the given volatility on its next row, for returns times `scale`. */
function marginOf({ name, mu, omega, alpha, gamma, beta, nu, lambda, volatility }, scale) {
  const innovations = nu ? "skew-t" : "normal";
  const specification = { ar: 0, ma: 0, arch: 1, garch: 1, asymmetric: true, innovations, regressors: [] };
  const theta = [mu, omega, alpha, alpha + gamma, beta, ...(nu ? [1 / nu, lambda] : [])];
  const model = { kind: "garch", specification, theta, units: { centre: 0, scale, regressors: [] }, holdBack: 0 };
  const from = (start) => marginFrom(name, { model: { ...model, start }, values: dates.map(() => scale * mu) });
  const [low, high] = [1, 2].map((start) => (from(start).forecast(1).volatilities[0] / scale) ** 2);
  return from(high > low ? 1 + (volatility ** 2 - low) / (high - low) : 1);
}

function forecastOf(firms, copula, scale = 1) {
  const fits = Object.fromEntries(firms.map((firm) => [firm.name, marginOf(firm, scale)]));
  return risk.jointForecast({ names: copula.names, fits, uniforms: { dates }, sources: [], warnings: [] }, copula);
}

const { model, ...peer } = fixture("crisis").invented;
const { firms, ...shape } = model;
const [names, loadings] = ["name", "loading"].map((key) => firms.map((firm) => firm[key]));
const weights = Object.fromEntries(firms.map(({ name, weight }) => [name, weight]));
const copula = risk.nestedGhstCopula({ groupFactors: [{ name: "All", names, loadings, ...shape }] });
const forecast = forecastOf(firms, copula);
const inShares = { weights, sharesOfValue: true };

describe("as shares of value, against a simulation in Python", () => {
  test("value at risk, shortfall, MES and CoVaR", async () => {
    const result = await risk.marginalExpectedShortfall(forecast, { ...inShares, paths: 200_000 });
    expectAgreement(result.valueAtRisk, peer.valueAtRisk);
    expectAgreement(result.expectedShortfall, peer.expectedShortfall);
    expectAgreementByName(result.mes, peer.mes);
    expect([result.sharesOfValue, result.warnings]).toEqual([true, []]);
    expect(result.notes.join()).toMatch(/"failing", "failed" are so volatile/);
    const portfolio = await risk.portfolioRisk(forecast, { ...inShares, paths: 100_000 });
    expectAgreement(portfolio.valueAtRisk[0], peer.valueAtRisk);
    expectAgreementByName((await risk.coVaR(forecast, { ...inShares, condition: "beyond" })).coVaR, peer.coVaRBeyond);
  });

  test("a scenario, by quadrature and by simulation, for one date and in a history", async () => {
    const options = { ...inShares, firms: peer.scenario.firms };
    const { scenario } = await risk.distressScenario(forecast, options);
    expectAgreementByName(scenarioLosses(scenario), peer.scenario.losses);
    const drawn = await risk.distressScenario(forecast, { ...options, method: "simulation" });
    expectAgreement(drawn.scenario.fijd, scenario.fijd);
    expectClose(drawn.scenario.expectedReturns, scenario.expectedReturns, 0, 0.04);
    const history = await risk.spilloverHistory([forecast], { ...inShares, scenarios: { own: options.firms } });
    expectClose(history.series.column("fijd/own/All"), [scenario.fijd.value], 1e-12);
  });

  test.each([
    [0, "plain", 10_000],
    [0, "importance", 4000],
    [1, undefined, 10_000],
  ])("long-run MES in crash %i, with the sampling %s", async (k, sampling, paths) => {
    const { crash, horizon, probability, lrmes } = peer.crashes[k];
    const result = await risk.longRunMes(forecast, { weights, crash, horizon, sampling, paths });
    expect(result.sampling).toBe(sampling ?? "importance");
    expectAgreement(result.crashProbability, probability);
    expectAgreementByName(result.lrmes, lrmes);
    expect(result.lrmes.failed.value).toBeGreaterThan(0.7);
    expect(result.warnings).toEqual([expect.stringMatching(/"failing", "failed" are so volatile/)]);
  });
});

test("by default losses stay in the units of the returns, where they can exceed 1", async () => {
  const [logs, shares] = [
    await risk.shortfallNetwork(forecast),
    await risk.shortfallNetwork(forecast, { sharesOfValue: true }),
  ];
  expect(logs).not.toHaveProperty("sharesOfValue");
  expect(logs.firms[4].expectedShortfall.value).toBeLessThan(-1.5);
  expectClose(shares.firms[4].expectedShortfall.value, -0.85, 0, 0.05);
});

test("a week in which most firms are failing is not taken for returns in percent", async () => {
  const calm = { mu: 0, omega: 1e-5, alpha: 0.2, gamma: 0, beta: 0.75, volatility: 0.0063 };
  const fits = Object.fromEntries(["A", "B"].map((name) => [name, marginOf({ name, ...calm }, 1).extend([-2])]));
  const margins = { names: ["A", "B"], fits, uniforms: { dates: weekdays(41) }, sources: [], warnings: [] };
  const failing = risk.jointForecast(
    margins,
    risk.linearFactorCopula({ family: "gaussian", loadings: [0.5, 0.5], names: margins.names }),
  );
  expect(failing.margin("A").volatility).toBeGreaterThan(0.8);
  const options = { sharesOfValue: true, paths: 20_000 };
  const stated = await risk.marginalExpectedShortfall(failing, { ...options, units: "decimal" });
  expect(await risk.marginalExpectedShortfall(failing, options)).toEqual(stated);
});

test("returns in percent give the same shares", async () => {
  const options = { ...inShares, horizon: 3, paths: 20_000 };
  const inPercent = forecastOf(firms, copula, 100);
  await expect(risk.marginalExpectedShortfall(inPercent, options)).rejects.toThrow(/seem to be in percent/);
  const { mes } = await risk.marginalExpectedShortfall(inPercent, { ...options, units: "percent" });
  expectClose(mes.failed.value, (await risk.marginalExpectedShortfall(forecast, options)).mes.failed.value, 1e-9);
});

test.each([
  [0.6, 0.1, 2.5],
  [1, 0.05, 4],
  [1.5, 0.7, 30],
])("a firm with a volatility of %f and a loading of %f loses in a crash of the market", async (volatility, rho, nu) => {
  const pair = [firms[0], { ...firms[4], volatility, nu }];
  const linked = risk.linearFactorCopula({ family: "gaussian", loadings: [0.9, rho], names: ["large", "failed"] });
  const options = { market: "large", units: "decimal", paths: 4000 };
  const { value, standardError } = (await risk.longRunMes(forecastOf(pair, linked), options)).lrmes.failed;
  expect(value > 0.15 && value < 1, String(value)).toBe(true);
  expect(standardError).toBeLessThan(0.04);
});

describe("the expected level in distress", () => {
  const levels = risk.createPanel({
    dates,
    columns: Object.fromEntries(
      firms.map(({ name, volatility }) => [name, dates.map((_, t) => 100 * Math.exp(t % 2 ? 0 : volatility))]),
    ),
  });

  test("of a spread settles without a ceiling, and the probabilities do not depend on the bound", async () => {
    const options = { tail: "upper", levels, thresholds: 110, paths: 4000 };
    const [first, second] = [
      await risk.distressRisk(forecast, options),
      await risk.distressRisk(forecast, { ...options, paths: 20_000, seed: 2 }),
    ];
    expectAgreementByName(first.shortfalls, second.shortfalls);
    expect(first.shortfalls[4].standardError).toBeLessThan(0.05 * first.shortfalls[4].value);
    expect(first.warnings).toEqual([]);
    const unbounded = await risk.distressRisk(forecast, { ...options, ceiling: Infinity });
    expect(unbounded.probabilities).toEqual(first.probabilities);
    expect(unbounded.warnings.join()).toMatch(/"failed" hangs on a few paths/);
  });

  test("of a price is a loss", async () => {
    const { shortfalls } = await risk.distressRisk(forecast, { tail: "lower", levels, thresholds: 90, paths: 4000 });
    expect(shortfalls[4].value).toBeLessThan(50);
  });
});

describe("importance sampling of a crash with a probability of one in 100,000", () => {
  const [sigmas, rho, horizon] = [[0.012, 0.02], 0.9 * 0.6, 30];
  const steady = ["market", "bank"].map((name, j) => ({
    ...{ name, mu: 0, omega: sigmas[j] ** 2 },
    ...{ alpha: 0, gamma: 0, beta: 0 },
  }));
  const correlations = [
    [1, rho],
    [rho, 1],
  ];
  const normal = forecastOf(steady, risk.gaussianCopula({ names: ["market", "bank"], correlations }));
  const options = { market: "market", crash: 0.25, horizon, paths: 2000 };
  const [market, bank] = sigmas.map((sigma) => sigma * Math.sqrt(horizon));
  const cut = Math.log(0.75) / market;
  const exact = 1 - (Math.exp(bank ** 2 / 2) * normalCdf(cut - rho * bank)) / normalCdf(cut);

  test("has the closed form of normal returns, and errors that match the spread over seeds", async () => {
    const runs = [];
    for (let seed = 1; seed <= 16; seed++) runs.push(await risk.longRunMes(normal, { ...options, seed }));
    for (const [figures, truth] of [
      [runs.map(({ lrmes }) => lrmes.bank), exact],
      [runs.map(({ crashProbability }) => crashProbability), normalCdf(cut)],
    ]) {
      const average = (part) => figures.reduce((total, figure) => total + figure[part], 0) / figures.length;
      expectClose(average("value"), truth, 0, average("standardError"));
      expectClose(average("standardError"), standardDeviation(Float64Array.from(figures, ({ value }) => value)), 0.5);
      expect(average("standardError")).toBeLessThan(0.1 * truth);
    }
  });

  test("is what plain draws cannot do", async () => {
    const plain = await risk.longRunMes(normal, { ...options, sampling: "plain" });
    expect([plain.lrmes.bank.value, plain.effectiveCrashes]).toEqual([NaN, 0]);
  });
});

test("a forecast that offers nothing but its paths still has a long-run MES", async () => {
  const own = { names, date: forecast.date, simulate: forecast.simulate };
  const options = { weights, paths: 2000, units: "decimal", sampling: "plain" };
  expect((await risk.longRunMes(own, { ...options, sampling: undefined })).lrmes).toEqual(
    (await risk.longRunMes(forecast, options)).lrmes,
  );
});

test.each([
  [() => risk.coVaR(forecast, { sharesOfValue: true, tail: "upper" }), /is for prices/],
  [() => risk.coVaR(forecast, { units: "percent" }), /no effect without sharesOfValue/],
  [() => risk.worstScenario(forecast, { sharesOfValue: "yes" }), /true or false/],
  [() => risk.longRunMes(forecast, { maxGain: Infinity }), /maxGain must be a finite share.*no mean/],
  [() => risk.longRunMes(forecast, { sampling: "rare" }), /"plain", "importance"/],
  [async () => forecast.simulate({ paths: 2, normals: [new Float64Array(2)] }), /11 columns of 2 numbers/],
])("bad input %# is refused", (call, message) => expect(call()).rejects.toThrow(message));
