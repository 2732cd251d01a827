import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { exhibitOf } from "../../lib/exhibits/display.js";
import * as risk from "../../lib/index.js";
import { expectClose, tempFolder } from "../helpers.js";

const names = ["a", "b", "c", "d", "e", "f"];
const groups = Object.fromEntries(names.map((name, j) => [name, j < 3 ? "North" : "South"]));
const all = simulateBanks(2, names).returns.between("2007-01-01", "2008-08-29");
const returns = all.between(undefined, "2008-07-31");
const each = (value) => Object.fromEntries(names.map((name) => [name, value]));

const MARGINS = { garch: { ar: 1, asymmetric: true, innovations: "skew-t" }, ghst: { model: "ghst" } };
const factor = (structure, more) => (u) => risk.fitFactorCopula(u, { structure, families: ["t"], ...more });
const COPULAS = {
  "linear factor": (u) => risk.fitLinearFactorCopula(u, { family: "double-t" }),
  "one-factor": factor("one-factor"),
  "two-factor": factor("two-factor"),
  nested: factor("nested", { groups }),
  "bi-factor": factor("bi-factor", { groups }),
  "factor-vine": factor("factor-vine"),
  gaussian: (u) => risk.fitGaussianCopula(u),
  vine: (u) => risk.fitVineCopula(u),
  equicorrelation: (u) => risk.fitEquicorrelation(u),
  dcc: (u) => risk.fitDcc(u),
  "nested skewed t": (u) => risk.fitNestedGhstCopula(u, { threads: 1 }),
};

const paths = 10_000;
const MEASURES = {
  "value at risk": [(f) => risk.portfolioRisk(f, { paths }), (r) => r.valueAtRisk[0].value],
  ΔCoVaR: [(f) => risk.coVaR(f, { paths, level: 0.9 }), (r) => r.deltaCoVaR.a.value],
  MES: [(f) => risk.marginalExpectedShortfall(f, { paths, level: 0.9 }), (r) => r.mes.a.value],
  SRISK: [
    (f) => risk.srisk(f, { equity: each(1), liabilities: each(12), horizon: 3, crash: 0.02, paths: 2000 }),
    (r) => r.lrmes.a.value,
  ],
  "joint default": [
    (f) => risk.jointDefaultRisk({ forecast: f, probabilities: each(0.1), atLeast: 3, paths }),
    (r) => r.probability,
  ],
  "conditional default": [
    (f) => risk.conditionalDefaultRisk({ forecast: f, probabilities: each(0.1), atLeast: 2, paths }),
    (r) => r.probability,
  ],
  distress: [
    (f) => risk.distressRisk(f, { tail: "lower", thresholds: -0.02, horizon: 2, paths: 2000 }),
    (r) => r.jointProbabilities[1].value,
  ],
  FSI: [
    (f) => risk.spilloverIndices(f, { groups, probability: 0.1, alpha: 0.09, paths }),
    (r) => r.pairs[0].fsi.fsi.value,
  ],
  FIJD: [(f) => risk.distressScenario(f, { firms: ["a", "d"], probability: 0.1, paths }), (r) => r.scenario.fijd.value],
  vulnerability: [(f) => risk.vulnerabilityIndex(f, { probability: 0.1, paths }), (r) => r.groups[0].index.value],
  BSI: [(f) => risk.bankingStability(f, { paths }), (r) => r.groups[0].bsi.value],
  "shortfall network": [(f) => risk.shortfallNetwork(f, { paths })],
  connectedness: [(f) => risk.forecastConnectedness(f), (r) => r.total],
};

describe.each(Object.keys(MARGINS))("%s margins", (kind) => {
  let margins;
  const benchmark = {};
  beforeAll(async () => {
    margins = await risk.fitMargins(returns, { ...MARGINS[kind], threads: 1 });
    const forecast = risk.jointForecast(margins, risk.fitGaussianCopula(margins.uniforms));
    for (const [name, [measure, figure]] of Object.entries(MEASURES))
      benchmark[name] = figure?.(await measure(forecast));
  });

  test.each(Object.keys(COPULAS))(
    "with the %s copula give every measure, and are saved whole",
    async (name) => {
      const model = risk.jointModel(margins, await COPULAS[name](margins.uniforms));
      for (const [label, [measure, figure]] of Object.entries(MEASURES)) {
        const result = await measure(model.forecast());
        expect(result.sources[0].kind, label).toBe("simulated");
        // All the copulas are fitted to the same data, so none may be far from the Gaussian.
        if (figure) expect(Math.abs(Math.log(figure(result) / benchmark[label])), label).toBeLessThan(0.45);
        expect(exhibitOf(result).rows.length, label).toBeGreaterThan(0);
      }

      const path = join(tempFolder(), "model.json");
      await risk.saveModel(model, path);
      const loaded = await risk.loadModel(path);
      const draws = (one) =>
        one
          .forecast()
          .simulate({ paths: 20, horizon: 2 })
          .flatMap((column) => [...column]);
      expectClose(draws(loaded), draws(model), 1e-7, 1e-10);
      expect([loaded.dependence, loaded.margins, loaded.margins.fits.a].map(exhibitOf)).toEqual(
        [model.dependence, margins, margins.fits.a].map(exhibitOf),
      );
      const keysOf = ({ dependence }) => Object.keys(dependence).filter((key) => dependence[key] !== undefined);
      expect(keysOf(loaded).sort()).toEqual(keysOf(model).sort());

      const stepwise = loaded.extend(all.between("2008-08-01", "2008-08-14")).extend(all);
      expect([stepwise.date, stepwise.fittedThrough]).toEqual(["2008-08-29", "2008-07-31"]);
      expectClose(draws(stepwise), draws(model.extend(all)), 1e-7, 1e-10);
      const before = stepwise.forecast({ date: model.date }).simulate({ paths: 20, horizon: 2 });
      expectClose(
        before.flatMap((column) => [...column]),
        draws(model),
        1e-6,
        1e-9,
      );
    },
    120_000,
  );
});
