import { describe, expect, test } from "vitest";
import { normalLogPdf, normalQuantile } from "../../lib/distributions/normal.js";
import {
  bankingStability,
  createPanel,
  distressScenario,
  distressThresholds,
  pairCopula,
  shortfallNetwork,
  skewT,
  spilloverHistory,
  spilloverIndices,
  vulnerabilityIndex,
  worstScenario,
} from "../../lib/index.js";
import { seededRandom } from "../../lib/numerics/random.js";
import { range, sum } from "../../lib/numerics/vectors.js";
import { expectClose, fixture, weekdays } from "../helpers.js";
import { forecastOf, gaussian } from "./spillover-helpers.js";

const named = (firms) => firms.map((i) => `f${i}`);
const groupsOf = (groupOf) => Object.fromEntries(groupOf.map((g, i) => [`f${i}`, "ABC"[g]]));
const valuesOf = (list) => list.map(({ value }) => value);

describe("against SciPy's multivariate normal", () => {
  const known = fixture("spillovers");
  const build = (sign) =>
    forecastOf({
      links: known.loadings.map(gaussian),
      groupOf: known.group,
      groupLinks: known.groupLoadings.map(gaussian),
      means: known.means.map((mean) => sign * mean),
      volatilities: known.volatilities,
    });

  test.each([
    ["lower", 1],
    ["upper", -1],
  ])("every measure, with distress in the %s tail", async (tail, sign) => {
    const [forecast, options] = [build(sign), { thresholds: sign * known.threshold, tail }];
    const { scenario, method } = await distressScenario(forecast, { ...options, firms: named(known.scenario) });
    expect(method).toBe("quadrature");
    expectClose(scenario.probability.value, known.probability, 1e-5);
    expectClose(scenario.distressProbabilities, known.distress, 2e-5);
    expectClose(
      scenario.expectedReturns,
      known.returns.map((value) => sign * value),
      2e-5,
    );
    expectClose(scenario.grossFsi.value, sum(known.distress), 2e-5);
    expectClose(sum(scenario.fsiContributions), scenario.fsi.value, 1e-12);
    expectClose(sum(scenario.fijdContributions), scenario.fijd.value, 1e-12);
    expectClose((await vulnerabilityIndex(forecast, options)).values, known.vulnerability, 1e-5);

    const shortfall = (await shortfallNetwork(forecast, { ...options, partners: 2 })).firms[known.shortfall.firm];
    expect(shortfall.partners).toEqual(named(known.shortfall.partners));
    expectClose(shortfall.expectedShortfall.value, sign * known.shortfall.value, 1e-5);
    expectClose(valuesOf(shortfall.shares), known.shortfall.shares, 2e-5);
    const [{ jpod, bsi }] = (await bankingStability(forecast, options)).groups;
    expectClose([jpod.value, bsi.value], [known.jpod, known.bsi], 1e-4);
  });
});

test.each([
  [0.995, 0.9995],
  [0.6, 0.999],
  [-0.9, 0.3],
])("a loading of %f under a group loading of %f has the bivariate normal's moments", async (rho, top) => {
  const forecast = forecastOf({
    links: [gaussian(rho), gaussian(0.99)],
    groupOf: [0, 1],
    groupLinks: [top, top].map(gaussian),
  });
  const [correlation, u] = [rho * 0.99 * top * top, 0.01];
  const { scenario, warnings } = await distressScenario(forecast, { firms: ["f0"], to: ["f1"], probability: u });
  expect(warnings).toEqual([]);
  expectClose(scenario.distressProbabilities, [pairCopula(gaussian(correlation)).cdf(u, u) / u], 2e-4);
  expectClose(scenario.fijd.value, (-correlation * Math.exp(normalLogPdf(normalQuantile(u)))) / u, 2e-4);
});

const groupOf = [0, 0, 1, 0, 1, 1, 2, 2, 2];
const mixed = forecastOf({
  links: [
    { family: "clayton", parameters: [3] },
    { family: "gumbel", rotation: 180, parameters: [2.2] },
    { family: "t", parameters: [0.85, 4] },
    { family: "frank", parameters: [8] },
    { family: "clayton", rotation: 90, parameters: [0.6] },
    gaussian(0.8),
    { family: "clayton", parameters: [12] },
    { family: "independence" },
    gaussian(0.7),
  ],
  groupOf,
  groupLinks: [{ family: "clayton", parameters: [2] }, gaussian(0.85), { family: "frank", parameters: [9] }],
  means: range(0, 9).map((i) => 0.001 * (i - 4)),
  volatilities: range(0, 9).map((i) => 0.05 + 0.004 * i),
  law: skewT({ nu: 5, lambda: -0.2 }),
});
const groups = groupsOf(groupOf);
const weights = Object.fromEntries(mixed.names.map((name, i) => [name, 1 + i]));

test.each(["lower", "upper"])(
  "every measure agrees with simulation within three standard errors (%s tail)",
  async (tail) => {
    const distances = [];
    const both = async (measure, options, pick) => {
      const common = { thresholds: tail === "lower" ? -0.06 : 0.06, tail, ...options };
      const exact = pick(await measure(mixed, common));
      const drawn = pick(await measure(mixed, { ...common, method: "simulation", paths: 60_000 }));
      distances.push(...exact.map(({ value }, k) => (drawn[k].value - value) / drawn[k].standardError));
    };
    const { pairs } = await spilloverIndices(mixed, {
      thresholds: tail === "lower" ? -0.06 : 0.06,
      tail,
      groups,
      weights,
    });
    for (const { fsi } of [pairs[0], pairs[3], pairs[4]]) {
      const options = { firms: fsi.firms, to: fsi.affected, weights };
      await both(distressScenario, options, ({ scenario }) => [scenario.probability, scenario.fsi, scenario.fijd]);
    }
    await both(worstScenario, { weights }, ({ scenario }) => [scenario.fijd]);
    await both(vulnerabilityIndex, { groups, weights }, (result) => result.groups.map(({ index }) => index));
    await both(shortfallNetwork, { partners: 8 }, ({ firms }) => [
      firms[0].expectedShortfall,
      firms[0].shares[0],
      firms[4].coverage,
    ]);
    await both(bankingStability, { groups }, (result) => result.groups.flatMap(({ jpod, bsi }) => [jpod, bsi]));
    expect(Math.max(...distances.map(Math.abs))).toBeLessThan(3);
    // Standard errors that were far too large would pass that test.
    expect(Math.sqrt(sum(distances.map((d) => d * d)) / distances.length)).toBeGreaterThan(0.5);
  },
);

test("under independence the FSI and the vulnerability index are zero", async () => {
  const forecast = forecastOf({
    links: groupOf.map((_, i) => (i % 2 ? gaussian(0) : { family: "independence" })),
    groupOf,
    groupLinks: [0.9, 0.5, 0.7].map(gaussian),
  });
  const { pairs } = await spilloverIndices(forecast, { groups, probability: 0.3 });
  expectClose(
    pairs.map(({ fsi }) => fsi.fsi.value),
    pairs.map(() => 0),
    0,
    1e-9,
  );
  const { values, contributions } = await vulnerabilityIndex(forecast, { probability: 0.3 });
  expectClose(
    values,
    groupOf.map(() => 0),
    0,
    1e-10,
  );
  expect(contributions.flat().every((share) => share === 0)).toBe(true);
});

test("shares and the remainder sum to one, and the degrees add up", async () => {
  for (const method of ["quadrature", "simulation"]) {
    const options = { groups, weights, partners: 4, method, paths: 60_000 };
    const network = await shortfallNetwork(mixed, options);
    for (const { shares, remainder, coverage } of network.firms) {
      expectClose([sum(valuesOf(shares)) + remainder, coverage.value + remainder], [1, 1], 1e-12);
      expect(shares.every(({ value }) => value >= 0)).toBe(true);
    }
    expectClose(
      sum(network.firms.map((firm) => firm.inDegree)),
      sum(network.firms.map((firm) => firm.coverage.value)),
      1e-12,
    );
    const [a, b, c] = [0, 1, 3].map((i) => network.firms[i].coverage.value);
    expectClose(sum(network.groups[0].shares), (a + 2 * b + 4 * c) / 7, 1e-12);
  }
  const early = await shortfallNetwork(mixed, { coverage: 0.5 });
  expect(early.firms[0].partners).toHaveLength(1);
  const vulnerability = await vulnerabilityIndex(mixed, { groups });
  expectClose([sum(vulnerability.contributions[0]), sum(vulnerability.groups[1].contributions)], [1, 1], 1e-12);
});

function randomForecast(seed, groupOf, date) {
  const { uniform } = seededRandom(seed);
  return forecastOf({
    links: groupOf.map(() => gaussian(0.5 + 0.45 * uniform())),
    groupOf,
    groupLinks: [0, 1].map(() => gaussian(0.7 + 0.2 * uniform())),
    volatilities: groupOf.map(() => 0.6 + 1.4 * uniform()),
    date,
  });
}

test("on twelve firms, greedy search comes close to exhaustive search and never beats it", async () => {
  const twelve = range(0, 16).map((i) => Number(i >= 12));
  const [shortfalls, regained] = [[], []];
  for (let seed = 1; seed <= 10; seed++) {
    for (const objective of ["fsi", "fijd"]) {
      const options = { thresholds: -1.2, from: named(range(0, 12)), to: named(range(12, 16)), objective };
      const forecast = randomForecast(seed, twelve);
      const greedy = (await worstScenario(forecast, options)).scenario;
      const best = (await worstScenario(forecast, { ...options, search: "exhaustive" })).scenario;
      expect(Math.min(greedy.probability.value, best.probability.value)).toBeGreaterThanOrEqual(0.04);
      const again = (await worstScenario(forecast, { ...options, search: "restarts" })).scenario;
      const [least, middle, most] = [greedy, again, best].map((scenario) => Math.abs(scenario[objective].value));
      expect(Math.min(middle - least, most - middle)).toBeGreaterThan(-1e-9);
      regained.push(middle - least);
      shortfalls.push(1 - greedy[objective].value / best[objective].value);
    }
  }
  expect(Math.max(...regained)).toBeGreaterThan(0.01);
  expect(Math.max(...shortfalls)).toBeGreaterThan(1e-4);
  expect(sum(shortfalls) / shortfalls.length).toBeLessThan(0.1);
});

test.each(["fsi", "fijd"])(
  "exhaustive search for the %s finds the best of all named scenarios, across groups",
  async (objective) => {
    const forecast = randomForecast(3, [0, 1, 0, 1, 1]);
    const options = { thresholds: -1, weights: { f0: 5, f1: 1, f2: 0, f3: 2, f4: 1 } };
    const values = [];
    for (const mask of range(1, 32)) {
      const { scenario } = await distressScenario(forecast, {
        ...options,
        firms: forecast.names.filter((_, i) => (mask >> i) & 1),
      });
      if (scenario.probability.value >= 0.08) values.push(Math.abs(scenario[objective].value));
    }
    const { scenario } = await worstScenario(forecast, { ...options, objective, alpha: 0.08, search: "exhaustive" });
    expect(scenario.firms.length).toBeGreaterThan(1);
    expectClose(Math.abs(scenario[objective].value), Math.max(...values), 1e-9);
  },
);

test("a calm week has no feasible scenario, and one too unlikely to measure says so", async () => {
  const { pairs } = await spilloverIndices(mixed, { groups, probability: 0.039 });
  expect(pairs.map(({ fsi, fijd }) => [fsi, fijd])).toEqual(range(0, 6).map(() => [null, null]));
  const forecast = forecastOf({ links: [0.1, 0.1, 0.1].map(gaussian) });
  const rare = await distressScenario(forecast, { firms: forecast.names, method: "simulation", paths: 2000 });
  expect([rare.scenario, rare.warnings[0]]).toEqual([null, expect.stringMatching(/too unlikely/)]);
  const extreme = await shortfallNetwork(forecast, { thresholds: { f0: -50, f1: -1, f2: 50 } });
  expect(extreme.warnings).toEqual([expect.stringMatching(/"f0" is too unlikely/)]);
  expect(extreme.firms[1].coverage.value).toBeCloseTo(1, 6);
});

describe("a history", () => {
  const members = [0, 0, 0, 1, 1, 1];
  const dates = weekdays(30);
  const forecasts = dates.map((date, t) => randomForecast(t + 1, members, date));
  const options = { thresholds: -2.6, groups: groupsOf(members) };

  test("has each date's own measures, although it interpolates between correlations", async () => {
    const sizes = createPanel({
      dates: [dates[0], dates[10]],
      columns: Object.fromEntries(forecasts[0].names.map((name, i) => [name, [1, i === 5 ? NaN : i + 1]])),
    });
    const history = await spilloverHistory(forecasts, {
      ...options,
      weights: sizes,
      scenarios: { mine: ["f0", "f4"] },
      gross: true,
    });
    const at = (name, t) => history.series.column(name)[t];
    const feasible = [];
    for (const [t, forecast] of forecasts.entries()) {
      const weights = Object.fromEntries(forecast.names.map((name, i) => [name, t < 10 || i === 5 ? 1 : i + 1]));
      const [{ fsi, fijd }] = (await spilloverIndices(forecast, { ...options, weights })).pairs;
      feasible.push(fsi !== null);
      expect(history.scenarios[0].scenarios[t]?.firms).toEqual(fsi?.firms);
      if (!fsi) expect(at("fsi/A/B", t)).toBeNaN();
      else expectClose([at("fsi/A/B", t), at("fijd/A/B", t)], [fsi.fsi.value, fijd.fijd.value], 1e-4);
      if (!fsi) expect(at("grossFsi/A/B", t)).toBeNaN();
      else expectClose(at("grossFsi/A/B", t), sum(fsi.distressProbabilities), 1e-4);
      if (t % 10 > 0) continue;
      const vulnerability = (await vulnerabilityIndex(forecast, { ...options, weights })).groups[1];
      expectClose([at("vi/B", t), at("cvi/A/B", t)], [vulnerability.index.value, vulnerability.contributions[0]], 1e-4);
      expectClose(
        at("shortfall/A/B", t),
        (await shortfallNetwork(forecast, { ...options, weights })).groups[1].shares[0],
        1e-4,
      );
      const mine = await distressScenario(forecast, { thresholds: -2.6, firms: ["f0", "f4"], to: named([3, 4, 5]) });
      expectClose(at("fsi/mine/B", t), mine.scenario.fsi.value, 1e-3);
    }
    expect(new Set(feasible).size).toBe(2);
  });

  test("is the same on two threads, and can be stopped", async () => {
    const many = weekdays(600).map((date, t) => ({ ...forecasts[t % 30], date }));
    const [one, two] = [
      await spilloverHistory(many, { ...options, threads: 1 }),
      await spilloverHistory(many, { ...options, threads: 2 }),
    ];
    expect(two.series.names.map(two.series.column)).toEqual(one.series.names.map(one.series.column));
    await expect(spilloverHistory(many, { signal: AbortSignal.abort(new Error("Stop.")) })).rejects.toThrow("Stop.");
  });

  test("is simulated, with standard errors, where the copula offers no quadrature", async () => {
    const plain = forecasts.slice(0, 2).map((forecast) => ({ ...forecast, copula: { names: forecast.names } }));
    const drawn = await spilloverHistory(plain, { ...options, paths: 20_000 });
    const exact = await spilloverHistory(forecasts.slice(0, 2), options);
    expect(drawn.method).toBe("simulation");
    expect(exact.series.names.filter((name) => name.startsWith("gross"))).toEqual([]);
    const error = drawn.series.column("vi/A")[1] - exact.series.column("vi/A")[1];
    expect(Math.abs(error)).toBeLessThan(3 * drawn.standardErrors.column("vi/A")[1]);
    await expect(spilloverHistory(plain, { method: "quadrature" })).rejects.toThrow(/one-factor or nested/);
  });
});

test("thresholds are each firm's empirical quantile", () => {
  const panel = createPanel({ dates: weekdays(102), columns: { a: [NaN, ...range(0, 101)] } });
  expect([distressThresholds(panel), distressThresholds(panel, { quantile: 0.1, tail: "upper" })]).toEqual([
    { a: 5 },
    { a: 90 },
  ]);
  expect(() => distressThresholds(panel, { quantile: 0.001 })).toThrow(/needs 1000/);
});

test.each([
  [() => spilloverIndices({}), /takes a forecast/],
  [() => spilloverIndices(mixed, { group: groups }), /nearest is "groups"/],
  [
    () => spilloverIndices(mixed, { groups: { ...groups, f11: "A" } }),
    /"f11", which is not in the data. The nearest is "f1"/,
  ],
  [() => spilloverIndices(mixed, { groups: { f0: "A" } }), /"f1" needs the name of its group/],
  [() => spilloverIndices(mixed, { weights: { f0: 1 } }), /"f1" needs a weight/],
  [() => spilloverIndices(mixed, { alpha: 4 }), /alpha must lie/],
  [() => spilloverIndices(mixed, { thresholds: { f0: -1 } }), /"f1" needs a finite number/],
  [() => spilloverIndices(mixed, { thresholds: -1, probability: 0.05 }), /not both/],
  [() => distressScenario(mixed, {}), /firms must be a list/],
  [() => distressScenario(mixed, { firms: ["g1"] }), /nearest is "f1"/],
  [
    () => worstScenario(forecastOf({ links: range(0, 21).map(() => gaussian(0.5)) }), { search: "exhaustive" }),
    /up to 20/,
  ],
  [() => shortfallNetwork(mixed, { coverage: 90 }), /coverage must be a share/],
  [() => spilloverHistory([mixed, mixed]), /must ascend/],
  [() => spilloverHistory([mixed], { groups, scenarios: { A: ["f0"] } }), /name of a group/],
])("bad input %# is refused by its cause", async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});
