import { expect, test } from "vitest";
import { normalCdf } from "../../lib/distributions/normal.js";
import { dieboldMariano } from "../../lib/index.js";
import { conditionalLikelihoodScorer, variogramScorer } from "../../lib/statistics/scoring-rules.js";
import { expectClose, fixture, normals, persistent } from "../helpers.js";

const [x, y, z] = [1, 2, 3].map((seed) => normals(100_000, seed));
const draws = [x, x.map((value, i) => 0.6 * value + 0.8 * y[i]), z].map((scores) =>
  Float64Array.from(scores, normalCdf),
);

test("the conditional likelihood divides by Sheppard's orthant probability, and is zero outside", () => {
  const orthant = 0.25 + Math.asin(0.6) / (2 * Math.PI);
  const upper = conditionalLikelihoodScorer(draws, "upper");
  expectClose(upper([0.7, 0.9, 0.6], 1.5), Math.log(orthant / 2) - 1.5, 0, 0.02);
  expectClose(upper([0.7, 0.9, NaN], 1.5), Math.log(orthant) - 1.5, 0, 0.02);
  expect(upper([0.7, 0.9, 0.4], 1.5)).toBe(0);
  expectClose(conditionalLikelihoodScorer(draws, "lower")([0.1, NaN, 0.2], 0), Math.log(0.25), 0, 0.02);
});

test("the variogram score of independent uniforms uses E√|U − V| = 8/15", () => {
  expectClose(variogramScorer(draws)([0.9, NaN, 0.09]), (0.9 - 8 / 15) ** 2, 0.01);
});

test("the Diebold–Mariano test is statsmodels' HAC test of a mean", () => {
  const { columns, test: peer } = fixture("connectedness");
  const found = dieboldMariano(
    columns[0],
    columns[1].map((loss) => loss + 2.7),
  );
  expectClose(
    [found.statistic, found.pValue, found.standardError],
    [peer.statistic, peer.pValue, peer.standardError],
    1e-8,
  );
});

test("it rejects about one time in twenty when losses are equal on average", () => {
  const rejected = Array.from(
    { length: 400 },
    (_, k) => dieboldMariano(persistent(500, k, 0.2), normals(500, 1000 + k)).pValue < 0.05,
  );
  expectClose(rejected.filter(Boolean).length / 400, 0.05, 0, 0.03);
  expect(dieboldMariano(x.slice(0, 30), x.slice(0, 30)).pValue).toBe(1);
  expect(() => dieboldMariano([1, 2], [2, 1])).toThrow(/at least 20/);
});
