import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { createPanel, monitor } from "../../lib/index.js";
import { factorGroups } from "../../lib/studies/monitor/own-data.js";
import { expectClose, sysrisk, tempFile, tempFolder } from "../helpers.js";

const firms = ["a", "b", "c", "<b>x</b>", "=1+1"];
const simulated = simulateBanks(4, [...firms, "ends", "stops", "zero", "short"]).capitalisations.between(
  "2012-01-01",
  "2014-03-31",
);
const { dates } = simulated;
const columnsOf = (names) => Object.fromEntries(names.map((name) => [name, simulated.column(name)]));
const clean = createPanel({ dates, columns: columnsOf(firms) });
const csvOf = (panel) =>
  [
    ["Date", ...panel.names],
    ...panel.dates.map((date, t) => [date, ...panel.names.map((name) => panel.column(name)[t] || "")]),
  ].join("\n");

const awkward = createPanel({
  dates,
  columns: {
    ...columnsOf(firms),
    ends: simulated.column("ends").fill(0, 400),
    stops: simulated.column("stops").fill(simulated.column("stops")[449], 450),
    zero: simulated.column("zero").with(200, 0),
    short: simulated.column("short").fill(NaN, 0, dates.length - 50),
    constant: dates.map(() => 5),
    copy: simulated.column("a").map((price) => price / 100),
    SP500: simulated.column("short"),
  },
});

test("firms that cannot be fitted are left out by name, and those that end stay until they do", () => {
  const { leftOut, returns } = monitor.prepare(awkward);
  const reasons = Object.fromEntries(leftOut.map(({ name, reason }) => [name, reason]));
  expect(reasons).toEqual({
    SP500: expect.stringMatching(/index/),
    zero: expect.stringMatching(/not a price/),
    short: expect.stringMatching(/49 usable observations/),
    constant: expect.stringMatching(/constant/),
    copy: expect.stringMatching(/same returns as "a"/),
  });
  expect(["ends", "stops"].map((name) => returns.dates[returns.column(name).findLastIndex(Number.isFinite)])).toEqual([
    dates[399],
    dates[449],
  ]);
  expect(monitor.prepare(awkward, { zeroMeans: "missing", without: [] }).returns.names).toEqual(
    expect.arrayContaining(["zero", "SP500"]),
  );
});

test("nothing after the report's date, or before its years, is used", () => {
  const { returns } = monitor.prepare(clean, { to: "2013-12-31", years: 1 });
  expect([returns.dates[0], returns.dates.at(-1)]).toEqual(["2013-01-01", "2013-12-31"]);
});

test("where most firms' files end early, the report is of their date", () => {
  const ending = (early) => {
    const columns = columnsOf(firms);
    for (const name of firms.slice(0, early)) columns[name].fill(NaN, -10);
    return monitor.prepare(createPanel({ dates, columns })).returns;
  };
  expect([ending(2).dates.at(-1), ending(3).dates.at(-1)]).toEqual([dates.at(-1), dates.at(-11)]);
  expect(ending(3).warnings.join()).toMatch(/no value after 2014-03-17/);
});

test("groups too small for a factor are pooled", () => {
  const pooled = (labels) =>
    Object.values(
      factorGroups(
        [...labels].map((_, j) => `f${j}`),
        Object.fromEntries([...labels].map((label, j) => [`f${j}`, label])),
      ) ?? {},
    ).join();
  expect(["AAABBC", "AAAABBBC", "AAAB"].map(pooled)).toEqual(["A,A,A,Other,Other,Other", "A,A,A,A,B,B,B,A", ""]);
});

const ones = Object.fromEntries(firms.map((name) => [name, 1]));
const asReturns = (scale) =>
  createPanel({
    dates: dates.slice(1),
    columns: Object.fromEntries(
      firms.map((name) => [
        name,
        clean
          .column(name)
          .slice(1)
          .map((p, t) => scale * Math.log(p / clean.column(name)[t])),
      ]),
    ),
  });
test.each([
  [() => monitor.prepare(asReturns(1)), /look like returns, not prices/],
  [() => monitor.prepare(clean, { input: "returns" }), /look like prices, not returns/],
  [() => monitor.prepare(asReturns(100), { input: "returns" }), /in percent/],
  [
    () => monitor.prepare(awkward.select(["a", "b", "constant"])),
    /needs 3 firms or more, and can use 2 firms.*constant/,
  ],
  [() => monitor.prepare(clean, {}, { groups: { aa: "X" } }), /"aa".*"a"/],
  [() => monitor.prepare(clean, {}, { weights: { a: 1 } }), /weights leave out "b"/],
  [() => monitor.prepare(clean, {}, { liabilities: ones }), /needs market capitalisations/],
  [() => monitor.prepare(clean, { level: 0.05 }), /level must be from 0.9/],
])("bad input %# is refused", (call, message) => expect(call).toThrow(message));

describe("from the command line", () => {
  const run = async (panel, ...flags) => {
    const out = tempFolder();
    const { code, stderr } = await sysrisk([
      "run",
      "monitor",
      "--data",
      tempFile("prices.csv", csvOf(panel)),
      "--out",
      out,
      ...flags,
    ]);
    expect(code, stderr).toBe(0);
    return { out, results: JSON.parse(readFileSync(join(out, "results.json"), "utf8")) };
  };
  const usable = awkward.select([...firms, "stops", "constant"]);
  let first;
  beforeAll(async () => {
    first = await run(usable.between(undefined, "2014-03-21"));
  }, 300_000);

  test("prices alone give a report that finds the crisis, and whose parts add up", () => {
    const { series, estimates, warnings } = first.results;
    const { dates: weeks, values } = series.expectedShortfall;
    const peak = weeks[values.indexOf(Math.max(...values))];
    expect(peak > "2013-04-01" && peak < "2013-11-15", peak).toBe(true);
    expect(Object.keys(estimates.firms.mes)).toEqual(firms);
    expectClose(
      Object.values(estimates.firms.contribution).reduce((total, { value }) => total + value, 0),
      1,
      1e-9,
    );
    const shortfall = firms.reduce((total, name) => total + estimates.firms.mes[name].value / firms.length, 0);
    expectClose(values.at(-1), shortfall, 0, 4 * series["expectedShortfall/standardError"].values.at(-1));
    expect(estimates.scenario.probability.value).toBeGreaterThanOrEqual(0.01);
    expect(estimates.backtest[0].kupiec.pValue).toBeGreaterThan(0.01);
    expect(warnings.join()).toMatch(/"constant" left out/);
    expect(readFileSync(join(first.out, "report.html"), "utf8")).not.toContain("<b>x</b>");
    expect(existsSync(join(first.out, ".unfinished"))).toBe(false);
  });

  test("next week's rows update the measures under the saved parameters", async () => {
    const sizes = (scale) =>
      tempFile("sizes.csv", [...firms, "stops"].map((name, j) => `${name},${scale * (j + 1)}`).join("\n"));
    const second = await run(
      usable,
      "--model",
      join(first.out, "model.json"),
      "--weights",
      sizes(1),
      "--liabilities",
      sizes(20),
      "--groups",
      tempFile("groups.csv", "a,North\nb,North\nc,South"),
      "--set",
      "money=€ million",
      "--set",
      'events=[{"date": "2014-03-03", "label": "Our review"}]',
    );
    expect(second.results.tables.firms.columns).toContain("SRISK, € million");
    expect(readFileSync(join(second.out, "risk-history.svg"), "utf8")).toContain(">Our review<");
    const { date, fittedThrough, firms: measures } = second.results.estimates;
    expect([date, fittedThrough]).toEqual(["2014-03-31", "2014-03-21"]);
    const [before, after] = [first, second].map(
      ({ out }) => JSON.parse(readFileSync(join(out, "model.json"), "utf8")).content,
    );
    expect([after.copula.dynamics, after.margins[0].model]).toEqual([before.copula.dynamics, before.margins[0].model]);
    const [north] = second.results.tables.groups.rows;
    expectClose(
      north.slice(1, 4),
      [2, 20, 100 * (measures.contribution.a.value + measures.contribution.b.value)],
      1e-9,
    );
    expectClose(measures.srisk.b.value, 0.08 * 40 - 0.92 * 2 * (1 - measures.lrmes.b.value), 1e-9);
  }, 300_000);

  test("a study refuses a file that it would not use", async () => {
    const { code, stderr } = await sysrisk([
      "run",
      "central-sifis",
      "--data",
      "x.csv",
      "--model",
      "m.json",
      "--out",
      tempFolder(),
    ]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/does not use --model/)]);
  });
});
