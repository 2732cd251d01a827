import { expect, test } from "vitest";
import { fitCopulaModel } from "../../lib/copulas/models.js";
import * as lib from "../../lib/index.js";
import { expectClose } from "../helpers.js";
import { clayton, panelOf } from "./toy-copula.js";

const names = ["A", "B", "C", "D"];
const rows = clayton.build({ names, theta: 1.5 }).simulate(150, { seed: 5 });
const uniforms = panelOf(rows, names);
const KINDS = ["gaussian", "vine", "factor", "linear-factor", "equicorrelation", "dcc", "nested-ghst"];
const modelsOf = (kinds) => Object.fromEntries(kinds.map((kind) => [kind, { copula: { kind } }]));

test("every kind comes back whole from its thread, with a likelihood that its densities confirm", async () => {
  const { models, best } = await lib.compareFits(uniforms, { models: modelsOf(KINDS), threads: 2 });
  expect(Object.keys(models)).toEqual(KINDS);
  for (const fit of Object.values(models)) {
    const total = rows.reduce((sum, row, t) => sum + (fit.copulaAt?.(t) ?? fit.copula).logPdf(row), 0);
    expectClose(fit.logLikelihood, total, 1e-3);
    expect(fit.versusBest).toEqual({ best, difference: fit.bic - models[best].bic });
    expect(fit.versusBest.difference).toBeGreaterThanOrEqual(0);
  }
  const direct = await lib.fitDcc(uniforms);
  expect([models.dcc.parameters, models.dcc.copulaAt(70).spec]).toEqual([direct.parameters, direct.copulaAt(70).spec]);
});

test("the true model wins, named by its kind or its function, and other firms have their own ranking", async () => {
  const models = {
    Gaussian: { copula: { kind: "gaussian" } },
    Named: { kind: "toy-clayton" },
    Given: { copula: clayton.fit },
    Pair: { copula: { kind: "gaussian" }, names: ["A", "B"] },
  };
  const comparison = await lib.compareFits(uniforms, { models, criterion: "aic", threads: 2 });
  expect(comparison.best).toBe("Named");
  expect(comparison.models.Given.versusBest.difference).toBe(0);
  expect(comparison.models.Gaussian.versusBest.difference).toBeGreaterThan(20);
  expect(comparison.models.Pair.versusBest).toEqual({ best: "Pair", difference: 0 });
});

test("a model that cannot be fitted is a warning, and all of them an error", async () => {
  const broken = { copula: { kind: "factor", structure: "nested" } };
  const comparison = await lib.compareFits(uniforms, { models: { broken, ...modelsOf(["gaussian"]) } });
  expect([comparison.best, Object.keys(comparison.refused)]).toEqual(["gaussian", ["broken"]]);
  expect(comparison.warnings).toEqual([expect.stringMatching(/^The model broken was not fitted\. .*groups/)]);
  await expect(lib.compareFits(uniforms, { models: { broken } })).rejects.toThrow("groups");
});

test.each([
  [{}, "one or more models"],
  [{ fine: { kind: "gaussian" }, slip: { kind: "vine", truncaton: 1 } }, 'no option "truncaton"'],
  [modelsOf(["ghost"]), 'must be one of "linear-factor"'],
  [{ own: { copula: { kind: "gaussian" }, margins: { ar: 1 } } }, "takes the uniforms as given"],
  [{ own: { copula: (u) => ({ copula: clayton.build({ names: u.names, theta: 1 }) }) } }, "logLikelihood, aic and bic"],
])("%j is refused", async (models, message) => {
  await expect(lib.compareFits(uniforms, { models })).rejects.toThrow(message);
});

test("a fit of any kind names the model that gives it again", async () => {
  const groups = { A: "x", B: "x", C: "y", D: "y" };
  const few = uniforms.head(60);
  const nested = await lib.fitFactorCopula(few, { structure: "nested", groups, families: ["gaussian"] });
  const fits = {
    gaussian: lib.fitGaussianCopula(few),
    vine: await lib.fitVineCopula(few, { truncation: 1, families: ["frank"], threads: 1, onProgress() {} }),
    nested,
    linear: await lib.fitLinearFactorCopula(few, { family: "gaussian" }),
    blocks: await lib.fitEquicorrelation(few, { skewed: false }),
    dcc: await lib.fitDcc(few, { skewed: false }),
    ghst: await lib.fitNestedGhstCopula(few, { dynamic: false }),
    own: await clayton.fit(few),
  };
  const models = Object.fromEntries(Object.entries(fits).map(([label, fit]) => [label, lib.copulaModelOf(fit)]));
  expect(models.vine).toEqual({ kind: "vine", truncation: 1, families: ["frank"] });
  const again = (await lib.compareFits(few, { models })).models;
  for (const [label, fit] of Object.entries(fits)) {
    expect(again[label].parameters, label).toEqual(fit.parameters);
    expect(lib.copulaModelOf(again[label]), label).toEqual(models[label]);
  }
  const warm = await lib.estimateFactorCopula(few, { start: nested, families: ["gaussian"] });
  expect(lib.copulaModelOf(warm)).toMatchObject({
    kind: "factor",
    structure: "nested",
    groups: nested.copula.spec.groups,
  });
  expect(() => lib.copulaModelOf({ copula: clayton.build({ names, theta: 1 }) })).toThrow(/no record of how/);
});

test("a refit, which leaves out the standard errors, has the copula of the whole fit", async () => {
  const model = { kind: "factor", structure: "nested", groups: ["x", "x", "y", "y"], families: ["gumbel"], starts: 1 };
  const [bare, whole] = await Promise.all(
    [true, false].map((isBare) => fitCopulaModel(uniforms.head(60), model, { isBare })),
  );
  expect(bare.copula.spec).toEqual(whole.copula.spec);
  expect(bare.elbo.length).toBeLessThan(whole.elbo.length);
});
