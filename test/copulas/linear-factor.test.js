import { determinant, inverse, Matrix, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { linearFactorCopula } from "../../lib/copulas/linear-factor/copula.js";
import { fitConditionalCopulas, fitLinearFactorCopula } from "../../lib/copulas/linear-factor/fit.js";
import {
  directLikelihood,
  gaussianLikelihood,
  tabulatedLikelihood,
} from "../../lib/copulas/linear-factor/likelihood.js";
import { factorMargin } from "../../lib/copulas/linear-factor/margin.js";
import { factorAtScore } from "../../lib/copulas/linear-factor/margin-table.js";
import { scoreOf } from "../../lib/copulas/uniform-columns.js";
import { normalQuantile } from "../../lib/distributions/normal.js";
import { skewT } from "../../lib/distributions/skewed-t.js";
import { pairCopula } from "../../lib/index.js";
import { normalColumns } from "../../lib/numerics/random.js";
import { expectClose, fixture } from "../helpers.js";

const reference = fixture("linear-factor");
const LOADINGS = [0.85, 0.7, 0.6, 0.5, -0.4, 0.75, 0.3, 0.65];
const SPECS = [{ family: "gaussian" }, { family: "double-t", nu: 4 }, { family: "skewed-t-t", nu: 5, lambda: -0.35 }];
const spread = (count) => Array.from({ length: count }, (_, j) => 0.3 + (0.65 * j) / count);

function denseGaussian(loadings, row) {
  const correlations = new Matrix(loadings.map((a, i) => loadings.map((b, j) => (i === j ? 1 : a * b))));
  const z = Matrix.columnVector(row.map(normalQuantile));
  return -0.5 * (Math.log(determinant(correlations)) + z.dot(inverse(correlations).mmul(z)) - z.dot(z));
}

test.each([4, 28, 150])(
  "with %d variables the Gaussian density equals the dense closed form, and the t nears it",
  (count) => {
    const loadings = spread(count);
    const copula = linearFactorCopula({ family: "gaussian", loadings });
    const nearly = linearFactorCopula({ family: "double-t", loadings, nu: 1000 });
    for (const row of copula.simulate(4)) {
      expectClose(copula.logPdf(row), denseGaussian(loadings, row), 0, 1e-9);
      expectClose(nearly.logPdf(row), denseGaussian(loadings, row), 0, 0.1);
      expectClose(copula.logPdf(row.with(0, NaN)), denseGaussian(loadings.slice(1), row.slice(1)), 0, 1e-9);
    }
  },
);

test("an observed Gaussian factor gives a product of pair copulas", () => {
  const pairs =
    pairCopula({ family: "gaussian", parameters: [0.6] }).logPdf(0.2, 0.1) +
    pairCopula({ family: "gaussian", parameters: [-0.3] }).logPdf(0.7, 0.1);
  expectClose(
    linearFactorCopula({ family: "gaussian", loadings: [0.6, 1, -0.3] }).logPdf([0.2, 0.1, 0.7]),
    pairs,
    1e-12,
  );
});

test.each(reference.cases)(
  "the density agrees with SciPy at ν = $nu, λ = $lambda, $row, factor $factor",
  ({ nu, lambda, row, factor, logPdf }) => {
    const extra = factor === null ? [] : [factor];
    const copula = linearFactorCopula({
      family: "skewed-t-t",
      nu,
      lambda,
      loadings: [...reference.loadings, ...extra.map(() => 1)],
    });
    expectClose(copula.logPdf([...row, ...extra]), logPdf, 0, 2e-4);
  },
);

test.each([false, true])(
  "gradients are the likelihoods' slopes, and the table is near the direct value, observed: %s",
  (observed) => {
    const rows = linearFactorCopula({ ...SPECS[2], loadings: [...LOADINGS, 1] }).simulate(60);
    const columns = rows[0].map((_, j) =>
      Float64Array.from(rows, (row, t) => ((t + j) % 17 === 0 ? NaN : scoreOf(row[j]))),
    );
    const scores = { variables: columns.slice(0, -1), factor: columns.at(-1).map((score) => (observed ? score : NaN)) };
    const at = Float64Array.of(...LOADINGS.map(Math.atanh), Math.log(3), Math.atanh(-0.35));
    for (const [f, size] of [
      [gaussianLikelihood(scores), 8],
      [tabulatedLikelihood(scores, false), 9],
      [tabulatedLikelihood(scores, true), 10],
    ]) {
      const x = at.slice(0, size);
      const [gradient, spare] = [x.slice(), x.slice()];
      const value = f(x, gradient);
      expectClose(
        gradient,
        x.map((own, i) => (f(x.with(i, own + 1e-4), spare) - f(x.with(i, own - 1e-4), spare)) / 2e-4),
        1e-3,
        5e-3,
      );
      if (size > 8)
        expectClose(value, directLikelihood(LOADINGS, { nu: 5, lambda: size > 9 ? -0.35 : 0 })(scores), 0, 0.02);
    }
  },
);

test.each(SPECS.flatMap((spec) => ["latent", "observed"].map((factor) => ({ spec, factor }))))(
  "$spec.family with a $factor factor recovers known parameters, with gaps",
  async ({ spec, factor }) => {
    const rows = linearFactorCopula({ ...spec, loadings: [...LOADINGS, 1] })
      .simulate(2500, { seed: 5 })
      .map((row, t) => (t < 400 ? row.with(2, NaN) : row));
    const fit = await fitLinearFactorCopula(rows, { family: spec.family, factor, given: "9" });
    const truth = [...LOADINGS, spec.nu, spec.lambda].filter((value) => value !== undefined);
    const errors = Object.values(fit.standardErrors);
    const misses = Object.values(fit.parameters).map((value, i) => Math.abs(value - truth[i]) / errors[i]);
    expect([fit.converged, fit.warnings, misses.length]).toEqual([true, [], truth.length]);
    expect(Math.max(...misses)).toBeLessThan(3.5);
    expect(Math.max(...errors.slice(0, 8))).toBeLessThan(0.03);
    expectClose(
      fit.logLikelihood,
      rows.reduce((total, row) => total + fit.copula.logPdf(factor === "latent" ? row.slice(0, 8) : row), 0),
      1e-9,
    );
  },
);

test.each(SPECS.slice(1))("$family with a fixed ν is at the peak of the likelihood in all else", async (spec) => {
  const rows = linearFactorCopula({ ...spec, loadings: [0.8, 0.5, -0.6, 1] }).simulate(400, { seed: 2 });
  const options = { family: spec.family, factor: "observed", given: "4" };
  const [free, fixed] = await Promise.all(
    ["estimated", 9].map((nu) => fitLinearFactorCopula(rows, { ...options, nu })),
  );
  const keys = Object.keys(free.parameters).filter((key) => key !== "nu");
  expect([fixed.copula.nu, Object.keys(fixed.parameters), fixed.converged]).toEqual([9, keys, true]);
  expect([...fixed.warnings, ...fixed.notes]).toEqual([]);
  expect(Object.values(fixed.standardErrors).filter((error) => error > 0)).toHaveLength(keys.length);
  expectClose(fixed.aic, 2 * keys.length - 2 * fixed.logLikelihood, 1e-12);
  expect(fixed.logLikelihood).toBeLessThan(free.logLikelihood);

  const { loadings } = fixed.copula;
  for (const step of [-0.01, 0.01]) {
    const nudged = linearFactorCopula({ ...fixed.copula.spec, loadings: loadings.with(1, loadings[1] + step) });
    expect(rows.reduce((total, row) => total + nudged.logPdf(row), 0)).toBeLessThan(fixed.logLikelihood);
  }
  const [[atEstimate]] = await fitConditionalCopulas([rows], {
    families: [spec.family],
    given: ["4"],
    nu: free.copula.nu,
    threads: 1,
  });
  expectClose(atEstimate.copula.loadings, free.copula.loadings, 0, 1e-3);
});

test.each([
  [{ nu: 2 }, /nu must be "estimated" or a number from 2.2 to 100, not 2/],
  [{ nu: "4" }, /not "4"/],
  [{ nu: 4, family: "gaussian" }, /no degrees of freedom/],
])("%j is refused", async (options, message) => {
  await expect(fitLinearFactorCopula([[0.5, 0.5, 0.5]], options)).rejects.toThrow(message);
});

test("implied tail dependence agrees with simulation, in both tails", () => {
  const copula = linearFactorCopula({ family: "skewed-t-t", nu: 2.5, lambda: -0.3, loadings: [0.85, 0.7, -0.6, -0.8] });
  const [draws, q] = [1_500_000, 0.001];
  const scores = copula.scoresFrom(normalColumns(5, draws, 2));
  for (const [tail, side] of [
    ["lower", -1],
    ["upper", 1],
  ]) {
    const extreme = scores.map((column) => column.map((score) => (side * score > -normalQuantile(q) ? 1 : 0)));
    const share = (i, j) => extreme[i].reduce((total, hit, t) => total + hit * extreme[j][t], 0) / (draws * q);
    const implied = copula.tailDependence(tail);
    // Three standard errors of 1,500 expected extremes, which also cover the distance from the limit.
    for (const [i, j] of [
      [0, 1],
      [2, 3],
      [0, 2],
    ])
      expectClose(share(i, j), implied[i][j], 0, 0.06);
    expectClose(share(1, 1), 1, 0.08);
    expectClose(copula.tailNorm(tail), new SingularValueDecomposition(implied).norm2, 1e-12);
  }
  expect(linearFactorCopula({ family: "gaussian", loadings: [0.9, 0.9] }).tailDependence()).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expectClose(
    linearFactorCopula({ family: "double-t", nu: 4, loadings: [0.6, 0.8] }).tailDependence()[0][1],
    0.6 ** 4 / (0.6 ** 4 + 0.8 ** 4),
    1e-12,
  );
});

const sample = linearFactorCopula({ ...SPECS[1], loadings: LOADINGS.slice(0, 5) }).simulate(200);

test("conditional fits are the single fits, the same on any threads, and skewness never fits worse", async () => {
  const options = { families: ["double-t", "skewed-t-t"], factor: "latent", given: ["1", "3"] };
  const [[one], [two]] = await Promise.all(
    [1, 2].map((threads) => fitConditionalCopulas([sample], { ...options, threads })),
  );
  expect(two.map((fit) => fit.parameters)).toEqual(one.map((fit) => fit.parameters));
  expect((await fitLinearFactorCopula(sample, { given: "3" })).parameters).toEqual(one[2].parameters);
  expect(one[1].logLikelihood).toBeGreaterThanOrEqual(one[0].logLikelihood - 1e-3);
});

test("the factor's sign makes the mean loading positive", async () => {
  const fit = await fitLinearFactorCopula(sample.map((row) => row.map((u, j) => (j < 2 ? 1 - u : u))));
  expect(fit.copula.loadings.map(Math.sign)).toEqual([1, 1, -1, -1, 1]);
});

test("more firms than dates, extreme uniforms and near-perfect dependence all fit", async () => {
  const wide = await fitLinearFactorCopula(linearFactorCopula({ ...SPECS[1], loadings: spread(60) }).simulate(40));
  expect([wide.converged, wide.copula.loadings.length]).toEqual([true, 60]);
  const wild = await fitLinearFactorCopula(
    sample.with(0, [0, 1, 0.5, 0.5, 0.5]).with(-1, [1e-40, 0.5, 0.5, 1 - 1e-16, 0.5]),
  );
  expect([Number.isFinite(wild.logLikelihood), wild.notes.join()]).toEqual([
    true,
    expect.stringMatching(/Moved 1 value of "1"/),
  ]);
  const tight = await fitLinearFactorCopula(
    linearFactorCopula({ ...SPECS[1], loadings: [0.9995, 0.9995, 0.5] }).simulate(200),
  );
  expect(tight.warnings.join()).toMatch(/loading 1 is on its bound/);
});

test.each([
  [sample.map((row) => row.map(normalQuantile)), {}, /ranks/],
  [sample.map((row) => row.with(1, 0.5)), {}, /"2" is constant/],
  [sample.map((row) => row.with(3, row[0])), {}, /"1" and "4".*duplicates/],
  [sample.slice(0, 9), {}, /9 usable observations.*at least 20/],
  [sample.map((row) => row.slice(0, 2)), {}, /at least 3 variables.*"1", "2"/],
  [sample, { factor: "observed" }, /given/],
  [sample, { given: "11" }, /nearest is "1"/],
])("bad input %# is refused", async (rows, options, message) => {
  await expect(fitLinearFactorCopula(rows, options)).rejects.toThrow(message);
});

test.each([2.2, 6, 100])(
  "at ν = %d the convolution tends to the error's own t as the loading vanishes, and to the factor's as it nears 1",
  (nu) => {
    const shape = { nu, lambda: -0.4 };
    for (const [theta, limit, tolerance] of [
      [0, { nu, lambda: 0 }, 1e-4],
      [1e-3, { nu, lambda: 0 }, 1e-3],
      [1 - 1e-9, shape, 2e-3],
    ]) {
      const margin = factorMargin(theta, shape);
      for (const score of [-8, -3, -0.2, 1, 5]) {
        const z = factorAtScore(limit)(score);
        expectClose([margin.score(z), margin.logPdf(z)], [score, skewT(limit).logPdf(z)], 0, tolerance);
      }
    }
  },
);

test.each([
  [0.3, 2.2, 0],
  [0.95, 4, -0.5],
  [-0.7, 100, 0.8],
])("the table for simulation gives the margin's scores: θ %f, ν %f, λ %f", (theta, nu, lambda) => {
  const margin = factorMargin(theta, { nu, lambda });
  const scores = Float64Array.from({ length: 401 }, (_, i) => (i - 200) / 33);
  const values = scores.map(margin.fromScore);
  expectClose(values.map(margin.score), scores, 0, 1e-10);
  margin.toScores()(values);
  expectClose(values, scores, 0, 2e-5);
});
