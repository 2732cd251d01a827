import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { withCurrentCaption } from "../../lib/exhibits/charts/caption.js";
import { textWidth } from "../../lib/exhibits/charts/font.js";
import { figureToSvg } from "../../lib/exhibits/charts/render.js";
import { timeChart } from "../../lib/exhibits/charts/time-chart.js";
import { plainText } from "../../lib/exhibits/exhibit.js";
import { reportToHtml } from "../../lib/exhibits/report.js";
import { tableToHtml } from "../../lib/exhibits/tables/html.js";
import { table } from "../../lib/exhibits/tables/table.js";
import { createPanel, createTable, heatMap, lineChart, restyle, saveExhibits } from "../../lib/index.js";
import { tempFolder, weekdays } from "../helpers.js";
import { KINDS, SIMULATED } from "./kinds.js";

const textsIn = (figure) =>
  Array.from(figureToSvg(figure).matchAll(/<text\b[^>]*>(.*?)<\/text>/gs), ([, markup]) => plainText(markup));
const linesOf = ({ layout }, part) =>
  layout.annotations.filter(({ name }) => name === part).map(({ text }) => plainText(text));
const drawnPart = ({ data, layout }) => JSON.stringify({ data, layout });
const coloursOf = ({ data }) => data.map(({ line }) => line.color);

const TITLE = "Un titre assez long pour ne pas tenir sur une seule ligne de cette figure";

describe.each(Object.keys(KINDS))("a chart of the kind %s", (kind) => {
  const figure = KINDS[kind](["AAA", "BBB", "CCC"]);

  test("takes every option at once, keeps its mark, and leaves the original as it was", () => {
    const before = JSON.stringify(figure);
    const style = { names: { AAA: "Émile" }, colours: ["#123456", "teal"], locale: "fr", notes: "beside" };
    const changed = restyle(figure, { title: TITLE, width: 640, height: 560, ...style });
    const texts = textsIn(changed);
    expect([changed.layout.width, changed.layout.height]).toEqual([640, 560]);
    expect(texts).toEqual(expect.arrayContaining(["Émile", "BBB", expect.stringMatching(/^SIMULATED DATA/)]));
    expect(texts.filter((text) => /AAA|What it shows|\d\.\d/.test(text))).toEqual([]);
    expect(linesOf(changed, "title").join(" ")).toBe(TITLE);
    expect(linesOf(changed, "title").map((line) => textWidth(line, 16, true) < 640 - 28)).toEqual([true, true]);
    expect(drawnPart(changed)).toContain("#123456");
    expect(drawnPart(changed)).not.toMatch(/#0072b2|AAA/);
    expect(changed.notes).toContain("What it shows.");
    expect(JSON.stringify(figure)).toBe(before);
  });

  test("is the same without options, and when renamed is the chart of the new names", () => {
    expect(restyle(figure)).toEqual(figure);
    const renamed = restyle(figure, { names: { AAA: "BBB", BBB: "A much longer name" } });
    expect(drawnPart(renamed)).toBe(drawnPart(KINDS[kind](["BBB", "A much longer name", "CCC"])));
  });

  test("keeps long names apart", () => {
    const names = ["Sondrio", "Milano", "Verona"].map(
      (town) => `Banca Popolare Cooperativa per Azioni di ${town} e Dintorni`,
    );
    const { data, layout } = restyle(KINDS[kind](names), { width: 500 });
    const labels = [
      ...layout.annotations.map(({ text }) => text),
      ...Object.values(layout).flatMap((axis) => axis.ticktext ?? []),
      ...data.flatMap(({ text = [], name = [] }) => [text, name].flat()),
    ].filter((text) => /^(<b>)?B(?!and)/.test(text));
    expect(new Set(labels).size).toBe(3);
    for (const town of ["Son", "Mil", "Ver"]) expect(labels.join()).toContain(town);
  });
});

const figure = KINDS.time(["AAA", "BBB", "CCC"]);

test("what matches nothing is refused, with what would", () => {
  const refused = (options) => expect(() => restyle(figure, options));
  refused({ names: { AAB: "x" } }).toThrow(/"AAB", which matches nothing.*"AAA", "BBB", "CCC"/);
  refused({ colours: { DDD: "red" } }).toThrow(/"DDD", which matches nothing.*"AAA", "BBB", "CCC"/);
  refused({ colors: ["red"] }).toThrow(/no option "colors".*"colours"/);
  refused({ colours: ["nvay"] }).toThrow(/not a colour/);
  refused({ names: { AAA: "BBB" } }).toThrow(/would both be called "BBB"/);
  refused({ locale: "French" }).toThrow(/such as "fr"/);
  refused({ notes: "outside" }).toThrow(/"beside", "inside"/);
  refused({ height: 150 }).toThrow(/needs a height of \d+ pixels more/);
  expect(() => restyle(Promise.resolve(figure))).toThrow(/await/);
});

test("styles add up, and fewer colours than series give tints", () => {
  const first = restyle(figure, { names: { AAA: "One" }, colours: ["navy", "#c00"], width: 500, notes: false });
  expect(coloursOf(first)).toEqual(["#000080", "#cc0000", "#7676bb"]);
  const second = restyle(first, { names: { One: "Two" }, colours: { BBB: "rgb(0, 1, 2)" }, notes: true });
  expect([second.data[0].name, second.layout.width, ...coloursOf(second)]).toEqual([
    "Two",
    500,
    "#000080",
    "#000102",
    "#7676bb",
  ]);
  expect([first, second].map((one) => linesOf(one, "footnote").includes("What it shows."))).toEqual([false, true]);
});

test("a warning stays in the picture, and follows its firm's new name", () => {
  const panel = createPanel({ dates: weekdays(2), columns: { A: [1, 2] }, warnings: ['A split of "A" is likely.'] });
  const changed = restyle(lineChart(panel), { names: { A: "Alpha" }, notes: "beside" });
  expect([changed.title, ...linesOf(changed, "footnote")]).toEqual(["Alpha", 'Warning: A split of "Alpha" is likely.']);
});

test("months are the locale's", () => {
  const dates = weekdays(120);
  const chart = lineChart(createPanel({ dates, columns: { a: dates.map((_, t) => 1500 * t) } }));
  expect(textsIn(restyle(chart, { locale: "de" }))).toEqual(expect.arrayContaining(["März 2010", "150.000"]));
});

test("a copy with another title is drawn with it, and cannot lose the mark of simulated data", () => {
  const copy = { ...figure, title: `${TITLE} ${TITLE}` };
  expect(withCurrentCaption(copy).layout).toEqual({
    ...restyle(figure, { title: copy.title }).layout,
    legend: figure.layout.legend,
  });
  expect(textsIn({ ...figure, title: "Mine" })).toContain("Mine");
  for (const bare of [withCurrentCaption, restyle].map((show) => show({ ...copy, sources: [] })))
    expect(linesOf(bare, "banner")).toHaveLength(1);
});

test("a figure from JSON, and one in Plotly's own form, can be restyled too", () => {
  const style = { title: "Mine", names: { AAA: "One" }, colours: ["navy"], width: 600, height: 400 };
  for (const given of [JSON.parse(JSON.stringify(figure)), { data: figure.data, layout: { title: "Theirs" } }]) {
    const changed = restyle(given, style);
    expect([changed.layout.width, changed.layout.height, coloursOf(changed)[0]]).toEqual([600, 400, "#000080"]);
    expect(textsIn(changed)).toEqual(expect.arrayContaining(["Mine", "One", "BBB"]));
  }
});

test("a report and a folder get the changed title, and the notes that left the picture", async () => {
  const moved = { ...restyle(figure, { notes: "beside", id: "mine" }), title: "Mine" };
  const sections = [{ heading: "", text: "", exhibits: [moved] }];
  const html = reportToHtml([{ title: "Report", summary: [], sections, ...SIMULATED }]);
  expect(/<figure.*<\/figure>/s.exec(html.slice(0, 20_000))[0]).toMatch(/b>Mine.*class="notes">What it shows\./s);
  const folder = tempFolder();
  expect(await saveExhibits(moved, folder)).toEqual(["mine.svg", "mine.png", "mine.txt"]);
  expect(readFileSync(join(folder, "mine.txt"), "utf8")).toContain("What it shows.");
});

test("a table changes its texts and never its values", () => {
  const rows = [{ Bank: "8306.T", Date: "2023-03-31", "VaR, 97.5%": { value: -1234.5, standardError: 0.25 } }];
  const original = createTable(rows, { decimals: 2, basis: SIMULATED });
  const style = { title: "Tableau", names: { Bank: "Banque" }, colours: ["navy"], width: 400, locale: "fr" };
  const french = restyle(original, style);
  expect(french.columns.map(({ heading }) => heading)).toEqual(["Banque", "Date", "VaR, 97,5%"]);
  expect(french.rows).toEqual([["8306.T", "31/03/2023", { ...original.rows[0][2], text: "−1\u00a0234,50 (0,25)" }]]);
  expect(tableToHtml(french)).toMatch(/max-width:400px.*SIMULATED DATA.*#000080[^>]*>Tableau/);
  expect(restyle(french, { locale: "de" }).rows[0].slice(1)).toMatchObject([
    "31.03.2023",
    { text: "−1.234,50 (0,25)" },
  ]);
  expect(original.rows[0][2].text).toBe("−1,234.50 (0.25)");
  expect(() => restyle(original, { names: { AAA: "x" } })).toThrow(/matches nothing.*"Bank", "Date"/);
  expect(restyle([original, figure], { names: { AAA: "x" } })[1].data[0].name).toBe("x");
});

describe("the paper's number in a study's title", () => {
  const source = (name, credit) => ({ sources: [{ name, sha256: "0", kind: "real", credit }] });
  const [own, published] = [source("banks.csv"), source("us-market/XLF.csv", "Yahoo.")];
  const titled = (title, ...basis) => table({ id: "table-1", title, columns: [], rows: [], basis });

  test.each([
    "Figure 4",
    "Table 3a",
    "Table D.1",
    "Figures 2 to 4",
    "Figure E.1, left",
    "Figure 5, close up",
    "Chart 14",
  ])("%s goes on the user's data, and the id stays", (number) =>
    expect(titled(`${number}. Risk at 97.5%. More`, own)).toMatchObject({
      id: "table-1",
      title: "Risk at 97.5%. More",
    }),
  );

  test("stays in a replication, and goes wherever any of the data are the user's", () => {
    const titleOn = (basis) => titled("Table 1. Banks", ...basis).title;
    expect([[published], [SIMULATED]].map(titleOn)).toEqual(["Table 1. Banks", "Table 1. Banks"]);
    const hers = [[published, own], [{ sources: [] }], [source("fred-series/VIXCLS", "FRED.")]];
    expect(hers.map(titleOn)).toEqual(["Banks", "Banks", "Banks"]);
    const panes = [{ unit: "", lines: [{ name: "a", dates: weekdays(2), values: [1, 2] }] }];
    expect(linesOf(timeChart({ id: "figure-4", title: "Figure 4. Index", panes, basis: [own] }), "title")).toEqual([
      "Index",
    ]);
  });

  test("stays where the user wrote it", () => {
    const caption = { id: "figure-1", title: "Figure 1. Mine", basis: [own] };
    const made = [
      createTable({ a: 1 }, caption),
      heatMap({ ...caption, panes: [{ matrix: { names: ["a"], values: [[2]] } }] }),
    ];
    expect(made.map(({ title }) => title)).toEqual([caption.title, caption.title]);
  });
});
