import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { JSDOM } from "jsdom";
import { expect, test, vi } from "vitest";
import { simulateMarkets } from "../../lib/datasets/simulated-markets.js";
import { figureToSvg } from "../../lib/exhibits/charts/render.js";
import { notebookBar, terminalBar } from "../../lib/exhibits/progress-bar.js";
import { reportToHtml } from "../../lib/exhibits/report.js";
import { tableToCsv } from "../../lib/exhibits/tables/csv.js";
import { tableToHtml } from "../../lib/exhibits/tables/html.js";
import { tableToLatex } from "../../lib/exhibits/tables/latex.js";
import { panelSummary } from "../../lib/exhibits/tables/summaries.js";
import { fixed, table } from "../../lib/exhibits/tables/table.js";
import { createPanel, display, fitPairCopula, lineChart, pairCopula, saveExhibits } from "../../lib/index.js";
import { replaceFiles } from "../../lib/runtime/replace-files.js";
import { tempFile, tempFolder, weekdays } from "../helpers.js";

const NAMES = ["<b>x</b>", "=1+1", "A&B_50%", "</script>$a$"];
const awkward = table({
  title: NAMES[0],
  columns: ["Firm", NAMES[1]],
  rows: NAMES.map((name) => [name, fixed(-1 / 3, 2)]),
  basis: [{ warnings: ["Not converged."] }],
});
const chart = lineChart(
  createPanel({ dates: weekdays(3), columns: Object.fromEntries(NAMES.map((name, i) => [name, [i, NaN, 2]])) }),
  { title: "../Up & <down>" },
);
const textsIn = (document, selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);

test("awkward names stay text in HTML, CSV and LaTeX", () => {
  expect(textsIn(new JSDOM(tableToHtml(awkward)).window.document, "td:first-child")).toEqual(NAMES);
  const rows = parse(tableToCsv(awkward), { bom: true });
  expect(rows.map((row) => row[0])).toEqual(["Firm", NAMES[0], "'=1+1", NAMES[2], NAMES[3]]);
  expect(Number(rows[1][1])).toBe(-1 / 3);
  expect(tableToLatex(awkward)).toContain("A\\&B\\_50\\% & $-$0.33 \\\\");
});

test("the symbols of the library's tables are commands in LaTeX, which pdfLaTeX needs", () => {
  const symbols = table({ title: "ΔCoVaR", columns: ["α β γ ω Φ τ ρ θ ν λ σ"], rows: [["10⁻⁹ ν₁ R²"]], basis: [] });
  expect(tableToLatex(symbols)).toMatch(/^[\n -~]+$/);
  expect(tableToLatex(symbols)).toContain("\\caption{$\\Delta$CoVaR}");
});

test("they stay text in a chart, whose SVG is well formed and the same every time", () => {
  const svg = figureToSvg(chart);
  const { document } = new JSDOM(svg, { contentType: "image/svg+xml" }).window;
  expect(textsIn(document, ".legendtext")).toEqual(NAMES);
  expect(textsIn(document, ".annotation-text")).toContain("../Up & <down>");
  expect(figureToSvg(chart)).toBe(svg);
});

test("the report holds its charts' data intact, and loads nothing", () => {
  const report = {
    title: NAMES[0],
    summary: [],
    warnings: [],
    sources: [],
    sections: [{ heading: "A", text: "", exhibits: [chart, awkward] }],
  };
  const { document } = new JSDOM(reportToHtml([report])).window;
  expect(textsIn(document, "h1")).toEqual([NAMES[0]]);
  expect(JSON.parse(textsIn(document, "figure > script")[0]).data).toEqual(chart.data);
  expect(document.querySelectorAll('[src], link[href]:not([href^="data:"])')).toHaveLength(0);
});

test("every format carries the warnings, and says simulated at its top", async () => {
  for (const format of [tableToHtml, tableToCsv, tableToLatex])
    expect(format(awkward)).toContain("Warning: Not converged.");
  const folder = tempFolder();
  const markets = simulateMarkets(1).between("2005-01-03", "2005-03-01").select(["ted"]);
  const names = await saveExhibits([lineChart(markets), panelSummary(markets), chart], folder);
  expect(readdirSync(folder).sort()).toEqual(names.toSorted());
  expect(names.slice(-2)).toEqual(["up-down.svg", "up-down.png"]);
  const [svg, png, csv, tex] = names.map((name) => readFileSync(join(folder, name)));
  for (const text of [svg, csv, tex]) expect(String(text).split("\n")[0]).toContain("SIMULATED");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 1800]);
  await expect(saveExhibits([chart, chart], folder)).rejects.toThrow(/both be saved/);
});

test("display prints a fit's summary in a terminal, and explains a forgotten await", () => {
  const { u, v } = pairCopula({ family: "joe", parameters: [3] }).simulate(300);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  display(fitPairCopula(u, v, { families: ["joe"] }));
  expect(log.mock.calls[0][0]).toMatch(/Joe copula[\s\S]*theta +[23]\.\d{3} +0\.\d+\n300 observations/);
  log.mockRestore();
  expect(() => display(Promise.resolve())).toThrow(/await/);
});

test("a bar appears only for slow work, and is then redrawn in place", () => {
  const [drawn, updates] = [[], []];
  for (const bar of [
    terminalBar({ isTTY: true, write: (text) => drawn.push(text) }),
    notebookBar((_, update) => updates.push(update)),
  ]) {
    for (const [share, seconds, state] of [
      [0, 0.1, "running"],
      [0.5, 1, "running"],
      [0.6, 1.01, "running"],
      [1, 1.02, "done"],
    ])
      bar({ label: "Work", share, seconds, state });
  }
  expect(drawn).toEqual([expect.stringMatching(/^\r\[#{12}-{12}\] Work: 50%/), expect.stringMatching(/done.*\n$/)]);
  expect(updates).toEqual([false, true]);
});

test("a write that fails half way restores every earlier file", () => {
  const folder = tempFolder();
  for (const name of ["a.csv", "old.csv"]) tempFile(name, "earlier", folder);
  mkdirSync(join(folder, "c.csv"));
  expect(() =>
    replaceFiles(folder, new Map(["a.csv", "b.csv", "c.csv"].map((name) => [name, "new"])), ["old.csv"]),
  ).toThrow(/c.csv is a folder.*unchanged/);
  expect(readdirSync(folder).sort()).toEqual(["a.csv", "c.csv", "old.csv"]);
  expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe("earlier");
});
