/** Dated series in a grid of small panes, as lines or stacked to a total. */
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { axis, dateAxis, numberTicks } from "./axes.js";
import { colourAt, INK } from "./colours.js";
import { type Drawing, framed, legendKey, swatch } from "./frame.js";
import { type Look, renamedIn } from "./look.js";
import { bandMarks, lineMark, plotted } from "./marks.js";
import { plotlyKey } from "./names.js";
import { columnsFor, fittingColumns, paneGrid, paneWidth } from "./pane-grid.js";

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
  /** Shaded behind the series. */
  readonly band?: { readonly lower: ArrayLike<number>; readonly upper: ArrayLike<number> };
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

function tracesOf({ series, stacked, band }: DatedPane, legend: readonly string[], look: Look): PlotlyObject[] {
  const lines = series.map(({ name, values }) => {
    const color =
      name === undefined
        ? look.colour("Line", legend.length > 0 ? "background" : 0, INK)
        : look.fill(name, legend.indexOf(name));
    const y = plotted(values);
    const mark = stacked
      ? { ...lineMark(color, 0, { shape: "hv" }), y: y.map((value) => value ?? 0), stackgroup: "all", fillcolor: color }
      : { ...lineMark(color, 1), y };
    return { ...mark, name: escapeMarkup(name ?? ""), legendgroup: name && plotlyKey(name), showlegend: false };
  });
  return [...(band ? bandMarks(look.colour("Band", "shade", colourAt(0)), band.lower, band.upper) : []), ...lines];
}

function draw(spec: DatedPanesSpec, look: Look): Drawing {
  const { dates } = spec;
  const panes = spec.panes.map((pane) => ({ ...pane, series: renamedIn(look, pane.series) }));
  const isUsed = (name: string): boolean => spec.panes.some(({ series }) => series.some((one) => one.name === name));
  const legend = spec.legend.map((name) => (isUsed(name) ? look.name(name) : name));
  const used = legend.filter((_, k) => isUsed(spec.legend[k]));
  const columns = fittingColumns(look, columnsFor(panes, spec.columns, 2));
  const width = paneWidth(look, columns, ACROSS);
  const grid = paneGrid(look, {
    titles: panes.map(({ title }) => title),
    columns,
    width,
    height: panes.length > 1 ? HEIGHT : 300,
    across: ACROSS,
    down: DOWN,
  });
  const keys = used.map((name) => legendKey(name, swatch(look.fill(name, legend.indexOf(name)))));
  const drawn = grid.panes.flatMap(({ x, y }, p) =>
    tracesOf(panes[p], legend, look).map((trace) => ({ ...trace, x: dates, xaxis: x, yaxis: y })),
  );
  const time = dateAxis(dates[0], dates[dates.length - 1], width, look.locale);
  const axes = grid.panes.map((pane, p) => {
    const { unit, range, series } = panes[p];
    const heights = series.map(({ values }) => values);
    return pane.axes(time, axis(look.name(unit), { range, nticks: 6, ...numberTicks(heights, 1e4) }));
  });
  return {
    data: [...drawn, ...keys],
    axes: Object.assign({}, ...axes),
    shapes: [],
    annotations: grid.panes.flatMap((pane) => pane.heading),
    legend: used,
    height: grid.height,
    above: 24,
    below: 40,
    hovermode: "x unified",
  };
}

export function datedPanes(spec: DatedPanesSpec): Figure {
  return framed(spec, (look) => draw(spec, look));
}
