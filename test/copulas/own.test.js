import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as lib from "../../lib/index.js";
import { expectClose, normals, tempFolder, weekdays } from "../helpers.js";
import { clayton, claytonFormulas, panelOf } from "./toy-copula.js";

const names = ["A", "B", "C"];
const uniforms = panelOf(clayton.build({ names, theta: 2 }).simulate(4000, { seed: 3 }), names);
const returns = lib.createPanel({
  dates: weekdays(200),
  columns: Object.fromEntries(names.map((name, j) => [name, normals(200, j + 1).map((z) => z / 100)])),
});
const margins = await lib.fitMargins(returns);
const save = (dependence) => {
  const path = join(tempFolder(), "model.json");
  return lib.saveModel(lib.jointModel(margins, dependence), path).then(() => path);
};
const correlations = names.map((_, i) => names.map((_, j) => (i === j ? 1 : 0.5)));
const gaussian = lib.gaussianCopula({ names, correlations });

test("a registered copula is fitted, with the likelihood of the library's own Clayton copula", async () => {
  const fit = await clayton.fit(uniforms.select(["A", "B"]));
  expectClose(fit.parameters.theta, 2, 0.1);
  const pair = lib.pairCopula({ family: "clayton", parameters: [fit.parameters.theta] });
  const total = uniforms.column("A").reduce((sum, u, t) => sum + pair.logPdf(u, uniforms.column("B")[t]), 0);
  expectClose([fit.logLikelihood, fit.bic], [total, Math.log(4000) - 2 * total], 1e-10);
});

test("it is saved under its name, and forecasts the same when loaded", async () => {
  const fit = await clayton.fit(uniforms);
  const loaded = await lib.loadModel(await save(fit));
  expect(loaded.dependence.parameters).toEqual(fit.parameters);
  expect(loaded.forecast().spec.copula.kind).toBe("toy-clayton");
  expect(loaded.forecast().simulate({ paths: 5 })).toEqual(lib.jointForecast(margins, fit).simulate({ paths: 5 }));
});

describe("what cannot be rebuilt is refused at saving", () => {
  const independent = (columns) => columns.map((column) => column.slice());

  test.each([
    [
      "a copula whose spec looks Gaussian",
      { names, shocks: 3, spec: { correlations, names }, scoresFrom: independent },
    ],
    ["a library copula with other draws", { ...gaussian, scoresFrom: independent }],
    ["a library copula with other names", { ...gaussian, names: ["B", "A", "C"] }],
  ])("%s", async (_, copula) => {
    expect(lib.jointForecast(margins, copula).spec).toBeUndefined();
    await expect(save(copula)).rejects.toThrow("registerCopula");
  });

  test("a dynamic model of the user's, even of the library's copulas", async () => {
    const copula = lib.ghstCopula({ names, correlations, nu: 5, gamma: 0 });
    const fit = { copula, copulaAt: () => copula, model: { own: true }, sources: [], warnings: [] };
    await expect(save(fit)).rejects.toThrow("A dynamic copula that you wrote");
  });

  test("a spec that JSON does not keep", async () => {
    const mapped = lib.registerCopula({
      name: "mapped",
      build: (spec) => claytonFormulas({ names, theta: spec.values.get("theta") }),
    });
    await expect(save(mapped.build({ values: new Map([["theta", 2]]) }))).rejects.toThrow("cannot be rebuilt");
  });

  test("but a plain copy of a library copula is saved", async () => {
    expect((await lib.loadModel(await save({ ...gaussian }))).dependence.copula.correlations).toEqual(correlations);
  });
});

test("a faulty definition is named", async () => {
  const register = (entry) => () => lib.registerCopula({ name: "faulty", build: claytonFormulas, ...entry });
  for (const name of ["gaussian", "dcc", "ghst"]) expect(register({ name })).toThrow("one of the library's own");
  expect(register({ name: undefined })).toThrow("with a name");
  expect(register({ build: undefined })).toThrow("a function called build");
  expect(() => register({ build: () => ({ names }) })().build({})).toThrow("draw or scoresFrom");
  const drawing = register({ build: () => ({ names, draw: () => [0.5, NaN, 2] }) })().build({});
  expect(() => drawing.simulate(1)).toThrow("a uniform from 0 to 1 for each name, not [0.5,NaN,2]");
  await expect(register({})().fit(uniforms)).rejects.toThrow("has no estimate");
  const estimate = () => ({ spec: { names, theta: 0 }, parameters: { theta: 0 } });
  await expect(register({ estimate })().fit(uniforms)).rejects.toThrow(/logPdf .* is NaN on 2010-01-04/);
});
