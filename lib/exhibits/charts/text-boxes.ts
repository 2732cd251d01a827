/** Plotly lays text out by asking the browser for its size. This answers from the font's metrics instead. */
import type { DOMWindow } from "jsdom";
import { textWidth } from "./font.js";

/** DejaVu Sans above and below its baseline, and Plotly's line spacing, in ems. */
const ASCENT = 0.928;
const DESCENT = 0.236;
const LINE_SPACING = 1.3;

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const EMPTY: Box = { x: 0, y: 0, width: 0, height: 0 };

function fontSize(element: Element | null): number {
  if (!element) return 12;
  return Number.parseFloat((element as SVGElement).style?.fontSize) || fontSize(element.parentElement);
}

function widthOf(node: Node, size: number, bold: boolean): number {
  if (node.nodeType === node.TEXT_NODE) return textWidth(node.textContent ?? "", size, bold);
  const isBold = bold || /font-weight:\s*(bold|700)/.test((node as Element).getAttribute("style") ?? "");
  return [...node.childNodes].reduce((width, child) => width + widthOf(child, size, isBold), 0);
}

function textBox(text: Element): Box {
  const size = fontSize(text);
  const lines = [...text.querySelectorAll("tspan.line")];
  const width = Math.max(...(lines.length > 0 ? lines : [text]).map((line) => widthOf(line, size, false)));
  const share = { middle: 0.5, end: 1 }[text.getAttribute("text-anchor") ?? ""] ?? 0;
  return {
    x: Number(text.getAttribute("x")) - share * width,
    y: Number(text.getAttribute("y")) - ASCENT * size,
    width,
    height: size * (ASCENT + DESCENT + LINE_SPACING * Math.max(0, lines.length - 1)),
  };
}

function union(boxes: readonly Box[]): Box {
  const drawn = boxes.filter(({ width, height }) => width > 0 || height > 0);
  if (drawn.length === 0) return EMPTY;
  const [x, y] = [Math.min(...drawn.map((box) => box.x)), Math.min(...drawn.map((box) => box.y))];
  const [right, bottom] = [
    Math.max(...drawn.map((box) => box.x + box.width)),
    Math.max(...drawn.map((box) => box.y + box.height)),
  ];
  return { x, y, width: right - x, height: bottom - y };
}

/** The box after the translations and rotations in the element's `transform`, innermost first. */
function transformed(box: Box, element: Element): Box {
  const steps = [...(element.getAttribute("transform") ?? "").matchAll(/(translate|rotate)\(([^)]*)\)/g)];
  return steps.reduceRight((current, [, kind, list]) => {
    const [a, b = 0, c = 0] = list.split(/[\s,]+/).map(Number);
    if (kind === "translate")
      return { x: current.x + a, y: current.y + b, width: current.width, height: current.height };
    const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
    const [dx, dy] = [current.x + current.width / 2 - b, current.y + current.height / 2 - c];
    const width = Math.abs(cos) * current.width + Math.abs(sin) * current.height;
    const height = Math.abs(sin) * current.width + Math.abs(cos) * current.height;
    return { x: b + cos * dx - sin * dy - width / 2, y: c + sin * dx + cos * dy - height / 2, width, height };
  }, box);
}

/** The extent of the text in an element, in its own coordinates. */
function ownBox(element: Element): Box {
  if (element.tagName === "text" || element.tagName === "tspan") return textBox(element);
  return element.tagName === "g"
    ? union([...element.children].map((child) => transformed(ownBox(child), child)))
    : EMPTY;
}

function pageBox(element: Element): Box {
  let box = ownBox(element);
  if (box === EMPTY) return box;
  for (let outer: Element | null = element; outer; outer = outer.parentElement) box = transformed(box, outer);
  return box;
}

export function measureTextIn(window: DOMWindow): void {
  Object.assign(window.SVGElement.prototype, {
    getBBox(this: Element): Box {
      return ownBox(this);
    },
    getComputedTextLength(this: Element): number {
      return ownBox(this).width;
    },
    getBoundingClientRect(this: Element): Box {
      const box = pageBox(this);
      const edges = { left: box.x, top: box.y, right: box.x + box.width, bottom: box.y + box.height };
      return { ...box, ...edges };
    },
  });
}
