import { expect, test } from "vitest";
import { arrowNetwork } from "../../lib/exhibits/charts/arrow-network.js";
import { textWidth } from "../../lib/exhibits/charts/font.js";
import { heatMap } from "../../lib/exhibits/charts/heat-map.js";
import { timeChart } from "../../lib/exhibits/charts/time-chart.js";

const caption = { title: "A chart", basis: [] };
const dates = ["2020-01-01", "2020-01-02", "2020-01-03", "2020-01-06"];
const paneOf = (...names) => ({ unit: "", lines: names.map((name) => ({ name, dates, values: [1, 2, 3, 4] })) });
const coloursOf = ({ data }) => data.map(({ line }) => line.color);
const placed = ({ layout }) => layout.annotations.filter(({ xref }) => xref === "x");

test.each([12, 170])("in a network of %i firms with one hub, no name covers a node or another name", (count) => {
  const groups = ["North", "South", "West"];
  const nodes = Array.from({ length: count }, (_, k) => ({
    name: `Bank ${k}`,
    group: groups[Math.floor((3 * k) / count)],
    size: 100 / (k + 1) ** 2,
    arrows: k > 0 ? [{ to: "Bank 0", weight: 0.8 }] : [],
  }));
  const figure = arrowNetwork({ ...caption, groups, nodes });
  const names = placed(figure).map(({ text, x, y, font }) => ({
    ...{ text, x, y },
    ...{ width: textWidth(text, font.size), height: font.size },
  }));
  const dots = figure.data
    .filter(({ hovertext }) => hovertext)
    .flatMap(({ x, y, marker }) => marker.size.map((size, k) => ({ x: x[k], y: y[k], width: size, height: size })));
  const covers = (a, b) =>
    a !== b && 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  expect([names[0].text, names.length, dots.length]).toEqual(["Bank 0", 12, count]);
  expect(names.filter((name) => [...names, ...dots].some((other) => covers(name, other)))).toEqual([]);
});

test("a value between two gaps gets a dot", () => {
  const lines = [{ name: "a", dates, values: [1, NaN, 3, NaN] }];
  const { data } = timeChart({ ...caption, panes: [{ unit: "", lines }] });
  expect(data[1]).toMatchObject({ mode: "markers", x: [dates[0], dates[2]], y: [1, 3] });
});

test("an order of names fixes their colours, and names lines that are alone in their panes", () => {
  const figure = timeChart({ ...caption, order: ["a", "b"], panes: [paneOf("b"), paneOf("a")] });
  expect(coloursOf(figure)).toEqual(coloursOf(timeChart({ ...caption, panes: [paneOf("a", "b")] })).toReversed());
  expect(figure.data.map(({ showlegend }) => showlegend)).toEqual([true, true]);
});

test("panes have their own legends and colours only where those fit", () => {
  const chartOf = (name) => timeChart({ ...caption, paneLegends: true, panes: [paneOf("a"), paneOf(name)] });
  const [short, long] = [chartOf("b"), chartOf("b".repeat(150))];
  expect(short.data.map(({ legend }) => legend)).toEqual(["legend2", "legend3"]);
  expect([short, long].map((figure) => new Set(coloursOf(figure)).size)).toEqual([1, 2]);
});

test("a small heat map prints each value in its cell", () => {
  const values = [
    [1, -0.25],
    [0.5, NaN],
  ];
  const figure = heatMap({ title: "A chart", panes: [{ matrix: { names: ["a", "b"], values } }] });
  expect(placed(figure).map(({ text, x, y }) => `${text} at ${y}, ${x}`)).toEqual([
    "1.00 at 0, 0",
    "−0.25 at 0, 1",
    "0.50 at 1, 0",
  ]);
});
