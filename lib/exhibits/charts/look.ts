/** What a user can change about a chart. Every chart is drawn through a `Look`, which also learns what it names. */
import { colourAt, tintAt } from "./colours.js";

/** In pixels: the usual page, and its margins beside the plotting area. */
export const PAGE_WIDTH: number = 900;
export const LEFT: number = 76;
export const RIGHT: number = 24;

export interface Style {
  /** From the chart's own names to those that it shows. */
  readonly names?: ReadonlyMap<string, string>;
  /** By the name that is shown. */
  readonly colours?: ReadonlyMap<string, string>;
  /** The colours of a chart that shades by value, from low to high. */
  readonly scale?: readonly string[];
  /** Of the whole picture. */
  readonly width?: number;
  readonly height?: number;
  readonly locale?: string;
}

/** A series has its place among the colours. A shaded area comes after them all, and a background has no place. */
export type Place = number | "shade" | "background";

/** What a chart asked of its look. */
export interface Usage {
  readonly names: Set<string>;
  readonly colours: (readonly [name: string, place: Place])[];
}

export interface Look {
  /** Of the plotting area. Without a height, the chart chooses its own. */
  readonly width: number;
  readonly height: number | undefined;
  readonly locale: string | undefined;
  readonly scale: Style["scale"];
  /** What is shown for the name of a series, a firm, a pane, an axis or an event. */
  name(own: string): string;
  name(own: string | undefined): string | undefined;
  /** The colour of a line or of points, by the name that is shown. */
  colour(shown: string, place: Place, usual?: string): string;
  /** The same for an area. */
  fill(shown: string, position: number): string;
}

export function lookOf(style: Style, height?: number): { look: Look; usage: Usage } {
  const usage: Usage = { names: new Set(), colours: [] };
  const name = (own: string | undefined): string | undefined => {
    if (!own) return own;
    usage.names.add(own);
    return style.names?.get(own) ?? own;
  };
  const colour: Look["colour"] = (shown, place, usual = colourAt(Number(place) || 0)) => {
    usage.colours.push([shown, place]);
    return style.colours?.get(shown) ?? usual;
  };
  const look: Look = {
    width: (style.width ?? PAGE_WIDTH) - LEFT - RIGHT,
    height,
    locale: style.locale,
    name: name as Look["name"],
    colour,
    fill: (shown, position) => colour(shown, position, tintAt(position)),
    scale: style.scale,
  };
  return { look, usage };
}

/** The same things under the names that are shown. */
export function renamedIn<T extends { readonly name?: string }>(look: Look, items: readonly T[]): T[] {
  return items.map((item) => ({ ...item, name: look.name(item.name) }));
}
