/** Pictures without a browser: Plotly draws SVG in jsdom. Both load on first use. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { DOMWindow } from "jsdom";
import type { Figure } from "../exhibit.js";
import { paintCanvasesIn } from "./canvas.js";
import { withCurrentCaption } from "./caption.js";
import { measurePathsIn } from "./path-lengths.js";
import { measureTextIn } from "./text-boxes.js";

const require = createRequire(import.meta.url);

interface Plotly {
  newPlot(element: Element, figure: unknown): Promise<unknown>;
  purge(element: Element): void;
  Snapshot: { toSVG(element: Element): string };
}

export function plotlyScript(): string {
  return readFileSync(require.resolve("plotly.js-cartesian-dist-min"), "utf8");
}

let page: DOMWindow | undefined;

function openPage(): DOMWindow {
  const { JSDOM }: typeof import("jsdom") = require("jsdom");
  const { window } = new JSDOM("<body></body>", { runScripts: "outside-only" });
  paintCanvasesIn(window);
  Object.assign(window, { requestAnimationFrame: () => 0 });
  measureTextIn(window);
  measurePathsIn(window);
  window.eval(plotlyScript());
  return window;
}

/** Plotly's random identifiers become the figure's own, so that the same figure gives the same file. */
function withStableIds(svg: string, id: string): string {
  const random = /id="defs-(\w+)"/.exec(svg)?.[1] ?? "";
  const contours = [...svg.matchAll(/class="contourclip" id="(\w+)"/g)].map(([, own]) => own);
  const stable = (reference: string): string =>
    contours.reduce((text, own, k) => text.replace(own, `contour${k}-${id}`), reference.replace(random, id));
  return svg.replace(/<[^>]*>/g, (tag) =>
    tag
      .replace(/(id="|url\(#)[^")]*/g, stable)
      .replace(/ trace[0-9a-f]{6}\b/, "")
      .replaceAll("TOBESTRIPPED", "'"),
  );
}

export function figureToSvg(figure: Figure): string {
  page ??= openPage();
  const plotly: Plotly = page.Plotly;
  const element = page.document.body.appendChild(page.document.createElement("div"));
  const { data, layout } = withCurrentCaption(figure);
  const settled = plotly.newPlot(
    element,
    page.JSON.parse(JSON.stringify({ data, layout, config: { staticPlot: true } })),
  );
  void settled.then(() => {
    plotly.purge(element);
    element.remove();
  });
  // A chart without formulas or images is complete when newPlot returns, so `display` need not be awaited.
  return withStableIds(plotly.Snapshot.toSVG(element), figure.id);
}

/** The settings of interactive charts. */
export const PLOTLY_CONFIG: Readonly<Record<string, unknown>> = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["lasso2d", "select2d"],
  toImageButtonOptions: { scale: 2 },
};
