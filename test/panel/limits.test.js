import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { readPanel } from "../../lib/index.js";
import { decompressed } from "../../lib/panel/read/decompress.js";
import { LIMITS } from "../../lib/panel/read/limits.js";
import { sheetOf } from "../../lib/panel/read/sheet.js";
import { readTable } from "../../lib/panel/read/table.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { tempFile, weekdays } from "../helpers.js";
import { workbook, zipOf } from "./files.js";

const names = (count) => Array.from({ length: count }, (_, j) => `F${j}`);

test("1,000 firms by 15,000 days are read", async () => {
  const rows = [0, 1, 2].map((k) =>
    names(1000)
      .map((_, j) => `${j + k}.5`)
      .join(),
  );
  const text = [`Date,${names(1000)}`, ...weekdays(15_000, "1965-01-01").map((date, t) => `${date},${rows[t % 3]}`)];
  const panel = await readPanel(tempFile("large.csv", text.join("\n")));
  expect([panel.dates.length, panel.names.length, panel.column("F999").at(-1)]).toEqual([15_000, 1000, 1001.5]);
});

test.each(["firm", "date"])("a long table that is ordered by %s is read in three passes", (order) => {
  const [firms, dates] = [names(50), weekdays(400)];
  const cells = firms.flatMap((firm, j) => dates.map((date, t) => [date, firm, `${j + t}.5`]));
  if (order === "date") cells.sort(([a], [b]) => a.localeCompare(b));
  let read = 0;
  function* rows() {
    for (const [i, row] of [["date", "firm", "value"], ...cells].entries()) {
      read++;
      yield { line: i + 1, cells: row };
    }
  }
  const { panel } = readTable(sheetOf({ file: "a.csv", sha256: "", notes: [], rows: { [Symbol.iterator]: rows } }), {});
  expect([panel.names, panel.dates, panel.column("F49").at(-1)]).toEqual([firms, dates, 448.5]);
  expect(read / cells.length).toBeLessThan(3.1);
});

test("a large workbook is read on its own thread, which reports damage too", async () => {
  const parts = unzipSync(
    readFileSync(
      await workbook({
        S: [
          ["Date", "A"],
          [{ value: new Date("2020-01-02"), format: "yyyy-mm-dd" }, 1.5],
        ],
      }),
    ),
  );
  const large = (changes) =>
    tempFile("a.xlsx", zipOf({ ...parts, "xl/media/picture": Buffer.alloc(31e6), ...changes }, { level: 0 }));
  const panel = await readPanel(large({}));
  expect([panel.dates, panel.column("A")]).toEqual([["2020-01-02"], [1.5]]);
  await expect(readPanel(large({ "xl/workbook.xml": "<workbook" }))).rejects.toThrow(/not a readable xlsx/);
});

test("a file past the limit is refused unread", async () => {
  const path = tempFile("huge.csv", "");
  truncateSync(path, LIMITS.bytes + 1);
  await expect(readPanel(path)).rejects.toThrow(/huge.csv is more than the limit of 530 MB/);
});

test("a small file that would unpack past the limit is refused", async () => {
  const member = gzipSync(Buffer.alloc(1e7));
  await expect(readPanel(tempFile("a.csv.gz", Buffer.concat(Array(500).fill(member))))).rejects.toThrow(
    /unpacks to more/,
  );
  for (const name of ["a.zip", "a.xlsx"]) {
    const archive = zipOf({ "a.csv": "Date,A\n2020-01-02,1\n".repeat(50) });
    const declare = (size) => archive.writeUInt32LE(size, archive.indexOf("PK\x01\x02") + 24);
    declare(4e9);
    await expect(readPanel(tempFile(name, archive))).rejects.toThrow(/unpacks to more/);
    declare(10);
    await expect(readPanel(tempFile(name, archive))).rejects.toThrow(/damaged|not a readable/);
  }
});

test.each(["gzip", "bzip2", "xz"])("%s stops at the limit, to the byte", async (kind) => {
  const bytes = readFileSync(join(PACKAGE_ROOT, `test/fixtures/frames/v3-${kind}.rda`));
  const whole = await decompressed("a", bytes);
  expect(await decompressed("a", bytes, whole.length)).toEqual(whole);
  await expect(decompressed("a", bytes, whole.length - 1)).rejects.toThrow(/unpacks to more/);
});

test("a small file that would make a vast table is refused", async () => {
  await expect(readPanel(tempFile("a.csv", `Date,${names(20_001)}\n2020-01-02,1`))).rejects.toThrow(
    /limit of 20,000 series/,
  );
  const sparse = weekdays(8000).flatMap((date, t) => [`${date},F${t},1`, `${date},Index,1`]);
  await expect(readPanel(tempFile("a.csv", `date,name,price\n${sparse.join("\n")}`))).rejects.toThrow(
    /50,000,000 cells/,
  );

  const parts = unzipSync(
    readFileSync(
      await workbook({
        S: [
          ["Date", "A"],
          ["2020-01-02", 1],
        ],
      }),
    ),
  );
  const sheet = "xl/worksheets/sheet1.xml";
  parts[sheet] = strFromU8(parts[sheet]).replace("</sheetData>", '<row r="99999"><c r="XFD99999"><v>1</v></c></row>$&');
  await expect(readPanel(tempFile("a.xlsx", zipOf(parts)))).rejects.toThrow(/99,999 rows by 16,384 columns/);
});
