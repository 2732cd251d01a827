import { describe, expect, test } from "vitest";
import { exhibitOf } from "../../lib/exhibits/display.js";
import {
  compareForecasts,
  createPanel,
  distressHistory,
  distressRisk,
  fitGarch,
  fitLinearFactorCopula,
  linearFactorCopula,
} from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const dates = weekdays(321);
const names = ["A", "B", "C", "D"];
const factor = normals(321, 9);
const returns = names.map((_, j) => normals(321, j).map((own, t) => 0.02 * (0.8 * factor[t] + 0.6 * own)));
const levels = returns.map((changes) =>
  changes.map((_, t) => 100 * Math.exp(changes.slice(0, t + 1).reduce((a, b) => a + b))),
);
const panelOf = (columns) =>
  createPanel({ dates, columns: Object.fromEntries(names.map((name, j) => [name, columns[j]])) });

const gaussian = { copula: { kind: "linear-factor", family: "gaussian" } };
const fixedAt = (loading) => ({
  copula: linearFactorCopula({ family: "gaussian", loadings: names.map(() => loading), names }),
});
const quick = { holdOut: 120, refitEvery: 50, paths: 2000, threads: 1 };

describe("on returns", async () => {
  const models = {
    gaussian,
    independent: { copula: () => fixedAt(0) },
    heavy: { ...gaussian, margins: { innovations: "t" } },
  };
  const comparison = await compareForecasts(panelOf(returns), { ...quick, models });

  test("a row's log score is that of margins fitted by hand to the window before it", () => {
    expect(comparison.origins).toEqual([dates[200], dates[250], dates[300]]);
    const byHand = returns.map((x) => {
      const { means, volatilities } = fitGarch(x.slice(50, 251)).extend(x.slice(251, 260)).forecast(1);
      return 0.5 * ((x[260] - means[0]) / volatilities[0]) ** 2 + Math.log(Math.sqrt(2 * Math.PI) * volatilities[0]);
    });
    expectClose(
      comparison.models.independent.scores.between(dates[260], dates[260]).column("log"),
      [byHand.reduce((a, b) => a + b)],
      1e-6,
    );
  });

  test("the true structure wins every score, and other margins are ranked on the log score alone", () => {
    const { gaussian: right, independent, heavy } = comparison.models;
    for (const score of ["copula", "variogram"])
      expect(independent.versusBest[score]).toEqual({ best: "gaussian", pValue: expect.closeTo(0, 2) });
    expect(right.totals.conditional).toBeLessThan(independent.totals.conditional);
    // The entropy of the true copula is ½·log det R a row.
    expectClose(right.totals.copula / 120, 0.5 * Math.log(0.36 ** 3 * 2.92), 0, 0.3);
    expect(heavy.versusBest.copula.best).toBe("heavy");
    expect(exhibitOf(comparison).rows[1][3].text).toMatch(/\*\*\*$/);
  });
});

test("changing the data after a date changes nothing that was forecast or scored by then", async () => {
  // B's hole straddles the origin on row 250, so a fill from its far end would leak.
  const holed = levels.map((x, j) =>
    x.map((value, t) => (j === 1 && ((t > 247 && t < 256) || t === 90) ? NaN : value)),
  );
  const run = async (columns, date) => {
    const panel = panelOf(columns);
    const options = { ...quick, input: "levels", impute: true, tail: "upper", models: { gaussian } };
    const comparison = await compareForecasts(panel, options);
    const { sources, warnings, ...risk } = await distressRisk(comparison.forecast("gaussian", date), {
      tail: "upper",
      levels: panel,
      paths: 400,
    });
    const { scores, totals } = comparison.models.gaussian;
    return {
      risk,
      warnings,
      scores: scores.names.map((score) => scores.between(undefined, date).column(score)),
      totals,
    };
  };
  for (const row of [250, 270]) {
    const { totals, ...before } = await run(holed, dates[row]);
    const changed = holed.map((x, j) =>
      x.map((value, t) => (t > row ? value * (1.5 + 0.2 * Math.sin(t * (j + 1))) : value)),
    );
    const { totals: others, ...after } = await run(changed, dates[row]);
    expect(after).toEqual(before);
    expect(others.log).not.toBe(totals.log);
  }
});

test("threads, and a function in place of a kind, give the same numbers", async () => {
  const own = { copula: (uniforms) => fitLinearFactorCopula(uniforms, { family: "gaussian", threads: 1 }) };
  const run = (model, threads) => compareForecasts(panelOf(returns), { ...quick, threads, models: { model } });
  const [pooled, here] = [await run(gaussian, 2), await run(own, 1)];
  expect(pooled.models.model.totals).toEqual(here.models.model.totals);
  const options = { tail: "lower", thresholds: -0.05, paths: 400 };
  const forecasts = pooled.origins.map((date) => pooled.forecast("model", date));
  const history = await distressHistory(forecasts, { ...options, threads: 2 });
  expect(history.risks[1]).toEqual(await distressRisk(forecasts[1], options));
  expect(history.jointProbabilities.column("2")[1]).toBe(history.risks[1].jointProbabilities[1].value);
});

test("a dynamic model sees each row only after it was scored on it", async () => {
  const seen = [];
  const after = (rows) => ({
    ...fixedAt(rows % 2 === 0 ? 0 : 0.8),
    extend(row) {
      seen.push(...row.dates);
      return after(rows + 1);
    },
  });
  const comparison = await compareForecasts(panelOf(returns), {
    ...quick,
    holdOut: 20,
    models: { moving: { copula: () => after(0) } },
  });
  expect(seen).toEqual(comparison.dates);
  expect(comparison.models.moving.scores.column("copula").map((loss) => Math.abs(loss) < 1e-9)).toEqual(
    seen.map((_, t) => t % 2 === 0),
  );
  expect(comparison.forecast("moving", seen[0]).copula.loadings[0]).toBe(0.8);
});

test("a firm that lists late joins at a later origin, with a warning", async () => {
  const late = returns.with(
    3,
    returns[3].map((value, t) => (t < 130 ? NaN : value)),
  );
  const blocks = (groups) => ({ copula: { kind: "equicorrelation", skewed: false, groups } });
  const models = { gaussian, listed: blocks(["x", "x", "y", "y"]), named: blocks({ x: ["A", "B"], y: ["C", "D"] }) };
  const comparison = await compareForecasts(panelOf(late), { ...quick, paths: 100, models });
  expect(comparison.models.listed.totals).toEqual(comparison.models.named.totals);
  expect(comparison.origins.map((date) => comparison.forecast("gaussian", date).names.length)).toEqual([3, 4, 4]);
  expect(comparison.models.gaussian.refits[0].warnings.join()).toMatch(/Left out "D"/);
  expect(comparison.warnings.join()).toMatch(/of 3 refits of "gaussian" had warnings/);
});

test("bad input is refused with its cause", async () => {
  const refusal = (options) =>
    expect(compareForecasts(panelOf(returns), { ...quick, models: { gaussian }, ...options })).rejects;
  await refusal({ holdOut: 300 }).toThrow(/321 usable observations.*at least 400/);
  await refusal({ models: {} }).toThrow(/one or more models/);
  await refusal({ models: { x: { copula: { kind: "wine" } } } }).toThrow(/kind must be one of/);
  await refusal({ models: { x: { ...gaussian, names: ["A", "c"] } } }).toThrow(/nearest is "C"/);
  await refusal({ models: { x: { copula: { kind: "linear-factor", family: "cauchy" } } } }).toThrow(
    /"x", refitted on 2010-10-11: family/,
  );
  await refusal({ input: "levels" }).toThrow(/look like returns/);
  await expect(compareForecasts(panelOf(levels), { ...quick, models: { gaussian } })).rejects.toThrow(/prices/);
});

test("the caller's list of names stays the caller's", async () => {
  const own = ["A", "B", "C"];
  await compareForecasts(panelOf(returns), { ...quick, models: { x: { ...gaussian, names: own } } });
  expect(Object.isFrozen(own)).toBe(false);
});
