import { beforeAll, describe, expect, test } from "vitest";
import { regroupedFit } from "../../../lib/copulas/nested-ghst/fit.js";
import { normalCdf, normalQuantile } from "../../../lib/distributions/normal.js";
import { exhibitOf } from "../../../lib/exhibits/display.js";
import {
  bootstrapNestedGhstCopula,
  filterNestedGhstCopula,
  fitNestedGhstCopula,
  latentFactorTest,
  simulateNestedGhstCopula,
} from "../../../lib/index.js";
import { mean, range } from "../../../lib/numerics/vectors.js";
import { correlation } from "../../../lib/statistics/moments.js";
import { expectClose, normals } from "../../helpers.js";
import { groupsOf, modelOf, panelOf, QUIET, rowsOf } from "./models.js";

const draw = (model, rows, seed = 1) => simulateNestedGhstCopula(model, { rows, seed });
const fitConstant = (columns, options) =>
  fitNestedGhstCopula(panelOf(columns), { dynamic: false, ...QUIET, ...options });
const without = (values, from, to) => values.map((u, t) => (t >= from && t < to ? NaN : u));

/** How many standard errors each estimate lies from the truth. */
function deviations(fit, { groupFactors, globalFactor }, keys) {
  const global = { ...globalFactor, name: "global factor", names: groupFactors.map(({ name }) => `${name} factor`) };
  return [...groupFactors, global]
    .flatMap((factor) => [
      ...factor.names.map((name, i) => [`loading ${name}`, factor.loadings[i]]),
      ...keys.map((key) => [`${key} ${factor.name}`, factor[key]]),
    ])
    .map(([name, truth]) => (fit.parameters[name] - truth) / fit.standardErrors[name]);
}

test("constant parameters are recovered from an unbalanced panel, with honest standard errors", async () => {
  const model = modelOf([10, 6, 5]);
  const { uniforms } = draw(model, 700);
  const holed = { ...uniforms, A0: without(uniforms.A0, 0, 250), A1: without(uniforms.A1, 500, 700) };
  for (const name of model.groupFactors[2].names) holed[name] = without(uniforms[name], 0, 100);
  const fit = await fitConstant(holed, { groups: groupsOf(model) });
  expect([fit.converged, fit.warnings]).toEqual([true, []]);
  const errors = deviations(fit, model, ["nu", "gamma", "factorGamma"]);
  expect(errors).toHaveLength(10 + 3 + (6 + 3) + (5 + 3) + (3 + 3));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(3.5);
  expectClose(Math.sqrt(mean(errors.map((error) => error ** 2))), 1, 0.4);
  expectClose(fit.aic, 2 * (errors.length - fit.logLikelihood), 1e-12);
  expect(fit.logLikelihood).toBeGreaterThan(filterNestedGhstCopula(model, panelOf(holed)).logLikelihood);
});

describe("a dynamic fit", () => {
  const model = modelOf([14, 12, 12], 0.08, 0.95);
  let [truth, panel, fit] = [];
  beforeAll(async () => {
    truth = draw(model, 905);
    panel = panelOf(truth.uniforms);
    fit = await fitNestedGhstCopula(panel.between(undefined, panel.dates[899]), { groups: groupsOf(model), ...QUIET });
  });

  test("recovers α, β and the paths of the loadings at both levels", () => {
    expect(fit.converged).toBe(true);
    for (const name of ["A", "B", "C", "global factor"]) {
      expectClose(fit.parameters[`alpha ${name}`], 0.08, 0, 3 * fit.standardErrors[`alpha ${name}`]);
      expectClose(fit.parameters[`beta ${name}`], 0.95, 0, 3 * fit.standardErrors[`beta ${name}`]);
      expect(fit.standardErrors[`alpha ${name}`]).toBeLessThan(0.025);
    }
    for (const level of ["loadings", "groupLoadings"]) {
      const paths = Object.entries(fit[level]).map(([name, path]) => [path, truth[level][name].slice(0, 900)]);
      expect(Math.min(...paths.map(([found, real]) => correlation(found, real)))).toBeGreaterThan(0.9);
      const gap = (estimate) =>
        mean(paths.flatMap(([found, real]) => real.map((rho, t) => Math.abs(estimate(found, t) - rho))));
      expect(gap((found, t) => found[t])).toBeLessThan(gap((found) => found[0]) / 2);
    }
  });

  test("the filter under the true model gives the simulator's loadings", () => {
    const filter = filterNestedGhstCopula(model, panel.between(undefined, panel.dates[99]));
    expectClose(filter.loadings.B3, truth.loadings.B3.slice(0, 100), 1e-6);
    expectClose(filter.groupLoadings.C, truth.groupLoadings.C.slice(0, 100), 1e-6);
  });

  test("new rows leave the past as it was, and begin at the forecast", () => {
    const longer = fit.extend(panel.between(panel.dates[900]));
    expect(longer.loadings.A3.slice(0, 901)).toEqual([...fit.loadings.A3, fit.forecast.loadings.A3]);
    expect(longer.copulaAt(panel.dates[900]).spec).toEqual(fit.copula.spec);
    const rerun = filterNestedGhstCopula(JSON.parse(JSON.stringify(fit.model)), panel);
    expect([rerun.logDensities, rerun.dates]).toEqual([longer.logDensities, panel.dates]);
    expect(() => fit.extend(panel)).toThrow(/must come after/);
    expect(() => fit.extend(panel.between(panel.dates[900]).select(["A0"]))).toThrow(/no column "A1"/);
  });

  test("gives each date's copula, a panel of loadings and a summary", () => {
    const { links, groupLinks, groupOf } = fit.copulaAt(panel.dates[40]).factorLinks;
    expect([links[15].parameters[0], groupOf[15], groupLinks[2].parameters[0]]).toEqual([
      fit.loadings.B1[40],
      1,
      fit.groupLoadings.C[40],
    ]);
    expect(fit.longRunCopula.spec.groupFactors[0].loadings[2]).toBe(fit.parameters["loading A2"]);
    expect(fit.loadingsPanel("groups").column("B")).toEqual(fit.groupLoadings.B);
    expect(() => fit.copulaAt("2030-01-01")).toThrow(/no observation for 2030-01-01/);
    expect(exhibitOf(fit).rows).toHaveLength(38 + 3 + 4 * 5);
    expect(Object.isFrozen(fit.loadings.A0)).toBe(true);
  });
});

test("an absent firm's loading reverts to its long-run value", () => {
  const model = modelOf([4], 0.1, 0.8);
  const { uniforms } = draw(model, 60);
  const path = filterNestedGhstCopula(model, panelOf({ ...uniforms, A0: without(uniforms.A0, 30, 60) })).loadings.A0;
  const gap = (t) => Math.atanh(path[t]) - Math.atanh(0.9);
  expectClose(gap(40), 0.8 ** 10 * gap(30), 1e-9);
});

test("two groups share one loading; plain rows and any number of threads give the same fit", async () => {
  const model = modelOf([4, 3]);
  model.globalFactor.loadings = [0.9, -0.6];
  const { uniforms } = draw(model, 400);
  const fit = await fitConstant(uniforms, { groups: groupsOf(model) });
  expect(fit.forecast.groupLoadings.A).toBe(-fit.forecast.groupLoadings.B);
  expectClose(fit.forecast.groupLoadings.A ** 2, 0.54, 0, 0.2);
  const plain = await fitNestedGhstCopula(rowsOf(uniforms), {
    groups: [..."AAAABBB"],
    dynamic: false,
    ...QUIET,
    threads: 2,
  });
  expect(Object.values(plain.parameters)).toEqual(Object.values(fit.parameters));
  expect(() => plain.loadingsPanel()).toThrow(/no dates/);
});

test("a fit in other groups, which keeps the factors that it can, is the same as a fresh one", async () => {
  const model = modelOf([3, 3, 3]);
  const { uniforms } = draw(model, 100);
  const groups = { ...groupsOf(model), B0: "A", B1: "A", B2: "A" };
  const regrouped = await regroupedFit(await fitConstant(uniforms, { groups: groupsOf(model) }), groups, QUIET);
  expect(regrouped.model).toEqual((await fitConstant(uniforms, { groups })).model);
});

describe("hard inputs", () => {
  const { uniforms } = draw(modelOf([5]), 150);

  test("moving loadings fit no worse than constant ones, and α = 0 has a note", async () => {
    const [constant, moving] = [await fitConstant(uniforms), await fitConstant(uniforms, { dynamic: true })];
    expect(moving.logLikelihood).toBeGreaterThanOrEqual(constant.logLikelihood);
    expect(/alpha is on its bound of 0/.test(moving.notes.join())).toBe(moving.parameters.alpha === 0);
  });

  test("an exact 0, stale values and a last value 50 deviations out leave a finite fit, and are reported", async () => {
    const odd = {
      A0: uniforms.A0.with(5, 0),
      A1: uniforms.A1.with(-1, 1e-300),
      A2: uniforms.A2.map((u, t) => (t < 30 ? 0.5 : u)),
    };
    const fit = await fitConstant({ ...uniforms, ...odd }, { dynamic: true });
    expect(
      [fit.logLikelihood, ...Object.values(fit.forecast.loadings), ...fit.copula.simulate(5).flat()].every(
        Number.isFinite,
      ),
    ).toBe(true);
    expect([...fit.warnings, ...fit.notes].join()).toMatch(/"A2" may be stale.*Moved 1 value of "A0"/);
  });

  test("a negative loading is found, and the mean loading is positive", async () => {
    const { parameters } = await fitConstant({ ...uniforms, A0: uniforms.A0.map((u) => 1 - u) });
    expect(parameters["loading A0"]).toBeLessThan(-0.7);
    expect(parameters["loading A2"]).toBeGreaterThan(0.7);
  });

  test("firms with τ above 0.97 end on a bound, with a warning", async () => {
    const noise = normals(150, 4);
    const fit = await fitConstant({
      ...uniforms,
      A1: uniforms.A0.map((u, t) => normalCdf(normalQuantile(u) + 0.02 * noise[t])),
    });
    expect(fit.warnings.join()).toMatch(/loading A0 is on its bound of 0.999/);
    expect(fit.standardErrors["loading A0"]).toBeNaN();
  });

  test("more firms than dates fit, without standard errors", async () => {
    const model = modelOf([60]);
    const fit = await fitConstant(draw(model, 40).uniforms);
    expect(correlation(fit.model.groupFactors[0].loadings, model.groupFactors[0].loadings)).toBeGreaterThan(0.6);
    expect([fit.converged, fit.notes.join()]).toEqual([
      true,
      expect.stringMatching(/no standard error.*bootstrapNestedGhstCopula/),
    ]);
  });

  test.each([
    [{ A0: uniforms.A0.map(() => 0.3) }, {}, /"A0" is constant/],
    [{ A0: uniforms.A1 }, {}, /"A0" and "A1".*duplicates/],
    [{ A0: uniforms.A0.with(3, 1.5) }, {}, /pseudoObservations/],
    [{ A0: without(uniforms.A0, 10, 150) }, {}, /"A0" has 10 usable observations.*at least 30/],
    [
      Object.fromEntries(
        Object.entries(uniforms).map(([name, u], j) => [name, j ? without(u, 0, 70) : without(u, 75, 150)]),
      ),
      {},
      /overlap of "A0".*5 usable observations/,
    ],
    [{}, { groups: [..."XXXYY"] }, /group "Y" has only "A3", "A4"/],
    [{}, { groups: { A00: "X" } }, /"A00".*"A0"/],
    [{}, { groups: { A0: "X" } }, /"A1"/],
    [{}, { dynamics: true }, /no option "dynamics"/],
    [{}, { threads: 0 }, /threads must be/],
  ])("bad input is refused (%#)", async (columns, options, message) => {
    await expect(fitConstant({ ...uniforms, ...columns }, options)).rejects.toThrow(message);
  });

  test("a fit on the calling thread can be stopped", async () => {
    const controller = new AbortController();
    const onProgress = ({ share }) => share > 0 && controller.abort(new Error("Enough."));
    await expect(fitConstant(uniforms, { dynamic: true, signal: controller.signal, onProgress })).rejects.toThrow(
      "Enough.",
    );
  });
});

describe("the bootstrap", () => {
  test("of a constant copula agrees with the standard errors of its likelihood", async () => {
    const fit = await fitConstant(draw(modelOf([5]), 300).uniforms);
    const bootstrap = await bootstrapNestedGhstCopula(fit, { replications: 12, ...QUIET });
    const ratios = range(0, 5).map(
      (i) => bootstrap.standardErrors[`loading A${i}`] / fit.standardErrors[`loading A${i}`],
    );
    expectClose(mean(ratios), 1, 0.3);
    const { lower, upper } = bootstrap.bands.A1.forecast;
    expectClose(upper - lower, 2 * 1.96 * bootstrap.standardErrors["loading A1"], 0.1);
    expect(bootstrap.warnings.join()).toMatch(/With 12 replications/);
  });

  test("of a dynamic one has bands that hold the true paths", async () => {
    const truth = draw(modelOf([8], 0.1, 0.9), 200);
    const { bands } = await bootstrapNestedGhstCopula(await fitConstant(truth.uniforms, { dynamic: true }), {
      replications: 6,
      ...QUIET,
    });
    const inside = Object.entries(bands).flatMap(([name, { lower, upper }]) =>
      truth.loadings[name].map((rho, t) => Number(rho > lower[t] && rho < upper[t])),
    );
    expect(mean(inside)).toBeGreaterThan(0.7);
  });

  test("covers the global factor, and is the same on any number of threads", async () => {
    const model = modelOf([5, 5]);
    const fit = await fitConstant(draw(model, 40).uniforms, { groups: groupsOf(model) });
    const bootstrap = await bootstrapNestedGhstCopula(fit, { replications: 2, ...QUIET, threads: 2 });
    expect(bootstrap.standardErrors["loading B factor"]).toBeGreaterThan(0);
    expect(bootstrap.bandPanel({ group: "B" }).column("Upper")).toEqual(bootstrap.groupBands.B.upper);
    expect((await bootstrapNestedGhstCopula(fit, { replications: 2, ...QUIET })).draws).toEqual(bootstrap.draws);
    await expect(bootstrapNestedGhstCopula(fit, { level: 95 })).rejects.toThrow(/such as 0.95/);
    await expect(bootstrapNestedGhstCopula(fit.model)).rejects.toThrow(/takes the result of/);
  });
});

describe("the test of a latent factor", () => {
  const run = (seed, noise, replications) => {
    const { uniforms, factors } = draw(modelOf([5]), 150, seed);
    const shocks = normals(150, 100 + seed);
    const index = factors.A.map((z, t) => normalCdf(Math.sqrt(1 - noise ** 2) * z + noise * shocks[t]));
    return latentFactorTest(panelOf(uniforms), index, { replications, seed, ...QUIET });
  };

  // The bench measures its size on many more samples.
  test("does not reject the true factor, and rejects a noisy copy of it", async () => {
    const [right, wrong] = [await run(1, 0, 9), await run(1, 0.4, 9)];
    expect(Math.min(right.pValue, right.centred.pValue)).toBeGreaterThan(0.1);
    expect([wrong.pValue, wrong.centred.pValue]).toEqual([0.1, 0.1]);
    expect(wrong.criticalValues).toEqual({ "10%": Math.max(...wrong.simulated) });
    expect(wrong.statistic).toBe(wrong.latent.logLikelihood - wrong.observed.logLikelihood);
  });

  test("counts the rows without the index, and refuses an index that does not fit", async () => {
    const { uniforms, factors } = draw(modelOf([3]), 60);
    const [panel, index] = [panelOf(uniforms), factors.A.map(normalCdf)];
    const result = await latentFactorTest(panel, without(index, 0, 4), { replications: 1, ...QUIET });
    expect([result.observations, result.notes[0]]).toEqual([56, "Left out 4 dates on which the index is missing."]);
    await expect(latentFactorTest(panel, index.slice(1))).rejects.toThrow(/same dates/);
    await expect(latentFactorTest(panel, factors.A)).rejects.toThrow(/pseudoObservations/);
    await expect(latentFactorTest(panel, uniforms.A1)).rejects.toThrow(/duplicates/);
  });
});
