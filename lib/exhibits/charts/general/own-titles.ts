/** The charts that the studies share with the user. Called by her, they print her title as it is, with any number. */
import type { Figure } from "../../exhibit.js";
import { heatMap as anyHeatMap, type HeatMapSpec } from "../heat-map.js";
import { networkChart as anyNetworkChart, type NetworkChartSpec } from "../network-chart.js";
import { structureChart as anyStructureChart, type StructureChartSpec } from "../structure-chart.js";

/** Square matrices as coloured cells, in panes that share one colour bar. */
export function heatMap(spec: HeatMapSpec): Figure {
  return anyHeatMap({ ...spec, isOwnTitle: true });
}

/** Networks on a circle, one in each pane, with the firms in the order of their groups. */
export function networkChart(spec: NetworkChartSpec): Figure {
  return anyNetworkChart({ ...spec, isOwnTitle: true });
}

/**
 * Fitted factor copulas as graphs, with a box for each variable and factor, and a line for each link.
 *
 * @example
 * display(structureChart({ title: "Links", panes: [{ fit: await fitFactorCopula(uniforms) }] }));
 */
export function structureChart(spec: StructureChartSpec): Figure {
  return anyStructureChart({ ...spec, isOwnTitle: true });
}
