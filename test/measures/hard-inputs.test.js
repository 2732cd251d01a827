/** Awkward data that several measures can meet. */
import { beforeAll, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import * as risk from "../../lib/index.js";

const names = ["a", "b", "c", "d"];
const whole = simulateBanks(3, names).returns.between("2007-01-01", "2008-06-30");
const { dates } = whole;
const changed = (change) =>
  risk.createPanel({
    dates,
    columns: Object.fromEntries(names.map((name) => [name, change(whole.column(name), name)])),
  });
const prices = changed((x) => x.map((_, t) => Math.exp(x.slice(0, t + 1).reduce((a, b) => a + b))));
const each = (value, firms = names) => Object.fromEntries(firms.map((name) => [name, value]));

let margins;
let fit;
beforeAll(async () => {
  margins = await risk.fitMargins(changed((x, name) => (name === "d" ? x.fill(NaN, -20) : x)));
  fit = await risk.fitLinearFactorCopula(margins.uniforms, { family: "gaussian" });
});

const BY_FIRM = {
  portfolioRisk: (forecast, of) => risk.portfolioRisk(forecast, { weights: of(1), paths: 10_000 }),
  marginalExpectedShortfall: (forecast, of) =>
    risk.marginalExpectedShortfall(forecast, { weights: of(1), paths: 20_000 }),
  srisk: (forecast, of) =>
    risk.srisk(forecast, { equity: of(1), liabilities: of(12), horizon: 2, crash: 0.01, paths: 2000 }),
  distressRisk: (forecast, of) =>
    risk.distressRisk(forecast, { tail: "lower", thresholds: of(-0.01), horizon: 2, paths: 400 }),
  vulnerabilityIndex: (forecast, of) =>
    risk.vulnerabilityIndex(forecast, { thresholds: of(-0.01), weights: of(1), groups: of("all"), paths: 2000 }),
};

test.each(Object.entries(BY_FIRM))(
  "%s passes over a firm that has left, and refuses a stranger",
  async (_, measure) => {
    const forecast = risk.jointForecast(margins, fit);
    const naming = (firms) => measure(forecast, (value) => each(value, firms));
    const result = await naming(names);
    expect(result).toEqual(await naming(["a", "b", "c"]));
    expect(result.warnings.join()).toMatch(/leaves out "d"/);
    await expect(naming([...names, "B"])).rejects.toThrow(/"B".*nearest is "b"/);
  },
);

test("a history of distress goes on after a firm with its own threshold has left", async () => {
  const forecasts = [dates.at(-30), dates.at(-1)].map((date) => risk.jointForecast(margins, fit, { date }));
  const options = { tail: "lower", thresholds: each(-0.01), horizon: 2, paths: 400, threads: 1 };
  const { probabilities } = await risk.distressHistory(forecasts, options);
  expect(probabilities.column("d").map(Number.isNaN)).toEqual([false, true]);
  await expect(risk.distressHistory(forecasts.toReversed(), options)).rejects.toThrow(/must ascend/);
});

test("a backtest warns of prices in place of returns", () => {
  const backtest = (series) =>
    risk.backtestVaR(
      series.select(["a"]),
      dates.map(() => 0.03),
      { level: 0.95 },
    );
  expect(backtest(prices).warnings.join()).toMatch(/"a" look like prices.*logReturns/);
  expect(backtest(whole).warnings.join()).not.toMatch(/prices/);
});

test("a history of default risk says which fits it takes", async () => {
  const factor = {
    name: "All",
    names,
    loadings: [0.7, 0.7, 0.7, 0.7],
    nu: 8,
    gamma: 0,
    factorGamma: 0,
    alpha: 0,
    beta: 0,
  };
  const nested = risk.filterNestedGhstCopula({ groupFactors: [factor] }, margins.uniforms);
  const probabilities = changed((x) => x.map(() => 0.01));
  await expect(risk.defaultRiskHistory(nested, { probabilities, atLeast: 2, method: "exact" })).rejects.toThrow(
    /equicorrelation or DCC/,
  );
});

test("episodes refuse per cent, and real time refuses a flag in quotes", async () => {
  expect(() =>
    risk.stressEpisodes(
      whole.select(["a"]),
      dates.map(() => 40),
    ),
  ).toThrow(/40 on 2007.*not a probability/);
  expect(() => risk.stressSubindices(whole, { realTime: "false" })).toThrow(/realTime must be true or false/);
  await expect(risk.marketDependence(whole, { window: 100, realTime: "false" })).rejects.toThrow(/true or false/);
});
