import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { heatMap } from "../../lib/exhibits/charts/heat-map.js";
import { networkChart } from "../../lib/exhibits/charts/network-chart.js";
import { figureToSvg } from "../../lib/exhibits/charts/render.js";
import { xyChart } from "../../lib/exhibits/charts/xy-chart.js";

const names = ["<b>x</b>", "=1+1", "A&B_50%"];
const sources = [{ name: "s", sha256: "0", kind: "simulated" }];
const matrix = {
  names,
  values: [
    [0, 1, 1],
    [1, 0, 0],
    [1, 0, 0],
  ],
  sources,
  warnings: ["Careful."],
};
const title = "A chart";

test.each([
  ["heat map", () => heatMap({ title, panes: [{ matrix }] })],
  ["network", () => networkChart({ title, panes: [{ network: matrix }], groups: { "=1+1": "<i>g</i>" } })],
  [
    "x-y chart",
    () =>
      xyChart({
        title,
        basis: [matrix],
        yUnit: "y",
        panes: [{ series: [{ name: "s", x: names, y: [1, 2, NaN], errors: [1, 1, 1] }] }],
      }),
  ],
])("a %s keeps names as text, shows banner and warnings, and is the same each time", (_, make) => {
  const svg = figureToSvg(make());
  const text = svg
    .replace(/<[^>]*>/g, "")
    .replace(/&lt;|&#60;/g, "<")
    .replace(/&gt;|&#62;/g, ">")
    .replace(/&amp;|&#38;/g, "&");
  for (const part of [...names, "SIMULATED DATA", "Warning: Careful."]) expect(text).toContain(part);
  expect(figureToSvg(make())).toBe(svg);
});

test("a heat map paints row i from the top and column j from the left, and NaN grey", () => {
  const figure = heatMap({
    title,
    panes: [
      {
        matrix: {
          names: ["a", "b"],
          values: [
            [0, 1],
            [0, NaN],
          ],
        },
      },
    ],
  });
  const { pixels, width } = new Resvg(figureToSvg(figure), { font: { loadSystemFonts: false } }).render();
  const { margin, height } = figure.layout;
  const side = height - margin.t - margin.b;
  const red = (i, j) =>
    pixels[4 * (width * Math.round(margin.t + (side * (i + 0.5)) / 2) + Math.round(margin.l + (side * (j + 0.5)) / 2))];
  expect([red(0, 0), red(0, 1), red(1, 0), red(1, 1)]).toEqual([255, 0x22, 255, 0xcc]);
});

test("a warning that only some panes have names them", () => {
  const panes = [
    { title: "2007", matrix },
    { title: "2008", matrix: { ...matrix, warnings: [] } },
  ];
  expect(heatMap({ title, panes }).warnings).toEqual(["(2007) Careful."]);
});

test("a network draws its links, or its gaps", () => {
  const lines = (draw) => networkChart({ title, draw, panes: [{ network: matrix }] }).data[0].x.length / 3;
  expect([lines("links"), lines("gaps")]).toEqual([2, 1]);
});

test("bad input is refused", () => {
  expect(() => heatMap({ title, panes: [] })).toThrow(/one or more panes/);
  expect(() => heatMap({ title, panes: [{ matrix }], range: [0, 0.5] })).toThrow(/beyond the colour bar/);
  expect(() => networkChart({ title, panes: [{ network: matrix }], groups: { "=1+2": "g" } })).toThrow(
    /nearest is "=1\+1"/,
  );
});
