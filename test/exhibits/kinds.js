/** One small chart of every kind that the studies and the general functions draw, for any names of firms. */
import { arrowNetwork } from "../../lib/exhibits/charts/arrow-network.js";
import { bundleChart } from "../../lib/exhibits/charts/bundle-chart.js";
import { chiChart } from "../../lib/exhibits/charts/chi-chart.js";
import { datedPanes } from "../../lib/exhibits/charts/dated-panes.js";
import { heatMap } from "../../lib/exhibits/charts/heat-map.js";
import { networkChart } from "../../lib/exhibits/charts/network-chart.js";
import { planePanes } from "../../lib/exhibits/charts/plane-panes.js";
import { structureChart } from "../../lib/exhibits/charts/structure-chart.js";
import { timeChart } from "../../lib/exhibits/charts/time-chart.js";
import { treeChart } from "../../lib/exhibits/charts/tree-chart.js";
import { xyChart } from "../../lib/exhibits/charts/xy-chart.js";
import { barChart, createPanel, histogram, qqPlot, scatterChart } from "../../lib/index.js";
import { weekdays } from "../helpers.js";

export const SIMULATED = {
  sources: [{ name: "s", sha256: "0", kind: "simulated", credit: "simulated." }],
  warnings: [],
};

const options = { title: "A chart", notes: ["What it shows."], basis: [SIMULATED] };
const dates = weekdays(3);
const valuesOf = (k) => [k + 0.5, k + 1, 2 * k + 3];
const byName = (names, value) => Object.fromEntries(names.map((name, k) => [name, value(k, name)]));
const lines = (names) => names.map((name, k) => ({ name, dates, values: valuesOf(k) }));
const panel = (names) => createPanel({ dates, columns: byName(names, valuesOf) });
const square = (names) => ({ names, values: names.map((_, i) => names.map((_, j) => (i === j ? 0 : (i + j) / 10))) });
const link = { to: "Factor", given: [], copula: { family: "gumbel", parameters: [2] }, tau: { mean: 0.5 } };

export const KINDS = {
  time: (names) => timeChart({ ...options, panes: [{ unit: "", lines: lines(names) }] }),
  bundle: (names) =>
    bundleChart({
      ...options,
      member: "Pair",
      panes: names.map((title) => ({ title, unit: "", panel: panel(["p"]) })),
    }),
  dated: (names) =>
    datedPanes({
      ...options,
      dates,
      legend: names,
      panes: [{ title: "a", unit: "", stacked: true, series: lines(names) }],
    }),
  xy: (x) =>
    xyChart({
      ...options,
      yUnit: "",
      panes: x.map((name) => ({ series: [{ name: "a", x: [name], y: [1], style: "bars" }] })),
    }),
  chi: (names) =>
    chiChart({
      ...options,
      plots: names.map((title) => ({ title, plot: { lambda: [0, 0.5], chi: [0.1, 0.3], band: 0.2 } })),
    }),
  plane: (names) =>
    planePanes({
      ...options,
      xUnit: "u",
      yUnit: "v",
      range: [0, 1],
      panes: names.map((title) => ({ title, x: [0.5], y: [0.5] })),
    }),
  heat: (names) => heatMap({ ...options, panes: [{ matrix: square(names) }] }),
  network: (names) =>
    networkChart({ ...options, panes: [{ network: square(names) }], groups: byName(names, () => "All") }),
  arrows: (names) =>
    arrowNetwork({
      ...options,
      groups: ["All"],
      nodes: names.map((name, k) => ({
        name,
        group: "All",
        size: k + 1,
        arrows: k ? [{ to: names[0], weight: 1 }] : [],
      })),
    }),
  tree: (names) =>
    treeChart({
      ...options,
      root: "World",
      branches: names.map((name) => ({ name, leaves: ["x"], caption: ["ρ = 0.5"] })),
    }),
  structure: (names) =>
    structureChart({
      ...options,
      panes: [{ fit: { copula: { names }, links: names.map((from) => ({ from, ...link })) } }],
    }),
  bar: (names) => barChart(byName(names, Number), options),
  scatter: (names) => scatterChart({ x: byName(names, Number), y: byName(names, Number) }, options),
  histogram: (names) => histogram(panel(names), options),
  qq: (names) => qqPlot(panel(names), options),
};
