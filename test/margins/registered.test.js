import { join } from "node:path";
import { expect, test } from "vitest";
import { modelFromJson, modelToJson } from "../../lib/forecast/model-file.js";
import * as risk from "../../lib/index.js";
import { marginFrom } from "../../lib/margins/restore.js";
import { expectClose, fixture, tempFolder, weekdays } from "../helpers.js";

const { x } = fixture("margins");
const a = x.slice(0, 500).map((value, t) => (t % 50 === 7 ? NaN : value));
const b = x.slice(500, 1000).map((value, t) => value + 0.5 * x[t]);
const returns = risk.createPanel({ dates: weekdays(500), columns: { a, b } });
const share = (start) => ({ start, least: 0, most: 1 });
const EWMA = {
  name: "ewma",
  parameters: { decay: { start: 0.9, least: 0.5, most: 0.999 } },
  variance: ({ decay }, variance, shock) => decay * variance + (1 - decay) * shock ** 2,
};
risk.registerMargin(EWMA);
const copula = risk.gaussianCopula({
  names: ["a", "b"],
  correlations: [
    [1, 0.5],
    [0.5, 1],
  ],
});
const garch = await risk.fitMargins(returns, { ar: 1, innovations: "t" });

test("GARCH as a registered recursion is the library's GARCH", async () => {
  risk.registerMargin({
    name: "my garch",
    parameters: { omega: share(0.05), alpha: share([0.05, 0.2]), beta: share(0.85) },
    variance: ({ omega, alpha, beta }, variance, shock) => omega + alpha * shock ** 2 + beta * variance,
    inUnits: ({ omega }, scale) => ({ omega: omega * scale ** 2 }),
  });
  const mine = await risk.fitMargins(returns, { model: "my garch", ar: 1, innovations: "t", threads: 2 });
  const [found, wanted] = [mine.fits.a, garch.fits.a];
  const figures = (fit) => [
    fit.aic,
    fit.persistence,
    ...Object.values(fit.parameters),
    ...fit.forecast(5).standardDeviations,
  ];
  const errors = (fit) => [fit.standardErrors, fit.robustStandardErrors].flatMap(Object.values);
  expectClose(figures(found), figures(wanted), 1e-3, 1e-5);
  expectClose(errors(found), errors(wanted), 0.02);
  expectClose(found.simulate(5, { paths: 3 }).flat(), wanted.simulate(5, { paths: 3 }).flat(), 1e-3, 1e-4);
  expectClose(mine.diagnostics.a.ljungBox.pValue, garch.diagnostics.a.ljungBox.pValue, 1e-3);
});

test("a recursion without parameters is run as it stands", async () => {
  risk.registerMargin({ name: "RiskMetrics", variance: (_, variance, shock) => 0.94 * variance + 0.06 * shock ** 2 });
  const { volatilities, parameters } = (await risk.fitMargins(returns, { model: "RiskMetrics" })).fits.b;
  const next = b.map((value, t) => Math.sqrt(0.94 * volatilities[t] ** 2 + 0.06 * (value - parameters.mu) ** 2));
  expectClose(volatilities.slice(1), next.slice(0, -1), 1e-12);
});

test("a saved model opens and extends, but not once its name means another recursion", async () => {
  const margins = await risk.fitMargins(returns.between(undefined, returns.dates[479]), { model: "ewma" });
  const [model, path] = [risk.jointModel(margins, copula), join(tempFolder(), "model.json")];
  await risk.saveModel(model, path);
  const pathsOf = (one) => one.extend(returns).forecast().simulate({ horizon: 3, paths: 5 });
  expect(pathsOf(await risk.loadModel(path))).toEqual(pathsOf(model));

  risk.registerMargin({ ...EWMA, variance: ({ decay }, variance) => decay * variance });
  await expect(risk.loadModel(path)).rejects.toThrow('"ewma" is not the recursion that "a" was fitted with');
  expect(() => modelToJson(model)).toThrow("is not the recursion");
  risk.registerMargin(EWMA);
  expect(modelFromJson(modelToJson(model), "m").date).toBe(model.date);
  expect(() => marginFrom("a", { model: { kind: "gone" }, values: a })).toThrow('registerMargin({ name: "gone"');
});

test.each(["ewma", "egarch", "ghst"])("compareForecasts takes the margin %s", async (model) => {
  const options = { margins: { model }, holdOut: 30, refitEvery: 30, window: 120, paths: 200 };
  const threads = model === "ewma" ? 2 : 1;
  const compared = await risk.compareForecasts(returns, {
    ...options,
    threads,
    models: { one: { copula: { kind: "gaussian" } } },
  });
  const { fits } = await risk.fitMargins(returns.select(["b"]).between(returns.dates[350], returns.dates[469]), {
    model,
  });
  const { volatility } = compared.forecast("one", returns.dates[469]).margin("b");
  expectClose(volatility, fits.b.forecast(1).volatilities[0], 1e-12);
});

const { a: fit } = garch.fits;
const doubled = (draws, options) => {
  const out = fit.propagate(draws, options);
  for (let i = 0; i < out.length; i++) out[i] *= 2;
  return out;
};
const modelWith = (changes) =>
  risk.jointModel({ ...garch, fits: { ...garch.fits, a: { ...fit, ...changes } } }, copula);

test.each([
  ['its kind, "by hand", is not registered', { model: { kind: "by hand" } }],
  ["does not run as one of the kind", { model: { kind: "garch" } }],
  ["not plain JSON", { model: { ...fit.model, theta: Float64Array.from(fit.model.theta) } }],
  ["other paths", { propagate: doubled }],
  ["other uniforms", { uniforms: fit.uniforms.map((u) => u ** 2) }],
  ["other innovations", { distribution: risk.skewT({ nu: 4, lambda: 0.2 }) }],
])("a margin by hand forecasts, but has no spec and is not saved: %s", (fault, changes) => {
  const model = modelWith(changes);
  const volatility = (changes.propagate ? 2 : 1) * fit.forecast(1).volatilities[0];
  expectClose(model.forecast().margin("a").volatility, volatility, 1e-12);
  expect(model.forecast().spec).toBeUndefined();
  expect(() => modelToJson(model)).toThrow(new RegExp(`"a" cannot be saved.*${fault}.*registerMargin`));
});

test("from an earlier date, a margin by hand draws its own paths or none", () => {
  const earlier = (changes) =>
    modelWith(changes).forecast({ date: returns.dates[300] }).simulate({ horizon: 2, paths: 5 });
  expect(modelWith({}).forecast().spec.margins.a.model).toEqual(fit.model);
  expect(earlier({ uniforms: fit.uniforms.map((u) => u ** 2) })).toEqual(earlier({}));
  expect(() => earlier({ propagate: doubled })).toThrow("cannot draw paths from an earlier date");
});

test.each([
  [{ name: "garch" }, "one of the library's own"],
  [{ name: undefined }, "an object with a name"],
  [{ variance: undefined }, "needs a function called variance"],
  [{ persistence: 0.9 }, "persistence that is not a function"],
  [{ varience: () => 1 }, 'no option "varience"'],
  [{ parameters: { decay: 0.9 } }, '"decay" as { start, least, most }'],
  [{ parameters: { decay: share(2) } }, "with the start between"],
  [{ parameters: { nu: share(0.5) } }, "Rename it"],
  [{ parameters: { dekay: share(0.5) } }, "a variance of NaN"],
  [{ asymmetry: "gamma" }, 'no parameter "gamma"'],
])("a faulty entry is refused: %o", (changes, message) => {
  expect(() => risk.registerMargin({ ...EWMA, name: "faulty", ...changes })).toThrow(message);
});

test("a variance that turns negative is refused, in the sample and on a path", async () => {
  const upTo = (most) => risk.registerMargin({ name: "brittle", variance: (_, __, shock) => most - Math.abs(shock) });
  upTo(2.5);
  await expect(risk.fitMargins(returns, { model: "brittle" })).rejects.toThrow(
    "negative or NaN at its starting values",
  );
  upTo(20);
  const { propagate } = (await risk.fitMargins(returns, { model: "brittle" })).fits.a;
  expect(() => propagate(Float64Array.of(10, 1), { horizon: 2 })).toThrow('gives "a" a variance that is negative');
});
