import { expect, test } from "vitest";
import { normalCdf } from "../../lib/distributions/normal.js";
import {
  chooseDefaultRiskMethod,
  createPanel,
  defaultRiskHistory,
  equicorrelationCopula,
  gaussianCopula,
  ghstCopula,
  pairCopula,
} from "../../lib/index.js";
import { argMax, range } from "../../lib/numerics/vectors.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const NAMES = ["a", "b", "c", "d"];
const DATES = weekdays(72);
const matrix = (rho) => NAMES.map((_, i) => NAMES.map((_, j) => (i === j ? 1 : rho)));
const gaussian = (rho) => gaussianCopula({ names: NAMES, correlations: matrix(rho) });
const oneFactor = (loading) =>
  equicorrelationCopula({ names: NAMES, loadings: NAMES.map(() => loading), nu: 12, gamma: -0.2 });
const panelOf = (at) =>
  createPanel({
    dates: DATES,
    columns: Object.fromEntries(NAMES.map((name, i) => [name, DATES.map((_, t) => at(t, i))])),
  });

/** A moving copula, which is `at(t)` after date t. */
const moving = (at) => ({
  copula: at(DATES.length - 1),
  copulaAt: (date) => at(DATES.indexOf(date) - 1),
  dates: DATES,
  sources: [],
  warnings: [],
});

test("the method follows the copula", () => {
  const full = ghstCopula({ correlations: matrix(0.5), nu: 8, gamma: 0 });
  const choices = (options) =>
    [oneFactor(0.7), oneFactor(-0.7), full, gaussian(0.5)].map((copula) => chooseDefaultRiskMethod(copula, options));
  expect(choices()).toEqual(["exact", "exact", "importance", "simulation"]);
  expect(choices({ prefer: "clln" })).toEqual(["clln", "exact", "importance", "simulation"]);
  expect(choices({ weights: { a: 1 } })).toEqual(["importance", "importance", "importance", "simulation"]);
  expect(() => choices({ prefer: "quick" })).toThrow(/prefer must be one of/);
  expect(() => chooseDefaultRiskMethod({})).toThrow(/takes a copula/);
});

test("plain draws from a constant or a moving copula give each date's closed form", async () => {
  const probabilities = panelOf((t, i) => 0.1 + 0.002 * t + 0.05 * i);
  const options = { probabilities, firms: ["d", "b"], atLeast: 2, othersAtLeast: 1, every: 35, paths: 40_000 };
  const rising = (t) => t / 90;
  for (const [fit, rhoAt] of [
    [gaussian(0.5), () => 0.5],
    [moving((t) => gaussian(rising(t))), rising],
  ]) {
    const { risk, given, settings } = await defaultRiskHistory(fit, options);
    expect([risk.dates, settings.method]).toEqual([[1, 36, 71].map((t) => DATES[t]), "simulation"]);
    for (const [k, t] of [1, 36, 71].entries()) {
      const [b, d] = ["b", "d"].map((name) => probabilities.column(name)[t]);
      const both = pairCopula({ family: "gaussian", parameters: [rhoAt(t)] }).cdf(b, d);
      expectClose(risk.column("joint")[k], both, 0, 4 * Math.sqrt(both / 40_000));
      expectClose(given.column("b")[k], both / b, 0, 4 * Math.sqrt(0.25 / (40_000 * b)));
    }
  }
  await expect(defaultRiskHistory(gaussian(0.5), { ...options, method: "clln" })).rejects.toThrow(/"simulation"/);
});

const SPIKE = 33;
const walk = (seed) => {
  const shocks = normals(DATES.length, seed);
  return panelOf((t, i) => normalCdf(-2 + 0.1 * i + 0.12 * shocks.slice(0, t + 1).reduce((sum, z) => sum + z, 0)));
};

test.each([
  ["a one-day crisis", oneFactor(0.7), panelOf((t) => (t === SPIKE ? 0.2 : 0.01))],
  ["a one-day rise in correlation alone", moving((t) => oneFactor(t === SPIKE ? 0.9 : 0.3)), panelOf(() => 0.02)],
  ["the same under a simulated copula", moving((t) => gaussian(t === SPIKE ? 0.8 : 0.1)), panelOf(() => 0.08)],
  ...range(1, 4).map((seed) => [`random walk ${seed}`, oneFactor(0.6), walk(seed)]),
])("thinning keeps the peak of %s", async (name, fit, probabilities) => {
  const options = { probabilities, atLeast: 3, othersAtLeast: 1, paths: 2000, threads: 1 };
  const whole = (await defaultRiskHistory(fit, options)).risk.column("joint");
  const { risk, addedDates } = await defaultRiskHistory(fit, { ...options, every: 24, keepPeaks: true });
  const [rows, thin] = [risk.dates.map((date) => DATES.indexOf(date)), risk.column("joint")];
  const peak = whole[argMax(whole)];
  expect(thin).toEqual(rows.map((t) => whole[t]));
  expect(Math.max(...thin)).toBe(peak);
  expect(risk.dates.filter((date) => !addedDates.includes(date))).toEqual([23, 47, 71].map((t) => DATES[t]));
  expect(rows.length).toBeLessThan(name.startsWith("random") ? 50 : 12);
  const onLine = (t) => {
    const k = Math.max(
      1,
      rows.findIndex((row) => row >= t),
    );
    return thin[k - 1] + ((thin[k] - thin[k - 1]) * (t - rows[k - 1])) / (rows[k] - rows[k - 1]);
  };
  expect(Math.max(...whole.map((value, t) => value - onLine(t)))).toBeLessThan(0.1 * peak);
});
