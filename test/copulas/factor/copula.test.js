import { describe, expect, test } from "vitest";
import { normalCdf, normalLogPdf, normalQuantile } from "../../../lib/distributions/normal.js";
import { factorCopula, gaussianCopula, pairCopula, pairCopulaFromTau } from "../../../lib/index.js";
import { normalColumns } from "../../../lib/numerics/random.js";
import { mean, range, sum } from "../../../lib/numerics/vectors.js";
import { correlation } from "../../../lib/statistics/moments.js";
import { expectClose } from "../../helpers.js";
import { correlationsOf, GAUSSIAN, MIXED, STRUCTURES, STUDENT, specOf } from "./models.js";

const modelOf = (...settings) => specOf(pairCopulaFromTau, ...settings);
const t = (rho, nu) => pairCopula({ family: "t", parameters: [rho, nu] });

/** Eqs. 7 to 13 on an even grid of normal scores, through the pair copulas' own methods. */
function onGrid({ structure, names, links, secondLinks, groups, groupLinks, trees }, row, step) {
  const scores = range(-Math.round(7 / step), Math.round(7 / step) + 1).map((k) => k * step);
  const integral = (logF) => sum(scores.map((z) => step * Math.exp(normalLogPdf(z) + logF(normalCdf(z)))));
  const present = range(0, row.length).filter((i) => !Number.isNaN(row[i]));
  const overGroups = (logF) =>
    sum(
      [...new Set(groups ?? [undefined])].map((group) => {
        const members = present.filter((i) => groups?.[i] === group);
        return Math.log(integral((v) => logF(members, v, group)));
      }),
    );
  const given = (common) => {
    if (structure === "nested") {
      return overGroups(
        (members, v, group) =>
          groupLinks[group].logPdf(v, common) + sum(members.map((i) => links[i].logPdf(row[i], v))),
      );
    }
    const rest = row.map((u, i) => (present.includes(i) ? links[i].conditionalCdf(u, common) : NaN));
    const edges = (trees?.[0] ?? []).map(({ pair, copula }) =>
      copula.logPdf(...pair.map((name) => rest[names.indexOf(name)])),
    );
    const second = secondLinks
      ? overGroups((members, v) => sum(members.map((i) => secondLinks[i].logPdf(rest[i], v))))
      : 0;
    return sum(present.map((i) => links[i].logPdf(row[i], common))) + sum(edges) + second;
  };
  return Math.log(integral(given));
}

describe.each(STRUCTURES)("the %s copula", (structure) => {
  test.each([5, 24, 150])("with %i Gaussian links has the normal density", (size) => {
    const spec = modelOf(structure, size, GAUSSIAN);
    const [copula, normal] = [factorCopula(spec), gaussianCopula({ correlations: correlationsOf(spec) })];
    const rows = copula.simulate(20);
    const gaps = rows.slice(0, 2).map((row, k) => row.with(k + 1, NaN));
    const extremes = [rows[0].with(0, 1e-9), rows[0].map(() => 1e-12)];
    for (const row of [...rows, ...gaps, ...extremes]) expectClose(copula.logPdf(row), normal.logPdf(row), 0, 1e-4);
  });

  test("with other links has the density of a brute-force grid", () => {
    const spec = modelOf(structure, 7, MIXED, 2);
    const copula = factorCopula(spec);
    const rows = [...copula.simulate(2), [0.001, 0.003, 0.01, 0.02, 0.004, 0.05, 0.01]];
    if (structure !== "factor-vine") rows.push(rows[0].with(2, NaN));
    for (const row of rows)
      expectClose(copula.logPdf(row), onGrid(spec, row, copula.shocks > 8 ? 0.125 : 0.02), 0, 2e-4);
  });

  test("simulates the correlations that Gaussian links imply", () => {
    const spec = modelOf(structure, 6, GAUSSIAN);
    const copula = factorCopula(spec);
    const columns = copula.scoresFrom(normalColumns(copula.shocks, 20000, 2));
    const found = columns.flatMap((a) => columns.map((b) => correlation(a, b)));
    expectClose(found, correlationsOf(spec).flat(), 0, 0.025);
  });

  test("simulates from its own density", () => {
    // Under the model, the ratio of another copula's density to its own has mean 1.
    const spec = modelOf(structure, 4, MIXED, 2);
    const [copula, other] = [
      spec,
      { ...spec, links: spec.links.with(0, t(spec.links[0].parameters[0] + 0.05, 6)) },
    ].map(factorCopula);
    const rows = copula.simulate(1000, { seed: 3 });
    expectClose(mean(rows.map((row) => Math.exp(other.logPdf(row) - copula.logPdf(row)))), 1, 0.02);
    for (const i of range(0, 4)) expectClose(mean(rows.map((row) => normalQuantile(row[i]) ** 2)), 1, 0.15);
  });

  test("is rebuilt from its JSON, and is finite at the edges", () => {
    const copula = factorCopula(modelOf(structure, 7, MIXED));
    const again = factorCopula(JSON.parse(JSON.stringify(copula.spec)));
    expect(again.simulate(3)).toEqual(copula.simulate(3));
    for (const row of [[0, 1, 0, 1, 0.5, 0, 1], Array(7).fill(1), Array(7).fill(0.5).with(3, 0)]) {
      expect(Number.isFinite(copula.logPdf(row))).toBe(true);
    }
    expect(copula.logPdf(Array(7).fill(NaN).with(0, 0.3))).toBe(0);
  });
});

test("both modes of heavy-tailed links count", () => {
  const spec = { structure: "one-factor", links: range(0, 40).map(() => t(0.95, 2.5)) };
  const row = range(0, 40).map((i) => (i % 2 ? 0.002 : 0.9985));
  expectClose(factorCopula(spec).logPdf(row), onGrid(spec, row, 0.01), 0, 1e-3);
});

test("150 Student t links match the grid", () => {
  const spec = modelOf("one-factor", 150, STUDENT);
  const copula = factorCopula(spec);
  for (const row of copula.simulate(2)) expectClose(copula.logPdf(row), onGrid(spec, row, 0.025), 0, 1e-4);
});

test("a family without a tuned kernel is a link too", () => {
  const skewed = pairCopula({ family: "ghst", parameters: [0.6, 6, -0.3, -0.2] });
  const spec = { structure: "one-factor", links: [skewed, t(0.7, 4), pairCopula({ family: "independence" })] };
  const copula = factorCopula(spec);
  const [row] = copula.simulate(1);
  expectClose(copula.logPdf(row), onGrid(spec, row, 0.2), 0, 1e-4);
});

test("two trees of a factor-vine match the vine's own density", () => {
  const links = [t(0.7, 5), t(0.5, 4), t(0.6, 8)];
  const [a, b, c] = [90, 270, 0].map((rotation) => pairCopula({ family: "clayton", rotation, parameters: [1] }));
  const trees = [
    [
      { pair: ["1", "2"], copula: a },
      { pair: ["2", "3"], copula: b },
    ],
    [{ pair: ["1", "3"], given: ["2"], copula: c }],
  ];
  const row = [0.2, 0.7, 0.4];
  const terms = range(-70, 71).map((k) => {
    const v = normalCdf(k / 10);
    const [x, y, z] = row.map((u, i) => links[i].conditionalCdf(u, v));
    // The second edge seen from its other end has rotation 90, as the first has.
    const vine = a.logPdf(x, y) + b.logPdf(y, z) + c.logPdf(a.conditionalCdf(x, y), a.conditionalCdf(z, y));
    return Math.exp(normalLogPdf(k / 10) + vine + sum(row.map((u, i) => links[i].logPdf(u, v)))) / 10;
  });
  expectClose(factorCopula({ structure: "factor-vine", links, trees }).logPdf(row), Math.log(sum(terms)), 0, 1e-4);
});

test("the common factor can be held", () => {
  const copula = factorCopula(modelOf("one-factor", 3, MIXED));
  const normals = normalColumns(4, 5, 1);
  const found = copula.scoresFrom(normals, 0.01)[1].map(normalCdf);
  expectClose(
    found,
    normals[1].map((shock) => copula.links[1].conditionalQuantile(normalCdf(shock), 0.01)),
    1e-6,
  );
  expect(() => copula.scoresFrom(normals, 1)).toThrow(/strictly between/);
});

test("a faulty specification is refused", () => {
  const links = [t(0.5, 4), t(0.5, 4), t(0.5, 4)];
  const refused = [
    [{ structure: "three-factor", links }, /structure must be one of/],
    [{ structure: "one-factor", links, secondLinks: links }, /no option "secondLinks"/],
    [{ structure: "two-factor", links, secondLinks: links.slice(1) }, /must hold 3/],
    [{ structure: "bi-factor", links, secondLinks: links }, /needs groups/],
    [{ structure: "nested", links, groups: ["a", "a", "b"], groupLinks: { a: links[0] } }, /"a", "b"/],
    [{ structure: "one-factor", links, names: ["A", "A", "B"] }, /different names/],
  ];
  for (const [spec, message] of refused) expect(() => factorCopula(spec)).toThrow(message);
  const copula = factorCopula({ structure: "one-factor", links });
  expect(() => copula.logPdf([0.5, 1.2, 0.5])).toThrow(/pseudoObservations/);
  expect(() => copula.logPdf([0.5])).toThrow(/1 values for 3/);
});
