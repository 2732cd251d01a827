/**
 * Networks on a circle, one in each pane. Firms stand by group, so a firm has the same place in every pane. A layout
 * by forces would pull a dense network into one knot.
 */
import { range } from "../../numerics/vectors.js";
import { checkChoice } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import type { Provenance } from "../../runtime/provenance.js";
import { checkSymmetric, type NamedMatrix } from "../../statistics/named-matrix.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { label } from "./caption.js";
import { INK, symbolAt } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed, legendKey } from "./frame.js";
import type { Look } from "./look.js";
import { plotted } from "./marks.js";
import { plotlyKey, shortNames } from "./names.js";
import { columnsFor, fittingColumns, type GridPane, paneBasis, paneGrid, squareSide } from "./pane-grid.js";

export interface NetworkPane {
  readonly title?: string;
  readonly network: NamedMatrix;
  /** Sets the sizes of the nodes, and the names in bold. */
  readonly centrality?: Partial<Provenance> & {
    readonly names: readonly string[];
    readonly scores: readonly number[];
    readonly central: readonly string[];
  };
}

export interface NetworkChartSpec extends Omit<CaptionSpec, "basis"> {
  /**
   * The panes, each as `{ title, network, centrality }`. A centrality, if it is given, sets the sizes of the nodes.
   * Their sources and warnings are printed.
   */
  readonly panes: readonly NetworkPane[];
  /** Further results whose sources and warnings are printed. By default there are none. */
  readonly basis?: CaptionSpec["basis"];
  /** Each firm's country or sector by name, which sets its place and colour. By default all are in one group. */
  readonly groups?: Readonly<Record<string, string>>;
  /**
   * What a line stands for: one of the "links", which is the default, or one of the "gaps", the pairs that are not
   * linked.
   */
  readonly draw?: "links" | "gaps";
  /** The most panes that stand side by side. The default is 2. */
  readonly columns?: number;
}

const LONGEST_LABEL = 70;
const UNGROUPED = "other";

/** The circle that all panes share, in pixels from a pane's centre. */
interface Ring {
  readonly radius: number;
  readonly fontSize: number;
  readonly largestNode: number;
  readonly groups: readonly string[];
  /** What is written beside a firm, and what the pointer shows. */
  labelOf(name: string): string;
  nameOf(name: string): string;
  markerOf(group: string, size: number | number[]): PlotlyObject;
  groupOf(name: string): string;
  angleOf(name: string): number;
}

function ringOf(names: readonly string[], given: NetworkChartSpec["groups"], side: number, look: Look): Ring {
  const assigned = new Map(Object.entries(given ?? {}));
  const stray = [...assigned.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new InputError(`The groups name "${stray}", which is in no network. ${suggestName(stray, names)}`);
  }
  const groupOf = (name: string): string => (given ? look.name(assigned.get(name) ?? UNGROUPED) : "Firms");
  const groups = [...new Set(names.map(groupOf))];
  const order = groups.flatMap((group) => names.filter((name) => groupOf(name) === group));
  const shown = names.map((name) => look.name(name));
  const room = Math.max(LONGEST_LABEL, side / 5);
  const longest = Math.min(room, Math.max(...shown.map((name) => textWidth(name, 11, true))));
  const radius = Math.max(side / 5, side / 2 - longest - 16);
  const arc = (2 * Math.PI * radius) / names.length;
  const short = shortNames(shown, Math.min(room, side / 2 - radius - 15), Math.min(11, arc), true);
  return {
    radius,
    fontSize: Math.min(11, arc),
    largestNode: Math.min(17, 0.75 * arc),
    groups,
    labelOf: (name) => short(look.name(name)),
    nameOf: (name) => look.name(name),
    markerOf: (group, size) => ({
      color: look.colour(group, groups.indexOf(group)),
      symbol: symbolAt(groups.indexOf(group)),
      size,
      opacity: 1,
      line: { width: 0.5, color: INK },
    }),
    groupOf,
    angleOf: (name) => Math.PI / 2 - (2 * Math.PI * (order.indexOf(name) + 0.5)) / order.length,
  };
}

const pointAt = (angle: number, radius: number): number[] => [radius * Math.cos(angle), radius * Math.sin(angle)];

function edgeTrace({ names, values }: NamedMatrix, ring: Ring, gaps: boolean): PlotlyObject {
  const points = names.map((name) => pointAt(ring.angleOf(name), ring.radius));
  const pairs = names.flatMap((_, j) => range(0, j).flatMap((i) => ((values[i][j] === 0) === gaps ? [[i, j]] : [])));
  const [x, y] = [0, 1].map((side) => plotted(pairs.flatMap(([i, j]) => [points[i][side], points[j][side], NaN])));
  const opacity = Math.min(0.6, 4 / Math.sqrt(pairs.length + 1)).toFixed(2);
  const line = { width: 0.6, color: `rgba(${gaps ? "179,60,0" : "70,85,105"},${opacity})`, simplify: false };
  return { type: "scatter", mode: "lines", x, y, line, hoverinfo: "skip", showlegend: false };
}

function nodeTraces({ network, centrality }: NetworkPane, ring: Ring): PlotlyObject[] {
  const scores = centrality?.scores ?? [];
  const [least, most] = [Math.min(...scores), Math.max(...scores)];
  const scoreOf = (name: string): number | undefined => scores[centrality?.names.indexOf(name) ?? -1];
  const sizeOf = (name: string): number => {
    const score = scoreOf(name);
    if (centrality && score === undefined) throw new InputError(`There is no centrality for "${name}".`);
    return (
      ring.largestNode * (score !== undefined && most > least ? 0.35 + (0.65 * (score - least)) / (most - least) : 0.7)
    );
  };
  return ring.groups.map((group) => {
    const members = network.names.filter((name) => ring.groupOf(name) === group);
    const [x, y] = [0, 1].map((side) => plotted(members.map((name) => pointAt(ring.angleOf(name), ring.radius)[side])));
    const hovertext = members.map((name) => `${escapeMarkup(ring.nameOf(name))} ${scoreOf(name)?.toFixed(4) ?? ""}`);
    const marker = ring.markerOf(group, members.map(sizeOf));
    return {
      type: "scatter",
      mode: "markers",
      name: escapeMarkup(group),
      legendgroup: plotlyKey(group),
      x,
      y,
      marker,
      hovertext,
      hoverinfo: "text+name",
      showlegend: false,
    };
  });
}

/** Names point away from the centre, so that they cannot cross each other however long they are. */
function nodeLabels({ network, centrality }: NetworkPane, ring: Ring, pane: GridPane): PlotlyObject[] {
  return network.names.map((name) => {
    const bold = centrality?.central.includes(name) ?? false;
    const text = ring.labelOf(name);
    const angle = ring.angleOf(name);
    const [x, y] = pointAt(angle, ring.radius + ring.largestNode / 2 + 7 + textWidth(text, ring.fontSize, bold) / 2);
    const textangle = (-180 * Math.atan(Math.tan(angle))) / Math.PI;
    const place = { xref: pane.x, yref: pane.y, x, y, xanchor: "center", yanchor: "middle", textangle };
    return label(bold ? `<b>${escapeMarkup(text)}</b>` : escapeMarkup(text), ring.fontSize, place);
  });
}

function draw(spec: NetworkChartSpec, gaps: boolean, look: Look): Drawing {
  const { panes } = spec;
  const columns = fittingColumns(look, columnsFor(panes, spec.columns, 2));
  const spacing = { titles: panes.map(({ title }) => title), columns, across: 0, down: 22 };
  const side = Math.min(look.height ?? 640, squareSide(look, spacing));
  const ring = ringOf([...new Set(panes.flatMap(({ network }) => network.names))], spec.groups, side, look);
  const grid = paneGrid(look, { ...spacing, width: side });
  const hidden = { visible: false, range: [-side / 2, side / 2] };
  const legend = spec.groups ? ring.groups : [];

  const drawn = grid.panes.flatMap(({ x, y }, p) =>
    [edgeTrace(panes[p].network, ring, gaps), ...nodeTraces(panes[p], ring)].map((trace) => ({
      ...trace,
      xaxis: x,
      yaxis: y,
    })),
  );
  const keys = legend.map((group) => legendKey(group, { marker: ring.markerOf(group, 11) }));
  return {
    data: [...drawn, ...keys],
    axes: Object.assign({}, ...grid.panes.map((pane) => pane.axes(hidden, hidden))),
    shapes: [],
    annotations: grid.panes.flatMap((pane, p) => [...pane.heading, ...nodeLabels(panes[p], ring, pane)]),
    legend,
    height: grid.height,
    above: 28,
    below: 10,
    hovermode: "closest",
  };
}

export function networkChart(spec: NetworkChartSpec): Figure {
  const { panes } = spec;
  columnsFor(panes, spec.columns, 2);
  const gaps = checkChoice("draw", spec.draw ?? "links", ["links", "gaps"]) === "gaps";
  for (const { network } of panes) checkSymmetric("networkChart", network, "numbers", () => true);
  const reading = [
    gaps ? "A line joins two firms that are NOT linked." : "A line joins two linked firms.",
    ...(panes.some(({ centrality }) => centrality)
      ? ["Nodes grow from the least to the most central of each pane, and the most central are named in bold."]
      : []),
  ];
  return framed(
    {
      ...spec,
      notes: [reading.join(" "), ...(spec.notes ?? [])],
      basis: [...(spec.basis ?? []), paneBasis(panes, ({ network, centrality }) => [network, centrality ?? {}])],
    },
    (look) => draw(spec, gaps, look),
  );
}
