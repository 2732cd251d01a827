/** A directed, weighted network of many firms. Each group is a disc, with its largest nodes in the middle. */
import { argMin, range, sum } from "../../numerics/vectors.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { label } from "./caption.js";
import { INK } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed, legendKey } from "./frame.js";
import type { Look } from "./look.js";
import { plotted } from "./marks.js";
import { plotlyKey, shortNames } from "./names.js";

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

/** The usual plotting area. */
const [WIDTH, HEIGHT] = [800, 640];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Arrows are drawn in these classes of weight, each with its width in pixels and its opacity. */
const CLASSES = [
  { least: 0.05, width: 0.4, opacity: 0.3 },
  { least: 0.2, width: 0.9, opacity: 0.45 },
  { least: 0.5, width: 1.7, opacity: 0.55 },
];
/** In a larger network, only so many of the largest nodes are named, and the largest of each group. */
const [ALL_NAMED, LARGEST_NAMED] = [40, 10];
const [LABEL_SIZE, LABEL_HEIGHT] = [10.5, 15];

interface Area {
  readonly width: number;
  readonly height: number;
}

interface Placed extends ArrowNode {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** Discs stand on an ellipse, each with an arc and a radius that grow as the root of its number of nodes. */
function placed(groups: readonly string[], nodes: readonly ArrowNode[], { width, height }: Area): Placed[] {
  const scale = Math.min(width / WIDTH, height / HEIGHT);
  const members = groups.map((group) => nodes.filter((node) => node.group === group).sort((a, b) => b.size - a.size));
  const roots = members.map(({ length }) => Math.sqrt(length));
  const arcs = roots.map((root) => (2 * Math.PI * root) / sum(roots));
  const largest = Math.max(...nodes.map(({ size }) => size)) || 1;
  return members.flatMap((group, g) => {
    const isAlone = group.length === nodes.length;
    const angle = Math.PI - sum(arcs.slice(0, g)) - arcs[g] / 2;
    const reach = scale * (isAlone ? 280 : Math.min(150, 72 * arcs[g]));
    const [across, up] = isAlone ? [0, 0] : [width / 2 - 10 - reach, height / 2 - 16 - reach];
    return group.map((node, k) => {
      const distance = k === 0 ? 0 : reach * Math.sqrt((k + 1) / group.length);
      return {
        ...node,
        x: across * Math.cos(angle) + distance * Math.cos(k * GOLDEN_ANGLE),
        y: up * Math.sin(angle) + distance * Math.sin(k * GOLDEN_ANGLE),
        radius: 2.5 + 10 * Math.min(1, scale) * Math.sqrt(Math.max(0, node.size) / largest),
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

/** A rectangle by its centre and half of each side. */
interface Box {
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly up: number;
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.across + b.across && Math.abs(a.y - b.y) < a.up + b.up;

/** Around the node, nearest first. */
function placesFor({ x, y, radius }: Placed, name: string): (Box & { readonly gap: number })[] {
  const [across, up] = [textWidth(name, LABEL_SIZE) / 2 + 2, LABEL_HEIGHT / 2];
  const turns = [0, 6, 3, 9, 1, 11, 5, 7, 2, 10, 4, 8].map((hour) => (Math.PI * hour) / 6);
  return [1, 10, 20, 32, 46, 62, 80].flatMap((gap) =>
    turns.map((turn) => {
      const [dx, dy] = [Math.sin(turn), Math.cos(turn)];
      const distance = Math.min((across + radius + gap) / Math.abs(dx), (up + radius + gap) / Math.abs(dy));
      return { x: x + distance * dx, y: y + distance * dy, across, up, gap };
    }),
  );
}

/** Points along the arrows that are drawn wide. */
function strokesOf(nodes: readonly Placed[]): Box[] {
  return nodes.flatMap((from) =>
    from.arrows.flatMap(({ to, weight }) => {
      const target = nodes.find(({ name }) => name === to);
      if (!target || !(weight >= CLASSES[1].least)) return [];
      const [dx, dy] = [target.x - from.x, target.y - from.y];
      const steps = Math.ceil(Math.hypot(dx, dy) / 6);
      return range(0, steps).map((k) => ({
        x: from.x + (dx * k) / steps,
        y: from.y + (dy * k) / steps,
        across: 1,
        up: 1,
      }));
    }),
  );
}

/** A name covers no node, no other name, and few arrows. Where it cannot stand right by its node, a line leads there. */
function labelsOf(
  nodes: readonly Placed[],
  { width, height }: Area,
): { labels: PlotlyObject[]; leaders: PlotlyObject[] } {
  const bySize = nodes.toSorted((a, b) => b.size - a.size);
  const named = bySize.filter(
    (node, rank) =>
      nodes.length <= ALL_NAMED || rank < LARGEST_NAMED || bySize.find(({ group }) => group === node.group) === node,
  );
  const taken: Box[] = nodes.map(({ x, y, radius }) => ({ x, y, across: radius, up: radius }));
  const strokes = strokesOf(nodes);
  const short = shortNames(
    nodes.map(({ name }) => name),
    width / 4,
    LABEL_SIZE,
  );
  const [labels, leaders]: PlotlyObject[][] = [[], []];
  for (const node of named) {
    const free = placesFor(node, short(node.name)).filter(
      (box) =>
        Math.abs(box.x) <= width / 2 - box.across &&
        Math.abs(box.y) <= height / 2 - box.up &&
        !taken.some((other) => overlap(box, other)),
    );
    if (free.length === 0) continue;
    const hidden = (box: Box): number => Math.min(8, strokes.filter((point) => overlap(box, point)).length);
    const place = free[argMin(free.map((box) => box.gap + 3 * hidden(box)))];
    taken.push(place);
    const { x, y, gap } = place;
    labels.push(
      label(escapeMarkup(short(node.name)), LABEL_SIZE, {
        xref: "x",
        yref: "y",
        x,
        y,
        bgcolor: "rgba(255,255,255,0.85)",
      }),
    );
    const isDiagonal = Math.min(Math.abs(x - node.x), Math.abs(y - node.y)) > 1;
    if (gap > 1 || isDiagonal || nodes.length > ALL_NAMED)
      leaders.push({ type: "line", x0: node.x, y0: node.y, x1: x, y1: y, line: { color: INK, width: 0.8 } });
  }
  return { labels, leaders };
}

function draw(spec: ArrowNetworkSpec, look: Look): Drawing {
  const area = { width: look.width, height: look.height ?? HEIGHT };
  const groups = spec.groups.map((group) => look.name(group));
  const colours = groups.map((group, g) => look.fill(group, g));
  const shown = spec.nodes.map(({ name, group, size, arrows }) => ({
    ...{ name: look.name(name), group: look.name(group), size },
    arrows: arrows.map(({ to, weight }) => ({ to: look.name(to), weight })),
  }));
  const nodes = placed(groups, shown, area);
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
      const line = { width: style.width, color: colours[g], simplify: false };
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
      ...{ legendgroup: plotlyKey(group), showlegend: false },
      x: plotted(members.map(({ x }) => x)),
      y: plotted(members.map(({ y }) => y)),
      hovertext: members.map(({ name, size }) => `${escapeMarkup(name)} ${size.toFixed(2)}`),
      marker: {
        color: colours[g],
        size: plotted(members.map(({ radius }) => 2 * radius)),
        opacity: 1,
        line: { width: 0.6, color: INK },
      },
    };
  });
  const keys = groups.map((group, g) => legendKey(group, { marker: { color: colours[g], size: 11 } }));
  const { labels, leaders } = labelsOf(nodes, area);
  const hidden = (size: number): PlotlyObject => ({ visible: false, range: [-size / 2, size / 2] });
  return {
    data: [...arrows, ...dots, ...keys],
    axes: { xaxis: hidden(area.width), yaxis: hidden(area.height) },
    shapes: leaders,
    annotations: labels,
    legend: groups,
    height: area.height,
    above: 10,
    below: 10,
    hovermode: "closest",
  };
}

export function arrowNetwork(spec: ArrowNetworkSpec): Figure {
  const reading = `An arrow has the colour of the firm that it points to, and is wider from a weight of ${CLASSES[1].least} and again from ${CLASSES[2].least}. Those below ${CLASSES[0].least} are not drawn.${spec.nodes.length > ALL_NAMED ? ` The ${LARGEST_NAMED} largest nodes are named, and the largest of each colour.` : ""}`;
  return framed({ ...spec, notes: [...(spec.notes ?? []), reading] }, (look) => draw(spec, look));
}
