/** Traces and axes that were not made by one of the library's charts, drawn through a look as far as that can be. */
import { escapeMarkup, type Figure, type PlotlyObject, plainText } from "../exhibit.js";
import { datePattern } from "../locale.js";
import { partsIn } from "./caption.js";
import type { Draw, Drawing } from "./frame.js";
import type { Look } from "./look.js";

/** The markup stays as it is unless the name changes. */
function renamedMarkup(markup: unknown, look: Look): unknown {
  if (typeof markup !== "string") return markup;
  const [own, shown] = [plainText(markup), look.name(plainText(markup))];
  return shown === own ? markup : escapeMarkup(shown);
}

function traceThrough(trace: PlotlyObject, names: readonly string[], look: Look): PlotlyObject {
  const name = nameOf(trace);
  const color = look.colour(look.name(name), names.indexOf(name), "");
  const painted = (part: "marker" | "line"): PlotlyObject => ({ [part]: { ...(trace[part] as object), color } });
  return {
    ...trace,
    ...(trace.name ? { name: renamedMarkup(trace.name, look) } : {}),
    ...(color ? { ...painted("marker"), ...painted("line") } : {}),
  };
}

const nameOf = ({ name }: PlotlyObject): string => (typeof name === "string" ? plainText(name) : "");

function axisThrough(settings: PlotlyObject, isDated: boolean, look: Look): PlotlyObject {
  const title = settings.title as { readonly text?: string } | undefined;
  const pattern = look.locale !== undefined && isDated ? datePattern(look.locale, true) : undefined;
  return {
    ...settings,
    ...(title?.text ? { title: { ...title, text: renamedMarkup(title.text, look) } } : {}),
    ...(pattern ? { tickformat: pattern, hoverformat: pattern } : {}),
  };
}

/** It takes other names for its traces and axes, other colours, another size and a locale. */
export function asGiven(drawing: Drawing): Draw {
  const names = [...new Set(drawing.data.map(nameOf))];
  const hasDates = drawing.data.some(({ x }) => Array.isArray(x) && /^\d{4}-\d\d-\d\d/.test(String(x[0])));
  return (look) => ({
    ...drawing,
    data: drawing.data.map((trace) => traceThrough(trace, names, look)),
    axes: Object.fromEntries(
      Object.entries(drawing.axes).map(([key, settings]) => [
        key,
        /^[xy]axis\d*$/.test(key) ? axisThrough(settings as PlotlyObject, hasDates && key[0] === "x", look) : settings,
      ]),
    ),
    legend: drawing.legend.map((name) => look.name(name)),
    height: look.height ?? drawing.height,
  });
}

/** The drawing inside a finished figure, such as one that was read from JSON or changed by hand. */
export function drawingIn(figure: Figure): Drawing {
  // A Plotly figure of the user's own has no caption drawn in, and lays out its own margins.
  const parts = partsIn(figure) ?? { own: [], margin: { t: 0, b: 0 }, below: 0 };
  const { width, height: whole, margin, legend, annotations, shapes = [], hovermode, ...axes } = figure.layout;
  const height = whole - parts.margin.t - parts.margin.b;
  const listed = axes.showlegend ? figure.data.filter(({ showlegend }) => showlegend !== false) : [];
  return {
    data: figure.data,
    axes,
    shapes: shapes as Drawing["shapes"],
    annotations: parts.own,
    legend: listed.map(nameOf),
    height,
    above: Math.max(0, Math.round((((legend as { y?: number } | undefined)?.y ?? 1) - 1) * height)),
    below: parts.below,
    hovermode: hovermode as Drawing["hovermode"],
  };
}
