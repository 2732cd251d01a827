import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { JSDOM } from "jsdom";
import { beforeAll, expect, test } from "vitest";
import { reportToHtml } from "../../lib/exhibits/report.js";
import { columnSizes, columnWidths, partsOf, totalOf } from "../../lib/exhibits/tables/layout.js";
import { fixed, starred, table, withError } from "../../lib/exhibits/tables/table.js";
import { createPanel, lineChart, readPanel, readResults, restyle, saveStudy } from "../../lib/index.js";
import { withHistory } from "../../lib/panel/panel.js";
import { setNoticeListener } from "../../lib/runtime/notices.js";
import { tempFolder } from "../helpers.js";

const NAMES = ["=1+1", "007", "2020-01-02", "<w:t>A&B</w:t>", "constructor", "bell\u0007"];
const basis = { sources: [{ name: "s", sha256: "0", kind: "simulated", credit: "Simulated." }], warnings: ["Failed."] };
const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

const firms = table({
  id: "firms",
  title: "Firms",
  columns: ["Firm", { heading: "MES", group: "Today" }, "p"],
  rows: NAMES.map((name, k) => [
    name,
    k === 1 ? "–" : withError({ value: k / 3, standardError: k / 700 }, 2, 100),
    starred(fixed(0.0123, 3), 0.0123),
  ]),
  basis: [basis],
});
const wide = table({
  id: "history",
  title: "Wide",
  columns: ["Firm", ...times(30, (c) => `Bank ${c}`)],
  rows: [["A", ...times(30, (c) => fixed(1000 + c, 2))]],
  basis: [basis],
});
const daily = createPanel({ dates: ["2020-01-02", "2020-01-03"], columns: { "=1+1": [1 / 3, NaN], PD: [1, 2] } });
const figure = restyle(lineChart(withHistory(daily, basis), { title: "A & <B>", notes: ["Beside it."] }), {
  notes: "beside",
});
const studyOf = (exhibits) => ({
  ...basis,
  study: "own",
  title: "Risk <today>",
  summary: ["It is low."],
  sections: [{ heading: "Part", text: "Text.", exhibits }],
  settings: { seed: 1 },
  estimates: {},
  series: [daily, createPanel({ dates: ["2020-01-01"], columns: { weekly: [5] } })],
  standardErrors: [createPanel({ dates: daily.dates, columns: { PD: [0.1, 0.2] } })],
});

const folder = tempFolder();
const read = (name) => readFileSync(join(folder, name));
beforeAll(() => saveStudy(studyOf([firms, wide, figure]), folder, { format: ["xlsx", "docx"] }));

test("a table's CSV file has standard errors as a column of numbers, and results.json keeps its columns", async () => {
  const rows = parse(read("firms.csv"), { bom: true });
  expect(rows[0].slice(0, -1)).toEqual(["Firm", "Today: MES", "p", "Today: MES (s.e.)"]);
  expect(rows.slice(1, 4).map((row) => [row[1], row[3]])).toEqual([
    ["0", "0"],
    ["", ""],
    [String(100 * (2 / 3)), String(100 * (2 / 700))],
  ]);
  const { tables, series } = await readResults(join(folder, "results.json"));
  expect([tables.firms.columns, Object.keys(series)]).toEqual([rows[0].slice(0, 3), ["=1+1", "PD", "weekly"]]);
});

test.each(["series.csv", "results.xlsx#Series"])("%s has every series and its errors, as simulated", async (name) => {
  const panel = await readPanel(join(folder, name));
  expect([panel.dates[0], panel.sources[0].kind]).toEqual(["2020-01-01", "simulated"]);
  expect(panel.names.map((own) => [own, ...panel.column(own)])).toEqual([
    ["=1+1", NaN, 1 / 3, NaN],
    ["PD", NaN, 1, 2],
    ["PD/standardError", NaN, 0.1, 0.2],
    ["weekly", 5, NaN, NaN],
  ]);
});

test("SheetJS finds every table in the workbook, with names as text and numbers as numbers", () => {
  const { SheetNames, Sheets } = XLSX.read(read("results.xlsx"), { dense: true });
  expect(SheetNames).toEqual(["Contents", "firms", "history-2", "Series", "About"]);
  const [header, ...rows] = Sheets.firms["!data"];
  expect(header.map(({ v }) => v)).toEqual([
    "Firm",
    "Today: MES",
    "Today: MES (s.e.)",
    "p",
    expect.stringMatching(/^SIMULATED/),
  ]);
  expect(rows.map(([{ t, v, f }]) => [t, v, f])).toEqual(NAMES.map((name) => ["s", name, undefined]));
  const [, estimate, error, p] = rows[2];
  expect([estimate.v, estimate.w, error.v, p.v, p.w]).toEqual([
    100 * (2 / 3),
    "66.67",
    100 * (2 / 700),
    0.0123,
    "0.012**",
  ]);
  expect(XLSX.utils.sheet_to_csv(Sheets.About)).toMatch(/SIMULATED DATA.*Warning,Failed\./s);
});

test("the Word report is well formed, with real tables that fit the page, the figure, the warnings and the mark", () => {
  const parts = unzipSync(read("report.docx"));
  const xml = (name) => new JSDOM(strFromU8(parts[name]), { contentType: "text/xml" }).window.document;
  const all = (node, tag) => [...node.getElementsByTagName(tag)];
  const document = xml("word/document.xml");
  const [first, ...others] = all(document, "w:tbl");
  const cellsOf = (grid) => all(grid, "w:tr").map((row) => all(row, "w:tc").map((cell) => cell.textContent));
  expect(cellsOf(first).map(([name]) => name)).toEqual(["", "Firm", ...NAMES.slice(0, -1), "bell\ufffd"]);
  expect([cellsOf(first)[4][1], all(first, "w:tblHeader").length]).toEqual(["66.67 (0.29)", 2]);
  expect(others.flatMap((part) => cellsOf(part)[1].slice(1))).toEqual(wide.rows[0].slice(1).map(({ text }) => text));
  for (const grid of [first, ...others]) {
    const twips = all(grid, "w:gridCol").reduce((total, column) => total + Number(column.getAttribute("w:w")), 0);
    expect((twips / 1440) * 25.4).toBeLessThan(170.2);
  }
  const [picture] = Object.keys(parts).filter((name) => name.endsWith(".png"));
  expect(read(`${figure.id}.png`).equals(parts[picture])).toBe(true);
  expect(document.documentElement.textContent).toMatch(
    /^Risk <today>SIMULATED.*It is low\.Warning: Failed\..*Beside it\./,
  );
  expect(xml("word/header1.xml").documentElement.textContent).toMatch(/^SIMULATED DATA/);
});

test("the HTML report has a wide table whole for the screen and in parts for paper, and marks each page", () => {
  const html = reportToHtml([studyOf([wide, figure])]);
  const { document } = new JSDOM(html.slice(0, html.indexOf("</article>"))).window;
  const numbers = (medium) => [...document.querySelectorAll(`${medium} td + td`)].map((cell) => cell.textContent);
  expect([numbers(".on-screen").length, numbers(".on-paper")]).toEqual([30, numbers(".on-screen")]);
  expect(/@page \{ @top-center \{ content: "SIMULATED DATA/.test(html)).toBe(true);
  expect(document.querySelector("figure .notes").textContent).toBe("Beside it.");
});

test("the parts of any table have each column once, under the rows' names, and fit their room", () => {
  const column = fc.record({ heading: fc.lorem({ maxCount: 4 }), group: fc.constantFrom(undefined, "A", "B") });
  const property = fc.property(
    fc.array(column, { minLength: 1, maxLength: 30 }),
    fc.integer({ min: 30, max: 70 }),
    (columns, room) => {
      const rows = [["A bank with a long name", ...columns.map((_, c) => fixed(c * 1001, 1))]];
      const parts = partsOf(table({ title: "T", columns: ["Firm", ...columns], rows, basis: [] }), room);
      expect(parts.flatMap((part) => part.rows[0].slice(1))).toEqual(rows[0].slice(1));
      for (const part of parts) {
        expect(part.rows[0][0]).toBe(rows[0][0]);
        expect(totalOf(columnWidths(columnSizes(part), room))).toBeLessThan(room + 1e-9);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a later run removes an outdated workbook or Word report, unless it was edited", async () => {
  const [out, notices] = [tempFolder(), []];
  setNoticeListener((text) => notices.push(text));
  await saveStudy(studyOf([firms]), out, { format: ["docx", "xlsx"] });
  utimesSync(join(out, "report.docx"), new Date(), new Date(Date.now() + 60_000));
  await saveStudy(studyOf([firms]), out);
  expect(readdirSync(out).filter((name) => name.endsWith("x") && name !== "firms.tex")).toEqual(["report.docx"]);
  expect(notices).toEqual([expect.stringMatching(/report.docx shows an earlier run/)]);
});

test("saveStudy refuses an unknown format, a panel and a clash of names, and writes nothing", async () => {
  const [out, study] = [tempFolder(), studyOf([firms])];
  await expect(saveStudy(study, out, { format: "pdf" })).rejects.toThrow(/one of "xlsx", "docx", not "pdf"/);
  await expect(saveStudy(study, out, { formats: ["xlsx"] })).rejects.toThrow(/no option "formats".*"format"/);
  await expect(saveStudy(daily, out)).rejects.toThrow(/not a panel.*savePanel/);
  await expect(saveStudy({ ...study, series: [daily, daily] }, out)).rejects.toThrow(/"=1\+1" is taken/);
  expect(readdirSync(out)).toEqual([]);
});
