/** Every joint copula meets the same awkward data, and gives the same kind of answer. */
import { beforeAll, describe, expect, test } from "vitest";
import * as risk from "../../lib/index.js";
import { weekdays } from "../helpers.js";

const ROWS = 90;
const dates = weekdays(ROWS + 2);
const names = ["a", "b", "c", "d"];
const rows = risk.equicorrelationCopula({ loadings: [0.8, 0.7, 0.7, 0.6], gamma: 0, nu: 8 }).simulate(ROWS);
const clean = Object.fromEntries(names.map((name, j) => [name, rows.map((row) => row[j])]));
const panelWith = (columns) => risk.createPanel({ dates: dates.slice(0, ROWS), columns: { ...clean, ...columns } });
const holed = clean.a.with(40, NaN);

const FITS = {
  gaussian: async (u) => risk.fitGaussianCopula(u),
  vine: (u) => risk.fitVineCopula(u, { families: ["gaussian", "clayton"] }),
  "linear factor": (u) => risk.fitLinearFactorCopula(u, { family: "gaussian" }),
  factor: (u, options) => risk.fitFactorCopula(u, { families: ["gaussian"], ...options }),
  equicorrelation: (u, options) => risk.fitEquicorrelation(u, { skewed: false, ...options }),
  DCC: (u) => risk.fitDcc(u, { skewed: false }),
  "nested skewed t": (u, options) => risk.fitNestedGhstCopula(u, { dynamic: false, threads: 1, ...options }),
};

describe.each(Object.entries(FITS))("the %s copula", (_, fitTo) => {
  test.each([
    ["a constant", { d: clean.d.map(() => 0.5) }, /"d" is constant/],
    ["a copy", { d: clean.a }, /"a" and "d".*duplicates/],
    ["a mirror image with a hole", { a: holed, d: holed.map((u) => 1 - u) }, /"a" and "d".*opposite order/],
    ["returns", { d: clean.d.map((u) => u - 0.5) }, /"d".*pseudoObservations/],
    ["too few rows", { d: clean.d.map((u, t) => (t < 5 ? u : NaN)) }, /"d" has 5 usable observations.*at least \d+/],
  ])("refuses %s by name", (_, columns, message) => expect(fitTo(panelWith(columns))).rejects.toThrow(message));

  test("fits a late start, a hole, an exit, stale values and the edges, and the same twice", async () => {
    const panel = panelWith({
      a: holed.with(0, NaN),
      b: clean.b.map((u, t) => (t >= 80 ? NaN : u)),
      c: clean.c.map((u, t) => (t >= 30 && t < 45 ? 0.5 : u)),
      d: clean.d.with(10, 0).with(ROWS - 1, 1),
    });
    const fit = await fitTo(panel);
    expect(fit.logLikelihood).toBeGreaterThan(0);
    expect(fit.logLikelihood).toBeLessThan(Infinity);
    expect(fit.notes.join()).toMatch(/"c" may be stale: 15.7%.*Moved 2 values of "d"/);
    expect((await fitTo(panel)).parameters).toEqual(fit.parameters);
    expect(() => fit.copula.scoresFrom(new Array(fit.copula.shocks).fill(Float64Array.of(0)), 2)).toThrow(/factorAt/);
  });
});

describe.each(["factor", "equicorrelation", "nested skewed t"])("the groups of the %s copula", (kind) => {
  test.each([
    [{ a: "x", b: "x", c: "y", D: "y" }, /"D".*nearest is "d"/],
    [{ x: ["a", "b"], y: ["c"] }, /no group for "d"/],
    [["x", "x", "y", undefined], /no group for "d"/],
    [{ a: "x", b: "x", c: "y", d: null }, /no group for "d"/],
    [["x", "y"], /2 labels for 4/],
  ])("are refused as %j", (groups, message) => expect(FITS[kind](panelWith({}), { groups })).rejects.toThrow(message));
});

describe.each([
  ["equicorrelation", risk.filterEquicorrelation],
  ["DCC", risk.filterDcc],
  ["nested skewed t", risk.filterNestedGhstCopula],
])("new rows for the %s copula", (kind, filter) => {
  const panel = panelWith({ d: clean.d.with(10, 0) });
  const added = (d) => risk.createPanel({ dates: [dates[ROWS]], columns: { a: [0.3], b: [NaN], c: [0.4], d: [d] } });
  let fit;
  beforeAll(async () => {
    fit = await FITS[kind](panel);
  });

  test("have an exact 0 or 1 moved as a fit's are, with a note", () => {
    expect(filter(fit.model, panel).copula.spec).toEqual(fit.copula.spec);
    expect(filter(fit.model, panel).notes.join()).toMatch(/Moved 1 value of "d"/);
    expect(fit.extend(added(1)).notes.filter((note) => note.startsWith("Moved"))).toHaveLength(2);
  });

  test("are refused if they are no uniforms, or do not follow on", () => {
    expect(() => fit.extend(added(1.5))).toThrow(/"d".*pseudoObservations/);
    expect(() => fit.extend(panel)).toThrow(/must come after/);
  });
});
