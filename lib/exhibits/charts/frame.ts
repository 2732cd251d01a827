/** The page around a chart: its caption, its legend and its size. Lengths are in pixels. */
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import {
  type CaptionSpec,
  captionOf,
  escapeMarkup,
  type Figure,
  type FigureCaption,
  type PlotlyObject,
} from "../exhibit.js";
import { marksOf } from "../locale.js";
import { captionLines, heightOf, PAD, withLines } from "./caption.js";
import { INK } from "./colours.js";
import { FONT_FAMILY, textWidth } from "./font.js";
import { LEFT, type Look, lookOf, PAGE_WIDTH, RIGHT, type Style, type Usage } from "./look.js";
import { plotlyKey, shortNames } from "./names.js";

/** The names of series in the order of their colours: those of `order`, the rest, and last the faint ones. */
export function namesByColour(
  series: readonly { readonly name: string; readonly faint?: boolean }[],
  order: readonly string[] = [],
): string[] {
  const sorted = series.toSorted((a, b) => Number(!!a.faint) - Number(!!b.faint));
  return [...new Set([...order, ...sorted.map(({ name }) => name)])];
}

/** An entry of the legend that draws nothing. It hides and shows the traces whose `legendgroup` is its name. */
export function legendKey(name: string, style: { marker: PlotlyObject } | { line: PlotlyObject }): PlotlyObject {
  const mode = "line" in style ? "lines" : "markers";
  return {
    type: "scatter",
    mode,
    name: escapeMarkup(name),
    legendgroup: plotlyKey(name),
    x: [null],
    y: [null],
    ...style,
  };
}

export const swatch = (color: string): { marker: PlotlyObject } => ({ marker: { symbol: "square", size: 12, color } });

const KEY_ROOM = 48;

/** The room that a name takes in a legend. */
export const keyWidth = (name: string): number => textWidth(name, 12) + KEY_ROOM;

export interface Drawing {
  readonly data: readonly PlotlyObject[];
  readonly axes: PlotlyObject;
  readonly shapes: readonly PlotlyObject[];
  readonly annotations: readonly PlotlyObject[];
  /** The names in the legend; none for no legend. */
  readonly legend: readonly string[];
  readonly height: number;
  /** The room that the drawing needs above and below its plotting area. */
  readonly above: number;
  readonly below: number;
  readonly hovermode: "x unified" | "closest";
}

export type Draw = (look: Look) => Drawing;

/** How a figure was drawn, so that it can be drawn again in another style. */
export interface Recipe {
  readonly draw: Draw;
  readonly style: Style;
  readonly usage: Usage;
  readonly data: Figure["data"];
  readonly sources: Figure["sources"];
}

/** By layout, which a copy with another title shares. A figure itself stays plain data, which threads can be sent. */
const recipes = new WeakMap<object, Recipe>();

/** Undefined for a figure whose traces or layout were made or changed by hand. */
export function recipeOf({ layout, data }: Figure): Recipe | undefined {
  const recipe = recipes.get(layout);
  return recipe?.data === data ? recipe : undefined;
}

/** Plotly sets a legend in one row if it fits, and otherwise in columns as wide as the widest entry. */
function legendHeight(names: readonly string[], width: number): number {
  if (names.length === 0) return 0;
  const widths = names.map(keyWidth);
  const perRow =
    widths.reduce((a, b) => a + b) <= width ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  return 10 + 20 * Math.ceil(names.length / perRow);
}

/** A name that is wider than the whole legend is shortened. */
function withFittingLegend(drawing: Drawing, width: number): Drawing {
  if (drawing.legend.every((name) => keyWidth(name) <= width)) return drawing;
  const short = shortNames(drawing.legend, width - KEY_ROOM - 4, 12);
  const byMarkup = new Map(drawing.legend.map((name) => [escapeMarkup(name), escapeMarkup(short(name))]));
  const data = drawing.data.map((trace) => ({ ...trace, name: byMarkup.get(trace.name as string) ?? trace.name }));
  return { ...drawing, data, legend: drawing.legend.map(short) };
}

const LEAST_PLOT = 60;

/** A height that leaves the plotting area too little room, by so many pixels. */
export function tooLow(lacking: number): InputError {
  return new InputError(
    `This figure needs a height of ${Math.ceil(lacking)} pixels more. A greater width, or notes: "beside", may also make room.`,
  );
}

export function drawn(caption: FigureCaption, draw: Draw, style: Style): Figure {
  const width = style.width ?? PAGE_WIDTH;
  const lines = captionLines(caption, width);
  const attempt = (height?: number) => {
    const { look, usage } = lookOf(style, height);
    const drawing = withFittingLegend(draw(look), look.width);
    const top = PAD + heightOf(lines.head) + 6 + legendHeight(drawing.legend, look.width) + drawing.above;
    return { drawing, usage, top, around: top + drawing.below + heightOf(lines.foot) + PAD };
  };
  let page = attempt();
  // The labels around the plotting area can change with its size, so it may take more than one try.
  for (let tries = 0; style.height !== undefined && tries < 3; tries++) {
    const room = style.height - page.around;
    if (room < LEAST_PLOT) throw tooLow(LEAST_PLOT - room);
    if (tries > 0 && page.drawing.height <= room + 1e-6) break;
    page = attempt(room);
  }
  const { drawing, usage, top, around } = page;
  const height = style.height ?? around + drawing.height;
  // Square panes may not fill the height.
  const below = drawing.below + Math.max(0, height - around - drawing.height);
  const figure: Figure = frozen({
    kind: "figure",
    ...caption,
    data: drawing.data,
    layout: {
      width,
      height,
      margin: { l: LEFT, r: RIGHT, t: top, b: below + heightOf(lines.foot) + PAD, autoexpand: false },
      font: { family: FONT_FAMILY, size: 12, color: INK },
      paper_bgcolor: "white",
      plot_bgcolor: "white",
      hovermode: drawing.hovermode,
      showlegend: drawing.legend.length > 0,
      legend: {
        orientation: "h",
        x: 0,
        xanchor: "left",
        y: 1 + drawing.above / drawing.height,
        yanchor: "bottom",
        traceorder: "normal",
        maxheight: height,
      },
      ...drawing.axes,
      ...(style.locale === undefined ? {} : { separators: marksOf(style.locale).join("") }),
      shapes: drawing.shapes,
      annotations: withLines(lines, drawing.annotations, top, below),
    },
  });
  recipes.set(figure.layout, { draw, style, usage, data: figure.data, sources: figure.sources });
  return figure;
}

/** A chart with its caption drawn in. `draw` is called again whenever the figure is restyled. */
export function framed(spec: CaptionSpec, draw: Draw): Figure {
  return drawn(captionOf(spec), draw, {});
}
