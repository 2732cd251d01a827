import { expect, test } from "vitest";
import { linkRanking } from "../../lib/measures/networks/auc.js";
import { seededRandom } from "../../lib/numerics/random.js";
import { expectClose } from "../helpers.js";

/** A symmetric matrix from the values below its diagonal, row by row. */
function matrix(names, below) {
  const at = (i, j) => (i === j ? 0 : i < j ? at(j, i) : below[(i * (i - 1)) / 2 + j]);
  return { names, values: names.map((_, i) => names.map((_, j) => at(i, j))) };
}

const NAMES = [..."abcd"];
const STRENGTHS = [0.9, -0.6, 0.4, 0.4, 0.2, 0.1];

test("the AUC counts the links that beat a gap, with ties as half, whatever the order of the firms", () => {
  const dependence = matrix(NAMES, STRENGTHS);
  const network = matrix(NAMES, [1, 0, 1, 0, 1, 0]);
  const reversed = { names: NAMES.toReversed(), values: network.values.map((row) => row.toReversed()).toReversed() };
  for (const links of [network, reversed]) expectClose(linkRanking(dependence, links).auc, (3 + 1.5 + 1) / 9, 1e-12);
  expect(linkRanking(dependence, matrix(NAMES, new Array(6).fill(1))).auc).toBeNaN();
});

test("the AUC with errors is the mean over noisy copies", () => {
  const strengths = [0.9, 0.8, 0.7, 0.6, 0.55, 0.5];
  const network = matrix(NAMES, [1, 1, 1, 1, 0, 0]);
  const random = seededRandom(1);
  const noisy = () => strengths.map((value) => value + 0.15 * random.normal());
  let total = 0;
  for (let k = 0; k < 4000; k++) total += linkRanking(matrix(NAMES, noisy()), network).auc;
  expectClose(linkRanking(matrix(NAMES, strengths), network).aucWithError(0.15), total / 4000, 0, 0.01);
});
