import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exhibitOf, exhibitsOf, exhibitsToShow } from "../../lib/exhibits/shown.js";
import { createPanel, describePanel, fitGarch, joinPanels, lineChart, logReturns } from "../../lib/index.js";
import { normalColumns } from "../../lib/numerics/random.js";
import { dateOfDay } from "../../lib/panel/dates.js";
import { withHistory } from "../../lib/panel/panel.js";

const days = (count) => Array.from({ length: count }, (_, t) => dateOfDay(19_000 + t));
const panelOf = (columns, more) => createPanel({ dates: days(Object.values(columns)[0].length), columns, ...more });
const from = (name, kind, columns) =>
  withHistory(panelOf(columns), { sources: [{ name, sha256: name, kind, credit: `${name}.` }] });
const sourceNames = ({ sources }) => sources.map(({ name }) => name);

const gappy = panelOf({ a: [1, 4, 9, NaN, 25, 36], b: [2, 1, 0, -1, -2, -3] });
const joined = joinPanels([from("one", "real", { a: [1, 2, 4] }), from("two", "simulated", { b: [3, 5, 6] })]);

describe("the verbs give what pandas gives", () => {
  test("head and tail", () => {
    expect([gappy.head(2).column("a"), gappy.tail(2).dates]).toEqual([[1, 4], days(6).slice(4)]);
    expect([gappy.head(), gappy.tail(99)].map(({ dates }) => dates.length)).toEqual([5, 6]);
  });

  test("lag and diff keep the dates", () => {
    expect(gappy.lag().column("a")).toEqual([NaN, 1, 4, 9, NaN, 25]);
    expect(gappy.lag(-2).column("b")).toEqual([0, -1, -2, -3, NaN, NaN]);
    expect(gappy.diff().column("a")).toEqual([NaN, 3, 5, NaN, NaN, 11]);
    expect(gappy.diff(2).column("a")).toEqual([NaN, NaN, 8, NaN, 16, NaN]);
    expect(gappy.diff().notes).toEqual(['"a" has no difference on 1 date whose earlier value is missing.']);
  });

  test("rolling", () => {
    expect(gappy.rolling(2).column("a")).toEqual([NaN, 2.5, 6.5, NaN, NaN, 30.5]);
    expect(gappy.rolling(3, "sd").column("b")).toEqual([NaN, NaN, 1, 1, 1, 1]);
    const highest = gappy.rolling(3, (window) => Math.max(...window), { minPeriods: 2 });
    expect(highest.column("a")).toEqual([NaN, 4, 9, 9, 25, 36]);
    expect([gappy.rolling(2).warnings, gappy.rolling(2).notes.length]).toEqual([[], 1]);
    expect(gappy.rolling(3).warnings).toEqual([
      expect.stringMatching(/"a" has no rolling value on 3 dates.*minPeriods/),
    ]);
  });

  test("map leaves missing values missing, and derive can use its own results", () => {
    expect(gappy.map((value) => (value > 0 ? 1 : 0)).column("a")).toEqual([1, 1, 1, NaN, 1, 1]);
    const derived = gappy.derive({ gap: (row) => row.a - row.b, b: ({ gap }) => 2 * gap });
    expect([derived.names, derived.warnings]).toEqual([["a", "b", "gap"], []]);
    expect(derived.column("b")).toEqual([-2, 6, 18, NaN, 54, 78]);
    expect(gappy.column("b")[0]).toBe(2);
  });

  test("no value of a rolling mean depends on a later one, and a difference undoes a running sum", () => {
    const values = fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 6, maxLength: 30 });
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 5 }), (x, window) => {
        const panel = panelOf({ x, sum: x.map((_, t) => x.slice(0, t + 1).reduce((a, b) => a + b)) });
        expect(panel.head(5).rolling(window).column("x")).toEqual(panel.rolling(window).head(5).column("x"));
        expect(panel.diff().column("sum").slice(1)).toEqual(x.slice(1));
      }),
      { seed: 1 },
    );
  });
});

describe("mistakes", () => {
  test.each([
    [() => gappy.derive({ c: (row) => row.aa }), /no column "aa"/],
    [() => gappy.derive({ c: (row) => row.a / row.b }), /Infinity for "c" on 2022-01-10/],
    [() => gappy.derive({ c: () => {} }), /needs a return/],
    [() => gappy.derive((row) => row.a), /takes an object/],
    [() => gappy.map("log"), /takes a function/],
    [() => gappy.rename({ c: "d" }), /no column "c"/],
    [() => gappy.rename({ a: "b" }), /both named "b"/],
    [() => gappy.rolling(2, "average"), /"mean", "sd"/],
    [() => gappy.rolling(7), /needs 7 values.*6 dates/],
    [() => gappy.lag(1.5), /whole number/],
    [() => gappy.tail(0), /at least 1/],
  ])("%s is refused", (call, message) => expect(call).toThrow(message));

  test("a NaN that a function makes is warned of, and a null is not", () => {
    expect(gappy.map(Math.sqrt).warnings).toEqual([
      expect.stringMatching(/"b" lost 3 values, the first on 2022-01-11/),
    ]);
    expect(gappy.map((value) => (value < 0 ? null : value)).warnings).toEqual([]);
  });
});

describe("provenance", () => {
  const verbs = [
    (panel) => panel.head(2),
    (panel) => panel.tail(2),
    (panel) => panel.map(Math.abs),
    (panel) => panel.lag(),
    (panel) => panel.diff(),
    (panel) => panel.rolling(2),
    (panel) => panel.derive({ c: () => 1 }),
    (panel) => panel.rename({}),
    logReturns,
  ];

  test.each(verbs)("%s keeps sources and warnings, and select then credits only what is used", (verb) => {
    const result = verb(withHistory(joined, { warnings: ['"a" may have a split.'] }));
    expect([sourceNames(result), result.warnings]).toEqual([["one", "two"], ['"a" may have a split.']]);
    expect([sourceNames(result.select(["a"])), sourceNames(result.select(["b"]))]).toEqual([["one"], ["two"]]);
  });

  test("a derived series has the sources of what its formula reads, and keeps the warnings", () => {
    const panel = withHistory(joined, { warnings: ['"a" may have a split.'] });
    const derived = panel.derive({ twice: (row) => 2 * row.a, gap: (row) => row.twice - row.b });
    expect(["twice", "gap"].map((name) => sourceNames(derived.select([name])))).toEqual([["one"], ["one", "two"]]);
    const replaced = panel.derive({ b: (row) => row.a }).select(["b"]);
    expect([sourceNames(replaced), replaced.warnings]).toEqual([["one"], panel.warnings]);
  });

  test("warnings and credits follow a swap of names", () => {
    const swapped = withHistory(joined, { warnings: ['"a" may have a split.'] }).rename({ a: "b", b: "a" });
    const [a, b] = [swapped.select(["a"]), swapped.select(["b"])];
    expect([b.column("b"), b.warnings, sourceNames(b)]).toEqual([[1, 2, 4], ['"b" may have a split.'], ["one"]]);
    expect([a.warnings, sourceNames(a)]).toEqual([[], ["two"]]);
  });
});

describe("looking", () => {
  const wide = panelOf(Object.fromEntries(normalColumns(20, 300, 1).map((values, j) => [`s${j}`, values])));

  test("a panel shows its first and last dates, and names the series that it leaves out", () => {
    const { columns, rows, notes } = exhibitOf(wide);
    expect(rows.map(([date]) => date)).toEqual([...wide.head().dates, "…", ...wide.tail().dates]);
    expect([columns.at(-1).heading, rows.at(-1).at(-1).value]).toEqual(["s19", wide.column("s19").at(-1)]);
    expect(notes[0]).toMatch(/^Not shown: "s5", .*"s14"\./);
    expect(describePanel(wide).rows).toHaveLength(20);
  });

  test("a terminal prints panels, fits and charts as text, and a line for each inside another object", () => {
    const fit = fitGarch(wide.select(["s0"]));
    expect(inspect(joined)).toMatch(/^SIMULATED.*\n2 series on 3 dates.*\nDate +a +b\n.*\n2022-01-08 +1 +3\n/);
    expect(inspect(fit)).toMatch(/Parameter +Estimate +Standard error/);
    expect(inspect(lineChart(joined, { title: "Two" }))).toMatch(/\nTwo\nData: one\. Two\.$/);
    expect(inspect({ joined })).toBe("{ joined: [Panel: 2 series on 3 dates, 2022-01-08 to 2022-01-10] }");
    expect(inspect(fit.parameters)).toMatch(/omega: /);
  });

  test("a list of records and a data frame are each one table, and a long one shows its ends", () => {
    const records = wide.dates.map((date, t) => ({ date, t }));
    const frame = { columns: ["date", "t"], index: records.map(({ t }) => t), values: records.map(Object.values) };
    const [table, ...others] = exhibitsToShow(records);
    expect([others, table.rows.length, table.rows.at(-1)[1].value]).toEqual([[], 21, 299]);
    expect(exhibitsOf(frame)).toEqual([table]);
    expect(exhibitOf(frame).rows).toHaveLength(300);
    expect(() => exhibitsToShow([Promise.resolve(1)])).toThrow(/Put await/);
  });

  test("ordinary values have no exhibits", () => {
    for (const value of [1, null, undefined, [], [1], { kind: "table" }, [joined, 1]])
      expect(exhibitsOf(value)).toBeUndefined();
    expect(exhibitsOf([joined, wide])).toHaveLength(2);
  });
});
