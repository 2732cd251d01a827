import { describe, expect, test } from "vitest";
import { normalQuantile } from "../../lib/distributions/normal.js";
import { exhibitOf } from "../../lib/exhibits/display.js";
import { sentForecasts } from "../../lib/forecast/stored.js";
import * as risk from "../../lib/index.js";
import { MEASURES } from "../../lib/measures/registry.js";
import { expectClose } from "../helpers.js";
import { dates, each, fit, forecasts, margins, names, returns } from "./small-system.js";

const history = (options, of = forecasts) => risk.measureHistory(of, { threads: 1, ...options });
const columnsOf = (panel) => panel.names.map((name) => [name, panel.column(name)]);
const panelOf = (rows, columns) => risk.createPanel({ dates: rows.map((t) => dates[t]), columns });

const draws = { paths: 4000, seed: 7 };
const inTail = { level: 0.75, ...draws };
const crash = { crash: 0.01, horizon: 2, paths: 2000, seed: 7, sampling: "plain" };
const sheets = { equity: each(1), liabilities: each(20), ...crash };
const event = { probabilities: each(0.1), atLeast: 2, ...draws };
const prices = risk.createPanel({ dates, columns: each(dates.map((_, t) => 1 + 0.01 * Math.sin(t))) });
const distress = { tail: "lower", levels: prices, quantile: 0.4, window: 50, horizon: 2, atLeast: 1, paths: 400 };
const ofForecast = (measure) => (forecast, options) => measure({ forecast, ...options });
const listed = (values, standardErrors) => (r) => ({ value: r[values][3], standardError: r[standardErrors][3] });

/** The options, the function of one date, a column, and where that function's result has its figure. */
const CASES = {
  valueAtRisk: [{ levels: [0.8, 0.9], ...draws }, risk.portfolioRisk, "0.9", (r) => r.valueAtRisk[1]],
  stressReturn: [{ levels: [0.9], ...draws }, risk.portfolioRisk, "stressReturn", (r) => r.stressReturn],
  expectedShortfall: [inTail, risk.marginalExpectedShortfall, "expectedShortfall", (r) => r.expectedShortfall],
  mes: [{ market: "a", ...inTail }, risk.marginalExpectedShortfall, "b", (r) => r.mes.b],
  coVaR: [inTail, risk.coVaR, "b", (r) => r.coVaR.b],
  deltaCoVaR: [inTail, risk.coVaR, "b", (r) => r.deltaCoVaR.b],
  longRunMes: [crash, risk.longRunMes, "b", (r) => r.lrmes.b],
  srisk: [sheets, risk.srisk, "b", (r) => r.srisk.b],
  totalSrisk: [sheets, risk.srisk, "totalSrisk", (r) => r.total],
  jointDefault: [event, ofForecast(risk.jointDefaultRisk), "jointDefault", (r) => ({ ...r, value: r.probability })],
  conditionalDefault: [event, ofForecast(risk.conditionalDefaultRisk), "b", listed("probabilities", "standardErrors")],
  distress: [distress, risk.distressRisk, "b", (r) => r.probabilities[3]],
  distressProportion: [distress, risk.distressRisk, "b", (r) => r.expectedProportions[3]],
  distressShortfall: [distress, risk.distressRisk, "b", (r) => r.shortfalls[3]],
  jointDistress: [distress, risk.distressRisk, "2", (r) => r.jointProbabilities[1]],
  connectedness: [draws, risk.forecastConnectedness, "connectedness", (r) => ({ ...r, value: r.total })],
  netConnectedness: [draws, risk.forecastConnectedness, "b", (r) => ({ value: r.net[3], standardError: NaN })],
  scenario: [{ firms: ["a"], ...draws }, risk.distressScenario, "fijd", (r) => r.scenario.fijd],
  worstScenario: [draws, risk.worstScenario, "fsi", (r) => r.scenario.fsi],
  spillovers: [draws, risk.spilloverIndices, "fsi/All/All", (r) => r.pairs[0].fsi.fsi],
  vulnerability: [draws, risk.vulnerabilityIndex, "b", listed("values", "standardErrors")],
  network: [draws, risk.shortfallNetwork, "b", (r) => r.firms[3].coverage],
  stability: [draws, risk.bankingStability, "bsi/All", (r) => r.groups[0].bsi],
};

test("every measure has a case here", () => {
  expect(MEASURES.names().sort()).toEqual([...Object.keys(CASES), "systemRisk"].sort());
});

test.each(Object.entries(CASES))(
  "a date of %s equals the single call",
  async (measure, [options, call, column, of]) => {
    const { values, standardErrors } = await history({ measure, ...options });
    const { value, standardError } = of(await call(forecasts[1], options));
    expect([values.column(column)[1], standardErrors.column(column)[1]]).toEqual([value, standardError]);
    expect(values.column(column).every(Number.isFinite)).toBe(true);
    expect(values.sources[0].kind).toBe("simulated");
  },
);

test("the system's risk is that of the normal law", async () => {
  const independent = risk.gaussianCopula({
    names: ["a", "b"],
    correlations: [
      [1, 0],
      [0, 1],
    ],
  });
  const forecast = risk.jointForecast(margins, independent);
  const [a, b] = forecast.names.map(forecast.margin);
  const { values, standardErrors } = await history({ measure: "systemRisk", level: 0.9, paths: 40_000 }, [forecast]);
  const [mean, spread] = [(a.mean + b.mean) / 2, Math.hypot(a.volatility, b.volatility) / 2];
  const exact = {
    valueAtRisk: spread * normalQuantile(0.9) - mean,
    expectedShortfall: 1.754983 * spread - mean,
    jointDistress: 0.0025,
  };
  for (const name of Object.keys(exact))
    expectClose(values.column(name), [exact[name]], 0, 4 * standardErrors.column(name)[0]);
});

describe("SRISK by firm", () => {
  const options = { measure: "srisk", ...sheets };

  test("has NaN where a firm is absent, says so once, and is displayed", async () => {
    const result = await history(options, risk.forecastHistory(margins, fit, { from: dates[332], to: dates[337] }));
    expect(result.values.names).toEqual(names);
    expect(result.values.column("gone").map(Number.isNaN)).toEqual([false, false, true, true, true, true]);
    expect(result.notes.filter((note) => /leaves out|simulated firm/.test(note))).toEqual([
      `On 4 dates from ${dates[334]}: The forecast leaves out "gone", which had no returns then.`,
      expect.stringMatching(/^In long-run MES/),
    ]);
    const { title, rows } = exhibitOf(result);
    expect([title, rows[3][1].value]).toEqual([
      expect.stringMatching(/^SRISK on 6 dates/),
      result.values.column("b")[5],
    ]);
  });

  test("is the same on threads, and in place for a copula that the user wrote", async () => {
    const here = columnsOf((await history(options)).values);
    expect(columnsOf((await history({ ...options, threads: 2 })).values)).toEqual(here);
    const own = forecasts.map(({ date, copula }) =>
      risk.jointForecast(margins, { names, shocks: copula.shocks, scoresFrom: (z) => copula.scoresFrom(z) }, { date }),
    );
    expect(sentForecasts(own)).toBeUndefined();
    expect(columnsOf((await history({ ...options, threads: 2 }, own)).values)).toEqual(here);
  });

  test("takes each date's last known balance sheet, and leaves out a firm that has none yet", async () => {
    const liabilities = panelOf([90, 250, 251], {
      ...each([10, 20, 99]),
      a: [10, NaN, 99],
      late: [NaN, NaN, 99],
      other: [1, 1, 1],
    });
    const { values, warnings } = await history({ ...options, liabilities });
    const first = await risk.srisk(forecasts[0], { ...sheets, liabilities: each(10) });
    const noLate = await risk.srisk(forecasts[1], {
      ...sheets,
      equity: { ...each(1), late: 0 },
      liabilities: { ...each(20), a: 10 },
    });
    expect(values.column("a").slice(0, 2)).toEqual([first.srisk.a.value, noLate.srisk.a.value]);
    expect(values.column("late").map(Number.isNaN)).toEqual([true, true, false]);
    expect(warnings).toEqual([
      `On ${dates[250]}: The measure leaves out "late", for want of a value in liabilities.`,
      expect.stringMatching(/liabilities has no recent value for "late", "b"/),
    ]);
  });

  test("warns once of the dates without a figure", async () => {
    const { values, warnings } = await history({ ...options, crash: 0.5 });
    expect(values.column("a")).toEqual([NaN, NaN, NaN]);
    expect(warnings).toEqual([expect.stringMatching(/long-run MES is missing/)]);
  });
});

test("a date that the measure refuses has NaN and a warning", async () => {
  const { values, warnings } = await history({ measure: "jointDefault", ...event, atLeast: 4 });
  expect(values.column("jointDefault").map(Number.isNaN)).toEqual([true, false, true]);
  expect(warnings).toEqual([expect.stringMatching(/^On 2 dates from .*no figures. atLeast must be .* 1 to 3/)]);
});

test("fixed weights may name a firm that only a later model knows", async () => {
  const pair = risk.gaussianCopula({
    names: ["a", "b"],
    correlations: [
      [1, 0.5],
      [0.5, 1],
    ],
  });
  const refits = [risk.jointForecast(margins, pair, { date: dates[100] }), forecasts[1]];
  const { values, warnings } = await history({ measure: "mes", weights: each(2), ...inTail }, refits);
  expect([values.column("a").every(Number.isFinite), warnings]).toEqual([true, []]);
});

test("all dates are sent with one copy of the margins", () => {
  const sent = sentForecasts(risk.forecastHistory(margins, fit, { from: dates[140], to: dates[160] }));
  expect([sent.length, new Set(sent.map((one) => one.margins)).size]).toEqual([21, 1]);
});

describe("a measure of the user's own", () => {
  test("runs through time with dated options, and is displayed", async () => {
    const compute = (forecast, { sizes, times }) =>
      Object.fromEntries(forecast.names.map((name) => [name, times * sizes[name] * forecast.margin(name).volatility]));
    risk.registerMeasure({ name: "exposure", compute });
    const sizes = panelOf([0, 200], each([1, 3]));
    const result = await history({ measure: "exposure", sizes, times: 2, threads: 2 });
    expectClose(
      result.values.column("a").slice(0, 2),
      [2 * margins.fits.a.volatilities[101], 6 * margins.fits.a.volatilities[251]],
      1e-14,
    );
    expect(exhibitOf(result).rows.map(([name]) => name)).toEqual(names);
  });

  test("cannot give NaN in silence, or anything but figures", async () => {
    risk.registerMeasure({ name: "odd", compute: ({ date }) => (date === dates[250] ? 1 / 0 : 1) });
    expect((await history({ measure: "odd" })).warnings).toEqual([`On ${dates[250]}: There is no figure for "odd".`]);
    risk.registerMeasure({ name: "odd", compute: () => ({ a: "high" }) });
    await expect(history({ measure: "odd" })).rejects.toThrow(/must give a number.*'high' for "a"/);
    expect(() => risk.registerMeasure({ name: "odd" })).toThrow(/needs a function called compute/);
    expect(() => risk.registerMeasure({ name: "mes", compute: () => 1 })).toThrow(/library's own/);
  });
});

test.each([
  ["a history", (run) => history({ measure: "mes", ...inTail, ...run })],
  ...[risk.jointDefaultRisk, risk.conditionalDefaultRisk].flatMap((call) =>
    ["exact", "importance", "clln"].map((method) => [
      `${call.name} by ${method}`,
      (run) => call({ forecast: forecasts[1], ...event, paths: 200, method, ...run }),
    ]),
  ),
])("%s reports progress, and can be stopped", async (_, call) => {
  const states = [];
  await call({ onProgress: ({ state, share }) => states.push([state, share]) });
  expect([states[0], states.at(-1)]).toEqual([
    ["running", 0],
    ["done", 1],
  ]);
  const stop = new AbortController();
  await expect(call({ signal: stop.signal, onProgress: () => stop.abort(new Error("Stop.")) })).rejects.toThrow(
    "Stop.",
  );
});

test("a backtest sets each forecast against the next row's return, under the weights of its date", async () => {
  const daily = risk.forecastHistory(margins, fit, { from: dates.at(-41) });
  const weights = panelOf([0, dates.length - 2, dates.length - 1], { ...each([0, 0, 0]), a: [1, 1, 0], b: [0, 3, 1] });
  const options = { levels: [0.9], weights, paths: 2000, sharesOfValue: true, threads: 1 };
  const result = await risk.backtestForecasts(daily, returns, options);
  const [a, b] = ["a", "b"].map((name) => returns.column(name).slice(-40).map(Math.expm1));
  expect(result.series.dates).toEqual(dates.slice(-40));
  expectClose(result.series.column("return"), [...a.slice(0, -1), 0.25 * a[39] + 0.75 * b[39]], 1e-12);
  const limits = result.series.column("0.9");
  expectClose(limits[0], -Math.expm1(daily[0].margin("a").quantile(0.1)), 0.1);
  expect(result.tests[0].breaches).toBe(result.series.column("return").filter((value, t) => -value > limits[t]).length);
  expect(exhibitOf(result).sources[0].kind).toBe("simulated");
});

test.each([
  [() => risk.measureHistory(forecasts[0], { measure: "mes" }), /list of one or more forecasts/],
  [() => risk.measureHistory(forecasts), /measure must be one of "valueAtRisk"/],
  [() => history({ measure: "mes", levl: 0.9 }), /no option "levl".*"level"/],
  [() => history({ measure: "valueAtRisk", level: 0.9, levels: [0.9] }), /not both/],
  [
    () => history({ measure: "mes", weights: panelOf([0], each([1], ["a", "late", "gone", "B"])) }),
    /no column for "b".*"B"/,
  ],
  [
    () => history({ measure: "mes", weights: panelOf([300], each([1])) }, forecasts.slice(0, 2)),
    /No firm has a value in weights/,
  ],
  [() => risk.backtestForecasts(forecasts, returns.between(dates[200])), new RegExp(`need a value for ${dates[100]}`)],
])("bad input %# is refused by its cause", async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});
