/** Dated series, in one or more panes above a common time axis. */
import { sum } from "../../numerics/vectors.js";
import { checkDate, dayNumber } from "../../panel/dates.js";
import type { Panel } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { axis, axisSuffix, dateAxis, numberTicks } from "./axes.js";
import { label } from "./caption.js";
import { dashAt, FAINT, GREY, symbolAt, translucent } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed, keyWidth, legendKey, namesByColour, swatch } from "./frame.js";
import { type Look, renamedIn } from "./look.js";
import { lineMark, plotted, pointMark } from "./marks.js";
import { shortNames } from "./names.js";
import { paneHeight } from "./pane-grid.js";

export interface DatedEvent {
  readonly date: string;
  readonly label: string;
}

/** The option or setting `events`, which may be undefined. */
export function checkEvents(events: readonly DatedEvent[] | undefined): void {
  if (events === undefined) return;
  if (!(Array.isArray(events) && events.every((event) => typeof event?.label === "string"))) {
    throw new InputError('events must be a list such as [{ "date": "2023-03-10", "label": "SVB fails" }].');
  }
  for (const { date, label: text } of events) checkDate(`The date of the event "${text}"`, date);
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
  /** In place of the usual colour and width. */
  readonly pen?: { readonly colour: string; readonly width: number };
  /** What the pointer shows, if not the name. */
  readonly label?: string;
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
  look: Look,
): { shapes: PlotlyObject[]; annotations: PlotlyObject[]; room: number } {
  const placed: { left: number; right: number; row: number }[] = [];
  // A label goes to whichever side of its line has room, and one side has half the plot.
  const short = shortNames(
    events.map((event) => look.name(event.label)),
    look.width / 2,
    EVENT_SIZE,
  );
  const marks = events
    .toSorted((a, b) => b.date.localeCompare(a.date))
    .map(({ date, label: own }) => {
      const text = short(look.name(own));
      const x = (look.width * (dayNumber(date) - dayNumber(from))) / (dayNumber(to) - dayNumber(from) || 1);
      const width = textWidth(text, EVENT_SIZE) + 10;
      const rightward = x + width <= look.width + 20;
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

function hasRoomForLegend({ title = "", lines }: Pane, width: number): boolean {
  return textWidth(title, 12, true) + 16 + sum(namesByColour(lines).map(keyWidth)) <= width;
}

/** The line, and then the dots of any values that a line cannot show. */
function tracesOf(line: TimeLine, position: number, look: Look, common: PlotlyObject): PlotlyObject[] {
  const { name, dates, values, style, faint, pen } = line;
  const y = plotted(values);
  const color = look.colour(name, faint ? "background" : position, pen?.colour ?? (faint ? FAINT : undefined));
  const shared = { name: escapeMarkup(name), ...common };
  const hover = line.label && escapeMarkup(look.name(line.label)).replaceAll("%", "&#37;");
  const main = {
    ...shared,
    ...lineMark(color, pen?.width ?? 1.1, { dash: faint ? "solid" : dashAt(position) }),
    ...pointMark(color, style === "points" ? 6 : 3, position < 8 ? {} : { symbol: symbolAt(position) }),
    mode: style === "points" ? "markers" : style === "marked" ? "lines+markers" : "lines",
    legendrank: position + 1,
    x: dates,
    y,
    // A dot on the first or last date is drawn whole.
    cliponaxis: false,
    fill: style === "filled" ? "tozeroy" : "none",
    ...(hover ? { hovertemplate: `%{y}<extra>${hover}</extra>` } : {}),
  };
  const isLone = (_: unknown, t: number): boolean => y[t] !== null && (y[t - 1] ?? y[t + 1] ?? null) === null;
  if (main.mode !== "lines" || !y.some(isLone)) return [main];
  const dots = { ...pointMark(color, 2.5), showlegend: false, hoverinfo: "skip" };
  return [main, { ...shared, ...dots, x: dates.filter(isLone), y: y.filter(isLone) }];
}

function draw(spec: TimeChartSpec, look: Look): Drawing {
  const { shaded } = spec;
  const panes = spec.panes.map(({ title, unit, lines, range }) => ({
    ...{ title: look.name(title), unit: look.name(unit) },
    ...{ lines: renamedIn(look, lines), range },
  }));
  const isDrawn = (name: string): boolean => spec.panes.some(({ lines }) => lines.some((line) => line.name === name));
  const order = spec.order?.map((name) => (isDrawn(name) ? look.name(name) : name)) ?? [];
  const lines = panes.flatMap((pane) => pane.lines);
  const ends = lines.flatMap(({ dates }) => [dates[0], dates[dates.length - 1]]).sort();
  const span = { from: ends[0], to: ends[ends.length - 1] };
  const each = paneHeight(look, panes.length, GAP) ?? [340, 190][panes.length - 1] ?? 140;
  const height = panes.length * (each + GAP) - GAP;
  const topOf = (p: number): number => 1 - (p * (each + GAP)) / height;

  const names = namesByColour(lines, order);
  const byPane = spec.paneLegends === true && panes.every((pane) => hasRoomForLegend(pane, look.width));
  const listed = !byPane && [order, ...panes.map((pane) => pane.lines)].some(({ length }) => length > 1);
  const traces = panes.flatMap((pane, p) =>
    pane.lines.map((line) => {
      const position = (byPane ? namesByColour(pane.lines) : names).indexOf(line.name);
      const isFirst = (byPane ? pane.lines : lines).find(({ name }) => name === line.name) === line;
      return tracesOf(line, position, look, {
        yaxis: `y${axisSuffix(p)}`,
        legendgroup: byPane ? `${p}/${position}` : String(position),
        showlegend: (byPane || listed) && isFirst,
        ...(byPane ? { legend: `legend${p + 2}` } : {}),
      });
    }),
  );

  const periods = shaded?.periods.filter(({ from, to }) => to >= span.from && from <= span.to) ?? [];
  const shadeName = shaded && periods.length > 0 ? [look.name(shaded.name)] : [];
  const [shade] = shadeName
    .map((name) => look.colour(name, "shade", ""))
    .map((own) => (own ? translucent(own, 0.22) : SHADE));
  const dated = spec.events?.filter(({ date }) => date >= span.from && date <= span.to) ?? [];
  const backdrop = panes.flatMap((_, p) => {
    const within = { xref: "x", yref: `y${axisSuffix(p)} domain`, y0: 0, y1: 1, layer: "below" };
    return [
      ...periods.map(({ from, to }) => ({
        type: "rect",
        ...within,
        x0: from,
        x1: to,
        fillcolor: shade,
        line: { width: 0 },
      })),
      ...dated.map(({ date }) => ({ type: "line", ...within, x0: date, x1: date, line: EVENT_LINE })),
    ];
  });
  const events = eventMarks(dated, span, height, look);
  const short = shortNames(
    panes.map(({ title = "" }) => title),
    look.width,
    12,
    true,
  );
  const titles = panes.flatMap(({ title }, p) =>
    title
      ? [
          label(`<b>${escapeMarkup(short(title))}</b>`, 12, {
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
  const yAxes = panes.map(({ unit, range, lines: own }, p) => [
    `yaxis${axisSuffix(p)}`,
    axis(unit, {
      domain: [Math.max(0, topOf(p) - each / height), topOf(p)],
      range,
      nticks: 7,
      ...numberTicks(own.map(({ values }) => values)),
    }),
  ]);
  return {
    data: [
      ...traces.map(([line]) => line),
      ...traces.flatMap((own) => own.slice(1)),
      ...shadeName.map((name) => legendKey(name, swatch(shade))),
    ],
    axes: {
      ...(byPane ? { showlegend: true, ...Object.fromEntries(legends) } : {}),
      xaxis: { ...dateAxis(span.from, span.to, look.width, look.locale), anchor: `y${axisSuffix(panes.length - 1)}` },
      ...Object.fromEntries(yAxes),
    },
    shapes: [...backdrop, ...events.shapes],
    annotations: [...titles, ...events.annotations],
    legend: [...(listed ? namesByColour(lines) : []), ...shadeName],
    height,
    above: events.room + (panes[0].title || byPane ? 22 : 4),
    below: 42,
    hovermode: "x unified",
  };
}

export function timeChart(spec: TimeChartSpec): Figure {
  return framed(spec, (look) => draw(spec, look));
}
