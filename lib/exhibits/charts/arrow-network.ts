/** A directed, weighted network of many firms. Each group is a disc, with its largest nodes in the middle. */
import { sum } from "../../numerics/vectors.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { textWidth } from "./font.js";
import { colourAt, framed, INK, label, PLOT_WIDTH, plotted } from "./frame.js";

export interface ArrowNode {
  readonly name: string;
  readonly group: string;
  /** Sets its area. */
  readonly size: number;
  /** Weights run from 0 to 1. */
  readonly arrows: readonly { readonly to: string; readonly weight: number }[];
}

export interface ArrowNetworkSpec extends CaptionSpec {
  /** In the order of their colours. */
  readonly groups: readonly string[];
  readonly nodes: readonly ArrowNode[];
}

const HEIGHT = 600;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Arrows are drawn in these classes of weight, each with its width in pixels and its opacity. */
const CLASSES = [
  { least: 0.05, width: 0.4, opacity: 0.3 },
  { least: 0.2, width: 0.9, opacity: 0.45 },
  { least: 0.5, width: 1.7, opacity: 0.55 },
];
const MOST_LABELS = 30;

interface Placed extends ArrowNode {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** Discs stand on an ellipse, each with an arc and a radius that grow as the root of its number of nodes. */
function placed({ groups, nodes }: ArrowNetworkSpec): Placed[] {
  const members = groups.map((group) => nodes.filter((node) => node.group === group).sort((a, b) => b.size - a.size));
  const roots = members.map(({ length }) => Math.sqrt(length));
  const arcs = roots.map((root) => (2 * Math.PI * root) / sum(roots));
  const largest = Math.max(...nodes.map(({ size }) => size)) || 1;
  return members.flatMap((group, g) => {
    const isAlone = group.length === nodes.length;
    const angle = Math.PI - sum(arcs.slice(0, g)) - arcs[g] / 2;
    const reach = isAlone ? 280 : Math.min(165, 72 * arcs[g]);
    const [across, up] = isAlone ? [0, 0] : [PLOT_WIDTH / 2 - 50 - reach, HEIGHT / 2 - 16 - reach];
    return group.map((node, k) => {
      const distance = reach * Math.sqrt((k + 0.3) / group.length);
      return {
        ...node,
        x: across * Math.cos(angle) + distance * Math.cos(k * GOLDEN_ANGLE),
        y: up * Math.sin(angle) + distance * Math.sin(k * GOLDEN_ANGLE),
        radius: 2.5 + 10 * Math.sqrt(Math.max(0, node.size) / largest),
      };
    });
  });
}

/** A line to the edge of the target, and the two strokes of its head. NaN lifts the pen. */
function arrowPath(from: Placed, to: Placed): number[][] {
  const angle = Math.atan2(from.y - to.y, from.x - to.x);
  const tip = [to.x + to.radius * Math.cos(angle), to.y + to.radius * Math.sin(angle)];
  const barb = (turn: number): number[] => [tip[0] + 7 * Math.cos(angle + turn), tip[1] + 7 * Math.sin(angle + turn)];
  return [[from.x, from.y], tip, [NaN, NaN], barb(0.3), tip, barb(-0.3), [NaN, NaN]];
}

/** The largest nodes of each group in turn. A name goes above, below or beside its node, wherever there is room. */
function labelsOf(nodes: readonly Placed[]): PlotlyObject[] {
  const rankOf = (node: Placed): number =>
    nodes.filter((other) => other.group === node.group && other.size > node.size).length;
  const shown: { name: string; x: number; y: number }[] = [];
  for (const { name, x, y, radius } of nodes.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_LABELS)) {
    const isFree = (at: { x: number; y: number }): boolean =>
      shown.every(
        (other) =>
          Math.abs(at.y - other.y) >= 14 || 2 * Math.abs(at.x - other.x) >= textWidth(name + other.name, 10) + 6,
      );
    const beside = { x: x + radius + 4 + textWidth(name, 10) / 2, y };
    const place = [{ x, y: y + radius + 8 }, { x, y: y - radius - 8 }, beside].find(isFree);
    if (place) shown.push({ name, ...place });
  }
  return shown.map(({ name, x, y }) =>
    label(escapeMarkup(name), 10, { xref: "x", yref: "y", x, y, bgcolor: "rgba(255,255,255,0.8)" }),
  );
}

export function arrowNetwork(spec: ArrowNetworkSpec): Figure {
  const { groups } = spec;
  const nodes = placed(spec);
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const arrows = CLASSES.flatMap((style) =>
    groups.map((group, g) => {
      const points = nodes.flatMap((from) =>
        from.arrows.flatMap(({ to, weight }) => {
          const target = byName.get(to);
          return target?.group === group && CLASSES.findLast(({ least }) => weight >= least) === style
            ? arrowPath(from, target)
            : [];
        }),
      );
      const [x, y] = [0, 1].map((side) => plotted(points.map((point) => point[side])));
      const line = { width: style.width, color: colourAt(g), simplify: false };
      return {
        type: "scatter",
        mode: "lines",
        x,
        y,
        line,
        opacity: style.opacity,
        hoverinfo: "skip",
        showlegend: false,
      };
    }),
  );
  const dots = groups.map((group, g) => {
    const members = nodes.filter((node) => node.group === group);
    return {
      ...{ type: "scatter", mode: "markers", name: escapeMarkup(group), hoverinfo: "text+name" },
      x: plotted(members.map(({ x }) => x)),
      y: plotted(members.map(({ y }) => y)),
      hovertext: members.map(({ name, size }) => `${escapeMarkup(name)} ${size.toFixed(2)}`),
      marker: {
        color: colourAt(g),
        size: plotted(members.map(({ radius }) => 2 * radius)),
        opacity: 1,
        line: { width: 0.6, color: INK },
      },
    };
  });
  const reading = `An arrow has the colour of the firm that it points to, and is wider from a weight of ${CLASSES[1].least} and again from ${CLASSES[2].least}. Those below ${CLASSES[0].least} are not drawn.`;
  const hidden = (size: number): PlotlyObject => ({ visible: false, range: [-size / 2, size / 2] });
  return framed(
    { ...spec, notes: [...(spec.notes ?? []), reading] },
    {
      data: [...arrows, ...dots],
      axes: { xaxis: hidden(PLOT_WIDTH), yaxis: hidden(HEIGHT) },
      shapes: [],
      annotations: labelsOf(nodes),
      legend: groups,
      height: HEIGHT,
      above: 10,
      below: 10,
      hovermode: "closest",
    },
  );
}
