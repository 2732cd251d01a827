/** Fitted factor copulas as graphs: a box for each variable and factor, and a line for each link. */
import { type AnyPairSpec, copulaLabel } from "../../copulas/pair/pair-copula.js";
import { families } from "../../copulas/pair/registry.js";
import { range } from "../../numerics/vectors.js";
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Provenance } from "../../runtime/provenance.js";
import { type CaptionSpec, escapeMarkup, type Figure, type PlotlyObject } from "../exhibit.js";
import { localNumbers } from "../locale.js";
import { formatNumber } from "../tables/table.js";
import { label } from "./caption.js";
import { GREY, INK } from "./colours.js";
import { textWidth } from "./font.js";
import { type Drawing, framed, legendKey } from "./frame.js";
import type { Look } from "./look.js";
import { plotted } from "./marks.js";
import { plotlyKey, shortNames } from "./names.js";
import { columnsFor, fittingColumns, type GridPane, paneBasis, paneGrid, paneWidth } from "./pane-grid.js";
import { type Edge, factorPlaces, type Places, treePlaces } from "./structure-layout.js";

interface Link extends Edge {
  readonly copula: AnyPairSpec;
  readonly tau: { readonly mean: number };
}

export interface StructurePane {
  readonly title?: string;
  /** From `fitFactorCopula`. */
  readonly fit: Partial<Provenance> & {
    readonly copula: { readonly names: readonly string[] };
    readonly links: readonly Link[];
  };
}

export interface StructureChartSpec extends Omit<CaptionSpec, "basis"> {
  /** The panes, each as `{ title, fit }`. The fits' sources and warnings are printed. */
  readonly panes: readonly StructurePane[];
  /** Further results whose sources and warnings are printed. By default there are none. */
  readonly basis?: CaptionSpec["basis"];
  /**
   * The links to draw. The default is "all", and "vine" draws only the first tree of a factor-vine after its factor.
   */
  readonly draw?: "all" | "vine";
}

const [HEIGHT, SIZE, ACROSS] = [220, 11, 24];
/** With less room than this for each variable, in pixels, τ is left to the hover text. */
const ROOM_FOR_TAU = 44;

type Point = readonly [x: number, y: number];

/** Two variables of one row are joined by an arc under it, which is deeper the farther they are apart. */
function pathOf(from: Point, to: Point): (share: number) => Point {
  const depth = from[1] === to[1] ? 0.62 * Math.tanh(0.1 + 2 * Math.abs(from[0] - to[0])) : 0;
  return (share) => {
    const along = depth > 0 ? (1 - Math.cos(Math.PI * share)) / 2 : share;
    return [
      from[0] + along * (to[0] - from[0]),
      from[1] + along * (to[1] - from[1]) - depth * Math.sin(Math.PI * share),
    ];
  };
}

function styleOf({ family }: AnyPairSpec, look: Look): { name: string; line: PlotlyObject } {
  const name = look.name(copulaLabel({ family }));
  const line =
    family === "independence"
      ? { color: look.colour(name, "background", "#aaaaaa"), dash: "2px,3px" }
      : { color: look.fill(name, ["t", ...families.names().filter((other) => other !== "t")].indexOf(family)) };
  return { name, line };
}

function linksIn({ fit }: StructurePane, tree: boolean): Link[] {
  if (!fit?.links || !fit.copula)
    throw new InputError("Each pane of structureChart needs the awaited fit of fitFactorCopula.");
  const links = fit.links.filter(
    ({ from, to, given }) =>
      given.length <= 1 && (!tree || [from, to].every((node) => fit.copula.names.includes(node))),
  );
  if (links.length > 0) return links;
  throw new InputError('draw: "vine" needs factor-vine fits, and this one has no links between its variables.');
}

function drawPane(
  pane: GridPane,
  names: readonly string[],
  links: readonly Link[],
  tree: boolean,
  width: number,
  look: Look,
) {
  const places: Places = tree ? treePlaces(names, links) : factorPlaces(names, links);
  const at = (node: string): Point => places.get(node) as Point;
  const gaps = names.flatMap((a) =>
    names.filter((b) => b !== a && at(a)[1] === at(b)[1]).map((b) => Math.abs(at(a)[0] - at(b)[0])),
  );
  const room = width * Math.min(0.25, ...gaps);
  const place = ([x, y]: Point): PlotlyObject => ({
    xref: pane.x,
    yref: pane.y,
    x,
    y,
    xanchor: "center",
    yanchor: "middle",
    bgcolor: "white",
  });
  const drawn = links.map((link, position) => {
    const [near, far] = [link.from, link.to].sort((a, b) => Number(names.includes(b)) - Number(names.includes(a)));
    const path = pathOf(at(near), at(far));
    const points = range(0, 25).map((k) => path(k / 24));
    const { name, line } = styleOf(link.copula, look);
    const tau = localNumbers(formatNumber(link.tau.mean, 2), look.locale);
    const turned = link.copula.rotation ? ` (${link.copula.rotation}°)` : "";
    const [x, y] = [0, 1].map((side) => plotted(points.map((point) => point[side])));
    const hovertext = escapeMarkup(
      `${look.name(link.from)} – ${look.name(link.to)}: ${copulaLabel(link.copula)}, τ = ${tau}`,
    );
    // Long arcs run close together at their lowest, so their labels take turns along them.
    const isLong = !tree && Math.abs(at(near)[0] - at(far)[0]) > 0.35;
    const labelAt = names.includes(far) ? (isLong ? 0.3 + 0.2 * (position % 3) : 0.5) : 0.27;
    const shown = room >= ROOM_FOR_TAU && link.copula.family !== "independence";
    return {
      trace: {
        type: "scatter",
        mode: "lines",
        xaxis: pane.x,
        yaxis: pane.y,
        x,
        y,
        legendgroup: plotlyKey(name),
        showlegend: false,
        hovertext,
        hoverinfo: "text",
        line: { ...line, width: 1 + 3 * Math.abs(link.tau.mean) },
      },
      labels: shown ? [label(tau + turned, 9.5, place(path(labelAt)))] : [],
    };
  });
  const [variables, factors] = [names, [...places.keys()].filter((node) => !names.includes(node))].map((nodes) =>
    nodes.map((node) => look.name(node)),
  );
  const upright = room < 36 && variables.some((name) => textWidth(name, SIZE - 2) + 6 > room);
  const size = room < ROOM_FOR_TAU ? Math.max(4, Math.min(SIZE - 2, room - 4)) : SIZE;
  const [variable, factor] = [shortNames(variables, upright ? 44 : room - 8, size), shortNames(factors, 150, SIZE)];
  const boxes = [...places].map(([node, point]) => {
    const box = { ...place(point), borderpad: 2, borderwidth: 1 };
    return names.includes(node)
      ? label(escapeMarkup(variable(look.name(node))), size, {
          ...box,
          bordercolor: GREY,
          textangle: upright ? -90 : 0,
        })
      : label(escapeMarkup(factor(look.name(node))), SIZE, { ...box, bordercolor: INK, bgcolor: "#e8e8e8" });
  });
  return { traces: drawn.map(({ trace }) => trace), labels: [...drawn.flatMap(({ labels }) => labels), ...boxes] };
}

function draw(panes: readonly StructurePane[], links: readonly Link[][], tree: boolean, look: Look): Drawing {
  const columns = fittingColumns(
    look,
    columnsFor(panes, undefined, tree && links.every((own) => own.length < 10) ? 2 : 1),
  );
  const width = paneWidth(look, columns, ACROSS);
  const titles = panes.map(({ title }) => title);
  const grid = paneGrid(look, { titles, columns, width, height: HEIGHT, across: ACROSS, down: 34 });
  const drawn = grid.panes.map((pane, p) => drawPane(pane, panes[p].fit.copula.names, links[p], tree, width, look));
  const keys = families
    .names()
    .filter((family) => links.flat().some(({ copula }) => copula.family === family))
    .map((family) => styleOf({ family, parameters: [] }, look));
  const [across, up] = [
    [0, 1],
    [-0.14, 1.1],
  ].map((range) => ({ visible: false, range }));
  return {
    data: [
      ...drawn.flatMap(({ traces }) => traces),
      ...keys.map(({ name, line }) => legendKey(name, { line: { ...line, width: 3 } })),
    ],
    axes: Object.assign({}, ...grid.panes.map((pane) => pane.axes(across, up))),
    shapes: [],
    annotations: grid.panes.flatMap((pane, p) => [...pane.heading, ...drawn[p].labels]),
    legend: keys.map(({ name }) => name),
    height: grid.height,
    above: 28,
    below: 10,
    hovermode: "closest",
  };
}

export function structureChart(spec: StructureChartSpec): Figure {
  const { panes } = spec;
  const tree = checkChoice("draw", spec.draw ?? "all", ["all", "vine"]) === "vine";
  columnsFor(panes, undefined, 1);
  const links = panes.map((pane) => linksIn(pane, tree));
  const reading =
    "A line's colour is the family of its link. Its width and number are Kendall's τ, with any rotation in brackets.";
  const given = tree
    ? " All links are given the common factor."
    : " Grey boxes are latent factors. Links under the row of variables are given the common factor.";
  return framed(
    {
      ...spec,
      notes: [reading + given, ...(spec.notes ?? [])],
      basis: [...(spec.basis ?? []), paneBasis(panes, ({ fit }) => [fit])],
    },
    (look) => draw(panes, links, tree, look),
  );
}
