import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { onScores, transposed } from "../../../lib/copulas/pair/on-scores.js";
import { normalCdf, normalQuantile } from "../../../lib/distributions/normal.js";
import { exhibitOf } from "../../../lib/exhibits/display.js";
import { createPanel, fitVineCopula, pairCopula, pseudoObservations, vineCopula } from "../../../lib/index.js";
import { eigenpairs, invertPositiveDefinite } from "../../../lib/numerics/linear-algebra.js";
import { dot, mean, range, sum } from "../../../lib/numerics/vectors.js";
import { ranked, tauOfRanked } from "../../../lib/statistics/kendall.js";
import { expectClose, fixture, normals, weekdays } from "../../helpers.js";

const { spec, rows, logPdf, fits } = fixture("vines");
const truth = vineCopula(spec);
const QUIET = { onProgress: () => {} };
const without = (row, missing) => row.map((u, j) => (missing.includes(j) ? NaN : u));

/** Each edge's copula under a label that does not depend on the order of its variables. */
const edgesOf = ({ trees }) =>
  new Map(
    trees
      .flat()
      .map(({ pair, given, copula }) => [
        `${pair.toSorted()}|${given.toSorted()}`,
        pair[0] < pair[1] ? copula : transposed(copula),
      ]),
  );

test("the density agrees with pyvinecopulib, also after a round trip through JSON", () => {
  const first = rows.slice(0, 100);
  expectClose(first.map(truth.logPdf), logPdf, 0, 1e-6);
  const copy = vineCopula(JSON.parse(JSON.stringify(truth.spec)));
  expect(first.map(copy.logPdf)).toEqual(first.map(truth.logPdf));
  expect(copy.simulate(5, { seed: 3 })).toEqual(truth.simulate(5, { seed: 3 }));
});

test.each(fits)("selection agrees with pyvinecopulib at $options", async (reference) => {
  const fit = await fitVineCopula(rows, { ...reference.options, ...QUIET });
  const [ours, theirs] = [edgesOf(fit.copula.spec), edgesOf(reference.spec)];
  expect([...ours.keys()].sort()).toEqual([...theirs.keys()].sort());
  for (const [key, { family, rotation, parameters }] of theirs) {
    expect(ours.get(key), key).toMatchObject({
      family,
      ...(["clayton", "gumbel", "joe"].includes(family) && { rotation }),
    });
    expectClose(ours.get(key).parameters, parameters, 5e-3);
  }
  expectClose([fit.logLikelihood, fit.bic], [reference.logLikelihood, reference.bic], 0, 0.02);
  expectClose(sum(rows.map(fit.copula.logPdf)), fit.logLikelihood, 1e-8);
  expect(exhibitOf(fit).rows).toHaveLength(Object.keys(fit.standardErrors).length);
});

test("draws have the density: the map from normals has it as its Jacobian", () => {
  for (const seed of range(1, 9)) {
    const shocks = normals(6, seed);
    const step = 1e-5;
    const points = shocks.map((z, j) =>
      Float64Array.from(range(0, 13), (i) => z + (i === 2 * j ? step : i === 2 * j + 1 ? -step : 0)),
    );
    const draws = truth.scoresFrom(points);
    const jacobian = draws.map((z) => range(0, 6).map((j) => (z[2 * j] - z[2 * j + 1]) / (2 * step)));
    const logVolume =
      sum(eigenpairs(jacobian.map((a) => jacobian.map((b) => dot(a, b)))).map(({ value }) => Math.log(value))) / 2;
    const scores = draws.map((z) => z[12]);
    expectClose(
      truth.logPdf(scores.map(normalCdf)),
      (dot(scores, scores) - dot(shocks, shocks)) / 2 - logVolume,
      0,
      1e-5,
    );
  }
});

test.each([0, 90])("an edge that is not exchangeable conditions each way, in rotation %i", (rotation) => {
  const skewed = pairCopula({ family: "ghst", rotation, parameters: [0.5, 7, -0.6, 0.2] });
  const [link, top] = [2, 3].map((theta) => pairCopula({ family: "frank", parameters: [theta] }));
  const first = [
    { pair: ["A", "B"], copula: skewed },
    { pair: ["C", "A"], copula: link },
  ];
  const vine = vineCopula({ names: [..."ABC"], trees: [first, [{ pair: ["B", "C"], given: ["A"], copula: top }]] });
  const [a, b, c] = [0.2, 0.35, 0.6];
  const given = (skewed.cdf(a + 1e-4, b) - skewed.cdf(a - 1e-4, b)) / 2e-4;
  const expected = skewed.logPdf(a, b) + link.logPdf(c, a) + top.logPdf(given, link.conditionalCdf(c, a));
  expectClose(vine.logPdf([a, b, c]), expected, 0, 1e-4);
});

test("a pair copula on scores agrees with the plain one", () => {
  const score = fc.double({ min: -4, max: 4, noNaN: true });
  const extra = [1, 2.5, 50, 1e4].map((nu) => ({ family: "t", rotation: 90, parameters: [0.6, nu] }));
  for (const copula of [...spec.trees.flat().map((edge) => edge.copula), ...extra]) {
    const [plain, quick] = [pairCopula(copula), onScores(copula)];
    const agree = (a, b) => {
      const [u, v] = [a, b].map(normalCdf);
      expectClose(quick.logPdf(a, b), plain.logPdf(u, v), 1e-8, 1e-7);
      expectClose(normalCdf(quick.hfunc(a, b)), plain.conditionalCdf(u, v), 1e-7, 1e-14);
      expectClose(normalCdf(quick.hinv(a, b)), plain.conditionalQuantile(u, v), 1e-7, 1e-14);
    };
    fc.assert(fc.property(score, score, agree), { seed: 1, numRuns: 40 });
  }
});

test("Kendall's τ equals the count over all pairs, with ties", () => {
  const small = fc.integer({ min: 0, max: 6 });
  const agree = (points) => {
    const over = (f) =>
      sum(points.flatMap((p) => points.map((q) => f(Math.sign(p[0] - q[0]), Math.sign(p[1] - q[1])))));
    const [x, y] = [0, 1].map((j) => ranked(Float64Array.from(points, (point) => point[j])));
    const expected = over((a, b) => a * b) / Math.sqrt(over((a) => a * a) * over((_, b) => b * b));
    expectClose(tauOfRanked(x, y) || 0, expected || 0, 0, 1e-14);
  };
  fc.assert(fc.property(fc.array(fc.tuple(small, small), { minLength: 2, maxLength: 40 }), agree), { seed: 1 });
});

describe("missing values", () => {
  test("a Gaussian vine has the closed form of the variables that are present", () => {
    // An AR(2) process is a D-vine of two trees, with its partial autocorrelations on the edges.
    const [first, second] = [0.9, 0.4];
    const names = range(0, 9).map(String);
    const tree = (k, rho) =>
      names.slice(k + 1).map((name, j) => ({
        pair: [names[j], name],
        given: names.slice(j + 1, j + k + 1),
        copula: { family: "gaussian", parameters: [rho] },
      }));
    const vine = vineCopula({ names, trees: [tree(0, first), tree(1, second)] });
    const acf = [1, first];
    while (acf.length < 9) acf.push(first * (1 - second) * acf.at(-1) + second * acf.at(-2));
    const cases = [
      [[], 1e-9],
      [[0, 1, 8], 1e-9],
      [[4], 1e-6],
      [[1, 5], 1e-6],
      [[3, 4], 1e-6],
      [[2, 3, 4, 6], 0.01],
    ];
    for (const row of vine.simulate(5)) {
      for (const [missing, tolerance] of cases) {
        const kept = range(0, 9).filter((j) => !missing.includes(j));
        const matrix = kept.map((i) => kept.map((j) => acf[Math.abs(i - j)]));
        const z = kept.map((j) => normalQuantile(row[j]));
        const form = dot(
          z,
          invertPositiveDefinite(matrix).map((line) => dot(line, z)),
        );
        const exact = (dot(z, z) - form - sum(eigenpairs(matrix).map(({ value }) => Math.log(value)))) / 2;
        expectClose(vine.logPdf(without(row, missing)), exact, 0, tolerance);
      }
    }
  });

  test("with other families, each missing variable integrates out", () => {
    const grid = range(-60, 61).map((i) => i / 10);
    for (const [missing, tolerance] of [
      [[2], 1e-4],
      [[4], 1e-4],
      [[0], 1e-4],
      [[2, 4], 5e-3],
      [[1, 2, 4], 0.03],
    ]) {
      for (const row of rows.slice(0, 2)) {
        const partial = without(row, missing);
        const terms = grid.map((z) => Math.exp(truth.logPdf(partial.with(missing[0], normalCdf(z))) - (z * z) / 2));
        expectClose(truth.logPdf(partial), Math.log(sum(terms) / 10 / Math.sqrt(2 * Math.PI)), 0, tolerance);
      }
    }
    expect(truth.logPdf(without(rows[0], [0, 1, 2, 3, 4]))).toBe(0);
  });

  test("a late start, an exit and holes are used and counted", async () => {
    const gappy = rows.map((row, t) => without(row, [t < 100 && 2, t >= 550 && 0, t % 50 === 25 && 3]));
    const [whole, fit] = await Promise.all(
      [rows, gappy].map((data) => fitVineCopula(data, { truncation: 1, ...QUIET })),
    );
    expect(fit.notes).toEqual([expect.stringMatching(/missing on 159 dates/)]);
    expectClose(fit.logLikelihood, sum(gappy.map(fit.copula.logPdf)), 1e-10);
    const strength = ({ copula }) => mean(copula.trees[0].map((edge) => Math.abs(edge.copula.tau)));
    expectClose(strength(fit), strength(whole), 0, 0.02);
  });

  test("variables that never meet are independent, with a warning", async () => {
    const apart = rows.slice(0, 200).map((row, t) => without(row.slice(0, 3), [t < 100 ? 0 : 2]));
    const fit = await fitVineCopula(apart, QUIET);
    expect(fit.warnings.join()).toMatch(
      /1, 3 \| 2: taken as independent, because its variables share only 0 observations/,
    );
  });
});

describe("hard inputs", () => {
  const few = rows.slice(0, 300).map((row) => row.slice(0, 3));
  const changed = (f) => few.map((row, t) => row.with(1, f(row, t)));

  test("edges of the square, stale values and τ near ±1 give a finite fit and are reported", async () => {
    const edges = await fitVineCopula(
      changed((row, t) => [0, 1][t] ?? row[1]),
      QUIET,
    );
    expect(edges.notes.join()).toMatch(/Moved 2 values of "2"/);
    expect([edges.logLikelihood, truth.logPdf([0, 1, 0, 1, 1, 0])].every(Number.isFinite)).toBe(true);
    expect(
      (
        await fitVineCopula(
          changed((_, t) => few[t - (t % 3)][1]),
          QUIET,
        )
      ).warnings.join(),
    ).toMatch(/stale/);
    const noise = normals(300, 2);
    const mirror = pseudoObservations(few.map((row, t) => 0.047 * noise[t] - normalQuantile(row[0])));
    const tight = await fitVineCopula(
      changed((_, t) => mirror[t]),
      QUIET,
    );
    expectClose(tight.copula.trees[0][0].copula.tau, -0.96, 0, 0.02);
  });

  test("a panel keeps its names, and threads change nothing", async () => {
    const draws = truth.simulate(41_000);
    const columns = Object.fromEntries(range(0, 6).map((j) => [`<b>${j}`, draws.map((row) => row[j])]));
    const panel = createPanel({ dates: weekdays(draws.length, "1900-01-01"), columns });
    const options = { truncation: 1, families: ["gaussian"], ...QUIET };
    const [one, two] = await Promise.all([1, 2].map((threads) => fitVineCopula(panel, { ...options, threads })));
    expect(two.parameters).toEqual(one.parameters);
    expect(one.copula.names).toEqual(panel.names);
  });

  test("more firms than dates need a truncation", async () => {
    const wide = range(0, 22).map((t) => normals(25, t).map(normalCdf));
    await expect(fitVineCopula(wide)).rejects.toThrow(/24 trees needs at least 26 observations.*truncation/);
    expect((await fitVineCopula(wide, { truncation: 1, ...QUIET })).copula.trees[0]).toHaveLength(24);
  });

  test.each([
    [changed(() => 0.5), {}, /"2" is constant/],
    [changed((row) => row[0]), {}, /"1" and "2".*duplicates/],
    [changed((row) => 100 * row[1]), {}, /pseudoObservations/],
    [few.slice(0, 8), {}, /8 usable observations.*at least 20/],
    [few.map((row) => [row[0]]), {}, /two variables/],
    [few, { truncation: 0 }, /truncation must be/],
    [few, { truncate: 1 }, /nearest is "truncation"/],
    [few, { signal: AbortSignal.abort(new Error("Stopped.")), ...QUIET }, /Stopped/],
  ])("bad data or options %# are refused", (data, options, message) =>
    expect(fitVineCopula(data, options)).rejects.toThrow(message),
  );

  const edge = (pair, given) => ({ pair: [...pair], given: [...given], copula: { family: "independence" } });
  const path = ["AB", "BC", "CD"].map((pair) => edge(pair, ""));
  test.each([
    [[path.slice(1)], /needs 3 edges, not 2/],
    [[path.with(2, edge("AC", ""))], /A, C closes a cycle/],
    [[path.with(2, edge("CE", ""))], /"E", which is not among/],
    [[path, [edge("AC", "B"), edge("AD", "C")]], /A, D \| C needs an edge in tree 1 that pairs "A"/],
    [[path, [edge("AC", "B"), edge("BD", "")]], /1 name as given/],
  ])("bad structure %# is refused", (trees, message) => {
    expect(() => vineCopula({ names: [..."ABCD"], trees })).toThrow(message);
  });

  test("there is no factor to hold", () => {
    expect(() => truth.scoresFrom([], 0.05)).toThrow(/no common factor/);
  });
});
