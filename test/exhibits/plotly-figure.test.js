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

test("arrows, violins and labelled contours, which measure their paths, are drawn", () => {
  const data = [
    { type: "violin", y: [1, 2, 2, 5] },
    { type: "contour", z: [0, 1, 2].map((row) => [row, row, row]), contours: { showlabels: true } },
  ];
  const svg = figureToSvg(exhibitOf({ data, layout: { annotations: [{ x: 1, y: 1, text: "Here" }] } }));
  for (const part of [/class="violin" d="M/, /class="contourlabels"[^>]*><text/, /class="annotation-arrow-g"><path/])
    expect(svg).toMatch(part);
});

test("an ordinary object with data is no figure", () => {
  for (const value of [{ data: [] }, { data: [1, 2] }, { data: [{ bank: "A", x: 1 }] }])
    expect(exhibitsOf(value)).toBeUndefined();
});
