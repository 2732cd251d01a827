/** Points, lines, bars or bands against numbers or names, with error bars, in panes. */
import { InputError } from "../../runtime/errors.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { axis, numberTicks } from "./axes.js";
import { dashAt, FAINT, GREY, INK, symbolAt } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed, namesByColour } from "./frame.js";
import { LEFT, type Look } from "./look.js";
import { bandMarks, barMark, cloudOf, lineMark, plotted, pointMark } from "./marks.js";
import { plotlyKey, shortNames } from "./names.js";
import { columnsFor, fittingColumns, paneGrid, paneWidth } from "./pane-grid.js";

export interface XySeries {
  /** Series of one name share a colour, a shape and an entry in the legend. */
  readonly name: string;
  readonly x: readonly number[] | readonly string[];
  readonly y: ArrayLike<number>;
  /** How far each error bar reaches, up and down. A band reaches from `y` up to `upper`. */
  readonly errors?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** "points" by default. A "cloud" is many small points, and a "guide" is dashed. */
  readonly style?: "points" | "cloud" | "line" | "guide" | "bars" | "band";
  /** Drawn in light grey, as a background to the others. */
  readonly faint?: boolean;
  /** What the pointer shows at each point, such as its date. */
  readonly labels?: readonly string[];
  /** The labels are names, which are also written beside the points. */
  readonly isNamed?: boolean;
  /** Of bars that touch, in the units of `x`. */
  readonly barWidth?: number;
  /** Of a cloud's points, if it is not to depend on their number. */
  readonly pointSize?: number;
}

export interface XyPane {
  readonly title?: string;
  readonly series: readonly XySeries[];
  /** The order of the names on the horizontal axis. By default that in which the series first use them. */
  readonly order?: readonly string[];
  readonly range?: readonly [number, number];
}

export interface XyChartSpec extends CaptionSpec {
  readonly panes: readonly XyPane[];
  readonly xUnit?: string;
  readonly yUnit: string;
  readonly xRange?: readonly [number, number];
  readonly columns?: number;
  /** Of one pane, in pixels. */
  readonly paneHeight?: number;
  /** The names run down the left side, where long ones can be read, and the values run across. */
  readonly isSideways?: boolean;
}

const [ACROSS, LONGEST_LABEL, LABEL_SIZE, SIDEWAYS_SIZE] = [52, 110, 9.5, 11];

function categoriesOf({ series, order = [] }: XyPane): string[] {
  return [...new Set([...order, ...series.flatMap(({ x }) => [...x].filter((value) => typeof value === "string"))])];
}

function shownPane({ series, order, ...pane }: XyPane, look: Look): XyPane {
  const isNames = (x: XySeries["x"]): x is readonly string[] => typeof x[0] === "string";
  return {
    ...pane,
    order: order?.map((name) => look.name(name)),
    series: series.map(({ name, x, ...rest }) => ({
      ...rest,
      name: look.name(name),
      x: isNames(x) ? x.map((own) => look.name(own)) : x,
    })),
  };
}

function colourOf({ name, style, faint }: XySeries, position: number, look: Look): string {
  if (faint) return look.colour(name, "background", style === "band" || style === "guide" ? GREY : FAINT);
  return style === "bars" ? look.fill(name, position) : look.colour(name, position);
}

/** The last of them stands for the series in the legend. */
function marksOf(series: XySeries, position: number, look: Look): PlotlyObject[] {
  const { x, y, errors, upper = y, barWidth, style = "points" } = series;
  const color = colourOf(series, position, look);
  if (style === "band") return bandMarks(color, y, upper);
  const { size, opacity } = cloudOf(x.length);
  const mark = {
    points: () => pointMark(color, 11, { symbol: symbolAt(position) }),
    cloud: () => pointMark(color, series.pointSize ?? size, { symbol: symbolAt(position), opacity }),
    line: () => lineMark(color, 1.4, { dash: dashAt(position) }),
    guide: () => lineMark(color, 1.2, { dash: "5px,3px" }),
    bars: () => ({ ...barMark(barColours(series, color, look)), ...(barWidth ? { width: 0.94 * barWidth } : {}) }),
  }[style]();
  const bars = errors && { array: plotted(errors), color: style === "bars" ? INK : color, thickness: 1, width: 2 };
  return [{ ...mark, y: plotted(y), ...(bars ? { error_y: bars } : {}) }];
}

/** A bar can be picked out by its name. */
function barColours({ x }: XySeries, usual: string, look: Look): string | string[] {
  const colours = x.map((name) => (typeof name === "string" ? look.colour(name, "background", usual) : usual));
  return colours.every((colour) => colour === usual) ? usual : colours;
}

function tracesOf(series: XySeries, position: number, look: Look, isListed: boolean): PlotlyObject[] {
  const { name, x, isNamed } = series;
  const labels = series.labels?.map((own) => (isNamed ? look.name(own) : own));
  const text = isNamed && labels?.map(shortNames(labels, 130, LABEL_SIZE)).map(escapeMarkup);
  return marksOf(series, position, look).map((mark, k, all) => ({
    ...mark,
    name: escapeMarkup(name),
    legendgroup: String(position),
    legendrank: position + 1,
    showlegend: isListed && k === all.length - 1,
    x:
      typeof x[0] === "string"
        ? x.map((own) => plotlyKey(String(own)))
        : x.map((value) => (Number.isNaN(value) ? null : Number(Number(value).toPrecision(10)))),
    ...(labels ? { hovertext: labels.map(escapeMarkup) } : {}),
    ...(text
      ? { mode: "markers+text", text, textposition: "top center", textfont: { size: LABEL_SIZE }, cliponaxis: false }
      : {}),
  }));
}

function sideways({ x, y, error_y, ...trace }: PlotlyObject): PlotlyObject {
  return { ...trace, x: y, y: x, orientation: "h", ...(error_y ? { error_x: error_y } : {}) };
}

function nameTicks(names: readonly string[], short: (name: string) => string, size: number): PlotlyObject {
  return {
    type: "category",
    categoryarray: names.map(plotlyKey),
    tickvals: [...names.keys()],
    ticktext: names.map((name) => escapeMarkup(short(name))),
    tickfont: { size },
    showgrid: false,
  };
}

function draw(spec: XyChartSpec, look: Look): Drawing {
  const { isSideways } = spec;
  const panes = spec.panes.map((pane) => shownPane(pane, look));
  const [xUnit, yUnit] = [look.name(spec.xUnit), look.name(spec.yUnit)];
  const columns = isSideways ? 1 : fittingColumns(look, columnsFor(panes, spec.columns, 2));
  const all = panes.flatMap(({ series }) => series);
  const names = namesByColour(all);
  const categories = panes.map(categoriesOf);
  const [room, size] = isSideways ? [0.4 * look.width, SIDEWAYS_SIZE] : [LONGEST_LABEL, LABEL_SIZE];
  const short = shortNames(categories.flat(), room, size);
  const widest = Math.max(0, ...categories.flat().map((name) => textWidth(short(name), size)));
  const indent = isSideways ? Math.max(0, widest + 24 - LEFT) : 0;
  const width = paneWidth(look, columns, ACROSS) - indent;
  const upright = !isSideways && categories.some((list) => list.length * (widest + 6) > width);
  const below = (upright ? widest + 14 : 26) + ((isSideways ? yUnit : xUnit) ? 24 : 0);
  const height = spec.paneHeight ?? (panes.length === 1 ? 340 : 190);
  const titles = panes.map(({ title }) => title);
  const grid = paneGrid(look, { titles, columns, indent, width, height, across: ACROSS, down: below + 28 });

  const axes = grid.panes.map((pane, p) => {
    const { series, range } = panes[p];
    const count = categories[p].length;
    const heights = series.map(({ y }) => y);
    const values = { range, nticks: 7, ...numberTicks(heights, columns > 1 ? 1e4 : undefined) };
    const named = nameTicks(categories[p], short, Math.min(size, (isSideways ? grid.paneHeight : width) / (count + 2)));
    if (isSideways) return pane.axes(axis(yUnit, values), axis(undefined, { ...named, range: [count - 0.3, -0.7] }));
    const places =
      count > 0
        ? { ...named, tickangle: upright ? -90 : 0, range: [-0.7, count - 0.3] }
        : { range: spec.xRange, ...numberTicks(series.map(({ x }) => x as readonly number[])) };
    return pane.axes(axis(xUnit, places), axis(pane.isLeftmost ? yUnit : undefined, values));
  });
  const isFirst = (series: XySeries): boolean => all.find(({ name }) => name === series.name) === series;
  return {
    data: grid.panes.flatMap(({ x, y }, p) =>
      panes[p].series
        .flatMap((series) => tracesOf(series, names.indexOf(series.name), look, isFirst(series)))
        .map((trace) => ({ ...(isSideways ? sideways(trace) : trace), xaxis: x, yaxis: y })),
    ),
    axes: Object.assign({}, ...axes),
    shapes: [],
    annotations: grid.panes.flatMap((pane) => pane.heading),
    legend: names.length > 1 ? names : [],
    height: grid.height,
    above: titles.some(Boolean) ? 24 : 12,
    below: below + 10,
    hovermode: "closest",
  };
}

export function xyChart(spec: XyChartSpec): Figure {
  columnsFor(spec.panes, spec.columns, 2);
  for (const { name, x, y, errors = y, upper = y } of spec.panes.flatMap(({ series }) => series)) {
    if ([y, errors, upper].some(({ length }) => length !== x.length))
      throw new InputError(
        `"${name}" needs as many values and errors as its ${x.length} places on the horizontal axis.`,
      );
  }
  return framed(spec, (look) => draw(spec, look));
}
