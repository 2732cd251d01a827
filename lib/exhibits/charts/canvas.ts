/** Plotly paints a heat map's cells on a canvas, and embeds the picture. This is as much of a canvas as that needs. */
import { createRequire } from "node:module";
import type { DOMWindow } from "jsdom";

const require = createRequire(import.meta.url);

/** Picture pixels per canvas pixel, so that cells keep sharp edges when the chart is enlarged. */
const SCALE = 2;

class Painter {
  fillStyle = "black";
  readonly rectangles: string[] = [];

  fillRect(x: number, y: number, width: number, height: number): void {
    const [left, top] = [Math.min(x, x + width), Math.min(y, y + height)];
    this.rectangles.push(
      `<rect x="${left}" y="${top}" width="${Math.abs(width)}" height="${Math.abs(height)}" fill="${this.fillStyle}"/>`,
    );
  }
}

export function paintCanvasesIn(window: DOMWindow): void {
  const painters = new WeakMap<HTMLCanvasElement, Painter>();
  // Otherwise Plotly paints one pixel a cell, and relies on the viewer to enlarge it without blurring.
  Object.assign(window, { CSS: { supports: () => false } });
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string): Painter | null {
      if (kind !== "2d") return null;
      const painter = painters.get(this) ?? new Painter();
      painters.set(this, painter);
      return painter;
    },
    toDataURL(this: HTMLCanvasElement): string {
      const { Resvg }: typeof import("@resvg/resvg-js") = require("@resvg/resvg-js");
      const cells = painters.get(this)?.rectangles.join("") ?? "";
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${this.width}" height="${this.height}">${cells}</svg>`;
      const picture = new Resvg(svg, { font: { loadSystemFonts: false }, fitTo: { mode: "zoom", value: SCALE } });
      return `data:image/png;base64,${picture.render().asPng().toString("base64")}`;
    },
  });
}
