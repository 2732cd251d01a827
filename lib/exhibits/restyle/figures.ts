/** A figure drawn again in another style. */
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { partsIn, withCurrentCaption } from "../charts/caption.js";
import { tintAt } from "../charts/colours.js";
import { drawn, type Recipe, recipeOf } from "../charts/frame.js";
import { asGiven, drawingIn } from "../charts/given-drawing.js";
import { lookOf, type Usage } from "../charts/look.js";
import type { Caption, Figure } from "../exhibit.js";
import { marksOf } from "../locale.js";
import type { Changes } from "./changes.js";

function recipeFor(figure: Figure): Recipe {
  const known = recipeOf(figure);
  if (known) return known;
  const [draw, style] = [asGiven(drawingIn(figure)), { width: figure.layout.width }];
  const { look, usage } = lookOf(style);
  draw(look);
  return { draw, style, usage, data: figure.data, sources: figure.sources };
}

/** What can be renamed in a figure, and what can be coloured, as it is shown. */
export function namesInFigure(figure: Figure): { names: string[]; coloured: string[] } {
  const { style, usage } = recipeFor(figure);
  return {
    names: [...usage.names].map((own) => style.names?.get(own) ?? own),
    coloured: [...new Set(usage.colours.map(([name]) => name))].filter(Boolean),
  };
}

/** The series take the colours in their order, and then tints of them. A shaded area takes one that is left over. */
function dealt(palette: readonly string[], { colours }: Usage): [name: string, colour: string][] {
  const series = colours.flatMap(([name, place]) => (typeof place === "number" ? [{ name, place }] : []));
  const places = [...new Set(series.map(({ place }) => place))].sort((a, b) => a - b);
  // Panes with legends of their own each start from the first colour, unless a name would then have two.
  const byName = new Map(series.map(({ name, place }) => [name, place]));
  const isConsistent = series.every(({ name, place }) => byName.get(name) === place);
  const ranks = [...byName].map(([name, place], k) => [name, isConsistent ? places.indexOf(place) : k] as const);
  const spare = palette[Math.max(-1, ...ranks.map(([, rank]) => rank)) + 1];
  return [
    ...ranks.map(([name, rank]): [string, string] => [name, tintAt(rank, palette)]),
    ...colours.flatMap(([name, place]): [string, string][] => (place === "shade" && spare ? [[name, spare]] : [])),
  ];
}

/** A Plotly figure of the user's own keeps its layout, and its notes are always beside it. */
function redrawn({ layout }: Figure): typeof drawn {
  return (caption, draw, style) => {
    const { data, axes } = draw(lookOf(style).look);
    const { width = layout.width, height = layout.height, locale } = style;
    const marks = locale === undefined ? {} : { separators: marksOf(locale).join("") };
    const own = { ...layout, ...axes, ...marks, width, height };
    return withCurrentCaption(frozen({ kind: "figure", ...caption, hasNotesBeside: true, data, layout: own }));
  };
}

export function restyledFigure(figure: Figure, caption: Caption, changes: Changes): Figure {
  const { draw, style, usage, sources } = recipeFor(figure);
  const renamed = (name: string): string => changes.names.get(name) ?? name;
  const shown = new Set(usage.colours.map(([name]) => name));
  const earlier = changes.palette ? dealt(changes.palette, usage) : (style.colours ?? []);
  // A colour may be given under the old name or under the new one, which counts where a name is both.
  const becoming = new Set([...shown].map(renamed));
  const hasNotesBeside = changes.hasNotesBeside ?? figure.hasNotesBeside;
  return (partsIn(figure) ? drawn : redrawn(figure))(
    { ...caption, sources: provenanceOf({ sources }, caption).sources, ...(hasNotesBeside ? { hasNotesBeside } : {}) },
    draw,
    {
      names: new Map([...usage.names].map((own) => [own, renamed(style.names?.get(own) ?? own)])),
      colours: new Map([
        ...Array.from(earlier, ([name, colour]) => [renamed(name), colour] as const),
        ...Array.from(
          changes.colours,
          ([name, colour]) => [becoming.has(name) ? name : renamed(name), colour] as const,
        ),
      ]),
      scale: changes.palette ?? style.scale,
      width: changes.width ?? style.width,
      height: changes.height ?? style.height,
      locale: changes.locale ?? style.locale,
    },
  );
}
