/** Panes of one size, in rows and columns of the plotting area. Lengths are in pixels. */
import { checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { escapeMarkup, type PlotlyObject } from "../exhibit.js";
import { axisSuffix } from "./axes.js";
import { label } from "./caption.js";
import { tooLow } from "./frame.js";
import type { Look } from "./look.js";
import { shortNames } from "./names.js";

export interface Spacing {
  /** One for each pane. */
  readonly titles: readonly (string | undefined)[];
  readonly columns: number;
  /** From one pane's edge to the next one's. */
  readonly across: number;
  readonly down: number;
}

export interface GridSpec extends Spacing {
  readonly width: number;
  /** The usual one, which gives way to the look's. Without it, the panes are square. */
  readonly height?: number;
  /** The room left of the first column. */
  readonly indent?: number;
}

export interface GridPane {
  /** Its axes, as traces and annotations refer to them. */
  readonly x: string;
  readonly y: string;
  readonly isLeftmost: boolean;
  /** The layout's entries for its two axes. */
  axes(horizontal: PlotlyObject, vertical: PlotlyObject): PlotlyObject;
  readonly heading: readonly PlotlyObject[];
}

/** The columns asked for, or else the usual number, and never more than there are panes. */
export function columnsFor(panes: readonly unknown[], given: number | undefined, usual: number): number {
  if (!Array.isArray(panes) || panes.length === 0) throw new InputError("A chart needs a list of one or more panes.");
  return Math.min(panes.length, checkInteger("columns", given ?? usual, 1, 4));
}

/** The sources and warnings of all panes. A warning that only some of them have begins with their titles. */
export function paneBasis<P extends { readonly title?: string }>(
  panes: readonly P[],
  partsOf: (pane: P) => Partial<Provenance>[],
): Provenance {
  const each = panes.map((pane) => provenanceOf(...partsOf(pane)));
  const { sources, warnings, notes } = provenanceOf(...each);
  const placed = warnings.map((warning) => {
    const titles = panes.filter((_, p) => each[p].warnings.includes(warning)).map(({ title }) => title);
    return titles.length < panes.length && titles.every(Boolean) ? `(${titles.join(", ")}) ${warning}` : warning;
  });
  return { sources, warnings: placed, notes };
}

const [LEAST_WIDTH, LEAST_HEIGHT] = [150, 40];

/** A narrow picture has fewer columns. */
export function fittingColumns({ width }: Look, columns: number): number {
  return Math.max(1, Math.min(columns, Math.floor(width / LEAST_WIDTH)));
}

export function paneWidth({ width }: Pick<Look, "width">, columns: number, across: number): number {
  return (width + across) / columns - across;
}

/** The height at which rows of panes fill the look's. Undefined if the look leaves that to the chart. */
export function paneHeight({ height }: Look, rows: number, down: number): number | undefined {
  if (height === undefined) return undefined;
  const each = (height + down) / rows - down;
  if (each < LEAST_HEIGHT) throw tooLow(rows * (LEAST_HEIGHT - each));
  return each;
}

/** The side of the largest square panes that fit, with `reserved` pixels left free on the right. */
export function squareSide(look: Look, { titles, columns, across, down }: Spacing, reserved: number = 0): number {
  const tallest = paneHeight(look, Math.ceil(titles.length / columns), down) ?? Infinity;
  return Math.min(tallest, paneWidth({ width: look.width - reserved }, columns, across));
}

export function paneGrid(look: Look, grid: GridSpec): { panes: GridPane[]; height: number; paneHeight: number } {
  const { columns, width, across, down, indent = 0 } = grid;
  const titles = grid.titles.map((title) => look.name(title) ?? "");
  const short = shortNames(titles, width, 12, true);
  const rows = Math.ceil(titles.length / columns);
  const each = grid.height === undefined ? width : (paneHeight(look, rows, down) ?? grid.height);
  const height = rows * (each + down) - down;
  const panes = titles.map((title, p): GridPane => {
    const suffix = axisSuffix(p);
    const left = (indent + (p % columns) * (width + across)) / look.width;
    const top = 1 - (Math.floor(p / columns) * (each + down)) / height;
    const place = { x: left, xanchor: "left", y: top, yanchor: "bottom", yshift: 3 };
    return {
      x: `x${suffix}`,
      y: `y${suffix}`,
      isLeftmost: p % columns === 0,
      axes: (horizontal, vertical) => ({
        [`xaxis${suffix}`]: {
          ...horizontal,
          anchor: `y${suffix}`,
          domain: [left, Math.min(1, left + width / look.width)],
        },
        [`yaxis${suffix}`]: {
          ...vertical,
          anchor: `x${suffix}`,
          domain: [Math.max(0, top - each / height), top],
        },
      }),
      heading: title ? [label(`<b>${escapeMarkup(short(title))}</b>`, 12, place)] : [],
    };
  });
  return { panes, height, paneHeight: each };
}
