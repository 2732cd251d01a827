import { expect, test } from "vitest";
import { planePanes } from "../../lib/exhibits/charts/plane-panes.js";
import { figureToSvg } from "../../lib/exhibits/charts/render.js";

test("contours give the same file each time, and every reference in it has its target", () => {
  const [x, y] = [0, 1].map(() => [0, 0.5, 1]);
  const pane = { title: "Density", x, y, surface: y.map((a) => x.map((b) => a + b)) };
  const figure = planePanes({
    title: "Contours",
    panes: [pane, pane],
    xUnit: "u",
    yUnit: "v",
    range: [0, 1],
    basis: [],
  });
  const svg = figureToSvg(figure);
  expect(svg).toContain("contourclip");
  expect(figureToSvg(figure)).toBe(svg);
  for (const [, target] of svg.matchAll(/url\(#([^)]*)\)/g)) expect(svg).toContain(`id="${target}"`);
});
