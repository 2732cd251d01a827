import fc from "fast-check";
import { expect, test } from "vitest";
import { bivariateNormalCdf } from "../../lib/distributions/bivariate-normal.js";
import { mixingRule } from "../../lib/distributions/ghst-mixing.js";
import { normalCdf, normalLogPdf } from "../../lib/distributions/normal.js";
import {
  annualVolatilities,
  conditionalDefaultRisk,
  createPanel,
  defaultRiskHistory,
  equicorrelationCopula,
  equityDefaultProbabilities,
  filterEquicorrelation,
  fitMargins,
  ghst,
  jointDefaultRisk,
  jointForecast,
  mertonDefaultProbabilities,
  pairCopula,
} from "../../lib/index.js";
import { bothDefaultRisks } from "../../lib/measures/default/joint-risk.js";
import { integrate } from "../../lib/numerics/quadrature.js";
import { findRoot } from "../../lib/numerics/roots.js";
import { dot, range, sum } from "../../lib/numerics/vectors.js";
import { expectClose, normals, weekdays } from "../helpers.js";

const MODEL = { loadings: [0.7, 0.7, 0.5, 0.9, 0.6, 0.8], gamma: [-0.3, -0.3, -0.3, -0.5, 0.1, 0], nu: 10 };
const probabilities = [0.02, 0.1, 0.05, 0.004, 0.03, 0.07];
const CASE = { ...MODEL, probabilities, atLeast: 2 };
const WEIGHTS = [1, 3, 2, 1, 0.5, 4];

test("the bivariate normal keeps its relative precision", () => {
  for (const rho of [0, 0.3, 0.8, 0.999]) {
    const { cdf } = pairCopula({ family: "gaussian", parameters: [rho] });
    for (const [x, y] of [
      [0.5, -1],
      [-3, -3.1],
      [-6, -2],
    ])
      expectClose(bivariateNormalCdf(rho)(x, y), cdf(normalCdf(x), normalCdf(y)), 1e-6);
  }
});

test("the exact method gives Student's copula for two firms, and the sum of the probabilities as the mean count", () => {
  const two = { probabilities: [1e-6, 0.03], loadings: [0.6, 0.8], gamma: 0, nu: 5 };
  const both = pairCopula({ family: "t", parameters: [0.48, 5] }).cdf(1e-6, 0.03);
  expectClose(jointDefaultRisk({ ...two, atLeast: 2, method: "exact" }).probability, both, 1e-6);
  expectClose(conditionalDefaultRisk({ ...two, atLeast: 1 }).probabilities, [both / 1e-6, both / 0.03], 1e-6);
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const firms = fc.array(fc.tuple(number(-8, 0), number(-0.97, 0.97), number(-1, 1)), { minLength: 1, maxLength: 4 });
  const property = fc.property(firms, number(3, 100), (given, nu) => {
    const [p, loadings, gamma] = [
      given.map(([log]) => 10 ** log),
      given.map((firm) => firm[1]),
      given.map((firm) => firm[2]),
    ];
    const tails = p.map(
      (_, k) => jointDefaultRisk({ probabilities: p, loadings, gamma, nu, atLeast: k + 1 }).probability,
    );
    expectClose(sum(tails), sum(p), 2e-5);
  });
  fc.assert(property, { numRuns: 25 });
});

test.each([
  [undefined, false],
  [WEIGHTS, false],
  [undefined, true],
])(
  "the cLLN agrees with Eqs. 19 and 20 by brute force, with weights %j and continuityCorrection %j",
  (weights, continuityCorrection) => {
    const hurdle = continuityCorrection ? 1.5 : 2;
    const w = weights ?? probabilities.map(() => 1);
    const y = probabilities.map((p, i) => ghst({ nu: 10, gamma: MODEL.gamma[i] }).quantile(p));
    const given = (i, mixing, kappa) =>
      normalCdf(
        ((y[i] - MODEL.gamma[i] * mixing) / Math.sqrt(mixing) - MODEL.loadings[i] * kappa) /
          Math.sqrt(1 - MODEL.loadings[i] ** 2),
      );
    const threshold = (firms, mixing) =>
      findRoot((kappa) => sum(firms.map((i) => w[i] * (given(i, mixing, kappa) - hurdle / firms.length))), -99, 99);
    const rule = mixingRule(10, 0.1, 1e-11);
    const overMixing = (of) => dot(rule.weights, rule.nodes.map(of));
    const all = range(0, 6);
    const options = { ...CASE, weights, continuityCorrection, method: "clln" };
    expectClose(
      jointDefaultRisk(options).probability,
      overMixing((mixing) => normalCdf(threshold(all, mixing))),
      1e-6,
    );
    const together = (i) => (mixing) =>
      integrate(
        (kappa) => Math.exp(normalLogPdf(kappa)) * given(i, mixing, kappa),
        -12,
        Math.min(12, threshold(all.toSpliced(i, 1), mixing)),
        4,
      );
    expectClose(
      conditionalDefaultRisk(options).probabilities,
      all.map((i) => overMixing(together(i)) / probabilities[i]),
      1e-5,
    );
  },
);

test("both simulations agree with the exact method within their errors, also with a full matrix and with weights", () => {
  const correlations = MODEL.loadings.map((a, i) => MODEL.loadings.map((b, j) => (i === j ? 1 : a * b)));
  const agree = (a, b) =>
    expectClose(a.probability, b.probability, 0, 3.5 * Math.hypot(a.standardError, b.standardError));
  for (const measure of [jointDefaultRisk, conditionalDefaultRisk]) {
    const exact = measure(CASE);
    for (const [method, paths] of [
      ["simulation", 100_000],
      ["importance", 10_000],
    ]) {
      const drawn = measure({ ...CASE, method, paths });
      expect(drawn.standardError).toBeLessThan(0.03 * exact.probability);
      agree(drawn, exact);
      agree(measure({ ...CASE, loadings: undefined, correlations, method, paths, seed: 2 }), exact);
    }
    agree(
      measure({ ...CASE, weights: WEIGHTS }),
      measure({ ...CASE, weights: WEIGHTS, method: "simulation", paths: 100_000 }),
    );
    const rare = { ...CASE, probabilities: probabilities.map((p) => 1e-9 * p) };
    agree(measure({ ...rare, method: "importance" }), measure(rare));
  }
});

test("the cLLN closes in on the exact figure as firms are added", () => {
  const ratio = (n) => {
    const options = { probabilities: range(0, n).map(() => 0.02), loadings: 0.7, gamma: -0.3, nu: 15, atLeast: n / 10 };
    return jointDefaultRisk({ ...options, method: "clln" }).probability / jointDefaultRisk(options).probability;
  };
  expect(ratio(10)).toBeLessThan(ratio(60));
  expectClose(ratio(400), 0.975, 0, 0.025);
});

test("the continuity correction lies between the cLLN of k and of k − 1 defaults, and changes no other method", () => {
  const risk = (changes) => jointDefaultRisk({ ...CASE, method: "clln", ...changes });
  const corrected = { continuityCorrection: true };
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    fc.integer({ min: 2, max: 6 }),
    number(0.3, 0.9),
    number(4, 50),
    (atLeast, loadings, nu) => {
      const [low, middle, high] = [{ atLeast }, { atLeast, ...corrected }, { atLeast: atLeast - 1 }].map(
        (event) => risk({ loadings, nu, ...event }).probability,
      );
      expect(low < middle && middle < high).toBe(true);
    },
  );
  fc.assert(property, { numRuns: 15 });
  expect(risk({ ...corrected, atLeast: undefined, share: 0.2 })).toEqual(risk(corrected));
  expect(risk({ ...corrected, atLeast: 6 }).warnings).toEqual([]);
  expect(risk({ ...corrected, method: "exact" })).toEqual(risk({ method: "exact" }));
  expect(() => risk({ ...corrected, weights: WEIGHTS })).toThrow(/half a default/);
  expect(() => risk({ continuityCorrection: 0.5 })).toThrow(/continuityCorrection must be/);
});

test("certain, impossible and rare events, and bad input", () => {
  const edges = { ...CASE, probabilities: [1, 1, 0, 0.1, 0.1, 0.1] };
  expectClose(jointDefaultRisk(edges).probability, 1, 1e-8);
  expect(jointDefaultRisk({ ...edges, atLeast: 6 }).probability).toBe(0);
  expect(conditionalDefaultRisk({ ...edges, method: "clln" }).warnings[0]).toMatch(/given "3", which cannot default/);
  expect(jointDefaultRisk({ ...CASE, atLeast: 6, method: "clln" }).warnings[0]).toMatch(/every firm/);
  expect(jointDefaultRisk({ ...CASE, atLeast: 6, method: "simulation", paths: 200 }).warnings[0]).toMatch(
    /of 200 draws/,
  );
  expect(conditionalDefaultRisk({ ...CASE, method: "simulation", paths: 1000 }).probabilities[3]).toBeNaN();
  const refusals = [
    [{ probabilities: probabilities.with(1, 10) }, /"2" needs a default probability.*per cent/],
    [{ atLeast: 7 }, /from 1 to 6/],
    [{ atLeast: undefined }, /either atLeast/],
    [{ loadings: [0.5, 0.5] }, /list of 6/],
    [{ loadings: 1 }, /strictly between/],
    [{ weights: WEIGHTS, method: "exact" }, /takes no weights/],
    [{ method: "cln" }, /one of "clln"/],
    [{ nu: NaN }, /nu must be/],
  ];
  for (const [change, message] of refusals) expect(() => jointDefaultRisk({ ...CASE, ...change })).toThrow(message);
});

test("a forecast's copula gives the same risk, by simulation and exactly", async () => {
  const names = range(1, 7).map(String);
  const columns = Object.fromEntries(names.map((name, i) => [name, normals(200, i).map((z) => 0.02 * z)]));
  const margins = await fitMargins(createPanel({ dates: weekdays(200), columns }));
  const forecast = jointForecast(margins, equicorrelationCopula(MODEL));
  const byName = Object.fromEntries(names.map((name, i) => [name, probabilities[i]]));
  for (const measure of [jointDefaultRisk, conditionalDefaultRisk]) {
    const drawn = await measure({ forecast, probabilities: byName, atLeast: 2 });
    expectClose(drawn.probability, measure(CASE).probability, 0, 3.5 * drawn.standardError);
    expect((await measure({ forecast, probabilities, atLeast: 2, method: "exact" })).probability).toBe(
      measure(CASE).probability,
    );
  }
  const sigma = annualVolatilities(margins).column("1").at(-1);
  expectClose(sigma, Math.sqrt(261) * forecast.margin("1").volatility, 0.01);
  expect(equityDefaultProbabilities(margins).column("1").at(-1)).toBe(normalCdf(-1 / sigma));
  expect(() => equityDefaultProbabilities([30, 40])).toThrow(/Use decimals/);
});

test("a history takes each date's current probabilities and the next row's copula, on any number of threads", async () => {
  const names = ["a", "b", "c"];
  const dates = weekdays(30);
  const model = {
    kind: "equicorrelation",
    names,
    blocks: ["all"],
    blockOf: [0, 0, 0],
    A: 0.1,
    B: 0.9,
    omega: [1],
    nu: 8,
    gamma: [-0.2],
  };
  const fit = filterEquicorrelation(
    model,
    createPanel({ dates, columns: Object.fromEntries(names.map((name, i) => [name, normals(30, i).map(normalCdf)])) }),
  );
  const columns = { a: [0.01, 0.02, 0.03], b: [0.05, 0.05, 0.1], c: [NaN, 0.2, 0.2] };
  const options = {
    probabilities: createPanel({ dates: [dates[2], dates[12], dates[22]], columns }),
    atLeast: 2,
    othersAtLeast: 1,
    method: "clln",
  };
  const { risk, warnings } = await defaultRiskHistory(fit, { ...options, threads: 1 });
  expect([1, 2, 12].map((t) => risk.column("firms")[t])).toEqual([NaN, 2, 3]);
  expect(warnings[0]).toMatch(/fewer than 2 firms/);
  const alone = jointDefaultRisk({
    ...fit.copulaAt(22).spec,
    probabilities: [0.02, 0.05, 0.2],
    atLeast: 2,
    method: "clln",
  });
  expect(risk.column("joint")[21]).toBe(alone.probability);
  expect((await defaultRiskHistory(fit, { ...options, threads: 2 })).risk.column("conditional")).toEqual(
    risk.column("conditional"),
  );

  const some = await defaultRiskHistory(fit, { ...options, method: "exact", firms: ["c", "a"], from: dates[20] });
  const { loadings, nu } = fit.copulaAt(22).spec;
  const pair = pairCopula({ family: "ghst", parameters: [loadings[0] ** 2, nu, -0.2, -0.2] });
  expect([some.risk.dates, some.given.names, some.warnings]).toEqual([dates.slice(20), ["a", "c"], []]);
  expectClose(some.risk.column("joint")[1], pair.cdf(0.02, 0.2), 1e-4);
  await expect(defaultRiskHistory(fit, { ...options, firms: ["a", "d"] })).rejects.toThrow(/"d"/);
  await expect(defaultRiskHistory(fit, { ...options, from: "2030-01-01" })).rejects.toThrow(/the fit ends on/);
});

test("Merton's model gives back the assets that priced the equity", () => {
  for (const [assets, sigma, debt] of [
    [100, 0.04, 93],
    [100, 0.3, 40],
    [100, 0.1, 115],
  ]) {
    const d = (Math.log(assets / debt) + 0.03 - sigma ** 2 / 2) / sigma;
    const equity = assets * normalCdf(d + sigma) - debt * Math.exp(-0.03) * normalCdf(d);
    const volatilities = [(sigma * assets * normalCdf(d + sigma)) / equity];
    expectClose(
      mertonDefaultProbabilities([equity], { debt: [debt], volatilities, rate: 0.03 }),
      [normalCdf(-d)],
      1e-8,
    );
  }
  // Hull's textbook example, which prints 12.7%.
  const panel = (value) => createPanel({ dates: ["2020-01-03"], columns: { a: [value] } });
  expectClose(
    mertonDefaultProbabilities(panel(3), { debt: panel(10), volatilities: panel(0.8), rate: 0.05 }).column("a"),
    [0.127],
    0,
    5e-4,
  );
});

test.each(["importance", "simulation", "exact", "clln"])("by %s, both measures at once are each alone", (method) => {
  const options = { probabilities: [0.02, 0.1, 0, 0.05, 0.2], loadings: 0.7, nu: 8, gamma: -0.3, method, paths: 4000 };
  expect(bothDefaultRisks({ ...options, atLeast: 3 }, 2)).toEqual([
    jointDefaultRisk({ ...options, atLeast: 3 }),
    conditionalDefaultRisk({ ...options, atLeast: 2 }),
  ]);
});
