import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { beforeEach, describe, expect, test } from "vitest";
import { createPanel, readPanel, saveExhibits, saveModel, savePanel } from "../../lib/index.js";
import { buildPanel, withHistory } from "../../lib/panel/panel.js";
import { setNoticeListener } from "../../lib/runtime/notices.js";
import { tempFile, tempFolder, weekdays } from "../helpers.js";

const panelOf = (names, value = (t, j) => t + j / 3, dates = weekdays(6)) =>
  buildPanel(
    dates,
    names.map((name, j) => [name, Float64Array.from(dates, (_, t) => value(t, j))]),
  );
const contentOf = (panel) => [panel.dates, panel.names, panel.names.map((name) => panel.column(name))];
const source = { name: "stand-in", sha256: "0", kind: "simulated", credit: "Simulated banks." };
const simulated = withHistory(panelOf(["A", "B"]), { sources: [source], warnings: ['"A" is stale.'], notes: ["N."] });

async function saved(panel, ending, options) {
  const path = join(tempFolder(), "new", `out.${ending}`);
  await savePanel(panel, path, options);
  return path;
}

let notices;
beforeEach(() => {
  notices = [];
  setNoticeListener((text) => notices.push(text));
});

const AWKWARD = [
  ...["=1+1", "'=x", "@a", "-5y", "007", "1e5", "2020-01-02", "date", "constructor", "__proto__", "#N/A", ""],
  ...[" A", "A", 'a, "b"; c', "two\r\nlines", "<b>&amp;", "_x0041_", "bell\u0007", "三菱UFJ 🏦", "JPM US Equity"],
];

describe.each(["csv", "xlsx"])("readPanel gives a saved %s file back", (ending) => {
  test.each([
    ["awkward names", panelOf(AWKWARD)],
    ["what looks like a price history", panelOf(["Open", "High", "Low", "Close", "Volume"])],
    ["one series with a field's name", panelOf(["Close"])],
    ["what look like codes for a missing value", panelOf(["A", "B"], (t, j) => (t % 2 === j ? -999 : 1.234))],
    ["empty rows and columns", panelOf(["A", "B", "C"], (t, j) => (t % 5 === 0 || j === 2 ? NaN : 20200101 + t))],
    ["one row", panelOf(["A"], () => 1, ["2020-01-04"])],
    ["dates before Excel's calendar", panelOf(["A"], (t) => t, ["1873-05-09", "1900-02-28", "1929-10-29"])],
  ])("with %s", async (_, panel) => {
    const again = await readPanel(await saved(panel, ending));
    expect([contentOf(again), again.warnings, again.sources[0].kind]).toEqual([contentOf(panel), [], "real"]);
  });

  test("with any names and numbers", async () => {
    const names = fc.uniqueArray(fc.oneof(fc.string(), fc.string({ unit: "binary" })), { minLength: 1, maxLength: 4 });
    const numbers = fc.array(fc.double({ noDefaultInfinity: true }), { minLength: 24, maxLength: 24 });
    const property = fc.asyncProperty(names, numbers, async (own, values) => {
      const panel = panelOf(own, (t, j) => values[6 * j + t] + 0);
      expect(contentOf(await readPanel(await saved(panel, ending)))).toEqual(contentOf(panel));
    });
    await fc.assert(property, { numRuns: 30, seed: 1 });
  });

  test("still marked as simulated, and with the columns that are asked for", async () => {
    const path = await saved(simulated, ending);
    const again = await readPanel(path, { columns: ["B"] });
    expect([again.names, again.sources[0].kind, again.warnings]).toEqual([["B"], "simulated", []]);
    await expect(readPanel(path, { columns: ["C"] })).rejects.toThrow(/column "C"/);
  });
});

test("a workbook keeps the credits, warnings and notes", async () => {
  const { sources, warnings, notes } = await readPanel(await saved(simulated, "xlsx"));
  expect([sources[1], warnings, notes]).toEqual([source, simulated.warnings, simulated.notes]);
});

test("SheetJS finds names as text, dates as dates, and gaps as empty cells", async () => {
  const panel = panelOf(AWKWARD.filter(Boolean), (t) => (t === 1 ? NaN : 0.1 + 0.2));
  const sheet = XLSX.read(readFileSync(await saved(panel, "xlsx")), { dense: true }).Sheets.Series["!data"];
  expect(sheet[0].slice(1).map(({ t, v, f }) => [t, v, f])).toEqual(
    panel.names.map((name) => ["s", name.replace("\r\n", "\n"), undefined]),
  );
  expect([sheet[1][0].t, sheet[1][0].w, sheet[1][1].v, sheet[2][1]]).toEqual(["n", "2010-01-04", 0.1 + 0.2, undefined]);
});

test("a CSV file keeps Excel from running a name, and says so, unless that is turned off", async () => {
  const headerOf = async (options) =>
    parse(readFileSync(await saved(panelOf(["=1+1", "a,b"]), "csv", options)), { bom: true })[0];
  expect(await headerOf({ escapeFormulas: false })).toEqual(["date", "=1+1", "a,b"]);
  expect(notices).toEqual([]);
  expect(await headerOf()).toEqual(["date", "'=1+1", "a,b"]);
  expect(notices).toEqual([expect.stringContaining('an apostrophe before "=1+1"')]);
});

test("a file that was edited is read as any other, and stays simulated", async () => {
  const path = await saved(simulated, "csv");
  const text = readFileSync(path, "utf8");
  const inGerman = await readPanel(tempFile("de.csv", text.replaceAll(",", ";").replaceAll(".", ",")));
  expect([contentOf(inGerman), inGerman.sources[0].kind]).toEqual([contentOf(simulated), "simulated"]);
  for (const row of ["2009-12-31,7,8\n", "2009-12-31,7,NA\n"]) {
    writeFileSync(path, text + row);
    expect((await readPanel(path)).column("A")).toEqual([7, ...simulated.column("A")]);
  }
});

test("the other ways to save a panel write its values, or name savePanel", async () => {
  const folder = tempFolder();
  expect(await saveExhibits([simulated, panelOf(["C"])], folder)).toEqual(["panel.csv", "panel-2.csv"]);
  expect(contentOf(await readPanel(join(folder, "panel.csv")))).toEqual(contentOf(simulated));
  await expect(saveModel(simulated, join(folder, "m.json"))).rejects.toThrow(/not a panel.*savePanel/);
});

test("what cannot be saved is refused, and nothing is written", async () => {
  const folder = tempFolder();
  const [panel, path] = [createPanel({ dates: ["2020-01-02"], columns: { A: [1] } }), join(folder, "a.csv")];
  await expect(savePanel(panel, join(folder, "a.xls"))).rejects.toThrow(/ends in .csv or .xlsx/);
  await expect(savePanel(panel)).rejects.toThrow(/ends in .csv or .xlsx/);
  await expect(savePanel([1, 2], path)).rejects.toThrow(/takes a panel/);
  await expect(savePanel(panel, path, { sheet: "A" })).rejects.toThrow(/no option "sheet"/);
  await expect(
    savePanel(
      panelOf(["A"], (t) => 1 / t),
      path,
    ),
  ).rejects.toThrow(/"A" is infinite on 2010-01-04/);
  expect(readdirSync(folder)).toEqual([]);
});
