import { expect, test } from "vitest";
import { normalCdf, normalLogPdf, normalQuantile } from "../../lib/distributions/normal.js";
import { createPanel, distressRisk } from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const dates = weekdays(120);
/** Two normal random walks with a daily deviation of 0.02 and a correlation of 0.6. */
const forecastOf = (scale = 0.02) => ({
  names: ["A", "B"],
  date: dates[100],
  simulate({ paths, horizon, seed }) {
    const [x, y] = [0, 1].map((k) =>
      Float64Array.from(normals(paths, 2 * seed + k), (z) => z * scale * Math.sqrt(horizon)),
    );
    return [x, y.map((own, i) => 0.6 * x[i] + 0.8 * own)];
  },
});
const forecast = forecastOf();
const deviation = 0.02 * Math.sqrt(20);
const near = ({ value, standardError }, truth) => expectClose(value, truth, 0, 3.5 * standardError);

test.each(["upper", "lower"])("all four measures equal their closed forms in the %s tail", async (tail) => {
  const risk = await distressRisk(forecast, { tail, thresholds: 0, paths: 40_000 });
  const both = 0.25 + Math.asin(0.6) / (2 * Math.PI);
  near(risk.probabilities[0], 0.5);
  near(risk.jointProbabilities[0], 1 - both);
  near(risk.jointProbabilities[1], both);
  near(risk.expectedProportions[1], (1 + 2 * both) / 2);
  near(risk.shortfalls[0], ((tail === "upper" ? 1 : -1) * deviation * 1.6 * Math.exp(normalLogPdf(0))) / 2 / both);
});

const rising = dates.map((_, t) => 100 + (t < 100 ? t : 90));
const levels = createPanel({ dates, columns: { A: rising, B: rising } });

test("levels start from the origin, and later rows do not reach the thresholds", async () => {
  const options = { tail: "upper", levels, window: 101 };
  const risk = await distressRisk(forecast, options);
  expect(risk.thresholds).toEqual([194, 194]);
  near(risk.probabilities[0], normalCdf(-Math.log(194 / 190) / deviation));
  const later = rising.map((level, t) => (t > 100 ? 900 : level));
  expect(
    await distressRisk(forecast, { ...options, levels: createPanel({ dates, columns: { A: later, B: later } }) }),
  ).toEqual(risk);
  const capped = await distressRisk(forecast, { ...options, ceiling: 195 });
  expect(capped.shortfalls[0].value).toBeLessThanOrEqual(195);
  expect(capped.probabilities).toEqual(risk.probabilities);
});

test("standard errors match the spread over seeds", async () => {
  const runs = await Promise.all(
    dates.map((_, seed) => distressRisk(forecast, { tail: "upper", thresholds: 0.05, paths: 1000, seed })),
  );
  for (const measure of ["probabilities", "jointProbabilities", "expectedProportions", "shortfalls"]) {
    const values = runs.map((run) => run[measure][1].value);
    const mean = values.reduce((a, b) => a + b) / values.length;
    const spread = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1));
    expectClose(runs[0][measure][1].standardError, spread, 0.25);
  }
});

test("a conditional measure with too few paths is missing, not zero", async () => {
  const risk = await distressRisk(forecast, { tail: "lower", thresholds: deviation * normalQuantile(0.001) });
  expect([risk.expectedProportions[0].value, risk.shortfalls[0].value, risk.medianShortfalls[0]]).toEqual([
    NaN,
    NaN,
    NaN,
  ]);
  expect(risk.probabilities[0].value).toBeGreaterThan(0);
});

test("bad input is refused with its cause", async () => {
  await expect(distressRisk(forecast, { thresholds: 0 })).rejects.toThrow(/tail must be one of/);
  await expect(distressRisk(forecast, { tail: "upper" })).rejects.toThrow(/where distress begins/);
  await expect(distressRisk(forecast, { tail: "upper", thresholds: { A: 1, b: 1 } })).rejects.toThrow(/nearest is "B"/);
  await expect(distressRisk(forecastOf(2), { tail: "upper", levels })).rejects.toThrow(/as decimals/);
  await expect(distressRisk(forecast, { tail: "upper", levels: levels.between(dates[0], dates[50]) })).rejects.toThrow(
    /no value for/,
  );
});
