import fc from "fast-check";
import { expect, test } from "vitest";
import { simulatedPanel } from "../../lib/datasets/load.js";
import { dependenceMatrix, kendallTau } from "../../lib/statistics/dependence-matrix.js";
import { expectClose, fixture, normals, persistent, weekdays } from "../helpers.js";

const { data, gappy, pairs } = fixture("networks");
const named = (columns) => Object.fromEntries(columns.map((values, i) => [`s${i}`, values]));
const entries = (matrix) => pairs.map(({ at: [i, j] }) => matrix[i][j]);
const MEASURES = ["pearson", "spearman", "kendall", "lower-tail", "upper-tail"];
const [a, b] = data;

test.each(MEASURES.slice(0, 3))("%s equals SciPy's, with a late start, an early end, holes and ties", (measure) => {
  const result = dependenceMatrix(named(gappy), { measure });
  expectClose(
    entries(result.values),
    pairs.map((pair) => pair[measure]),
    0,
    1e-13,
  );
  expect(entries(result.observations)).toEqual(pairs.map(({ rows }) => rows));
  expect(result.warnings.join()).toMatch(/missing for 24 pairs.*at least 160 of 260/);
});

test.each(["lower-tail", "upper-tail"])("%s equals its definition, at a threshold and on the plateau", (measure) => {
  for (const [k, threshold] of [20, undefined].entries()) {
    const { values } = dependenceMatrix(named(data), { measure, threshold });
    expectClose(
      entries(values),
      pairs.map((pair) => pair[measure][k]),
      0,
      1e-13,
    );
  }
});

test("the plateau follows the closed form for a maximum of shared and own Fréchet shocks", () => {
  // max(S, E) with unit Fréchet S and E has C(u, u) = u^1.5. Its upper coefficient is 1/2. Its lower Λ(k) is
  // √(k/T), which nears its limit of 0 too slowly for a plateau to find it.
  const frechet = (seed) => {
    const other = normals(20_000, seed + 10);
    return normals(20_000, seed).map((z, t) => 1 / (z * z + other[t] ** 2));
  };
  const shared = frechet(1);
  const series = named([2, 3].map((seed) => frechet(seed).map((own, t) => Math.max(own, shared[t]))));
  expectClose(dependenceMatrix(series, { measure: "upper-tail" }).values[0][1], 0.5, 0, 0.1);
  const { values, thresholds } = dependenceMatrix(series, { measure: "lower-tail" });
  expectClose(values[0][1], Math.sqrt(thresholds[0][1] / 20_000), 0, 0.03);
});

test.each(MEASURES)("%s does not depend on units, and stays in range with ties and a 50-sigma value", (measure) => {
  const valueOfPair = (x, y) => dependenceMatrix({ x, y }, { measure }).values[0][1];
  for (const scale of [100, 0.01, 0.0001])
    expectClose(
      valueOfPair(
        a.map((x) => x * scale),
        b,
      ),
      valueOfPair(a, b),
      1e-12,
    );
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => {
      const x = normals(80, seed).map(Math.round);
      const y = normals(80, seed + 1).map((e, t) => Math.round(x[t] + e / 2));
      const value = valueOfPair([...x, -50], [...y, -50]);
      return value >= 0 && value <= 1;
    }),
  );
});

test("kendallTau counts the pairs of rows, keeps the sources, and says what it takes", () => {
  const x = Float64Array.from({ length: 11 }, (_, t) => t);
  const y = x.with(0, 1).with(1, 0).with(10, NaN);
  const result = kendallTau(simulatedPanel("s", 1, weekdays(11), Object.entries({ x, y })));
  expectClose(result.values.flat(), [1, 43 / 45, 43 / 45, 1], 1e-15);
  expect(result.sources[0].kind).toBe("simulated");
  expect(result.notes.join()).toMatch(/at least 10 of 11/);
  expectClose(kendallTau(x, y), 43 / 45, 1e-15);
  for (const list of [a, x]) expect(() => kendallTau(list)).toThrow(/kendallTau takes a panel, or an object/);
});

test("more firms than dates are fine, since each pair stands alone", () => {
  expect(dependenceMatrix(named(Array.from({ length: 30 }, (_, i) => normals(20, i)))).values).toHaveLength(30);
});

test("prices and stale quotes get warnings, and sources are handed on", () => {
  const columns = [
    ["p", persistent(260, 1, 0.99).map((x) => 100 + x)],
    ["q", b.map((x, t) => (t % 4 ? x : 0))],
  ];
  const { warnings, sources } = dependenceMatrix(
    simulatedPanel(
      "s",
      1,
      weekdays(260),
      columns.map(([name, x]) => [name, Float64Array.from(x)]),
    ),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/"p" look like prices.*logReturns/),
    expect.stringMatching(/"q" may be stale: 25/),
  ]);
  expect(sources[0].kind).toBe("simulated");
});

test.each([
  [{ a, b: a.map(() => 2) }, {}, /"b" is constant/],
  [{ a, b, c: a }, {}, /"a" and "c" .* duplicates/],
  [{ a: a.slice(0, 30), b: b.slice(0, 30) }, { measure: "lower-tail" }, /30 usable observations.*at least 50/],
  [
    { a: a.map((x, t) => (t < 130 ? x : null)), b: b.map((x, t) => (t < 130 ? null : x)) },
    {},
    /pair of "a" and "b" has 0/,
  ],
  [{ a, b }, { measure: "upper-tail", threshold: 200 }, /at least 400/],
  [{ a, b }, { threshold: 10 }, /tail dependence only/],
  [{ a, b }, { measure: "cosine" }, /must be one of/],
  [{ a, b: b.slice(1) }, {}, /differ in length/],
  [{ a }, {}, /at least 2 series/],
])("bad input %# is refused by its cause", (series, options, message) => {
  expect(() => dependenceMatrix(series, options)).toThrow(message);
});
