import { expect, test } from "vitest";
import { BesselTable } from "../../../lib/copulas/nested-ghst/bessel-table.js";
import { LoadingFilter } from "../../../lib/copulas/nested-ghst/dynamics.js";
import { firmEvidence, firmRows, groupEvidence } from "../../../lib/copulas/nested-ghst/evidence.js";
import { marginTable } from "../../../lib/copulas/nested-ghst/margin-table.js";
import { FOR_DENSITIES, RowDensity } from "../../../lib/copulas/nested-ghst/row-density.js";
import { normalCdf, normalLogPdf, normalQuantile } from "../../../lib/distributions/normal.js";
import {
  factorCopula,
  filterNestedGhstCopula,
  ghst,
  nestedGhstCopula,
  pairCopula,
  simulateNestedGhstCopula,
} from "../../../lib/index.js";
import { besselValues } from "../../../lib/numerics/bessel.js";
import { eigenpairs } from "../../../lib/numerics/linear-algebra.js";
import { normalColumns } from "../../../lib/numerics/random.js";
import { dot, mean, range, sum } from "../../../lib/numerics/vectors.js";
import { expectClose } from "../../helpers.js";
import { groupsOf, modelOf, rowsOf, specOf } from "./models.js";

test("the Bessel table follows the exact function, inside its grid and beyond", () => {
  for (const order of [2, 4.3, 51]) {
    const [table, atZero] = [new BesselTable(order), besselValues(order, 0)];
    for (const z of [1e-9, 0.04, 0.7, 5.55, 47.99, 300]) {
      const { logScaled, ratio, orderSlope } = besselValues(order, z);
      expectClose(table.value(z), logScaled - z - atZero.logScaled, 0, 5e-6);
      expectClose(table.bySquare(z), -ratio / 2, order === 2 ? 1e-2 : 5e-4);
      expectClose(table.byOrder(z), orderSlope - atZero.orderSlope, 0, 5e-5);
    }
  }
});

test.each([
  [3, -0.5],
  [7, 0.2],
  [40, -2],
])("the margin's table at ν = %d, γ = %d follows exact quantiles and their differences", (nu, gamma) => {
  const [table, record, h] = [marginTable(nu, gamma), new Float64Array(6), 1e-4];
  for (const z of [-5.3, -1.07, 0.2, 2.9, 4.4]) {
    const exact = (a, b) => {
      const distribution = ghst({ nu: nu + a, gamma: gamma + b });
      const x = z < 0 ? distribution.quantile(normalCdf(z)) : distribution.upperQuantile(normalCdf(-z));
      return [x, distribution.logPdf(x)];
    };
    const slopes = (a, b) => exact(a, b).map((above, i) => (above - exact(-a, -b)[i]) / (2 * h));
    const [byNu, byGamma] = [slopes(h, 0), slopes(0, h)];
    table(z, record, 0);
    expectClose(record, [...exact(0, 0), byNu[0], byGamma[0], byNu[1], byGamma[1]], 1e-5, 1e-6);
  }
});

const ROWS = {
  firms: firmEvidence([-2.1, NaN, -0.4, -3]),
  "firms and an observed factor": { ...firmEvidence([1.2, 0.3, NaN, -0.5]), factor: 0.7 },
  groups: groupEvidence(
    [[-2, -1.8, -1.6], [], [-0.5, -0.3, 0], [-2.6, -2.5, -2.2]].map((scores) => ({
      scores,
      probabilities: scores.map((_, k) => (k + 1) / 6),
      reliability: 1,
    })),
  ),
};

test.each(Object.keys(ROWS))("the gradient of a row of %s equals its differences", (kind) => {
  const theta = [0.85, 0.5, -0.3, 0.7, 5.5, -0.4, 0.15];
  const slopes = new Float64Array(7);
  const at = ([a, b, c, d, nu, gamma, factorGamma]) => {
    const density = new RowDensity({ nu, gamma, factorGamma }, FOR_DENSITIES);
    const value = density.evaluate(ROWS[kind], [a, b, c, d]);
    density.slopes(slopes, true);
    return value;
  };
  const differences = theta.map(
    (value, i) => (at(theta.with(i, value + 1e-4)) - at(theta.with(i, value - 1e-4))) / 2e-4,
  );
  at(theta);
  expectClose(slopes, differences, 2e-5, 2e-5);
});

test.each([[[60]], [[30, 4, 3]]])("in the Gaussian limit, groups of %j have the normal closed form", (sizes) => {
  const spec = specOf(sizes, { nu: 1e6, gamma: 0, factorGamma: 0 });
  const copula = nestedGhstCopula(spec);
  const firms = spec.groupFactors.flatMap(({ loadings }, g) =>
    loadings.map((rho) => ({ rho, g, global: spec.globalFactor?.loadings[g] })),
  );
  const pairs = eigenpairs(
    firms.map((a) => firms.map((b) => (a === b ? 1 : a.rho * b.rho * (a.g === b.g ? 1 : a.global * b.global)))),
  );
  for (const row of copula.simulate(5)) {
    const z = row.map(normalQuantile);
    const exact =
      (dot(z, z) - sum(pairs.map(({ value, vector }) => Math.log(value) + dot(vector, z) ** 2 / value))) / 2;
    expectClose(copula.logPdf(row), exact, 0, 3e-4);
  }
});

test("the density is that of factorCopula with the same links", () => {
  const spec = specOf([4, 3, 3]);
  const copula = nestedGhstCopula(spec);
  const { links, groupLinks } = copula.factorLinks;
  const [A, B, C] = groupLinks;
  const twin = factorCopula({
    structure: "nested",
    names: copula.names,
    groups: groupsOf(spec),
    links,
    groupLinks: { A, B, C },
  });
  const [first, ...others] = copula.simulate(4, { seed: 2 });
  for (const row of [
    ...others,
    first.with(0, NaN),
    first.with(1, 1e-9),
    first.map((u, j) => (j > 6 ? NaN : u)),
    first.map((u) => u / 500),
  ]) {
    expectClose(copula.logPdf(row), twin.logPdf(row), 0, 1e-4);
  }
});

test("the few nodes of a fit give what 4,000 even ones give, also with two modes", () => {
  const [factor] = specOf([12]).groupFactors;
  const links = factor.loadings.map((rho) =>
    pairCopula({ family: "ghst", parameters: [rho, factor.nu, factor.gamma, factor.factorGamma] }),
  );
  const [density, step] = [new RowDensity(factor), 1 / 250];
  for (const scores of [
    range(0, 12).map((i) => Math.sin(i)),
    range(0, 12).map((i) => (i % 2 ? 3 : -3)),
    range(0, 12).map((i) => -4 - i / 30),
  ]) {
    const uniforms = scores.map(normalCdf);
    const plain = range(-2000, 2000).map((k) =>
      Math.exp(normalLogPdf(k * step) + sum(links.map((link, i) => link.logPdf(uniforms[i], normalCdf(k * step))))),
    );
    expectClose(density.evaluate(firmEvidence(scores), factor.loadings), Math.log(step * sum(plain)), 0, 2e-5);
  }
});

test("the filter's density is that of each row's copula, even with groups all but one factor", () => {
  const model = modelOf([40, 5, 3], 0.04, 0.9);
  model.globalFactor.loadings = [0.8, 0.98, 0.98];
  const rows = rowsOf(simulateNestedGhstCopula(model, { rows: 40 }).uniforms);
  const filter = filterNestedGhstCopula(model, rows);
  expectClose(
    filter.logDensities,
    rows.map((row, t) => filter.copulaAt(t).logPdf(row)),
    0,
    3e-3,
  );
});

test.each([0.001, 0.4, 0.99])("draws given the factor at %d follow the link's conditional distribution", (v) => {
  const copula = nestedGhstCopula({
    groupFactors: [{ name: "A", names: ["x"], nu: 4, gamma: -0.5, factorGamma: -0.1, loadings: [0.7] }],
  });
  // An even grid of both normals integrates without noise.
  const grid = range(0, 400).map((k) => normalQuantile((k + 0.5) / 400));
  const columns = [grid.flatMap(() => grid), grid.flatMap((z) => grid.map(() => z)), grid.flatMap(() => grid)];
  const [scores] = copula.scoresFrom(
    columns.map((column) => Float64Array.from(column)),
    v,
  );
  const link = pairCopula(copula.factorLinks.links[0]);
  for (const p of [0.05, 0.5, 0.9]) {
    const threshold = normalQuantile(link.conditionalQuantile(p, v));
    expectClose(scores.filter((z) => z <= threshold).length / scores.length, p, 0, 4e-4);
  }
});

test("draws have uniform margins in the order of the names, and the density of their dependence", () => {
  const spec = { ...specOf([2, 1]), names: ["B0", "A1", "A0"] };
  const copula = nestedGhstCopula(spec);
  const scores = copula.scoresFrom(normalColumns(copula.shocks, 40000, 1));
  for (const column of scores) expectClose(mean(column.map((z) => z < normalQuantile(0.05))), 0.05, 0, 0.0035);
  const nodes = range(0, 12).map((k) => (k + 0.5) / 40);
  const mass = sum(nodes.flatMap((a) => nodes.map((b) => Math.exp(copula.logPdf([a, NaN, 1 - b])) / 40 ** 2)));
  const [low, high] = [normalQuantile(0.3), normalQuantile(0.7)];
  expectClose(mean(scores[0].map((z, i) => z < low && scores[2][i] > high)), mass, 0, 0.0025);
  expect(nestedGhstCopula(JSON.parse(JSON.stringify(copula.spec))).simulate(3)).toEqual(copula.simulate(3));
});

test("scaled scores have mean 0 and a variance near 1, at both levels", () => {
  const model = modelOf([8, 3, 3], 0.03, 0.9);
  const { uniforms } = simulateNestedGhstCopula(model, { rows: 1500 });
  const filters = [...model.groupFactors, model.globalFactor].map((factor) => new LoadingFilter(factor, 0.999));
  const rows = model.groupFactors.map(({ names }) =>
    firmRows(names.map((name) => Float64Array.from(uniforms[name], normalQuantile))),
  );
  const scores = filters.map(() => []);
  for (const t of range(0, 1500)) {
    filters.forEach((filter, f) => {
      filter.step(rows[f]?.[t] ?? groupEvidence(filters.slice(0, 3).map((group) => group.posterior())));
      scores[f].push(...filter.scaledScores);
    });
  }
  for (const own of scores) {
    expectClose(mean(own), 0, 0, 0.05);
    expectClose(Math.sqrt(mean(own.map((s) => s * s))), 1, 0.12);
  }
});

test.each([
  [{ groupFactors: [] }, /needs groupFactors/],
  [{ ...specOf([3, 3]), globalFactor: undefined }, /need a globalFactor/],
  [specOf([3], { loadings: [0.5, 0.5] }), /2 loadings for the 3 members of "A"/],
  [specOf([3], { loadings: [0.5, 0.5, 1] }), /from −0.999 to 0.999, not 1/],
  [specOf([3], { nu: 1 }), /nu must be from 2/],
  [specOf([3], { names: ["x", "y", "x"] }), /"x" is listed twice/],
  [{ ...specOf([3]), names: ["A0", "A1", "A22"] }, /"A22".*"A2"/],
  [modelOf([3]), /no option "alpha"/],
])("a bad specification is refused (%#)", (spec, message) => {
  expect(() => nestedGhstCopula(spec)).toThrow(message);
});
