/** Dated series, in one or more panes above a common time axis. */
import { dayNumber } from "../../panel/dates.js";
import { checkPanel, type Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { textWidth } from "./font.js";
import { axis, axisSuffix, colourAt, FAINT, framed, GREY, label, PLOT_WIDTH, plotted } from "./frame.js";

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
  readonly filled?: boolean;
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

export function timeChart(spec: TimeChartSpec): Figure {
  const { panes, shaded } = spec;
  const lines = panes.flatMap((pane) => pane.lines);
  const ends = lines.flatMap(({ dates }) => [dates[0], dates[dates.length - 1]]).sort();
  const span = { from: ends[0], to: ends[ends.length - 1] };
  const paneHeight = [340, 190][panes.length - 1] ?? 140;
  const height = panes.length * (paneHeight + GAP) - GAP;
  const topOf = (p: number): number => 1 - (p * (paneHeight + GAP)) / height;

  const names = [...new Set(lines.toSorted((a, b) => Number(!!a.faint) - Number(!!b.faint)).map(({ name }) => name))];
  const listed = panes.some((pane) => pane.lines.length > 1);
  const data: PlotlyObject[] = panes.flatMap((pane, p) =>
    pane.lines.map((line) => ({
      type: "scatter",
      mode: "lines",
      name: escapeMarkup(line.name),
      legendgroup: String(names.indexOf(line.name)),
      showlegend: listed && lines.find(({ name }) => name === line.name) === line,
      x: line.dates,
      y: plotted(line.values),
      yaxis: `y${axisSuffix(p)}`,
      line: {
        color: line.faint ? FAINT : colourAt(names.indexOf(line.name)),
        width: 1.1,
        dash: line.faint || names.indexOf(line.name) < 8 ? "solid" : "dot",
      },
      fill: line.filled ? "tozeroy" : "none",
    })),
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
  for (const name of shadeName) {
    data.push({
      type: "scatter",
      mode: "markers",
      name: escapeMarkup(name),
      x: [null],
      y: [null],
      marker: { symbol: "square", size: 12, color: SHADE },
    });
  }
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
    data,
    axes: {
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
    legend: [...(listed ? names : []), ...shadeName],
    height,
    above: events.room + (panes[0].title ? 22 : 4),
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
