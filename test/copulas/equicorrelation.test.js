import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { BlockRow } from "../../lib/copulas/equicorrelation/blocks.js";
import { mixingRule } from "../../lib/distributions/ghst-mixing.js";
import { normalCdf, normalLogPdf } from "../../lib/distributions/normal.js";
import {
  createPanel,
  equicorrelationCopula,
  filterDcc,
  filterEquicorrelation,
  fitDcc,
  fitEquicorrelation,
  ghstCopula,
  multivariateGhst,
  pairCopula,
  simulateEquicorrelation,
} from "../../lib/index.js";
import { logistic } from "../../lib/numerics/special.js";
import { dot, mean, range, sum } from "../../lib/numerics/vectors.js";
import { correlation } from "../../lib/statistics/moments.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const dense = (rho) => rho.map((a, i) => rho.map((b, j) => (i === j ? 1 : a * b)));
const modelOf = (firms, changes = {}) => {
  const model = { A: 0.05, B: 0.97, omega: [0.6], nu: 12, gamma: [-0.3], ...changes };
  const blocks = model.omega.map((_, b) => `b${b}`);
  const names = range(1, firms + 1).map(String);
  return { kind: "equicorrelation", names, blocks, blockOf: names.map((_, i) => i % blocks.length), ...model };
};
const panelOf = (rows, from) =>
  createPanel({
    dates: weekdays(rows.length, from),
    columns: Object.fromEntries(rows[0].map((_, i) => [i + 1, rows.map((row) => row[i])])),
  });
const withGaps = (rows) =>
  rows.map((row, t) => row.map((u, i) => ((i % 4 === 3 && t < 4 * i) || (t + 7 * i) % 97 === 0 ? NaN : u)));

const BLOCK_OF = [0, 0, 0, 1, 1, 2];
const [RHO, GAMMA, X] = [
  [0.8, 0.4, 0.95],
  [-0.4, 0.2, -1],
  [-2, 0.3, -1.1, 4, 0.2, -3],
];
const perFirm = (values) => BLOCK_OF.map((b) => values[b]);
function rowAt(x, gamma, nu, scaling) {
  const row = new BlockRow(nu, gamma, scaling);
  row.loadings.set(RHO);
  for (const [i, b] of BLOCK_OF.entries()) {
    row.counts[b]++;
    row.sums[b] += x[i];
    row.squares[b] += x[i] ** 2;
  }
  row.logPdf();
  row.differentiate();
  return row;
}

test("the multivariate density is the mixture of normals, and its draws have its moments", () => {
  const scale = [
    [4, 1.2],
    [1.2, 1],
  ];
  const d = multivariateGhst({ nu: 14, gamma: [-0.5, 0.3], location: [1, 0], scale });
  const { nodes, weights } = mixingRule(14, 0.2);
  const given = nodes.map((w) => {
    const [a, b] = [(-2 - 1 + 0.5 * w) / (2 * Math.sqrt(w)), (1.5 - 0.3 * w) / Math.sqrt(w)];
    return Math.exp(normalLogPdf(a) + normalLogPdf((b - 0.6 * a) / 0.8)) / (2 * 0.8 * w);
  });
  expectClose(d.logPdf([-2, 1.5]), Math.log(dot(given, weights)), 1e-10);
  expectClose(d.logPdf([-2, NaN]), d.margin(0).logPdf(-2), 1e-12);
  const first = d.simulate(40_000).map(([x]) => x);
  expectClose(
    [mean(first), mean(first.map((x) => (x - d.margin(0).mean) ** 2))],
    [d.margin(0).mean, d.margin(0).variance],
    0.03,
    0.03,
  );
  expect(() =>
    multivariateGhst({
      nu: 5,
      gamma: 0,
      scale: [
        [1, 2],
        [2, 1],
      ],
    }),
  ).toThrow(/positive definite/);
});

test("the O(N) density and score agree with the dense density and its numerical derivative", () => {
  for (const gamma of [GAMMA, [0, 0, 0]]) {
    const logPdf = (rho) => multivariateGhst({ nu: 7, gamma: perFirm(gamma), scale: dense(perFirm(rho)) }).logPdf(X);
    const row = rowAt(X, gamma, 7);
    expectClose(row.logPdf(), logPdf(RHO), 1e-12);
    expectClose(
      row.score,
      RHO.map((rho, b) => (logPdf(RHO.with(b, rho + 1e-6)) - logPdf(RHO.with(b, rho - 1e-6))) / 2e-6),
      1e-7,
    );
  }
  const shape = { nu: 7, gamma: perFirm(GAMMA) };
  const u = [0.01, 0.4, NaN, 0.9, 0.3, 1e-9];
  expectClose(
    equicorrelationCopula({ ...shape, loadings: perFirm(RHO) }).logPdf(u),
    ghstCopula({ ...shape, correlations: dense(perFirm(RHO)) }).logPdf(u),
    1e-11,
  );
  const t = pairCopula({ family: "t", parameters: [0.48, 5] });
  expectClose(
    equicorrelationCopula({ nu: 5, gamma: 0, loadings: [0.6, 0.8] }).logPdf([0.02, 0.3]),
    t.logPdf(0.02, 0.3),
    1e-8,
  );
});

test("the information is the covariance of Student's score, and the scaled score solves it", () => {
  const draws = multivariateGhst({ nu: 7, gamma: 0, scale: dense(perFirm(RHO)) }).simulate(40_000);
  const scores = draws.map((x) => rowAt(x, [0, 0, 0], 7).score);
  const row = rowAt(X, GAMMA, 7);
  const information = RHO.map((_, a) => RHO.map((_, b) => row.information(a, b)));
  for (const [a, b] of [
    [0, 0],
    [1, 1],
    [2, 2],
    [0, 1],
    [0, 2],
    [1, 2],
  ]) {
    expectClose(
      mean(scores.map((s) => s[a] * s[b])),
      information[a][b],
      0,
      0.04 * Math.sqrt(information[a][a] * information[b][b]),
    );
  }
  const solved = inverse(new Matrix(information))
    .mmul(Matrix.columnVector([...row.score]))
    .to1DArray();
  row.scale(new Float64Array(9));
  expectClose(row.score, solved, 1e-10);
});

test("the trace scaling is Eq. B.2, with its Kronecker product", () => {
  const precision = inverse(new Matrix(dense(perFirm(RHO))));
  const moved = (b, step) => new Matrix(dense(perFirm(RHO.with(b, RHO[b] + step))));
  const slopes = new Matrix(RHO.map((_, b) => moved(b, 1e-4).sub(moved(b, -1e-4)).div(2e-4).to1DArray()));
  const matrix = slopes.mmul(precision.kroneckerProduct(precision)).mmul(slopes.transpose());
  const row = rowAt(X, GAMMA, 7, "trace");
  const solved = inverse(matrix).mmul(Matrix.columnVector([...row.score]));
  row.scale(new Float64Array(9));
  expectClose(row.score, solved.to1DArray(), 1e-8);
});

test("a fit under the trace scaling recovers its A, and its stored model keeps the scaling", async () => {
  const rows = simulateEquicorrelation(modelOf(10, { A: 0.25, gamma: [0], scaling: "trace" }), 500);
  const [fit, usual] = await Promise.all(
    ["trace", undefined].map((scaling) => fitEquicorrelation(rows, { skewed: false, scaling })),
  );
  expectClose(fit.parameters.A, 0.25, 0, 3 * fit.standardErrors.A);
  expect(usual.parameters.A).toBeLessThan(fit.parameters.A / 2);
  expect(usual.model).not.toHaveProperty("scaling");
  const stored = JSON.parse(JSON.stringify(fit.model));
  expectClose(sum(filterEquicorrelation(stored, rows).logDensities()), fit.logLikelihood, 1e-9);
  expect(() => filterEquicorrelation({ ...stored, scaling: "B.2" }, rows)).toThrow(/scaling must be one of/);
  await expect(fitEquicorrelation(rows, { scaling: "B.2" })).rejects.toThrow(/scaling must be one of/);
});

test.each([
  ["one block", { omega: [0.3], gamma: [-0.5], nu: 30 }],
  ["three blocks", { A: 0.03, omega: [0.2, 0.8, -0.3], gamma: [-0.5, -0.2, -0.4], nu: 15 }],
])("known parameters of %s are recovered at N = 73 and T = 762, with gaps", async (_, changes) => {
  const model = modelOf(73, changes);
  const rows = withGaps(simulateEquicorrelation(model, 762, { seed: 3 }));
  const fit = await fitEquicorrelation(rows, { groups: model.blockOf.map((b) => model.blocks[b]) });
  expect(fit.warnings).toEqual([]);
  const truth = [model.A, model.B, ...model.omega, model.nu, ...model.gamma];
  for (const [k, name] of Object.keys(fit.parameters).entries())
    expectClose(fit.parameters[name], truth[k], 0, 3 * fit.standardErrors[name]);
  expect(fit.standardErrors.nu).toBeLessThan(0.1 * model.nu);
  expect(correlation(fit.loadings.b0, filterEquicorrelation(model, rows).loadings.b0)).toBeGreaterThan(0.95);
});

const small = withGaps(simulateEquicorrelation(modelOf(5), 260));

test.each([
  ["equicorrelation", fitEquicorrelation, filterEquicorrelation],
  ["DCC", fitDcc, filterDcc],
])("the %s fit can be stored, extended and read row by row", async (_, fitter, filter) => {
  const panel = panelOf(small);
  const fit = await fitter(panel.between(undefined, panel.dates[199]));
  expect(fit.converged).toBe(true);
  expectClose(sum(range(0, 200).map((t) => fit.copulaAt(panel.dates[t]).logPdf(small[t]))), fit.logLikelihood, 1e-9);
  const longer = fit.extend(panel.between(panel.dates[200]));
  expect(longer.copulaAt(200).spec).toEqual(fit.copula.spec);
  expect(filter(JSON.parse(JSON.stringify(fit.model)), panel).copula.spec).toEqual(longer.copula.spec);
  expect(() => fit.extend(panel)).toThrow(/must come after/);
  await expect(fitter(small, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  await expect(fitter(small.map((row) => [...row, row[0]]))).rejects.toThrow(/"1" and "6"/);
  await expect(fitter(small.map((row) => row.map((u) => 2 * u)))).rejects.toThrow(/pseudoObservations/);
  await expect(fitter(small.slice(0, 38))).rejects.toThrow(/needs at least/);
});

test("DCC recovers a constant GH skewed t copula, and follows a moving correlation", async () => {
  const correlations = dense([0.8, 0.7, -0.5, 0.6]);
  const fit = await fitDcc(ghstCopula({ correlations, nu: 10, gamma: -0.2 }).simulate(2000));
  expectClose(fit.parameters.nu, 10, 0, 3 * fit.standardErrors.nu);
  expectClose(fit.parameters.gamma, -0.2, 0, 3 * fit.standardErrors.gamma);
  expectClose(fit.model.target.flat(), correlations.flat(), 0, 0.07);
  expect(fit.parameters.A).toBeLessThan(0.02);
  expect(() =>
    fit.copula.scoresFrom(
      range(0, 5).map(() => Float64Array.of(0)),
      0.1,
    ),
  ).toThrow(/no common factor/);

  const [x, e] = [normals(1500, 1), normals(1500, 2)];
  const [q, rows] = [[1, 0.4, 1], []];
  for (const t of range(0, 1500)) {
    const r = q[1] / Math.sqrt(q[0] * q[2]);
    const y = r * x[t] + Math.sqrt(1 - r * r) * e[t];
    rows.push([normalCdf(x[t]), normalCdf(y)]);
    for (const [k, product] of [x[t] ** 2, x[t] * y, y * y].entries())
      q[k] = 0.03 * (k === 1 ? 0.4 : 1) + 0.07 * product + 0.9 * q[k];
  }
  const { parameters, standardErrors } = await fitDcc(rows, { skewed: false });
  expectClose(parameters.A, 0.07, 0, 3 * standardErrors.A);
  expectClose(parameters.B, 0.9, 0, 3 * standardErrors.B);
});

test("hard panels: more firms than dates, tiny blocks, and strong or negative dependence", async () => {
  const wide = simulateEquicorrelation(modelOf(80), 60);
  expect((await fitEquicorrelation(wide, { skewed: false })).logLikelihood).toBeGreaterThan(500);
  await expect(fitDcc(wide)).rejects.toThrow(/80 variables needs at least 81/);
  expect((await fitEquicorrelation(small, { groups: ["a", "a", "a", "a", "b"], skewed: false })).converged).toBe(true);
  await expect(
    fitEquicorrelation(
      small.map((row) => row.slice(0, 2)),
      { groups: ["a", "b"] },
    ),
  ).rejects.toThrow(/"a", "b"/);
  await expect(fitEquicorrelation(small, { groups: { 1: "a", 22: "a" } })).rejects.toThrow(/nearest is "2"/);
  const tight = await fitEquicorrelation(
    equicorrelationCopula({ loadings: [0.9994, 0.9994, 0.9994], nu: 8, gamma: 0 }).simulate(200),
  );
  expectClose(logistic(tight.parameters.omega), 0.9994, 0, 3e-4);
  const opposed = await fitEquicorrelation(small.map(([a, b]) => [a, 1 - b]));
  expect(opposed.warnings.join()).toMatch(/moves against the others/);
  const edged = await fitEquicorrelation(small.with(9, [0, 1, 0.5, 0.5, 0.5]), { skewed: false });
  expect([Number.isFinite(edged.logLikelihood), edged.notes[0]]).toEqual([
    true,
    expect.stringMatching(/exactly 0 or 1/),
  ]);
});
