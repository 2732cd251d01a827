/** Square matrices as coloured cells, in panes that share one colour bar. */
import { InputError } from "../../runtime/errors.js";
import { checkSquare, type NamedMatrix } from "../../statistics/named-matrix.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { localNumbers } from "../locale.js";
import { formatNumber } from "../tables/table.js";
import { axis, numberTicks } from "./axes.js";
import { label } from "./caption.js";
import { INK } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed } from "./frame.js";
import { LEFT, type Look } from "./look.js";
import { plotted } from "./marks.js";
import { plotlyKey, shortNames } from "./names.js";
import { columnsFor, fittingColumns, type GridPane, paneBasis, paneGrid, squareSide } from "./pane-grid.js";

export interface HeatMapSpec extends Omit<CaptionSpec, "basis"> {
  /**
   * The panes, each as `{ title, matrix }`. A cell that is NaN is grey, and the matrices' sources and warnings are
   * printed.
   */
  readonly panes: readonly { readonly title?: string; readonly matrix: NamedMatrix }[];
  /** Further results whose sources and warnings are printed. By default there are none. */
  readonly basis?: CaptionSpec["basis"];
  /** The label of the colour bar. By default it has none. */
  readonly unit?: string;
  /**
   * The colours. The default is "binary" for 0 and 1 alone, "diverging" if any value is negative, and otherwise
   * "sequential".
   */
  readonly scale?: keyof typeof SCALES;
  /** The two ends of the colour bar, which must hold every value. By default they follow the values. */
  readonly range?: readonly [number, number];
  /** The most panes that stand side by side. The default is 2, or 3 for more than four panes. */
  readonly columns?: number;
}

const SCALES = {
  sequential: "Viridis",
  diverging: [
    [0, "#0a4a7a"],
    [0.25, "#56a5d8"],
    [0.5, "#ffffff"],
    [0.75, "#ee9550"],
    [1, "#8c2d04"],
  ],
  binary: [
    [0, "#ffffff"],
    [0.5, "#ffffff"],
    [0.5, INK],
    [1, INK],
  ],
};
const BAR_ROOM = 66;
/** The room for a name beside one pane, and beside several. */
const [LONGEST_ALONE, LONGEST_LABEL] = [150, 66];
const SMALLEST_FONT = 7;
/** Cells as wide as this also show their values, if those fit. */
const ROOM_FOR_VALUE = 40;

/** One colour is reached from white, and so is each of two on a scale that diverges from zero. */
function ownScale(scale: keyof typeof SCALES, colours: readonly string[]): (string | number)[][] {
  const [low, high] = [colours.length > 1 ? colours[0] : "#ffffff", colours[colours.length - 1]];
  if (scale === "binary") return SCALES.binary.map(([at], k) => [at, k < 2 ? low : high]);
  const ends = scale === "diverging" ? [colours.length > 1 ? low : INK, "#ffffff", high] : [low, high];
  return (colours.length > 2 ? colours : ends).map((colour, k, all) => [k / (all.length - 1), colour]);
}

function colourAxis(spec: HeatMapSpec, look: Look, length: number, x: number): PlotlyObject {
  const values = spec.panes.flatMap(({ matrix }) => matrix.values.flat()).filter((value) => !Number.isNaN(value));
  if (values.length === 0 || !values.every(Number.isFinite)) {
    throw new InputError("A heat map needs finite numbers, with NaN for an empty cell.");
  }
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const isBinary = values.every((value) => value === 0 || value === 1);
  const scale = spec.scale ?? (isBinary ? "binary" : least < 0 ? "diverging" : "sequential");
  const reach = Math.max(-least, most) || 1;
  const [cmin, cmax] =
    spec.range ?? { binary: [-0.5, 1.5], diverging: [-reach, reach], sequential: [Math.min(0, least), reach] }[scale];
  if (least < cmin || most > cmax) {
    throw new InputError(`The values run from ${least} to ${most}, beyond the colour bar's ${cmin} to ${cmax}.`);
  }
  return {
    cmin,
    cmax,
    colorscale: look.scale ? ownScale(scale, look.scale) : SCALES[scale],
    colorbar: {
      tickfont: { size: 10 },
      exponentformat: numberTicks([values], 1e4).exponentformat,
      ...(scale === "binary" ? { tickvals: [0, 1] } : {}),
      lenmode: "pixels",
      len: length,
      thickness: 12,
      outlinewidth: 0.5,
      xpad: 0,
      ypad: 0,
      x,
      xanchor: "left",
      y: 1,
      yanchor: "top",
    },
  };
}

/** None if a value is too long for its cell, or if the colours already say everything. */
function cellLabels({ values }: NamedMatrix, { x, y }: GridPane, cell: number, look: Look): PlotlyObject[] {
  const cells = values.flatMap((row, i) => row.flatMap((value, j) => (Number.isNaN(value) ? [] : [{ value, i, j }])));
  if (cell < ROOM_FOR_VALUE || cells.every(({ value }) => value === 0 || value === 1)) return [];
  const texts = cells.map(({ value }) => localNumbers(formatNumber(value, 2), look.locale));
  if (texts.some((text) => textWidth(text, 11) + 6 > cell)) return [];
  const style = { xref: x, yref: y, bgcolor: "rgba(255,255,255,0.75)", borderpad: 1 };
  return cells.map(({ i, j }, k) => label(texts[k], 11, { ...style, x: j, y: i }));
}

function draw(spec: HeatMapSpec, look: Look): Drawing {
  const columns = fittingColumns(look, columnsFor(spec.panes, spec.columns, spec.panes.length > 4 ? 3 : 2));
  const matrices = spec.panes.map(({ matrix }) => ({ ...matrix, names: matrix.names.map((name) => look.name(name)) }));
  const all = matrices.flatMap(({ names }) => names);
  const sameNames = matrices.every(({ names }) => names.join("\n") === matrices[0].names.join("\n"));
  const longest =
    matrices.length === 1 ? Math.max(LONGEST_LABEL, Math.min(LONGEST_ALONE, look.width / 4)) : LONGEST_LABEL;
  const roomAt = (size: number): number => Math.min(longest, Math.max(...all.map((name) => textWidth(name, size)))) + 8;
  const indent = Math.max(0, roomAt(11) + 2 - LEFT);
  const titles = spec.panes.map(({ title }) => title);
  const across = sameNames ? 14 : LONGEST_LABEL + 10;
  const largest = squareSide(look, { titles, columns, across, down: roomAt(11) + 28 }, BAR_ROOM + indent);
  const side = Math.floor(Math.min(look.height ?? 560, largest));
  const cell = side / Math.max(...matrices.map(({ names }) => names.length));
  const size = Math.max(SMALLEST_FONT, Math.min(11, cell - 1));
  // Where cells are smaller than the smallest legible text, only every so many are named.
  const step = Math.ceil(size / cell);
  const short = shortNames(all, longest, size);
  const grid = paneGrid(look, { titles, columns, indent, width: side, across, down: roomAt(size) + 28 });

  const axes = grid.panes.map((pane, p) => {
    const { names } = matrices[p];
    const tickvals = [...names.keys()].filter((i) => i % step === 0);
    const ticktext = tickvals.map((i) => escapeMarkup(short(names[i])));
    const shared = {
      type: "category",
      tickvals,
      ticktext,
      tickfont: { size },
      ticklen: 2,
      showgrid: false,
      mirror: true,
    };
    const ends = [-0.5, names.length - 0.5];
    return pane.axes(
      axis(undefined, { ...shared, range: ends, tickangle: -90 }),
      axis(undefined, { ...shared, range: ends.toReversed(), showticklabels: pane.isLeftmost || !sameNames }),
    );
  });
  const barAt = (indent + columns * (side + across) - across + 12) / look.width;
  const barLength = Math.min(side, 260);
  const unit = label(escapeMarkup(look.name(spec.unit) ?? ""), 11, {
    ...{ x: barAt, xanchor: "center", xshift: BAR_ROOM - 8, textangle: -90 },
    ...{ y: 1, yanchor: "middle", yshift: -barLength / 2 },
  });
  return {
    data: grid.panes.map(({ x, y }, p) => ({
      type: "heatmap",
      x: matrices[p].names.map(plotlyKey),
      y: matrices[p].names.map(plotlyKey),
      z: matrices[p].values.map((row) => plotted(row)),
      xaxis: x,
      yaxis: y,
      coloraxis: "coloraxis",
      hoverongaps: false,
      hovertemplate: "%{y}, %{x}: %{z:.3~f}<extra></extra>",
    })),
    axes: Object.assign({ plot_bgcolor: "#cccccc", coloraxis: colourAxis(spec, look, barLength, barAt) }, ...axes),
    shapes: [],
    annotations: [
      ...grid.panes.flatMap((pane, p) => [...pane.heading, ...cellLabels(matrices[p], pane, cell, look)]),
      ...(spec.unit ? [unit] : []),
    ],
    legend: [],
    height: grid.height,
    above: 24,
    below: roomAt(size) + 12,
    hovermode: "closest",
  };
}

export function heatMap(spec: HeatMapSpec): Figure {
  columnsFor(spec.panes, spec.columns, 1);
  for (const { matrix } of spec.panes) checkSquare("heatMap", matrix);
  const basis = [...(spec.basis ?? []), paneBasis(spec.panes, ({ matrix }) => [matrix])];
  return framed({ ...spec, basis }, (look) => draw(spec, look));
}
