/** Dated series in a grid of small panes, as lines or stacked to a total. */
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { axis, colourAt, framed, PLOT_WIDTH, plotted } from "./frame.js";
import { columnsFor, paneGrid } from "./pane-grid.js";

export interface DatedSeries {
  /** One of the chart's `legend`. Without it, the series is black. */
  readonly name?: string;
  readonly values: ArrayLike<number>;
}

export interface DatedPane {
  readonly title: string;
  readonly unit: string;
  readonly series: readonly DatedSeries[];
  /** Each value holds until the next date, and NaN counts as 0. */
  readonly stacked?: boolean;
  readonly range?: readonly [number, number];
}

export interface DatedPanesSpec extends CaptionSpec {
  readonly dates: readonly string[];
  /** A name's place here sets its colour, so that charts can share colours. Unused names are not shown. */
  readonly legend: readonly string[];
  readonly panes: readonly DatedPane[];
  readonly columns?: number;
}

const [ACROSS, DOWN, HEIGHT] = [72, 52, 140];

function traceOf({ name, values }: DatedSeries, { stacked }: DatedPane, legend: readonly string[]): PlotlyObject {
  const color = name === undefined ? "#222222" : colourAt(legend.indexOf(name));
  const style = stacked
    ? {
        y: plotted(values).map((value) => value ?? 0),
        stackgroup: "all",
        fillcolor: color,
        line: { color, width: 0, shape: "hv" },
      }
    : { y: plotted(values), line: { color, width: 1 } };
  return {
    type: "scatter",
    mode: "lines",
    name: escapeMarkup(name ?? ""),
    legendgroup: name,
    showlegend: false,
    ...style,
  };
}

export function datedPanes(spec: DatedPanesSpec): Figure {
  const { panes, dates, legend } = spec;
  const columns = columnsFor(panes, spec.columns, 2);
  const width = (PLOT_WIDTH + ACROSS) / columns - ACROSS;
  const grid = paneGrid({
    count: panes.length,
    columns,
    width,
    height: panes.length > 1 ? HEIGHT : 300,
    across: ACROSS,
    down: DOWN,
  });
  const used = legend.filter((name) => panes.some(({ series }) => series.some((one) => one.name === name)));
  const time = { type: "date", range: [dates[0], dates[dates.length - 1]], hoverformat: "%d %b %Y", nticks: 7 };
  const keys = used.map((name) => ({
    type: "scatter",
    mode: "markers",
    name: escapeMarkup(name),
    legendgroup: name,
    x: [null],
    y: [null],
    marker: { symbol: "square", size: 12, color: colourAt(legend.indexOf(name)) },
  }));
  const drawn = grid.panes.flatMap(({ x, y }, p) =>
    panes[p].series.map((series) => ({ ...traceOf(series, panes[p], legend), x: dates, xaxis: x, yaxis: y })),
  );
  const axes = grid.panes.map((pane, p) =>
    pane.axes(axis(undefined, time), axis(panes[p].unit, { range: panes[p].range, nticks: 6, hoverformat: ".4~g" })),
  );
  return framed(spec, {
    data: [...drawn, ...keys],
    axes: Object.assign({}, ...axes),
    shapes: [],
    annotations: grid.panes.flatMap((pane, p) => pane.heading(panes[p].title)),
    legend: used,
    height: grid.height,
    above: 24,
    below: 40,
    hovermode: "x unified",
  });
}
