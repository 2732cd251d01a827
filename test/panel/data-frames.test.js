import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createPanel, fromDataFrame, toDataFrame } from "../../lib/index.js";
import { tempFile, weekdays } from "../helpers.js";
import { contents } from "./files.js";

const { DataFrame, readCSV } = createRequire(import.meta.url)("danfojs-node");
const EXPECTED = { dates: ["2020-01-02", "2020-01-13"], A: [1.1, NaN], B: [2, 3] };

test("any doubles go out and come back unchanged", () => {
  fc.assert(
    fc.property(fc.array(fc.double({ noDefaultInfinity: true }), { maxLength: 9 }), (drawn) => {
      const values = [0.1, ...drawn];
      const panel = createPanel({ dates: weekdays(values.length), columns: { B: values, 7203: values.toReversed() } });
      expect(contents(fromDataFrame(toDataFrame(panel, DataFrame)))).toEqual(contents(panel));
    }),
  );
});

test("a frame may be read by danfojs, indexed by date, long, or hold Date objects", async () => {
  const frame = await readCSV(tempFile("a.csv", "Date,A,B\n13/01/2020,,3\n02/01/2020,1.1,2\n"));
  const frames = [
    frame,
    frame.setIndex({ column: "Date" }),
    frame.setIndex({ column: "Date", drop: true }),
    new DataFrame({ date: ["2020-01-02", "2020-01-02", "2020-01-13"], firm: ["A", "B", "B"], price: [1.1, 2, 3] }),
    new DataFrame({ when: [new Date(2020, 0, 2), new Date("2020-01-13")], A: [1.1, null], B: [2, 3] }),
  ];
  for (const one of frames) expect(contents(fromDataFrame(one))).toEqual(EXPECTED);
  expect(fromDataFrame(frame, { columns: ["B"] }).names).toEqual(["B"]);
});

test("what is no frame of dated numbers is refused with its cause", () => {
  expect(() => fromDataFrame(Promise.resolve())).toThrow(/put await/);
  expect(() => fromDataFrame(new DataFrame({ A: [1, 2] }))).toThrow(/no column of dates/);
  expect(() => fromDataFrame(new DataFrame({ Date: EXPECTED.dates, A: [1, Infinity] }))).toThrow(/line 2, column "A"/);
  expect(() => toDataFrame(createPanel({ dates: EXPECTED.dates, columns: { B: [2, 3] } }))).toThrow(/takes the class/);
});
