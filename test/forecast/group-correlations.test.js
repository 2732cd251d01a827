import { expect, test } from "vitest";
import { normalCdf } from "../../lib/distributions/normal.js";
import { groupCorrelations } from "../../lib/forecast/group-correlations.js";
import { createPanel } from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const ROWS = 4000;
const groups = { a1: "A", a2: "A", b: "B", c: "C" };
const names = Object.keys(groups);

/** Normal scores with one factor, on which "c" does not load. */
function scoresAt(loading, rows, seed) {
  const factor = normals(rows, 10 * seed + 9);
  return names.map((name, j) => {
    const rho = name === "c" ? 0 : loading;
    return Float64Array.from(
      normals(rows, 10 * seed + j),
      (own, t) => rho * factor[t] + Math.sqrt(1 - rho * rho) * own,
    );
  });
}

/** Between the mean of two firms and a third. */
const closedForm = (loading) => loading ** 2 / Math.sqrt((1 + loading ** 2) / 2);

const forecastAt = (loading) => ({ names, scores: ({ paths, seed }) => scoresAt(loading, paths, seed) });

function uniformsOf(isAbsent = () => false) {
  const scores = scoresAt(0.8, ROWS, 0);
  const columns = names.map((name, j) => [name, scores[j].map((z, t) => (isAbsent(name, t) ? NaN : normalCdf(z)))]);
  return createPanel({ dates: weekdays(ROWS), columns: Object.fromEntries(columns) });
}

test("observed and implied correlations, and the standard error, match their closed forms", () => {
  const pairs = groupCorrelations(uniformsOf(), [forecastAt(0.5), forecastAt(0.5)], { groups, seed: 1 });
  expect(pairs.map((pair) => pair.groups.join(""))).toEqual(["AB", "AC", "BC"]);
  for (const [k, { observed, implied, standardError }] of pairs.entries()) {
    const truth = k === 0 ? closedForm(0.8) : 0;
    expectClose(standardError, (1 - truth ** 2) / Math.sqrt(ROWS), 0.1);
    expectClose(observed, truth, 0, 3 * standardError);
    expectClose(implied, k === 0 ? closedForm(0.5) : 0, 0, 0.03);
  }
});

test("groups are compared on the rows that they share, and not at all if they share none", () => {
  const uniforms = uniformsOf((name, t) => (name === "b" && t < ROWS / 2) || (name === "c" && t >= ROWS / 2));
  const [shared, , apart] = groupCorrelations(uniforms, [forecastAt(0.5)], { groups, seed: 1 });
  expectClose(shared.observed, closedForm(0.8), 0, 3 * shared.standardError);
  expect(apart.observed).toBeNaN();
});
