/** A user's own pair family, margin, copula and measure, from the fit to the table, by public names alone. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import * as lib from "../lib/index.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { clayton, panelOf } from "./copulas/toy-copula.js";
import { expectClose, tempFolder } from "./helpers.js";

lib.registerPairFamily({
  name: "toy-amh",
  parameters: [{ name: "theta", lower: 0, upper: 0.99 }],
  cdf: (u, v, [theta]) => (u * v) / (1 - theta * (1 - u) * (1 - v)),
  logPdf(u, v, [theta]) {
    const numerator = 1 + theta * ((1 + u) * (1 + v) - 3) + theta ** 2 * (1 - u) * (1 - v);
    return Math.log(numerator) - 3 * Math.log(1 - theta * (1 - u) * (1 - v));
  },
});
lib.registerMargin({
  name: "toy-arch",
  parameters: { alpha: { start: 0.2, least: 0, most: 0.9 } },
  variance: ({ alpha }, _, shock) => 1 - alpha + alpha * shock ** 2,
});
lib.registerMeasure({
  name: "toy-volatility",
  title: "Volatility, scaled",
  compute: (forecast, { times }) =>
    Object.fromEntries(forecast.names.map((firm) => [firm, times * forecast.margin(firm).volatility])),
});

const names = ["A", "B", "C"];
const logistic = (u) => Math.log(u / (1 - u)) / 100;
const rows = clayton.build({ names, theta: 0.6 }).simulate(300);
const returns = panelOf(
  rows.map((row) => row.map(logistic)),
  names,
);
const margins = await lib.fitMargins(returns, { model: "toy-arch", threads: 2 });

function shown(result) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  lib.display(result);
  const [[text]] = log.mock.calls;
  log.mockRestore();
  return text;
}

describe.each([
  ["her copula", () => clayton.fit(margins.uniforms), /Copula toy-clayton[\s\S]*theta +0\.\d+/],
  ["a vine of her family", () => lib.fitVineCopula(margins.uniforms, { families: ["toy-amh"], threads: 2 }), /theta/],
])("her margin with %s", async (_, fitCopula, table) => {
  const fit = await fitCopula();
  const path = join(tempFolder(), "model.json");
  await lib.saveModel(lib.jointModel(margins, fit), path);
  const loaded = await lib.loadModel(path);
  const forecasts = lib.forecastHistory(loaded.margins, loaded.dependence, { from: returns.dates.at(-3) });

  test("is displayed, and forecasts the same when loaded", () => {
    expect(shown(fit)).toMatch(table);
    expect(shown(margins)).toMatch(/alpha/);
    const paths = { paths: 4, horizon: 3 };
    expect(loaded.forecast().simulate(paths)).toEqual(lib.jointForecast(margins, fit).simulate(paths));
  });

  test("runs through time under her measure", async () => {
    const history = await lib.measureHistory(forecasts, { measure: "toy-volatility", times: 2, threads: 2 });
    const nextVolatilities = margins.fits.B.volatilities.slice(-2);
    expectClose(
      history.values.column("B").slice(0, 2),
      nextVolatilities.map((volatility) => 2 * volatility),
      1e-12,
    );
    expect(shown(history)).toMatch(/Volatility, scaled on 3 dates[\s\S]*\nC /);
  });

  test("runs through time under the library's", async () => {
    const { values } = await lib.measureHistory(forecasts, { measure: "mes", paths: 20_000, threads: 2 });
    const single = await lib.marginalExpectedShortfall(forecasts[1], { paths: 20_000 });
    expect(values.column("A")[1]).toBe(single.mes.A.value);
  });

  test("tells a new program what to register", () => {
    const program = `require("./dist/index.js").loadModel(process.argv[1]).catch((error) => console.log(error.message))`;
    const said = execFileSync(process.execPath, ["-e", program, path], { cwd: PACKAGE_ROOT, encoding: "utf8" });
    expect(said).toContain('registerMargin({ name: "toy-arch"');
  });
});

test("a registered pair family has a picture", () => {
  const { x, z } = lib.copulaChart({ family: "toy-amh", parameters: [0.9] }, { draw: "density" }).data[0];
  // Its mass leans to the lower corner, where the normal margins alone would be symmetric.
  expect(z[10][10] / z[x.length - 11][x.length - 11]).toBeGreaterThan(2);
});
