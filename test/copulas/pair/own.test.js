import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptySlopes } from "../../../lib/copulas/pair/kernels/kernel.js";
import { kernelOf } from "../../../lib/copulas/pair/registry.js";
import { simulateBanks } from "../../../lib/datasets/simulated-banks.js";
import {
  distressScenario,
  estimateFactorCopula,
  factorCopula,
  fitMargins,
  fitPairCopula,
  fitRollingPairCopula,
  fitVineCopula,
  jointModel,
  loadModel,
  pairCopula,
  pairCopulaFromTau,
  registerPairFamily,
  saveModel,
} from "../../../lib/index.js";
import { PACKAGE_ROOT } from "../../../lib/runtime/package-root.js";
import { expectClose, tempFolder } from "../../helpers.js";
import { STRUCTURES, specOf } from "../factor/models.js";
import { FGM, LOGISTIC, TWO_TAILS } from "./toy-families.js";

const { u, v } = pairCopula({ family: "gumbel", rotation: 90, parameters: [2] }).simulate(160);
const before = fitPairCopula(u, v);
for (const family of [FGM, LOGISTIC, TWO_TAILS]) registerPairFamily(family);

test("registering changes no default fit", () => {
  expect(JSON.stringify(fitPairCopula(u, v))).toBe(JSON.stringify(before));
});

test.each([
  ["logistic", [1], "gumbel", [1]],
  ["logistic", [0.5], "gumbel", [2]],
  ["logistic", [0.08], "gumbel", [12.5]],
  ["two-tails", [1.2, 1.6], "bb1", [1.2, 1.6]],
])("the fallbacks of %s %j agree with the closed forms of %s", (family, parameters, twin, same) => {
  for (const rotation of [0, 90, 180]) {
    const own = pairCopula({ family, rotation, parameters });
    const known = pairCopula({ family: twin, rotation, parameters: same });
    const figures = (copula) => [
      copula.tau,
      ...Object.values(copula.tailDependence),
      ...[0.001, 0.4, 0.999].flatMap((given) => [
        copula.conditionalCdf(0.3, given),
        copula.conditionalQuantile(0.3, given),
      ]),
    ];
    expectClose(figures(own), figures(known), 0, 1e-6);
  }
});

test("a family that holds its mirror images needs no rotation, and says where its range ends", async () => {
  const copula = pairCopulaFromTau({ family: "fgm", tau: -0.2 });
  expectClose([copula.rotation, ...copula.parameters], [0, -0.9], 0, 1e-6);
  expectClose(pairCopula({ family: "fgm", rotation: 90, parameters: [0.9] }).tau, -0.2, 0, 1e-6);
  expect(() => pairCopulaFromTau({ family: "fgm", tau: 0.5 })).toThrow(/reaches τ = 0.2222/);
  const families = ["fgm"];
  const fit = fitPairCopula(u, v, { families });
  expect([fit.candidates.length, fit.parameters.theta]).toEqual([1, -1]);
  expect(fit.warnings.join()).toMatch(/on its bound of -1/);
  expect((await fitRollingPairCopula(u, v, { families, window: 140, step: 10 })).warnings.join()).toMatch(/stronger/);
  const strong = factorCopula(specOf(pairCopulaFromTau, "one-factor", 3, [{ family: "gaussian" }])).simulate(120);
  expect((await estimateFactorCopula(strong, { families })).warnings.join()).toMatch(/allows no more/);
});

test("pair, rolling and vine fits are those of the library's twin", async () => {
  const [own, known] = ["logistic", "gumbel"].map((family) => fitPairCopula(u, v, { families: [family] }));
  expect(own.description).toBe("Logistic 90° copula");
  const [{ theta }, error] = [known.parameters, known.standardErrors.theta];
  expectClose([own.parameters.alpha, own.standardErrors.alpha], [1 / theta, error / theta ** 2], 1e-4);
  const rows = factorCopula(specOf(pairCopulaFromTau, "one-factor", 3, [{ family: "gumbel" }])).simulate(100);
  const figures = async (family) => [
    ...(await fitRollingPairCopula(u, v, { families: [family], window: 120, step: 20, threads: 2 })).tau,
    (await fitVineCopula(rows, { families: [family], threads: 2 })).logLikelihood,
  ];
  expectClose(await figures("logistic"), await figures("gumbel"), 1e-5);
  const [two, bb1] = ["two-tails", "bb1"].map((family) => fitPairCopula(u, v, { families: [family] }));
  expectClose(two.logLikelihood, bb1.logLikelihood, 0, 0.05);
});

test("the numerical kernel has the values and derivatives of the tuned one", () => {
  const [x, z] = [Float64Array.of(-2.5, 0.3, 1, 3), Float64Array.of(2, 0.5, -1.5, -2.8)];
  const evaluated = (family, parameter, chain) => {
    const [total, conditional, ...slopes] = [new Float64Array(4), new Float64Array(4), emptySlopes(4), emptySlopes(4)];
    kernelOf({ family, rotation: 270, parameters: [parameter] }).evaluate(x, z, 4, total, conditional, ...slopes);
    const parts = slopes.flatMap(({ first, second, strength }) => [first, second, strength.map((own) => chain * own)]);
    return [total, conditional, ...parts].flatMap((values) => [...values]);
  };
  expectClose(evaluated("logistic", 0.5, 1), evaluated("gumbel", 2, -4), 1e-4, 1e-4);
});

test.each(STRUCTURES)("a %s copula of the family is drawn, evaluated and fitted", async (structure) => {
  const link = (spec) => pairCopulaFromTau({ ...spec, tau: spec.tau / 4 });
  const truth = factorCopula(specOf(link, structure, 5, [{ family: "fgm" }], 2));
  const rows = truth.simulate(25);
  const options = { families: ["fgm"], start: { copula: truth }, rounds: 0, search: "likelihood" };
  const { copula } = await estimateFactorCopula(rows, options);
  expect(copula.links.map(({ family }) => family)).toEqual(truth.links.map(() => "fgm"));
  const gain = rows.reduce((total, row) => total + copula.logPdf(row) - truth.logPdf(row), 0);
  expect(gain).toBeGreaterThan(-1);
});

test("exact spillovers are those of the twin, and a saved model opens once its family is registered", async () => {
  const names = ["a", "b", "c"];
  const margins = await fitMargins(simulateBanks(5, names).returns.between("2007-01-01", "2008-06-30"), { threads: 1 });
  const modelOf = (link) =>
    jointModel(
      margins,
      factorCopula({ structure: "one-factor", names, links: [link, link, { family: "bb1", parameters: [1, 2] }] }),
    );
  const figures = async (model) => {
    const { scenario, method } = await distressScenario(model.forecast(), { firms: ["a"] });
    expect(method).toBe("quadrature");
    return scenario.distressProbabilities;
  };
  const path = join(tempFolder(), "model.json");
  await saveModel(modelOf({ family: "logistic", rotation: 180, parameters: [0.5] }), path);
  expectClose(
    await figures(await loadModel(path)),
    await figures(modelOf({ family: "gumbel", rotation: 180, parameters: [2] })),
    1e-9,
  );

  const program = 'import("./dist/index.js").then(({ loadModel }) => loadModel(process.argv[1]))';
  const { stderr } = spawnSync(process.execPath, ["-e", program, path], { cwd: PACKAGE_ROOT, encoding: "utf8" });
  expect(stderr).toMatch(/"logistic" is your own, register it first with registerPairFamily/);
});

test.each([
  [{ name: undefined }, /with a name/],
  [{ name: "bb1" }, /library's own/],
  [{ logPdf: undefined }, /needs a function called logPdf/],
  [{ tau: 0.2 }, /needs a function called tau/],
  [{ hfunc: () => 0 }, /no option "hfunc"/],
  [{ parameters: [{ name: "theta", lower: 0, upper: Infinity }] }, /finite ranges/],
  [{ parameters: [{ name: "theta", lower: -1, upper: 0 }] }, /weak positive dependence/],
  [{ cdf: (a, b, [theta]) => (theta * FGM.cdf(a, b, [theta])) / theta }, /cdf\(0.5, 0.5, \[0\]\).*NaN/],
  [{ cdf: (a, b, [theta]) => a * b * (1 + theta * a * (1 - a) * (1 - b)) }, /must equal cdf\(v, u\)/],
  [{ logPdf: (...given) => Math.exp(FGM.logPdf(...given)) }, /logPdf must be the log of the density/],
  [{ conditionalCdf: (a) => a }, /conditionalCdf must be the derivative/],
  [{ tau: ([theta]) => theta / 3 }, /tau must be/],
])("a faulty entry %# is refused with its cause", (change, message) => {
  expect(() => registerPairFamily({ ...FGM, name: "faulty", ...change })).toThrow(message);
  expect(() => pairCopula({ family: "faulty", parameters: [0] })).toThrow(/register it first/);
});
