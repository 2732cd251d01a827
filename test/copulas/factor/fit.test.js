import { describe, expect, test } from "vitest";
import * as normal from "../../../lib/distributions/normal.js";
import { exhibitOf } from "../../../lib/exhibits/display.js";
import {
  estimateFactorCopula,
  factorCopula,
  fitFactorCopula,
  fitGaussianCopula,
  pairCopulaFromTau,
} from "../../../lib/index.js";
import { normalColumns } from "../../../lib/numerics/random.js";
import { range, sum } from "../../../lib/numerics/vectors.js";
import { correlation } from "../../../lib/statistics/moments.js";
import { expectClose } from "../../helpers.js";
import { correlationsOf, GAUSSIAN, MIXED, recovery, STRUCTURES, STUDENT, sampleOf, specOf } from "./models.js";

const QUIET = { onProgress: () => {} };
const fit = (rows, options) => fitFactorCopula(rows, { ...QUIET, ...options });
const taus = ({ links }) => links.map(({ tau }) => tau.mean);
const likelihood = (copula, rows) => sum(rows.map(copula.logPdf));

function simulated(structure, size, count, kinds, groups) {
  const spec = specOf(pairCopulaFromTau, structure, size, kinds, groups);
  const copula = factorCopula(spec);
  return { spec, copula, ...sampleOf(copula, normalColumns(copula.shocks, count, 5), normal) };
}

test.each(["one-factor", "nested", "bi-factor", "factor-vine"])("%s recovers τ and the factors", async (structure) => {
  const { spec, rows, factors } = simulated(structure, 24, 400, STUDENT);
  const found = await estimateFactorCopula(rows, {
    ...QUIET,
    structure,
    groups: spec.groups,
    families: ["t"],
    rounds: 2,
  });
  const { tauError, factorCorrelation } = recovery(found, spec, factors, correlation);
  expect(found.converged).toBe(true);
  expect(tauError).toBeLessThan(0.08);
  expect(factorCorrelation).toBeGreaterThan(0.7);
  expect(found.elbo.at(-1)).toBeGreaterThan(found.elbo[0]);
});

test("selection finds mixed links, of either sign", async () => {
  const { spec, rows, factors } = simulated("one-factor", 21, 600, MIXED);
  const found = await fit(rows.map((row) => row.with(1, 1 - row[1])));
  expect(found.links[1].copula).toMatchObject({ family: "gumbel", rotation: 90 });
  expect(recovery(found, spec, factors, correlation).familyShare).toBeGreaterThan(0.7);
  expect(found.elbo.at(-1)).toBeLessThan(found.logLikelihood);
  expect(exhibitOf(found).rows.length).toBe(Object.keys(found.parameters).length);
});

test("variational means agree with maximum likelihood, whose errors are no smaller", async () => {
  const { rows } = simulated("one-factor", 15, 400, STUDENT);
  const variational = await fit(rows, { families: ["t"] });
  const maximum = await fit(rows, { families: ["t"], method: "likelihood" });
  expectClose(taus(variational), taus(maximum), 0, 0.015);
  expect(maximum.logLikelihood).toBeGreaterThan(variational.logLikelihood);
  const spread = ({ links }) => sum(links.map(({ tau }) => tau.sd));
  expect(spread(maximum) / spread(variational)).toSatisfy((ratio) => ratio > 1 && ratio < 1.8);
});

test.each(STRUCTURES)("maximum likelihood of %s ends at a maximum, with values missing", async (structure) => {
  const kinds = [{ family: "gaussian" }, { family: "frank" }];
  const { spec, copula, rows } = simulated(structure, 6, 80, kinds, structure === "nested" ? 3 : 2);
  if (structure !== "factor-vine") for (const t of range(0, 20)) rows[t][1] = NaN;
  const found = await fit(rows, { start: { copula }, rounds: 0, method: "likelihood", groups: spec.groups });
  expect(found.converged).toBe(true);
  expect(found.logLikelihood).toBeGreaterThan(likelihood(copula, rows));
  const { links } = found.copula.spec;
  for (const scale of [0.98, 1.02]) {
    const moved = links.with(1, { ...links[1], parameters: [scale * links[1].parameters[0]] });
    expect(likelihood(factorCopula({ ...found.copula.spec, links: moved }), rows)).toBeLessThan(
      found.logLikelihood + 0.005,
    );
  }
});

describe("the Gaussian benchmarks", () => {
  const { spec, rows } = simulated("two-factor", 8, 500, GAUSSIAN);

  test("two factors have 2d − 1 parameters, and lie between one factor and the full matrix", async () => {
    const [one, two] = await Promise.all(
      STRUCTURES.slice(0, 2).map((structure) => fit(rows, { structure, families: ["gaussian"] })),
    );
    expect(Object.keys(two.parameters).length).toBe(15);
    expect(two.logLikelihood).toBeGreaterThan(one.logLikelihood);
    expect(two.logLikelihood).toBeLessThan(fitGaussianCopula(rows).logLikelihood);
  });

  test("the full matrix is recovered, also where values are missing because of another's", () => {
    const gaps = rows.map((row) => (row[0] > 0.6 ? row.with(1, NaN) : row));
    for (const data of [rows, gaps])
      expectClose(fitGaussianCopula(data).copula.correlations.flat(), correlationsOf(spec).flat(), 0, 0.1);
  });
});

describe("hard inputs", () => {
  const { rows } = simulated("one-factor", 6, 150, STUDENT);

  test("the same call gives the same fit, and another seed or a warm start nearly so", async () => {
    const first = await fit(rows, { families: ["t"] });
    expect((await fit(rows, { families: ["t"] })).parameters).toEqual(first.parameters);
    for (const more of [{ seed: 9 }, { start: first, rounds: 0 }, { posterior: "mean-field" }]) {
      expectClose(taus(await fit(rows, { families: ["t"], ...more })), taus(first), 0, 0.015);
    }
  });

  test("more firms than dates suit a factor model alone", async () => {
    const wide = simulated("one-factor", 40, 30, GAUSSIAN).rows;
    expect((await fit(wide, { families: ["gaussian"] })).logLikelihood).toBeGreaterThan(0);
    expect(() => fitGaussianCopula(wide)).toThrow(/at least 41 observations/);
  });

  test("exact 0 and 1 are moved inside", async () => {
    const found = await fit(rows.with(0, rows[0].with(0, 0).with(1, 1)), { families: ["gaussian"] });
    expect(found.notes.join()).toMatch(/Moved 1 value of "1".*Moved 1 value of "2"/);
    expect(Number.isFinite(found.logLikelihood)).toBe(true);
  });

  test("gaps in a vine are integrated out", async () => {
    const odd = rows.with(1, rows[1].with(2, NaN));
    const found = await fit(odd, { structure: "factor-vine", truncation: 2, rounds: 1 });
    expect(found.notes.join()).toMatch(/dates on which all its variables are present/);
    expect(found.copula.trees.length).toBe(2);
    expectClose(found.logLikelihood, likelihood(found.copula, odd), 1e-9);
  });

  test("τ of 0.97 meets the prior's bound, and is found by likelihood", async () => {
    const links = range(0, 4).map(() => pairCopulaFromTau({ family: "gaussian", tau: 0.97 }));
    const strong = factorCopula({ structure: "one-factor", links }).simulate(200);
    expect((await fit(strong, { families: ["gaussian"] })).warnings.join()).toMatch(/prior's bound of 0.9/);
    expectClose(
      taus(await fit(strong, { families: ["gaussian"], method: "likelihood" })),
      Array(4).fill(0.97),
      0,
      0.01,
    );
  });

  test("small groups are fitted where they can be", async () => {
    const groups = [..."abbccc"];
    const found = await fit(rows, { structure: "bi-factor", groups, families: ["gaussian"] });
    expect(found.copula.secondLinks[0].family).toBe("independence");
    expect(found.notes.join()).toMatch(/group "b" has two firms/);
    await expect(fit(rows, { structure: "nested", groups })).rejects.toThrow(/Group "a" has only "1"/);
  });

  test("what cannot be fitted is refused by name", async () => {
    const refused = [
      [rows.slice(0, 10), {}, /at least 20/],
      [rows.map((row) => row.with(1, 0.5)), {}, /"2" is constant/],
      [rows.map((row) => row.with(1, row[0])), {}, /"1" and "2"/],
      [rows.with(3, rows[3].with(0, 1.5)), {}, /pseudoObservations/],
      [rows, { structure: "nested" }, /needs groups/],
      [rows, { structure: "nested", groups: { 11: "a" } }, /nearest is "1"/],
      [rows, { structur: "nested" }, /nearest is "structure"/],
      [rows, { start: { copula: simulated("one-factor", 3, 1, GAUSSIAN).copula } }, /same names/],
      [rows, { signal: AbortSignal.abort(new Error("Stop")) }, /Stop/],
    ];
    for (const [data, options, message] of refused) await expect(fit(data, options)).rejects.toThrow(message);
  });
});
