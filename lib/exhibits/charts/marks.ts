/** Points, lines, bars and bands as Plotly's traces. Every chart of series is made of these. */
import type { PlotlyObject } from "../exhibit.js";
import { translucent } from "./colours.js";

/** Six digits are more than a screen shows, and halve the size of a page. Missing values break a line. */
export function plotted(values: ArrayLike<number>): (number | null)[] {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : Number(value.toPrecision(6))));
}

export function pointMark(color: string, size: number, more: PlotlyObject = {}): PlotlyObject {
  return { type: "scatter", mode: "markers", marker: { color, size, ...more } };
}

export function lineMark(color: string, width: number, more: PlotlyObject = {}): PlotlyObject {
  return { type: "scatter", mode: "lines", line: { color, width, ...more } };
}

export function barMark(color: string | readonly string[]): PlotlyObject {
  return { type: "bar", marker: { color } };
}

/** The lower edge, and the upper one, which is filled down to it. */
export function bandMarks(colour: string, lower: ArrayLike<number>, upper: ArrayLike<number>): PlotlyObject[] {
  const edge = { ...lineMark(colour, 0), showlegend: false };
  return [
    { ...edge, name: "Lower", y: plotted(lower) },
    { ...edge, name: "Upper", y: plotted(upper), fill: "tonexty", fillcolor: translucent(colour, 0.3) },
  ];
}

/** The size and opacity at which a cloud of so many points still shows where it is dense. */
export function cloudOf(count: number): { size: number; opacity: number } {
  return count > 1000 ? { size: 3, opacity: 0.5 } : count > 100 ? { size: 5, opacity: 0.7 } : { size: 8, opacity: 0.9 };
}
