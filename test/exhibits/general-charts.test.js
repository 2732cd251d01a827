import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { normalCdf, normalLogPdf } from "../../lib/distributions/normal.js";
import { textWidth, wrapText } from "../../lib/exhibits/charts/font.js";
import { textOf } from "../../lib/exhibits/tables/table.js";
import { tableToText } from "../../lib/exhibits/tables/text.js";
import * as risk from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const { barChart, copulaChart, createPanel, createTable, histogram, lineChart, qqPlot, scatterChart } = risk;

const prices = simulateBanks(1, ["A", "B", "C"]).capitalisations.between("2012-01-01", "2013-03-31");
const returns = risk.logReturns(prices);
const margins = await risk.fitMargins(returns, { innovations: "t", threads: 1 });
const forecast = risk.jointForecast(margins, risk.fitGaussianCopula(margins.uniforms));
const shortfall = await risk.marginalExpectedShortfall(forecast, { level: 0.75, paths: 4000 });
const pair = risk.fitPairCopula(margins.uniforms.select(["A"]), margins.uniforms.select(["B"]), {
  families: ["gumbel"],
});

test.each([
  ["a panel", () => scatterChart(returns)],
  ["a column", () => histogram(returns.column("A"))],
  ["margins", () => histogram(margins)],
  ["a margin", () => qqPlot(margins.fits.A)],
  ["a margin's residuals", () => qqPlot(margins.fits.A.residuals)],
  ["a measure", () => barChart(shortfall)],
  ["a measure by firm", () => barChart(shortfall.mes)],
  ["columns", () => scatterChart({ x: returns.column("A"), y: returns.select(["B"]).column("B") })],
  ["a table by firm", () => createTable(shortfall.mes)],
  ["a fit's copula", () => copulaChart(pair.copula, { draw: "draws", paths: 5 })],
  ["plain numbers with a basis", () => barChart({ A: 1 }, { basis: returns })],
])("an exhibit of %s keeps the mark of simulated data", (_, make) => {
  expect(make().sources).toEqual(returns.sources);
  expect(returns.sources[0].kind).toBe("simulated");
});

describe("barChart", () => {
  const barsOf = ({ data: [{ x, y }] }) => y.map((name, k) => `${name} ${x[k]}`).join();

  test.each([
    [{ a: 1, b: 3 }],
    [new Map(Object.entries({ a: 1, b: 3 }))],
    [Object.entries({ a: 1, b: 3 })],
    [
      [
        { bank: "a", srisk: 1 },
        { bank: "b", srisk: 3 },
      ],
    ],
    [{ names: ["a", "b"], values: [1, 3], standardErrors: [0, 0] }],
    [createPanel({ dates: weekdays(3), columns: { a: [9, 1, NaN], b: [9, 3, NaN] } })],
  ])("takes values in form %#", (values) => expect(barsOf(barChart(values))).toBe("b 3,a 1"));

  test("divides values and errors alike, and says what it leaves out", () => {
    const values = { a: { value: 1000, standardError: 50 }, b: NaN, c: 4000, d: -2000 };
    const chart = barChart(values, { divideBy: 1000, unit: "SRISK", money: "€ billion", top: 2, sort: false });
    expect([barsOf(chart), chart.data[0].error_x.array, chart.layout.xaxis.title.text]).toEqual([
      "a 1,c 4",
      [0.1, 0],
      "SRISK, € billion",
    ]);
    expect(chart.notes.join(" ")).toMatch(/two standard errors.*2 highest of 3.*lack of a value: "b"/);
  });

  test("refuses what it cannot draw", () => {
    expect(() => barChart({ a: "1" })).toThrow(/"a" must be a finite number/);
    expect(() => barChart({ a: Infinity })).toThrow(/but is Infinity/);
    expect(() =>
      barChart([
        ["a", 1],
        ["a", 2],
      ]),
    ).toThrow(/given twice/);
    expect(() => barChart({})).toThrow(/at least one value/);
    expect(() => barChart(Promise.resolve({}))).toThrow(/await/);
    expect(() => barChart({ a: 1 }, { divideBy: 0 })).toThrow(/positive/);
  });
});

test("scatterChart pairs by row or by name, and says what has no partner", () => {
  const byRow = scatterChart(
    createPanel({ dates: weekdays(3), columns: { a: [1, 2, 3], b: [4, NaN, 6], c: [0, 0, 0] } }),
  );
  expect(byRow.data[0]).toMatchObject({ x: [1, 3], y: [4, 6] });
  expect(byRow.notes.join(" ")).toMatch(/1 date.*other columns: "c"/);
  const byName = scatterChart({ size: { a: 1, b: 2, c: 3 }, risk: new Map(Object.entries({ c: 30, a: 10 })) });
  expect(byName.data[0]).toMatchObject({ x: [1, 3], y: [10, 30], text: ["a", "c"] });
  expect(byName.notes).toEqual(['Left out, for lack of "size" or "risk": "b".']);
  expect(() => scatterChart(returns, { x: "D" })).toThrow(/"A", "B", "C"/);
  expect(() => scatterChart({ x: [1], y: [1, 2] })).toThrow(/differ in length/);
});

describe("histogram", () => {
  test("puts a value on an edge into the bin above it, and the highest into the last", () => {
    const chart = histogram([0, 1, 1, 2, 4, NaN], { bins: 4 });
    expect(chart.data[0]).toMatchObject({ x: [0.5, 1.5, 2.5, 3.5], y: [1, 2, 1, 1] });
    expect(chart.notes[0]).toMatch(/1 missing value is left out/);
  });

  test("counts every value in few bins that cover them, at any scale and with ties or outliers", () => {
    const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -1e5, max: 1e5 })), {
      minLength: 1,
      size: "medium",
    });
    const property = fc.property(values, fc.constantFrom(1e-7, 0.1, 1e9), (list, scale) => {
      const { x, y, width } = histogram(list.map((value) => value * scale)).data[0];
      expect(y.reduce((a, b) => a + b)).toBe(list.length);
      expect(x.length).toBeLessThanOrEqual(122);
      expect(Math.abs(x[0] - Math.min(...list) * scale)).toBeLessThanOrEqual(0.54 * width);
      expect(Math.abs(x.at(-1) - Math.max(...list) * scale)).toBeLessThanOrEqual(0.54 * width);
    });
    fc.assert(property, { numRuns: 60 });
  });

  test("expects n times each bin's probability, in any unit", () => {
    const { data } = histogram([0, 0.1, 0.2, 0.8], { bins: 2, distribution: "uniform", divideBy: 0.01 });
    expect(data[1]).toMatchObject({ x: [20, 60], y: [1.6, 1.6] });
  });
});

describe("qqPlot", () => {
  /** P(the k-th lowest of n uniforms ≤ x), as a binomial tail. */
  function orderCdf(k, n, x) {
    let [logTerm, below] = [n * Math.log1p(-x), 0];
    for (let j = 0; j < k; j++) {
      below += Math.exp(logTerm);
      logTerm += Math.log(((n - j) / (j + 1)) * (x / (1 - x)));
    }
    return 1 - below;
  }

  test.each([5, 300, 20_000])("the band of %i values holds each with the stated probability", (count) => {
    const [lower, upper] = qqPlot(normals(count, 1).map(normalCdf), { distribution: "uniform", level: 0.9 }).data;
    // Six digits cannot tell apart the highest uniforms of a large sample.
    const ranks = lower.x.map((p) => Math.round(p * count + 0.5)).filter((rank) => rank < 0.99 * count + 1);
    expect(ranks.length).toBeGreaterThan(4);
    for (const [edge, p] of [
      [lower, 0.05],
      [upper, 0.95],
    ])
      expectClose(
        ranks.map((rank, i) => orderCdf(rank, count, edge.y[i])),
        ranks.map(() => p),
        0,
        2e-4,
      );
  });

  test("compares a list with its own normal, and a margin with its fitted distribution", () => {
    // The mean is 3 and the standard deviation 2, and Φ⁻¹(5/6) is 0.967422.
    const points = qqPlot([5, 1, 3]).data.at(-1);
    expectClose([...points.x, ...points.y], [3 - 1.934843, 3, 3 + 1.934843, 1, 3, 5], 1e-6);
    const { x } = qqPlot(margins.fits.A).data.at(-1);
    expectClose(margins.fits.A.distribution.cdf(x[0]), 0.5 / x.length, 1e-6);
  });

  test("refuses what it cannot compare", () => {
    expect(() => qqPlot([1, 1, 1])).toThrow(/constant/);
    expect(() => qqPlot([1, 2])).toThrow(/at least 3 values/);
    expect(() => qqPlot([1, 2, 3], { distribution: "gauss" })).toThrow(/"normal", "uniform"/);
  });
});

test.each([
  { family: "independence" },
  { family: "t", parameters: [-0.5, 4] },
  { family: "clayton", rotation: 90, parameters: [2] },
  { family: "bb1", parameters: [0.5, 1.5] },
  { family: "ghst", parameters: [0.6, 6, -0.8, 0.3] },
])("copulaChart draws the density of $family, with the first variable across", (spec) => {
  const copula = risk.pairCopula(spec);
  const [draws, { x, y, z }] = copulaChart(copula, { paths: 3, seed: 2 }).data;
  expectClose(draws.x, copula.simulate(3, { seed: 2 }).u, 1e-5);
  const [a, b] = [x[20], y[45]];
  expectClose(z[45][20], Math.exp(copula.logPdf(normalCdf(a), normalCdf(b)) + normalLogPdf(a) + normalLogPdf(b)), 1e-3);
});

describe("lineChart", () => {
  const dates = weekdays(2);

  test("gives 100 series 100 styles, and writes large numbers out", () => {
    const columns = Object.fromEntries(Array.from({ length: 100 }, (_, j) => [`s${j}`, [j, 1500 * j]]));
    const { data, layout } = lineChart(createPanel({ dates, columns }));
    expect(new Set(data.map(({ line }) => `${line.color} ${line.dash}`)).size).toBe(100);
    expect(layout.yaxis.exponentformat).toBe("none");
  });

  test("checks its events, and names those that it cannot mark", () => {
    const panel = createPanel({ dates, columns: { a: [1, 2] } });
    expect(lineChart(panel, { events: [{ date: "1999-01-01", label: "Euro" }] }).notes[0]).toMatch(
      /not marked: "Euro"/,
    );
    expect(() => lineChart(panel, { events: [{ date: "1/1/99", label: "Euro" }] })).toThrow(/event "Euro"/);
  });
});

describe("createTable", () => {
  const gridOf = ({ columns, rows }) =>
    [columns.map(({ heading }) => heading), ...rows.map((row) => row.map(textOf))].join("|");

  test.each([
    [
      [
        { a: "x", b: 2008 },
        { b: 2009, c: true },
      ],
      "a,b,c|x,2008,–|–,2009,yes",
    ],
    [{ a: ["x", "y"], b: Float64Array.of(1.5, NaN) }, "a,b|x,1.500|y,–"],
    [new Map([["x", { value: 3, standardError: 0.1 }]]), "Name,Value|x,3.000 (0.100)"],
    [{ x: { a: 1 }, y: { a: 2 } }, "Name,a|x,1|y,2"],
    [{ names: ["x"], values: [[7]] }, ",x|x,7"],
    [{ columns: ["a"], index: [0], values: [[new Date("2020-02-03")]] }, "a|2020-02-03"],
    [[1e-9, 5, 7], "Value|1.000e−9|5.000|7.000"],
  ])("takes rows in form %#", (rows, grid) => expect(gridOf(createTable(rows))).toBe(grid));

  test("chooses columns and decimals, keeps every digit, and says what it leaves out", () => {
    const rows = [{ a: Math.PI, b: 1, fit: { deep: {} } }];
    expect(createTable(rows).notes[0]).toMatch(/Left out.*"fit"/);
    const chosen = createTable(rows, { columns: ["b", "a"], decimals: { a: 1 } });
    expect([gridOf(chosen), chosen.rows[0][1].value]).toEqual(["b,a|1,3.1", Math.PI]);
    expect(() => createTable(rows, { columns: ["z"] })).toThrow(/"a", "b", "fit"/);
    expect(() => createTable([[1, 2], [3]])).toThrow(/Row 2 has 1 values for 2/);
  });
});

test("Chinese lines up in a terminal, and wraps in a picture", () => {
  expect(
    tableToText(createTable({ 中国: 1, abcde: 2 }))
      .split("\n")
      .slice(3),
  ).toEqual(["中国       1", "abcde      2"]);
  const lines = wrapText("系统性风险".repeat(9), 200, 16);
  expect([lines.join(""), lines.every((line) => textWidth(line, 16) <= 200)]).toEqual(["系统性风险".repeat(9), true]);
});
