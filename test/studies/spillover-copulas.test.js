/** The tail-spillovers study with models other than the paper's, and what it says of them. */
import { beforeAll, expect, test } from "vitest";
import { simulateRegions } from "../../lib/datasets/simulated-regions.js";
import {
  fitGaussianCopula,
  fitMargins,
  fitNestedGhstCopula,
  forecastHistory,
  spilloverStudy as paper,
  shortfallNetwork,
  spilloverHistory,
  vulnerabilityIndex,
} from "../../lib/index.js";
import { mean } from "../../lib/numerics/vectors.js";
import { correlation } from "../../lib/statistics/moments.js";
import { resultsToJson } from "../../lib/studies/results.js";
import { isNested, isPaperCopula } from "../../lib/studies/tail-spillovers/measures.js";
import { periodMeans } from "../../lib/studies/tail-spillovers/periods.js";
import { distressCorrelations } from "../../lib/studies/tail-spillovers/ties.js";
import { expectClose } from "../helpers.js";

const groups = { a: "North", b: "North", c: "North", d: "South", e: "South", f: "South" };
const { capitalisations: prices } = simulateRegions("prices", 3, groups, "2011-01-05", "2014-12-31");
const { main: sample } = paper.ownData(prices, { groups });

let margins, fit, main;
async function resultsWith(changes) {
  const settings = paper.settings(changes);
  const forecasts = forecastHistory(margins, fit, { from: "2013-01-01", to: "2013-12-31" });
  const options = paper.measureOptions(sample, settings);
  const history = await spilloverHistory(forecasts, { ...options, paths: 2000 });
  const measures = { sample, margins, fit, settings, forecasts, history };
  const [week, { thresholds }] = [paper.chosenForecast(measures), options];
  const network = await shortfallNetwork(week, { thresholds, paths: 2000 });
  return { ...measures, network, vulnerability: await vulnerabilityIndex(week, { thresholds }) };
}

beforeAll(async () => {
  margins = await fitMargins(sample.returns, { model: "egarch", threads: 1 });
  fit = fitGaussianCopula(margins.uniforms);
  main = await resultsWith({});
}, 120_000);

test("a report on another copula names it, and shows nothing of the paper's", async () => {
  const analysis = { main, ...(await paper.diagnose(main)) };
  const output = paper.report(analysis);
  const exhibits = output.sections.flatMap((section) => section.exhibits);
  const unnamed = exhibits.filter((exhibit) => !JSON.stringify(exhibit).includes(fit.description));
  const withoutCopula = ["table-1", "margins", "figure-1", "figure-2a", "figure-2b", "warnings", "inputs"];
  expect(unnamed.map(({ id }) => id)).toEqual(withoutCopula);
  expect(exhibits.map(({ id }) => id)).toEqual(expect.arrayContaining(["overview", "sources", "closest-ties"]));
  expect(JSON.parse(resultsToJson(output, [])).estimates.copula.model).toBe(fit.description);
  expect(paper.commentary(analysis)).toMatchObject({
    inference: expect.stringContaining("skipped"),
    checks: expect.stringContaining("skipped"),
  });
});

test("a nested copula with constant loadings or other groups is not taken for the paper's", async () => {
  const uniforms = margins.uniforms.select(["a", "b", "c"]).head(80);
  const moving = await fitNestedGhstCopula(uniforms, { threads: 1 });
  const constant = await fitNestedGhstCopula(uniforms, { dynamic: false, threads: 1 });
  const oneGroup = paper.ownData(prices.select(uniforms.names)).main;
  const cases = [
    { sample: oneGroup, fit: moving },
    { sample: oneGroup, fit: constant },
    { sample, fit: moving },
  ];
  expect([cases.map(isNested), cases.map(isPaperCopula)].map(String)).toEqual(["true,true,true", "true,false,false"]);
}, 120_000);

test("the correlation of distress is that of the indicators in simulated returns", async () => {
  const { thresholds } = paper.measureOptions(sample, main.settings);
  const [week, paths] = [paper.chosenForecast(main), 1_000_000];
  const { names, values } = distressCorrelations(main, await vulnerabilityIndex(week, { thresholds, paths }));
  const draws = week.simulate({ paths, seed: 7 });
  const events = draws.map((column, j) => column.map((value) => Number(value <= thresholds[names[j]])));
  const drawn = events.map((event) => correlation(events[0], event));
  expectClose(values[0], drawn, 0, 0.01);
}, 120_000);

test("a history that shares its draws between dates has the numbers of each date alone", async () => {
  const { forecasts, history, settings } = main;
  const alone = await spilloverHistory([forecasts[30]], { ...paper.measureOptions(sample, settings), paths: 2000 });
  const row = (series, t) => alone.series.names.map((name) => series.column(name)[t]);
  expect(row(history.series, 30)).toEqual(row(alone.series, 0));
});

test("the first paragraph gives the mean of the chart's line, as a share of three firms", () => {
  const lines = ["North/South", "South/North"].map((pair) => main.history.series.column(`fsi/${pair}`));
  const weekly = lines[0].map((value, t) => mean([value, lines[1][t]].filter(Number.isFinite)) / 3);
  const share = Math.round(100 * mean(weekly.filter(Number.isFinite)));
  expect(paper.commentary(main).overview).toContain(`a further ${share}% of another region's firms`);
});

test("where no week has a scenario, the report is still made and no sentence has a hole", async () => {
  const calm = await resultsWith({ alpha: 0.9 });
  const analysis = { main: calm, ...(await paper.diagnose(calm)) };
  expect(calm.network.date).toBe(calm.history.dates.at(-1));
  expect(paper.report(analysis).sections.length).toBeGreaterThan(5);
  const text = Object.values({ ...paper.commentary(calm), ...paper.commentary(analysis) }).join(" ");
  expect(text).toContain("In no week is any firm likely enough");
  expect(text).not.toMatch(/NaN|undefined|not available/);
});

test("Chart 15 has one value a quarter, or one a week on request", () => {
  const valuesIn = (weeklyCharts) =>
    new Set(paper.chart15({ ...main, settings: { ...main.settings, weeklyCharts } }).data[0].y).size;
  expect([valuesIn(false), valuesIn(true) > 40]).toEqual([4, true]);
});

test("means by period pass over missing values, and are by year in a long sample", () => {
  expect(periodMeans(["2020-01-08", "2020-02-05", "2020-03-25", "2020-04-01"], [1, NaN, 3, NaN])).toEqual([
    2,
    2,
    2,
    NaN,
  ]);
  const dates = [2015, 2016, 2017, 2018, 2019, 2020].flatMap((year) => [`${year}-01-07`, `${year}-12-01`]);
  expect(periodMeans(dates, [...dates.keys()]).slice(0, 4)).toEqual([0.5, 0.5, 2.5, 2.5]);
});
