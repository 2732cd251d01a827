/** Square panes of two variables, each a cloud of points or the contours of a surface. */
import type { CaptionSpec, Figure, PlotlyObject } from "../exhibit.js";
import { axis, colourAt, framed, PLOT_WIDTH, plotted } from "./frame.js";
import { columnsFor, paneGrid } from "./pane-grid.js";

export interface PlanePane {
  readonly title: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The height at each y (rows) and x (columns). Without it, x and y are points. */
  readonly surface?: readonly ArrayLike<number>[];
}

export interface PlanePanesSpec extends CaptionSpec {
  readonly panes: readonly PlanePane[];
  readonly xUnit: string;
  readonly yUnit: string;
  /** Of both axes. */
  readonly range: readonly [number, number];
  /** The heights of the contours, which all panes share. Darker is higher. */
  readonly levels?: { readonly start: number; readonly end: number; readonly size: number };
  readonly columns?: number;
}

const [ACROSS, DOWN] = [48, 72];

function traceOf({ x, y, surface }: PlanePane, levels: PlanePanesSpec["levels"]): PlotlyObject {
  const common = { x: plotted(x), y: plotted(y), showlegend: false, name: "" };
  if (!surface) return { ...common, type: "scatter", mode: "markers", marker: { size: 2.5, color: colourAt(0) } };
  return {
    ...common,
    type: "contour",
    z: surface.map(plotted),
    autocontour: !levels,
    contours: levels,
    colorscale: [
      [0, "#ffffff"],
      [1, colourAt(0)],
    ],
    line: { width: 0.5, color: "#0a4a7a" },
    showscale: false,
  };
}

export function planePanes(spec: PlanePanesSpec): Figure {
  const { panes, range } = spec;
  const columns = columnsFor(panes, spec.columns, 4);
  const side = (PLOT_WIDTH + ACROSS) / columns - ACROSS;
  const grid = paneGrid({ count: panes.length, columns, width: side, height: side, across: ACROSS, down: DOWN });
  const settings = { range, nticks: 5, showgrid: false, zeroline: false };
  return framed(spec, {
    data: grid.panes.map(({ x, y }, p) => ({ ...traceOf(panes[p], spec.levels), xaxis: x, yaxis: y })),
    axes: Object.assign(
      {},
      ...grid.panes.map((pane) =>
        pane.axes(axis(spec.xUnit, settings), axis(pane.isLeftmost ? spec.yUnit : undefined, settings)),
      ),
    ),
    shapes: [],
    annotations: grid.panes.flatMap((pane, p) => pane.heading(panes[p].title)),
    legend: [],
    height: grid.height,
    above: 24,
    below: 56,
    hovermode: "closest",
  });
}
