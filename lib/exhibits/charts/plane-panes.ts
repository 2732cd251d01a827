/** Square panes of two variables, each a cloud of points or the contours of a surface. */
import type { CaptionSpec, Figure, PlotlyObject } from "../exhibit.js";
import { axis } from "./axes.js";
import { blend, colourAt } from "./colours.js";
import { type Drawing, framed } from "./frame.js";
import type { Look } from "./look.js";
import { plotted, pointMark } from "./marks.js";
import { columnsFor, fittingColumns, paneGrid, squareSide } from "./pane-grid.js";

export interface Plane {
  readonly xUnit: string;
  readonly yUnit: string;
  /** Of both axes. */
  readonly range: readonly [number, number];
}

export interface PlanePane {
  readonly title: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The height at each y (rows) and x (columns). Without it, x and y are points. */
  readonly surface?: readonly ArrayLike<number>[];
  /** Its axes, if they are not those of the chart. */
  readonly plane?: Plane;
}

export interface PlanePanesSpec extends CaptionSpec, Plane {
  readonly panes: readonly PlanePane[];
  /** The heights of the contours, which all panes share. Darker is higher. */
  readonly levels?: { readonly start: number; readonly end: number; readonly size: number };
  readonly columns?: number;
}

const [ACROSS, DOWN, LARGEST_SIDE] = [48, 72, 420];

function traceOf({ x, y, surface }: PlanePane, levels: PlanePanesSpec["levels"], look: Look): PlotlyObject {
  const common = { x: plotted(x), y: plotted(y), showlegend: false, name: "" };
  if (!surface) return { ...common, ...pointMark(look.colour("Draws", 0), 2.5) };
  const colour = look.colour("Density", 1, colourAt(0));
  return {
    ...common,
    type: "contour",
    z: surface.map(plotted),
    autocontour: !levels,
    contours: levels,
    colorscale: [
      [0, "#ffffff"],
      [1, colour],
    ],
    line: { width: 0.5, color: blend(colour, "#000000", 0.33) },
    showscale: false,
  };
}

function draw(spec: PlanePanesSpec, look: Look): Drawing {
  const { panes } = spec;
  const columns = fittingColumns(look, columnsFor(panes, spec.columns, 4));
  const isMixed = panes.some(({ plane }) => plane);
  const spacing = { titles: panes.map(({ title }) => title), columns, across: ACROSS + (isMixed ? 20 : 0), down: DOWN };
  const side = Math.min(look.height ?? LARGEST_SIDE, squareSide(look, spacing));
  const grid = paneGrid(look, { ...spacing, width: side });
  const axes = grid.panes.map((pane, p) => {
    const { xUnit, yUnit, range } = panes[p].plane ?? spec;
    const settings = { range, nticks: 5, showgrid: false, zeroline: false };
    const isNamed = pane.isLeftmost || isMixed;
    return pane.axes(axis(look.name(xUnit), settings), axis(isNamed ? look.name(yUnit) : undefined, settings));
  });
  return {
    data: grid.panes.map(({ x, y }, p) => ({ ...traceOf(panes[p], spec.levels, look), xaxis: x, yaxis: y })),
    axes: Object.assign({}, ...axes),
    shapes: [],
    annotations: grid.panes.flatMap((pane) => pane.heading),
    legend: [],
    height: grid.height,
    above: 24,
    below: 56,
    hovermode: "closest",
  };
}

export function planePanes(spec: PlanePanesSpec): Figure {
  return framed(spec, (look) => draw(spec, look));
}
