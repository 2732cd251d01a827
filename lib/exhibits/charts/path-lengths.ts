/** Plotly asks the browser for points along a path, to place arrows and the labels of contours. This answers it. */
import { createRequire } from "node:module";
import type { DOMWindow } from "jsdom";

const require = createRequire(import.meta.url);

interface MeasuredPath {
  getTotalLength(): number;
  getPointAtLength(length: number): { x: number; y: number };
}

const measured = new WeakMap<Element, { outline: string; path: MeasuredPath }>();

function pathOf(element: Element): MeasuredPath {
  const outline = element.getAttribute("d") ?? "";
  const known = measured.get(element);
  if (known?.outline === outline) return known.path;
  const path: MeasuredPath = new (require("svg-path-properties").svgPathProperties)(outline);
  measured.set(element, { outline, path });
  return path;
}

export function measurePathsIn(window: DOMWindow): void {
  Object.assign(window.SVGElement.prototype, {
    getTotalLength(this: Element): number {
      return pathOf(this).getTotalLength();
    },
    getPointAtLength(this: Element, length: number): { x: number; y: number } {
      return pathOf(this).getPointAtLength(length);
    },
  });
}
