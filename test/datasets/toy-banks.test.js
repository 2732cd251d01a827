import { expect, test } from "vitest";
import { fitGarch, fitGaussianCopula, lineChart, logReturns, toyBanks } from "../../lib/index.js";

test("a long sample gives back the documented parameters", () => {
  const { returns, uniforms } = toyBanks({ days: 20_000, seed: 3 });
  const { parameters, standardErrors } = fitGarch(returns.select(["C"]));
  for (const [name, truth] of Object.entries({ mu: 0, omega: 0.05 * 0.02 ** 2, alpha: 0.1, beta: 0.85 }))
    expect(Math.abs(parameters[name] - truth), name).toBeLessThan(3 * standardErrors[name]);
  const { correlations } = fitGaussianCopula(uniforms).copula;
  const loadings = [0.9, 0.8, 0.7, 0.6];
  for (const [i, row] of correlations.entries())
    for (let j = 0; j < i; j++) expect(Math.abs(row[j] - loadings[i] * loadings[j])).toBeLessThan(0.02);
});

test("the prices give the returns, on weekdays", () => {
  const { prices, returns } = toyBanks({ banks: 2, days: 6 });
  expect(prices.dates.map((date) => date.slice(5))).toEqual("01-01 01-04 01-05 01-06 01-07 01-08 01-11".split(" "));
  expect(prices.column("B")[0]).toBe(100);
  expect(logReturns(prices).column("B")).toEqual(returns.column("B").map((value) => expect.closeTo(value, 12)));
});

test("each panel is marked as simulated, and the seed sets its values", () => {
  for (const panel of Object.values(toyBanks({ days: 20 })))
    expect(lineChart(panel).sources.map(({ kind }) => kind)).toEqual(["simulated"]);
  const [first, again, other] = [1, 1, 2].map((seed) => toyBanks({ days: 5, seed }).returns.column("A"));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test.each([
  [{ banks: 27 }, /banks/],
  [{ days: 0 }, /days/],
  [{ seed: 0.5 }, /seed/],
  [{ firms: 3 }, /firms/],
])("%j is refused", (options, message) => expect(() => toyBanks(options)).toThrow(message));
