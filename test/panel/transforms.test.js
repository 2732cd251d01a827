import { expect, test } from "vitest";
import { createPanel, joinPanels, logReturns, simpleReturns, toWeekdays, toWeekly } from "../../lib/index.js";
import { spliceLevels } from "../../lib/panel/splice.js";
import { expectClose, weekdays } from "../helpers.js";

const daily = (columns) => createPanel({ dates: weekdays(Object.values(columns)[0].length), columns });

test("a panel cannot be changed from outside, and names the nearest column", () => {
  const values = [1, 2];
  const panel = daily({ Barclays: values });
  values[0] = 9;
  panel.column("Barclays")[1] = 9;
  expect(panel.column("Barclays")).toEqual([1, 2]);
  expect(() => panel.column("barclay")).toThrow(/nearest is "Barclays"/);
  expect(() => panel.between("2030-01-01")).toThrow(/run from 2010-01-04 to 2010-01-05/);
  expect(() => createPanel({ dates: ["2020-01-02", "2020-01-02"], columns: { A: values } })).toThrow(/ascend/);
});

test("weekdays carry holidays inside a series' life, and not before or after it", () => {
  const panel = toWeekdays(
    createPanel({
      dates: ["2020-01-02", "2020-01-04", "2020-01-07", "2020-01-08"],
      columns: { A: [1, 2, null, 4], B: [null, null, 7, null] },
    }),
  );
  expect(panel.dates).toEqual(["2020-01-02", "2020-01-03", "2020-01-06", "2020-01-07", "2020-01-08"]);
  expect([panel.column("A"), panel.column("B")]).toEqual([
    [1, 1, 2, 2, 4],
    [NaN, NaN, NaN, 7, NaN],
  ]);
  expect(panel.notes).toEqual([expect.stringMatching(/1 weekend day/), expect.stringMatching(/"A".*3 weekdays/)]);
});

test("a long hole is carried only so far, with a warning", () => {
  const panel = toWeekdays(daily({ A: [1, NaN, NaN, NaN, 5, NaN] }), { maxCarry: 2, carryPastEnd: true });
  expect([panel.column("A"), panel.warnings]).toEqual([
    [1, 1, 1, NaN, 5, 5],
    [expect.stringMatching(/3 weekdays in a row/)],
  ]);
});

test("a week takes its last value, and an unfinished one is left out with a note", () => {
  const panel = daily({ A: [1, 2, 3, 4, NaN, 6, 7, 8, 9, 10, 11] });
  expect(toWeekly(panel)).toMatchObject({
    dates: ["2010-01-08", "2010-01-15"],
    notes: [expect.stringMatching(/last 1 day/)],
  });
  expect([toWeekly(panel).column("A"), toWeekly(panel, { day: "wednesday" }).column("A")]).toEqual([
    [4, 10],
    [3, 8],
  ]);
});

test("returns span holes, and a firm that stops or goes to zero leaves with a note", () => {
  const prices = daily({ A: [NaN, 100, NaN, 110, 99], LEH: [8, 4, 0, 0, 0], C: [1, 2, NaN, NaN, NaN] });
  const returns = simpleReturns(prices);
  expect([returns.column("LEH"), returns.column("C"), returns.column("A").slice(0, 2)]).toEqual([
    [-0.5, NaN, NaN, NaN],
    [1, NaN, NaN, NaN],
    [NaN, NaN],
  ]);
  expectClose(logReturns(prices).column("A").slice(2), [Math.log(1.1), Math.log(0.9)], 1e-14);
  expect(returns.notes.join()).toMatch(
    /"A": 1 missing price.*"LEH": the price is 0 on 2010-01-06.*"C": the last price is on 2010-01-05/,
  );
});

test("a zero between prices needs a decision, and returns are not taken for prices", () => {
  const prices = daily({ DEXB: [4, 0, 2, 1] });
  expect(() => logReturns(prices)).toThrow(/"DEXB": 0 on 2010-01-05 is not a price.*zeroMeans/);
  expect(simpleReturns(prices, { zeroMeans: "missing" }).column("DEXB")).toEqual([NaN, -0.5, -0.5]);
  expect(simpleReturns(prices, { zeroMeans: "delisted" }).column("DEXB")).toEqual([NaN, NaN, NaN]);
  expect(() => logReturns(daily({ A: [0.01, -0.02, 0.03] }))).toThrow(/look like returns already/);
});

test("a join can keep the common dates, and a splice keeps each index's own returns", () => {
  const [older, newer] = [daily({ old: [10, 20, 30] }), daily({ new: [NaN, 2, 4, 8] })];
  expect(joinPanels([older, newer], { dates: "common" })).toMatchObject({
    dates: weekdays(3),
    notes: [expect.stringMatching(/1 date/)],
  });
  expect(spliceLevels("both", older, newer).column("both")).toEqual([10, 20, 40, 80]);
});
