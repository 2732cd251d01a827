/** The text above and below a chart: the mark of simulated data, the title and the footnotes. Lengths are in pixels. */
import { frozen } from "../../runtime/freeze.js";
import {
  bannerOf,
  escapeMarkup,
  type Figure,
  type FigureCaption,
  footnotesOf,
  type PlotlyObject,
  plainText,
  WARNING_COLOUR,
} from "../exhibit.js";
import { GREY, INK } from "./colours.js";
import { wrapText } from "./font.js";
import { LEFT } from "./look.js";

export const PAD: number = 14;

/** Text at a place in the plotting area, which runs from 0 to 1 each way. */
export function label(text: string, size: number, place: PlotlyObject): PlotlyObject {
  return {
    text,
    font: { size },
    showarrow: false,
    xref: "paper",
    yref: "paper",
    align: "left",
    borderpad: 0,
    ...place,
  };
}

/** A line of the caption, as an annotation. Its `name` is how it is found again in a finished figure. */
type Line = PlotlyObject & {
  readonly name: "banner" | "title" | "footnote";
  readonly text: string;
  readonly font: { readonly size: number };
};

export const heightOf = (lines: readonly Line[]): number =>
  lines.reduce((total, { font }) => total + Math.round(1.4 * font.size), 0);

export interface CaptionLines {
  readonly head: readonly Line[];
  readonly foot: readonly Line[];
}

/** The caption, broken into lines for a page of a width. */
export function captionLines(caption: FigureCaption, width: number): CaptionLines {
  const paragraph = (name: Line["name"], text: string, size: number, color: string): Line[] =>
    wrapText(text, width - 2 * PAD - 8, size, name !== "footnote").map((line) => ({
      name,
      text: name === "footnote" ? escapeMarkup(line) : `<b>${escapeMarkup(line)}</b>`,
      font: { size, color },
    }));
  const banner = bannerOf(caption);
  return {
    head: [
      ...(banner ? paragraph("banner", banner, 13, WARNING_COLOUR) : []),
      ...paragraph("title", caption.title, 16, INK),
    ],
    foot: footnotesOf(caption.hasNotesBeside ? { ...caption, notes: [] } : caption).flatMap(({ text, isWarning }) =>
      paragraph("footnote", text, 10.5, isWarning ? WARNING_COLOUR : GREY),
    ),
  };
}

/** The lines around a drawing's own annotations, `top` above its plotting area and `below` under it. */
export function withLines(
  { head, foot }: CaptionLines,
  own: readonly PlotlyObject[],
  top: number,
  below: number,
): PlotlyObject[] {
  const block = (lines: readonly Line[], y: number, shift: number): PlotlyObject[] =>
    lines.map(({ name, text, font }, i) =>
      label(text, font.size, {
        ...{ name, font, x: 0, xanchor: "left", xshift: PAD - LEFT },
        ...{ y, yanchor: "top", yshift: shift - heightOf(lines.slice(0, i)) },
      }),
    );
  return [...block(head, 1, top - PAD), ...own, ...block(foot, 0, -below)];
}

export interface Parts extends CaptionLines {
  /** The annotations that are not lines of the caption. */
  readonly own: readonly PlotlyObject[];
  readonly margin: { readonly t: number; readonly b: number };
  /** The room between the plotting area and the footnotes. */
  readonly below: number;
}

/** A finished figure, taken apart. Undefined for one whose caption is not drawn in. */
export function partsIn({ layout }: Figure): Parts | undefined {
  const all = (layout.annotations ?? []) as readonly Line[];
  const head = all.filter(({ name }) => name === "banner" || name === "title");
  const foot = all.filter(({ name }) => name === "footnote");
  const margin = layout.margin as Parts["margin"] | undefined;
  if (head.length === 0 || !margin) return undefined;
  const own = all.filter((line) => !head.includes(line) && !foot.includes(line));
  return { head, foot, own, margin, below: margin.b - heightOf(foot) - PAD };
}

/** A Plotly figure of the user's own has its title in its layout, where it stays as she marked it up until it changes. */
function withPlotlyTitle(figure: Figure): Figure {
  const title = figure.layout.title as { readonly text?: string } | undefined;
  const shown = String(title?.text || "Figure").replace(/<br\s*\/?>/gi, " ");
  if (plainText(shown) === plainText(figure.title)) return figure;
  return frozen({ ...figure, layout: { ...figure.layout, title: { ...title, text: escapeMarkup(figure.title) } } });
}

/** A copy such as `{ ...figure, title }` with its new caption drawn in. A mark of simulated data stays in any case. */
export function withCurrentCaption(figure: Figure): Figure {
  const old = partsIn(figure);
  if (!old) return withPlotlyTitle(figure);
  const { layout } = figure;
  const fresh = captionLines(figure, layout.width);
  const banner = bannerOf(figure) ? [] : old.head.filter(({ name }) => name === "banner");
  const lines = { head: [...banner, ...fresh.head], foot: fresh.foot };
  const textOf = ({ head, foot }: CaptionLines): string => [...head, ...foot].map(({ text }) => text).join("\n");
  if (textOf(lines) === textOf(old)) return figure;
  const t = old.margin.t + heightOf(lines.head) - heightOf(old.head);
  const b = old.margin.b + heightOf(lines.foot) - heightOf(old.foot);
  return frozen({
    ...figure,
    layout: {
      ...layout,
      height: layout.height + t + b - old.margin.t - old.margin.b,
      margin: { ...old.margin, t, b },
      annotations: withLines(lines, old.own, t, old.below),
    },
  });
}
