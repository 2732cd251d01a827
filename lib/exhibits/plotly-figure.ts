/** A Plotly figure of the user's own, as an exhibit. */
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { colourAt, INK } from "./charts/colours.js";
import { FONT_FAMILY } from "./charts/font.js";
import { captionOf, type Figure, type PlotlyObject } from "./exhibit.js";

/**
 * A figure as Plotly's documentation writes it. `display` and `saveExhibits` take one as they take the library's own
 * charts. Its title names its files. It is made of plain numbers, so it carries no sources or warnings.
 *
 * @example
 * display({ data: [{ type: "box", y: [1, 2, 2, 3, 9] }], layout: { title: { text: "Losses" } } }); // → Losses
 */
export interface PlotlyFigure {
  /** The traces of a Plotly figure. */
  readonly data: readonly object[];
  /** The layout of a Plotly figure. By default it has the library's size, font and colours. */
  readonly layout?: object;
}

/** Those of Plotly's cartesian bundle, which draws the pictures and the reports. Its "image" needs a browser. */
export const TRACE_TYPES: readonly string[] = [
  "bar",
  "box",
  "contour",
  "heatmap",
  "histogram",
  "histogram2d",
  "histogram2dcontour",
  "pie",
  "scatter",
  "scatterternary",
  "violin",
];

const NEAREST_TYPES = new Map([
  ["line", 'Use "scatter" with mode: "lines".'],
  ["scattergl", 'Use "scatter".'],
  ["surface", 'A "contour" or a "heatmap" shows the same values.'],
]);

const isRecord = (value: unknown): value is PlotlyObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Without a layout, its traces must look like Plotly's, since other objects have `data` too. */
export function isPlotlyFigure(value: unknown): value is PlotlyFigure {
  if (!isRecord(value) || "kind" in value || !Array.isArray(value.data) || !value.data.every(isRecord)) return false;
  const hasSeries = (trace: PlotlyObject): boolean =>
    [trace.x, trace.y, trace.z, trace.values].some((series) => Array.isArray(series) || ArrayBuffer.isView(series));
  return isRecord(value.layout) || (value.data.length > 0 && value.data.every(hasSeries));
}

/** A copy in plain JSON. Plotly ignores a title that is given as text, as its earlier versions took it. */
function plain<T>(value: unknown): T {
  return JSON.parse(
    JSON.stringify(value, (key, part: unknown) => {
      if (part instanceof Promise)
        throw new InputError(`The figure's "${key}" is a promise. Put await before the call that made it.`);
      if (ArrayBuffer.isView(part)) return Array.from(part as Float64Array);
      return key === "title" && typeof part === "string" ? { text: part } : part;
    }),
  );
}

function checkTrace({ type = "scatter", zsmooth }: PlotlyObject, position: number): void {
  if (zsmooth)
    throw new InputError(
      `Trace ${position + 1} has zsmooth, which only a browser can draw. Leave it out, or use a "contour".`,
    );
  if (TRACE_TYPES.includes(String(type))) return;
  const known = `The library's bundle of Plotly draws ${TRACE_TYPES.join(", ")}.`;
  const message = [`Trace ${position + 1} has the type "${type}", which cannot be drawn.`, known];
  throw new InputError([...message, NEAREST_TYPES.get(String(type)) ?? []].flat().join(" "));
}

const LOOK = {
  font: { family: FONT_FAMILY, size: 12, color: INK },
  colorway: Array.from({ length: 8 }, (_, position) => colourAt(position)),
  paper_bgcolor: "white",
  plot_bgcolor: "white",
  // Plotly would cut long names off at the edge of the picture.
  template: { layout: { xaxis: { automargin: true }, yaxis: { automargin: true } } },
};

/** The figure in the library's size, font and colours, where its layout sets none. */
export function figureOf(figure: PlotlyFigure): Figure {
  const { data, layout } = plain<{ data: PlotlyObject[]; layout: PlotlyObject }>({
    data: figure.data,
    layout: figure.layout ?? {},
  });
  if (data.length === 0) throw new InputError("The figure has no trace. Put one or more into its data.");
  data.forEach(checkTrace);
  if (Array.isArray(layout.images) && layout.images.length > 0)
    throw new InputError("The figure's layout has images, which only a browser can load. Leave them out.");
  const { width = 900, height = 480, title, font } = layout;
  if (typeof width !== "number" || typeof height !== "number" || !(width >= 10 && height >= 10))
    throw new InputError("The figure's width and height must be numbers of pixels, each at least 10.");
  const text = String((isRecord(title) && title.text) || "Figure");
  return frozen({
    kind: "figure",
    ...captionOf({ title: text.replace(/<br\s*\/?>/gi, " ").replace(/<\/?[a-z][^>]*>/gi, ""), basis: [] }),
    data,
    layout: { ...LOOK, ...layout, font: { ...LOOK.font, ...(isRecord(font) ? font : {}) }, width, height },
  });
}
