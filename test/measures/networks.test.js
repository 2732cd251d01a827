import fc from "fast-check";
import { expect, test } from "vitest";
import { spacingsAdjacency } from "../../lib/measures/networks/adjacency.js";
import { adjacencyAgreement } from "../../lib/measures/networks/agreement.js";
import { eigenvectorCentrality } from "../../lib/measures/networks/centrality.js";
import { dependenceMatrix } from "../../lib/statistics/dependence-matrix.js";
import { expectClose, fixture } from "../helpers.js";

const reference = fixture("networks");
function matrix(size, entry) {
  const names = [..."abcdefghijklmnop".slice(0, size)];
  return {
    names,
    values: names.map((_, i) => names.map((_, j) => (i === j ? 0 : Number(entry(Math.min(i, j), Math.max(i, j)))))),
  };
}
const graph = (size, links) => matrix(size, (i, j) => links.split(" ").includes(`${i}${j}`));

test("the break equals a direct search over Eq. 8", () => {
  const result = spacingsAdjacency(dependenceMatrix({ ...reference.data }));
  expect(result.values).toEqual(reference.adjacency);
  expect(result.onBound).toBe(false);
});

test("where Φ rounds to 1, the strongest pairs are linked and the bound is reported", () => {
  const result = spacingsAdjacency({
    ...matrix(10, (i, j) => 0.5 + (10 * i + j) / 400),
    observations: 10_000,
    warnings: ["w"],
  });
  expect([result.links, result.onBound, result.values[0][1], result.values[8][9]]).toEqual([41, true, 0, 1]);
  expect(result.warnings).toEqual(["w", expect.stringMatching(/10% trimming bound/)]);
});

test("a link is never weaker than, or tied with, a pair without one", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 64, maxLength: 64 }), (draws) => {
      const dependence = { ...matrix(8, (i, j) => (draws[8 * i + j] + (j % 3)) / 40), observations: 250 };
      const { values, cutoff } = spacingsAdjacency(dependence);
      expect(values).toEqual(matrix(8, (i, j) => Math.abs(dependence.values[i][j]) >= cutoff).values);
    }),
  );
});

test("centrality equals networkx's, with and without weights", () => {
  for (const { values, scores } of reference.graphs) {
    expectClose(eigenvectorCentrality(matrix(12, (i, j) => values[i][j])).scores, scores, 1e-10);
  }
});

test("a star has its closed form, and ties are ties", () => {
  const star = eigenvectorCentrality(matrix(5, (i) => i === 0));
  expectClose([star.eigenvalue, ...star.scores], [2, Math.SQRT1_2, ...Array(4).fill(Math.sqrt(1 / 8))], 1e-13);
  expect(star.ranks).toEqual([1, 2, 2, 2, 2]);
  const dense = eigenvectorCentrality(matrix(16, (_, j) => j > 1));
  expect([dense.central.length, new Set(dense.scores).size, dense.ranks[0]]).toEqual([14, 2, 15]);
});

test("in a disconnected network the strongest parts score, with a warning", () => {
  const uneven = eigenvectorCentrality(graph(6, "01 23 24 34"));
  expect([uneven.central, uneven.components]).toEqual([
    ["c", "d", "e"],
    [["c", "d", "e"], ["a", "b"], ["f"]],
  ]);
  expect(uneven.warnings[0]).toMatch(/3 parts.*0 for "a", "b", "f"/);
  expectClose(eigenvectorCentrality(graph(4, "01 23")).scores, [0.5, 0.5, 0.5, 0.5], 1e-13);
});

test("agreement matches firms by name, and allows for chance", () => {
  const reversed = { ...graph(4, "23 13"), names: [..."dcba"] };
  const { share, chance, kappa } = adjacencyAgreement(graph(4, "01 02 03"), reversed);
  expectClose([share, chance, kappa], [5 / 6, 1 / 2, 2 / 3], 1e-14);
  expect(adjacencyAgreement(graph(2, "01"), graph(2, "01")).kappa).toBeNull();
});

test.each([
  [() => spacingsAdjacency({ ...matrix(5, () => 0.3), observations: 99 }), /equally dependent/],
  [() => spacingsAdjacency({ ...matrix(5, () => NaN), observations: 99 }), /"a" and "b" have NaN/],
  [() => spacingsAdjacency({ ...matrix(2, () => 0.3), observations: 99 }), /at least 3/],
  [() => spacingsAdjacency(matrix(5, () => 0.3)), /observations must be/],
  [
    () =>
      spacingsAdjacency(
        matrix(5, () => 0.3),
        { trim: 0.5 },
      ),
    /trim must be/,
  ],
  [() => eigenvectorCentrality(graph(3, "")), /no links/],
  [() => eigenvectorCentrality(matrix(3, () => -1)), /at least 0/],
  [
    () =>
      eigenvectorCentrality({
        names: ["a", "b"],
        values: [
          [0, 1],
          [0, 0],
        ],
      }),
    /1 one way and 0 the other/,
  ],
  [() => eigenvectorCentrality({ ...graph(2, "01"), names: ["a", "a"] }), /both named "a"/],
  [() => adjacencyAgreement(graph(3, "01"), graph(4, "01")), /Only one network has "d"/],
])("bad input %# is refused by its cause", (call, message) => {
  expect(call).toThrow(message);
});
