import { expect, test } from "vitest";
import { exhibitOf } from "../../lib/exhibits/display.js";
import { fitGaussianCopula, fitMargins, jointForecast } from "../../lib/index.js";
import { createPanel } from "../../lib/panel/panel.js";
import { fixture, weekdays } from "../helpers.js";

const { x } = fixture("margins");
const panelOf = (columns) => createPanel({ dates: weekdays(500), columns });
const a = x.slice(0, 500);

test("an unbalanced panel gives the same margins on any number of threads", async () => {
  const panel = panelOf({ a, b: x.slice(500, 1000).fill(NaN, 0, 50).fill(NaN, 400).with(99, NaN) });
  const [one, two] = await Promise.all([1, 2].map((threads) => fitMargins(panel, { innovations: "t", threads })));
  expect(two.uniforms.column("b")).toEqual(one.uniforms.column("b"));
  expect(one.uniforms.notes.join()).toMatch(/enters.*missing value.*leaves/);
  expect([one.uniforms.warnings, one.uniforms.notes.join()]).toEqual([[], expect.stringContaining('inside "b"')]);
  expect(exhibitOf(one).rows.length).toBe(2);
});

test("an index that ends before the firms is named, by the fit and by the forecast that it prevents", async () => {
  const returns = panelOf({ a, b: x.slice(500, 1000) });
  const regressors = panelOf({ index: x.slice(1000, 1500).fill(NaN, 470) });
  const margins = await fitMargins(returns, { regressors, threads: 1 });
  const end = returns.dates[469];
  expect(margins.warnings).toEqual([expect.stringContaining(`The regressor "index" ends on ${end}`)]);
  const copula = fitGaussianCopula(margins.uniforms);
  expect(() => jointForecast(margins, copula)).toThrow(`the last value of the regressor "index" is on ${end}`);
});

test("duplicated and constant columns are refused by name", async () => {
  await expect(fitMargins(panelOf({ a, b: a }))).rejects.toThrow('"a" and "b"');
  await expect(fitMargins(panelOf({ a, b: a.map(() => 0) }))).rejects.toThrow('"b" is constant');
});
