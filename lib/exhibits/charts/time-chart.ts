/** Dated series, in one or more panes above a common time axis. */
import { sum } from "../../numerics/vectors.js";
import { dayNumber } from "../../panel/dates.js";
import { checkPanel, type Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { textWidth } from "./font.js";
import {
  axis,
  axisSuffix,
  colourAt,
  FAINT,
  framed,
  GREY,
  keyWidth,
  label,
  legendKey,
  namesByColour,
  PLOT_WIDTH,
  plotted,
  swatch,
} from "./frame.js";

export interface DatedEvent {
  readonly date: string;
  readonly label: string;
}

export interface Period {
  readonly from: string;
  readonly to: string;
}

export interface TimeLine {
  /** Lines of one name share a colour and an entry in the legend. */
  readonly name: string;
  readonly dates: readonly string[];
  readonly values: ArrayLike<number>;
  /** A plain line by default, with a dot only for a value between two missing ones. */
  readonly style?: "filled" | "marked" | "points";
  /** Drawn in light grey, as a background to the others. */
  readonly faint?: boolean;
}

export interface Pane {
  readonly title?: string;
  readonly unit: string;
  readonly lines: readonly TimeLine[];
  readonly range?: readonly [number, number];
}

export interface TimeChartSpec extends CaptionSpec {
  readonly panes: readonly Pane[];
  /** A name's place here sets its colour, so that charts can share colours. By default, the order of the lines. */
  readonly order?: readonly string[];
  /** Each pane has its own colours and legend, if all of those fit beside the panes' titles. */
  readonly paneLegends?: boolean;
  readonly events?: readonly DatedEvent[];
  readonly shaded?: { readonly name: string; readonly periods: readonly Period[] };
}

const GAP = 36;
const SHADE = "rgba(0,0,0,0.11)";
const EVENT_SIZE = 10.5;
const EVENT_ROW = 15;
const EVENT_LINE = { color: GREY, width: 0.8, dash: "2px,3px" };

export function lineOf(panel: Panel, column: string, name: string = column): TimeLine {
  return { name, dates: panel.dates, values: panel.column(column) };
}

/** Labels stand in rows above the plot, to the right of their line if there is room, and never across another's line. */
function eventMarks(
  events: readonly DatedEvent[],
  { from, to }: Period,
  height: number,
): { shapes: PlotlyObject[]; annotations: PlotlyObject[]; room: number } {
  const placed: { left: number; right: number; row: number }[] = [];
  const marks = events
    .toSorted((a, b) => b.date.localeCompare(a.date))
    .map(({ date, label: text }) => {
      const x = (PLOT_WIDTH * (dayNumber(date) - dayNumber(from))) / (dayNumber(to) - dayNumber(from));
      const width = textWidth(text, EVENT_SIZE) + 10;
      const rightward = x + width <= PLOT_WIDTH + 20;
      const [left, right] = rightward ? [x - 2, x + width] : [x - width, x + 2];
      const row =
        Math.max(-1, ...placed.filter((other) => other.left < right && other.right > left).map((other) => other.row)) +
        1;
      placed.push({ left, right, row });
      const top = 1 + ((row + 1) * EVENT_ROW) / height;
      const place = {
        xref: "x",
        x: date,
        xanchor: rightward ? "left" : "right",
        xshift: rightward ? 2 : -2,
        y: top,
        yanchor: "top",
      };
      return {
        shape: { type: "line", xref: "x", yref: "paper", x0: date, x1: date, y0: 1, y1: top, line: EVENT_LINE },
        annotation: label(escapeMarkup(text), EVENT_SIZE, { ...place, hovertext: date }),
      };
    });
  const room = EVENT_ROW * Math.max(0, ...placed.map(({ row }) => row + 1));
  return { shapes: marks.map(({ shape }) => shape), annotations: marks.map(({ annotation }) => annotation), room };
}

function hasRoomForLegend({ title = "", lines }: Pane): boolean {
  return textWidth(title, 12, true) + 16 + sum(namesByColour(lines).map(keyWidth)) <= PLOT_WIDTH;
}

/** The line, and then the dots of any values that a line cannot show. */
function tracesOf({ name, dates, values, style, faint }: TimeLine, position: number, common: PlotlyObject) {
  const y = plotted(values);
  const color = faint ? FAINT : colourAt(position);
  const shared = { type: "scatter", name: escapeMarkup(name), ...common };
  const main = {
    ...shared,
    mode: style === "points" ? "markers" : style === "marked" ? "lines+markers" : "lines",
    legendrank: position + 1,
    x: dates,
    y,
    line: { color, width: 1.1, dash: faint || position < 8 ? "solid" : "dot" },
    marker: { color, size: style === "points" ? 6 : 3 },
    // A dot on the first or last date is drawn whole.
    cliponaxis: false,
    fill: style === "filled" ? "tozeroy" : "none",
  };
  const isLone = (_: unknown, t: number): boolean => y[t] !== null && (y[t - 1] ?? y[t + 1] ?? null) === null;
  if (main.mode !== "lines" || !y.some(isLone)) return [main];
  const dots = { mode: "markers", showlegend: false, hoverinfo: "skip", marker: { color, size: 2.5 } };
  return [main, { ...shared, ...dots, x: dates.filter(isLone), y: y.filter(isLone) }];
}

export function timeChart(spec: TimeChartSpec): Figure {
  const { panes, shaded } = spec;
  const lines = panes.flatMap((pane) => pane.lines);
  const ends = lines.flatMap(({ dates }) => [dates[0], dates[dates.length - 1]]).sort();
  const span = { from: ends[0], to: ends[ends.length - 1] };
  const paneHeight = [340, 190][panes.length - 1] ?? 140;
  const height = panes.length * (paneHeight + GAP) - GAP;
  const topOf = (p: number): number => 1 - (p * (paneHeight + GAP)) / height;

  const names = namesByColour(lines, spec.order);
  const byPane = spec.paneLegends === true && panes.every(hasRoomForLegend);
  const listed = !byPane && [spec.order ?? [], ...panes.map((pane) => pane.lines)].some(({ length }) => length > 1);
  const traces = panes.flatMap((pane, p) =>
    pane.lines.map((line) => {
      const position = (byPane ? namesByColour(pane.lines) : names).indexOf(line.name);
      const isFirst = (byPane ? pane.lines : lines).find(({ name }) => name === line.name) === line;
      return tracesOf(line, position, {
        yaxis: `y${axisSuffix(p)}`,
        legendgroup: byPane ? `${p}/${position}` : String(position),
        showlegend: (byPane || listed) && isFirst,
        ...(byPane ? { legend: `legend${p + 2}` } : {}),
      });
    }),
  );

  const periods = shaded?.periods.filter(({ from, to }) => to >= span.from && from <= span.to) ?? [];
  const shadeName = shaded && periods.length > 0 ? [shaded.name] : [];
  const dated = spec.events?.filter(({ date }) => date >= span.from && date <= span.to) ?? [];
  const backdrop = panes.flatMap((_, p) => {
    const within = { xref: "x", yref: `y${axisSuffix(p)} domain`, y0: 0, y1: 1, layer: "below" };
    return [
      ...periods.map(({ from, to }) => ({
        type: "rect",
        ...within,
        x0: from,
        x1: to,
        fillcolor: SHADE,
        line: { width: 0 },
      })),
      ...dated.map(({ date }) => ({ type: "line", ...within, x0: date, x1: date, line: EVENT_LINE })),
    ];
  });
  const events = eventMarks(dated, span, height);
  const titles = panes.flatMap(({ title }, p) =>
    title
      ? [
          label(`<b>${escapeMarkup(title)}</b>`, 12, {
            x: 0,
            xanchor: "left",
            y: topOf(p),
            yanchor: "bottom",
            yshift: 3 + (p === 0 ? events.room : 0),
          }),
        ]
      : [],
  );
  const legends = panes.map((_, p) => [
    `legend${p + 2}`,
    {
      orientation: "h",
      traceorder: "normal",
      bgcolor: "rgba(0,0,0,0)",
      x: 1,
      xanchor: "right",
      y: topOf(p) + ((p === 0 ? events.room : 0) - 3) / height,
      yanchor: "bottom",
    },
  ]);
  const yAxes = panes.map(({ unit, range }, p) => [
    `yaxis${axisSuffix(p)}`,
    axis(unit, {
      domain: [Math.max(0, topOf(p) - paneHeight / height), topOf(p)],
      range,
      nticks: 7,
      hoverformat: ".4~g",
    }),
  ]);
  return framed(spec, {
    data: [
      ...traces.map(([line]) => line),
      ...traces.flatMap((own) => own.slice(1)),
      ...shadeName.map((name) => legendKey(name, swatch(SHADE))),
    ],
    axes: {
      ...(byPane ? { showlegend: true, ...Object.fromEntries(legends) } : {}),
      xaxis: axis(undefined, {
        type: "date",
        range: [span.from, span.to],
        anchor: `y${axisSuffix(panes.length - 1)}`,
        hoverformat: "%d %b %Y",
        nticks: 12,
      }),
      ...Object.fromEntries(yAxes),
    },
    shapes: [...backdrop, ...events.shapes],
    annotations: [...titles, ...events.annotations],
    legend: [...(listed ? namesByColour(lines) : []), ...shadeName],
    height,
    above: events.room + (panes[0].title || byPane ? 22 : 4),
    below: 42,
    hovermode: "x unified",
  });
}

export interface LineChartOptions {
  readonly title?: string;
  /** The label of the vertical axis. */
  readonly unit?: string;
  readonly notes?: readonly string[];
  readonly events?: readonly DatedEvent[];
}

/** A chart of every column of a panel, with the panel's sources and warnings under it. */
export function lineChart(panel: Panel, options: LineChartOptions = {}): Figure {
  checkPanel("lineChart", panel);
  checkOptions("lineChart", options, ["title", "unit", "notes", "events"]);
  const { title = panel.names.slice(0, 6).join(", "), unit = "", notes, events } = options;
  return timeChart({
    title,
    notes,
    events,
    basis: [panel],
    panes: [{ unit, lines: panel.names.map((name) => lineOf(panel, name)) }],
  });
}
