import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { modelToJson } from "../../lib/forecast/model-file.js";
import {
  createPanel,
  filterEquicorrelation,
  fitEquicorrelation,
  fitMargins,
  jointForecast,
  jointModel,
  loadModel,
  pseudoObservations,
  saveModel,
  toWeekly,
} from "../../lib/index.js";
import { expectClose, fixture, tempFile, tempFolder } from "../helpers.js";

const names = ["a", "b", "c"];
const all = simulateBanks(5, names).returns.between(undefined, "2008-06-30");
const changed = (panel, change) =>
  createPanel({
    dates: panel.dates,
    columns: Object.fromEntries(panel.names.map((name) => [name, change(panel.column(name), name)])),
  });
const next = all.between("2008-06-02");
let model;
beforeAll(async () => {
  const margins = await fitMargins(all.between(undefined, "2008-05-30"));
  model = jointModel(margins, await fitEquicorrelation(margins.uniforms));
});

test("new rows move the volatility by the fitted recursion, and no parameter", () => {
  const longer = model.extend(next);
  const { mu, omega, alpha, beta } = model.margins.fits.a.parameters;
  const variance = next
    .column("a")
    .reduce((v, x) => omega + alpha * (x - mu) ** 2 + beta * v, model.forecast().margin("a").volatility ** 2);
  expectClose(longer.forecast().margin("a").volatility, Math.sqrt(variance), 1e-9);
  expect([longer.dependence.parameters, longer.dependence.logLikelihood]).toEqual([
    model.dependence.parameters,
    model.dependence.logLikelihood,
  ]);
  expect(longer.dependence.dates.at(-1)).toBe("2008-06-30");
});

test("rows that come in two parts give the model that they give at once", () => {
  const inParts = model.extend(next.between(undefined, "2008-06-10")).extend(next);
  expect(modelToJson(inParts)).toBe(modelToJson(model.extend(next)));
  expect(inParts.dependence.loadings).toEqual(
    filterEquicorrelation(model.dependence.model, inParts.margins.uniforms).loadings,
  );
});

test("a forecast warns of a dynamic copula that ends on another date than the margins", () => {
  const longer = model.extend(next);
  expect(jointForecast(longer.margins, model.dependence).warnings.join()).toMatch(
    /end on 2008-06-30.*after 2008-05-30/,
  );
  expect(jointForecast(model.margins, longer.dependence).warnings.join()).toMatch(
    /end on 2008-05-30.*after 2008-06-30/,
  );
  expect(longer.forecast().warnings).toEqual(longer.warnings);
});

test("revised rows, new firms and firms that leave are reported", () => {
  const revised = changed(all, (values, name) => (name === "b" ? values.with(100, 0.1) : values));
  expect(model.extend(revised).warnings.join()).toMatch(/Earlier returns of "b" differ/);
  expect(model.extend(all).warnings).toEqual(model.warnings);
  const wider = createPanel({
    dates: next.dates,
    columns: { ...Object.fromEntries(names.map((name) => [name, next.column(name)])), z: next.column("a") },
  });
  expect(model.extend(wider).warnings.join()).toMatch(/no "z"/);
  const ended = model.extend(changed(next, (values, name) => (name === "b" ? values.fill(NaN) : values)));
  expect(ended.forecast().names).toEqual(["a", "c"]);
});

test.each([
  ["a gap", () => all.between("2008-06-20"), /dates between/],
  ["a missing firm", () => next.select(["a", "b"]), /lack "c"/],
  ["percent", () => changed(next, (values) => values.map((x) => 100 * x)), /units that it was fitted to/],
  ["prices", () => changed(next, (values) => values.map((x) => 50 + x)), /not prices/],
  ["weekly rows", () => toWeekly(all), /every 1 day, but the new data every 7 days/],
])("new rows with %s are refused", (_, rows, message) => expect(() => model.extend(rows())).toThrow(message));

test("the size of new values is judged by their median", () => {
  const inVolatilities = (_, name) => [30, 50].map((size) => size * model.margins.fits[name].volatilities.at(-1));
  const rows = changed(next.between(undefined, "2008-06-03"), inVolatilities);
  expect(() => model.extend(rows)).toThrow(/typically 40 times/);
});

test("a dynamic copula of other uniforms is refused", async () => {
  const ranks = changed(model.margins.uniforms, (values) => Array.from(pseudoObservations(values)));
  const fit = await fitEquicorrelation(ranks);
  expect(() => jointModel(model.margins, fit)).toThrow(/fitted to margins.uniforms/);
});

test.each([
  ["cut short", (json) => json.slice(0, -100), /not whole JSON/],
  ["edited", (json) => json.replace('"testLags":10', '"testLags":11'), /changed or damaged/],
  ["of a later release", (json) => json.replace('"formatVersion":1', '"formatVersion":2'), /Update systemic-risk/],
  ["of another kind", () => "{}", /not a model/],
])("a file that is %s is refused", (_, damage, message) =>
  expect(loadModel(tempFile("model.json", damage(modelToJson(model))))).rejects.toThrow(message),
);

test("a file opens after an editor has indented it and added a byte-order mark", async () => {
  const pretty = `\uFEFF${JSON.stringify(JSON.parse(modelToJson(model)), null, 2).replaceAll("\n", "\r\n")}`;
  expect((await loadModel(tempFile("model.json", pretty))).date).toBe(model.date);
});

test("a failed save leaves the old file", async () => {
  const path = join(tempFolder(), "model.json");
  await saveModel(model, path);
  const own = jointModel(model.margins, { names, shocks: 3, scoresFrom: (normals) => [...normals] });
  await expect(saveModel(own, path)).rejects.toThrow(/A copula that you wrote cannot be saved/);
  expect(readFileSync(path, "utf8")).toBe(modelToJson(model));
});

test.each(Object.entries(fixture("models-format-1")))(
  "a %s model of format 1 opens, and forecasts as it did",
  async (kind, stored) => {
    expect(stored.file.content.copula.kind).toBe(kind);
    const opened = await loadModel(tempFile("model.json", JSON.stringify(stored.file)));
    const forecast = opened.forecast();
    expectClose(
      [forecast.margin("a").volatility, forecast.copula.logPdf([0.1, 0.2, 0.05, 0.3, 0.15, 0.4])],
      [stored.volatility, stored.logPdf],
      1e-4,
    );
    expect(opened.dependence.parameters).toEqual(stored.file.content.copula.fit.parameters);
  },
);
