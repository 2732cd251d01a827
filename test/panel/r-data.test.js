import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRData } from "../../lib/panel/read/r/frames.js";
import { readPanel } from "../../lib/panel/read/read-panel.js";
import { InputError } from "../../lib/runtime/errors.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { expectClose, REAL_DATA, tempFile } from "../helpers.js";

const at = (name) => join(PACKAGE_ROOT, "test/fixtures/frames", name);
const contentOf = (panel) => [panel.dates, panel.names, panel.names.map(panel.column)];
const expected = contentOf(await readPanel(at("expected.csv")));
const KINDS = ["none", "gzip", "bzip2", "xz"];

test.each(KINDS.flatMap((kind) => [2, 3].flatMap((v) => [`v${v}-${kind}.rds`, `v${v}-${kind}.rda`])))(
  "%s equals R's own CSV",
  async (name) => {
    expect(contentOf(await readPanel(at(name)))).toEqual(expected);
  },
);

test.each("factor character deferred tokyo evening posixlt reversed rownames latin labelled matrix zoo xts".split(" "))(
  "the form %s is read from a workspace that also holds code",
  async (sheet) => {
    expect(contentOf(await readPanel(at("workspace.RData"), { sheet }))).toEqual(expected);
  },
);

test("the first table is the default, and a list's members can be chosen", async () => {
  const monthly = await readPanel(at("list.rds"));
  expect(monthly.dates).toEqual(["2020-01-31", "2020-02-29", "2020-03-31"]);
  expect(monthly.notes.join()).toMatch(/read the object "monthly", of "monthly", "xts"/);
  expect(contentOf(await readPanel(at("list.rds"), { sheet: 2 }))).toEqual(expected);
});

test.each([
  ["workspace.RData", "zooo", /no table "zooo". The nearest is "zoo"/],
  ["workspace.RData", "infinite", /line 2, column "x": "Inf" is not a number/],
  ["workspace.RData", "undated", /no column of dates/],
  ["workspace.RData", "empty", /is empty/],
  ["vector.rds", undefined, /holds no data frame/],
  ["ascii.rds", undefined, /ASCII/],
])("%s, %s is refused", async (name, sheet, message) => {
  await expect(readPanel(at(name), { sheet })).rejects.toThrow(message);
});

test("a compressed file of something else is refused, and a CSV headed X is not taken for R data", async () => {
  await expect(readPanel(tempFile("a.rds", gzipSync("date,x\n2020-01-01,1\n")))).rejects.toThrow(/not hold R data/);
  expect((await readPanel(tempFile("a.csv", "X\ndate,x\n2020-01-01,1\n"))).names).toEqual(["x"]);
});

test.each(KINDS)("a file with compression %s is refused wherever it is cut", async (kind) => {
  const bytes = readFileSync(at(`v3-${kind}.rda`));
  for (let length = 12; length < bytes.length - 12; length += 7) {
    await expect(readRData("cut.rda", bytes.subarray(0, length))).rejects.toThrow(/cut short or damaged/);
  }
});

test("a changed byte gives a table or an InputError", async () => {
  const files = [
    gunzipSync(readFileSync(at("workspace.RData"))),
    ...KINDS.map((kind) => readFileSync(at(`v3-${kind}.rds`))),
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), fc.nat(), fc.nat(255), async (file, place, byte) => {
      const bytes = Buffer.from(file);
      bytes[place % bytes.length] = byte;
      await readRData("bad.rda", bytes).catch((error) => expect(error).toBeInstanceOf(InputError));
    }),
  );
});

test.skipIf(!REAL_DATA)("the published .rda equals its CSV conversion", async () => {
  const read = (extension) => readPanel(join(REAL_DATA, `europe72-returns/data_stock_returns.${extension}`));
  const [rda, csv] = [await read("rda"), await read("csv")];
  expect([rda.dates, rda.names]).toEqual([csv.dates, csv.names]);
  // Some stored doubles are one unit in the last place from the nearest to the CSV's decimals.
  for (const name of csv.names) expectClose(rda.column(name), csv.column(name), Number.EPSILON);
});
