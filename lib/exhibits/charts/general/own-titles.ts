/** The charts that the studies share with the user. Called by her, they print her title as it is, with any number. */
import type { Figure } from "../../exhibit.js";
import { heatMap as anyHeatMap, type HeatMapSpec } from "../heat-map.js";
import { networkChart as anyNetworkChart, type NetworkChartSpec } from "../network-chart.js";
import { structureChart as anyStructureChart, type StructureChartSpec } from "../structure-chart.js";

/**
 * Makes a figure of square matrices as coloured cells, in panes that share one colour bar. A matrix is any `{ names,
 * values }`, such as the result of `dependenceMatrix` or `connectedness`. `display` shows the figure, and
 * `saveExhibits` saves it.
 *
 * @example
 * const matrix = dependenceMatrix(toyBanks().returns);
 * display(heatMap({ title: "Correlations", panes: [{ matrix }] })); // → SIMULATED DATA … Correlations
 */
export function heatMap(spec: HeatMapSpec): Figure {
  return anyHeatMap({ ...spec, isOwnTitle: true });
}

/**
 * Makes a figure of networks, one in each pane. The firms stand on a circle in the order of their groups, so that each
 * has the same place in every pane. `display` shows the figure, and `saveExhibits` saves it.
 *
 * @example
 * const network = { names: ["A", "B", "C"], values: [[0, 1, 1], [1, 0, 0], [1, 0, 0]] };
 * const panes = [{ network, centrality: eigenvectorCentrality(network) }];
 * display(networkChart({ title: "A star", panes })); // → A star … A line joins two linked firms.
 */
export function networkChart(spec: NetworkChartSpec): Figure {
  return anyNetworkChart({ ...spec, isOwnTitle: true });
}

/**
 * Makes a figure of the results of `fitFactorCopula`, with a box for each firm and each factor, and a line for each
 * link. A line's colour is the link's family, and its width is Kendall's τ. `display` shows the figure, and
 * `saveExhibits` saves it.
 *
 * @example
 * const fit = await fitFactorCopula(toyBanks().uniforms, { families: ["gaussian"] });
 * display(structureChart({ title: "One common factor", panes: [{ fit }] })); // → SIMULATED DATA … One common factor
 */
export function structureChart(spec: StructureChartSpec): Figure {
  return anyStructureChart({ ...spec, isOwnTitle: true });
}
