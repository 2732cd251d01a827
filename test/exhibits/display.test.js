import { expect, test } from "vitest";
import { exhibitOf } from "../../lib/exhibits/display.js";
import { significantWithError } from "../../lib/exhibits/tables/table.js";
import * as risk from "../../lib/index.js";
import { results } from "../../lib/runtime/kinds.js";
import { dates, each, fit, forecasts, margins, returns } from "../measures/small-system.js";

const [, forecast] = forecasts;
const quick = { paths: 2000 };
const crash = { crash: 0.01, horizon: 2, ...quick };
const event = { forecast, probabilities: each(0.1), atLeast: 2, ...quick };
const distress = { tail: "lower", thresholds: -0.005, horizon: 2, ...quick };

test.each([
  [() => margins, /^Tests of the margins/],
  [
    () =>
      risk.backtestVaR(
        returns.column("a"),
        dates.map(() => 0.02),
        { level: 0.95 },
      ),
    /^Backtest/,
  ],
  [() => risk.portfolioRisk(forecast, { levels: [0.9], ...quick }), /^Portfolio risk/],
  [() => risk.coVaR(forecast, { level: 0.75, ...quick }), /^CoVaR/],
  [() => risk.marginalExpectedShortfall(forecast, { level: 0.75, paths: 4000 }), /^Marginal/],
  [() => risk.longRunMes(forecast, crash), /^A loss of 1%/],
  [() => risk.srisk(forecast, { equity: each(1), liabilities: each(12), ...crash }), /^A loss of 1%/],
  [() => risk.jointDefaultRisk(event), /^Joint default risk$/],
  [() => risk.conditionalDefaultRisk(event), /given one firm/],
  [() => risk.distressRisk(forecast, distress), /^Distress 2 periods/],
  [() => risk.forecastConnectedness(forecast, quick), /^Connectedness/],
  [() => risk.worstScenario(forecast, quick), /^Given the distress/],
  [() => risk.spilloverIndices(forecast, quick), /^Spillovers/],
  [() => risk.vulnerabilityIndex(forecast, quick), /^Vulnerability/],
  [() => risk.shortfallNetwork(forecast, quick), /^Network/],
  [() => risk.bankingStability(forecast, quick), /stability/],
])("result %# says its kind, and a copy of it has the same table", async (make, title) => {
  const result = await make();
  expect(results.kindOf(result)).toBeDefined();
  expect(exhibitOf(result).title).toMatch(title);
  expect(exhibitOf({ ...result })).toEqual(exhibitOf(result));
});

test("a fit that the user wrote is shown, and an object that only shares a key with a result is refused", () => {
  const own = { description: "Mine", parameters: { a: 1 }, standardErrors: { a: 0.5 }, observations: 9 };
  expect(exhibitOf(own).rows[0].map((cell) => cell.value ?? cell)).toEqual(["a", 1, 0.5]);
  for (const stranger of [{ net: 1 }, { probability: 0.5 }, { kind: "vine" }, { origins: [] }, null, 3])
    expect(() => exhibitOf(stranger)).toThrow(/is needed, but this is something else/);
  expect(() => exhibitOf(Promise.resolve(own))).toThrow(/Put await/);
});

const probabilities = risk.createPanel({ dates, columns: each(dates.map((_, t) => 0.01 + t / 1e4)) });

test.each([
  [
    "2 or more",
    () => risk.distressHistory(forecasts, { ...distress, threads: 1 }),
    (h) => h.jointProbabilities.column("2"),
  ],
  ["vi/All", () => risk.spilloverHistory(forecasts, quick), (h) => h.series.column("vi/All")],
  [
    "joint",
    () => risk.defaultRiskHistory(fit, { probabilities, atLeast: 2, every: 150, method: "clln", threads: 1 }),
    (h) => h.risk.column("joint"),
  ],
])("a history shows the last, least, median and greatest value of %s", async (series, make, valuesOf) => {
  const history = await make();
  const { rows, sources } = exhibitOf(history);
  const values = valuesOf(history);
  const [, ...cells] = rows.find(([name]) => name === series);
  expect(cells.slice(0, 4).map(({ value }) => value)).toEqual([values[2], ...values.toSorted((a, b) => a - b)]);
  expect(sources[0].kind).toBe("simulated");
});

test("a large simulation error is written in full, and a small one to two digits", () => {
  const texts = [870.4, 9.96, 0.01234].map(
    (standardError) => significantWithError({ value: 128894, standardError }).text,
  );
  expect(texts).toEqual(["128,894 (870)", "128,894 (10)", "128,894 (0.012)"]);
});
