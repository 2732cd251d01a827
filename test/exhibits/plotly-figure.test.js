import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { figureToSvg, plotlyScript } from "../../lib/exhibits/charts/render.js";
import { exhibitOf, exhibitsOf } from "../../lib/exhibits/display.js";
import { TRACE_TYPES } from "../../lib/exhibits/plotly-figure.js";
import { saveExhibits } from "../../lib/index.js";
import { tempFolder } from "../helpers.js";

test("her own Plotly figure is saved under its title, with its traces and its titles drawn", async () => {
  const figure = {
    data: [{ type: "bar", x: ["A", "B", "C"], y: Float64Array.of(3, 1, 2) }],
    layout: { title: "Losses <b>by bank</b>", yaxis: { title: "Billions" } },
  };
  const folder = tempFolder();
  expect(await saveExhibits(figure, folder)).toEqual(["losses-by-bank.svg", "losses-by-bank.png"]);
  const svg = readFileSync(join(folder, "losses-by-bank.svg"), "utf8");
  expect([svg.match(/class="point"/g).length, /Losses.*by bank/.test(svg), svg.includes("Billions")]).toEqual([
    3,
    true,
    true,
  ]);
  expect(Object.isFrozen(figure.data[0])).toBe(false);
});

test("the listed trace types are those of the bundle, and another is refused by name", () => {
  const bundled = [...plotlyScript().matchAll(/moduleType:"trace",name:"(\w+)"/g)].map(([, name]) => name);
  expect(TRACE_TYPES).toEqual(bundled.filter((name) => name !== "image").sort());
  const surface = { data: [{ y: [1] }, { type: "surface", z: [[1]] }] };
  expect(() => exhibitOf(surface)).toThrow(/Trace 2 has the type "surface".*bar, box.*"contour"/);
});

const hill = [0, 1, 2, 3, 4].map((row) => [0, 1, 2, 3, 4].map((column) => (row - 2) ** 2 + (column - 2) ** 2));

test.each([
  ["a violin", { type: "violin", y: [1, 2, 2, 5] }, /class="violin" d="M/],
  [
    "a labelled contour",
    { type: "contour", z: hill, contours: { showlabels: true } },
    /class="contourlabels"[^>]*><text/,
  ],
])("%s and an arrow, which measure their paths, are drawn", (_, trace, drawn) => {
  const svg = figureToSvg(exhibitOf({ data: [trace], layout: { annotations: [{ x: 0, y: 1, text: "Here" }] } }));
  expect([drawn.test(svg), /class="annotation-arrow-g"[^>]*><path/.test(svg)]).toEqual([true, true]);
});

test("an ordinary object with data is no figure", () => {
  for (const value of [{ data: [] }, { data: [1, 2] }, { data: [{ bank: "A", x: 1 }] }])
    expect(exhibitsOf(value)).toBeUndefined();
});
