/** A root, its branches, and each branch's leaves, from the top down. Lengths are in pixels. */
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { localNumbers } from "../locale.js";
import { label } from "./caption.js";
import { GREY, INK } from "./colours.js";
import { type Drawing, framed } from "./frame.js";
import type { Look } from "./look.js";
import { lineMark, pointMark } from "./marks.js";
import { shortened, shortNames } from "./names.js";

export interface Branch {
  readonly name: string;
  /** Beside its line to the root. */
  readonly edge?: string;
  readonly leaves: readonly string[];
  /** Lines of text under its leaves. */
  readonly caption: readonly string[];
}

export interface TreeChartSpec extends CaptionSpec {
  /** Without it, the branches stand alone. */
  readonly root?: string;
  readonly branches: readonly Branch[];
}

const HEIGHT = 270;
const LEAVES_AT = 60;

function draw(spec: TreeChartSpec, look: Look): Drawing {
  const root = look.name(spec.root);
  const branches = spec.branches.map(({ name, edge, leaves, caption }) => ({
    name: look.name(name),
    edge: edge && localNumbers(edge, look.locale),
    leaves: leaves.map((leaf) => look.name(leaf)),
    caption: caption.map((line) => localNumbers(line, look.locale)),
  }));
  const width = look.width / branches.length;
  const height = look.height ?? HEIGHT;
  const short = shortNames(
    branches.map(({ name }) => name),
    width - 12,
    12,
  );
  // The room for the captions stays, and the rest of the tree stretches.
  const [rootAt, branchesAt] = [height - 20, LEAVES_AT + 0.47 * (height - 20 - LEAVES_AT)];
  const text = (words: string, x: number, y: number, size: number, more: PlotlyObject = {}): PlotlyObject =>
    label(escapeMarkup(shortened(words, width - 12, size)), size, {
      xref: "x",
      yref: "y",
      x,
      y,
      bgcolor: "white",
      ...more,
    });
  const box = (color: string): PlotlyObject => ({ bordercolor: color, borderwidth: 2, borderpad: 5 });
  const lines = (x: (number | null)[], y: (number | null)[], color: string, width: number): PlotlyObject => ({
    ...lineMark(color, width),
    hoverinfo: "skip",
    x,
    y,
  });
  const drawn = branches.map(({ name, edge, leaves, caption }, b) => {
    const [centre, color] = [(b + 0.5) * width, look.fill(name, b)];
    const places = leaves.map((_, j) => centre + 0.86 * width * ((j + 0.5) / leaves.length - 0.5));
    const dots = { x: places, y: places.map(() => LEAVES_AT), hovertext: leaves.map(escapeMarkup), hoverinfo: "text" };
    return {
      data: [
        ...(root ? [lines([look.width / 2, centre], [rootAt, branchesAt], GREY, 1.2)] : []),
        lines(
          places.flatMap((x) => [centre, x, null]),
          places.flatMap(() => [branchesAt, LEAVES_AT, null]),
          color,
          0.5,
        ),
        { ...pointMark(color, Math.max(3, Math.min(9, width / leaves.length))), ...dots },
      ],
      annotations: [
        text(short(name), centre, branchesAt, 12, box(color)),
        ...(root && edge
          ? [text(edge, 0.4 * (look.width / 2) + 0.6 * centre, 0.4 * rootAt + 0.6 * branchesAt, 11)]
          : []),
        ...caption.map((line, k) => text(line, centre, LEAVES_AT - 20 - 15 * k, 11)),
      ],
    };
  });
  return {
    data: drawn.flatMap(({ data }) => data),
    axes: { xaxis: { visible: false, range: [0, look.width] }, yaxis: { visible: false, range: [0, height] } },
    shapes: [],
    annotations: [
      ...drawn.flatMap(({ annotations }) => annotations),
      ...(root ? [text(root, look.width / 2, rootAt, 12, box(INK))] : []),
    ],
    legend: [],
    height,
    above: 4,
    below: 10,
    hovermode: "closest",
  };
}

export function treeChart(spec: TreeChartSpec): Figure {
  return framed(spec, (look) => draw(spec, look));
}
