/** Chi-plots side by side, on one scale. */
import type { ChiPlot } from "../../statistics/chi-plot.js";
import { type CaptionSpec, escapeMarkup, type Figure } from "../exhibit.js";
import { axis, colourAt, framed, PLOT_WIDTH } from "./frame.js";
import { paneGrid } from "./pane-grid.js";

export interface ChiChartSpec extends CaptionSpec {
  /** Up to three. */
  readonly plots: readonly { readonly title: string; readonly plot: ChiPlot }[];
}

const [ACROSS, REACH] = [44, 1.05];

const rounded = (values: readonly number[]): number[] => values.map((value) => Number(value.toFixed(4)));

export function chiChart(spec: ChiChartSpec): Figure {
  const { plots } = spec;
  const count = plots.length;
  const width = (PLOT_WIDTH + ACROSS) / count - ACROSS;
  const grid = paneGrid({ count, columns: count, width, height: 270, across: ACROSS, down: 0 });
  const all = plots.flatMap(({ plot }) => [plot.band, -plot.band, ...plot.chi]).sort((a, b) => a - b);
  const range = [all[0] - 0.05, all[all.length - 1] + 0.05];
  const axes = grid.panes.map((pane) =>
    pane.axes(
      axis("λ, distance from the centre", { range: [-REACH, REACH] }),
      axis(pane.isLeftmost ? "χ, local dependence" : undefined, { range }),
    ),
  );
  const band = { type: "line", x0: -REACH, x1: REACH, line: { color: colourAt(1), width: 1.2, dash: "5px,3px" } };
  return framed(spec, {
    data: grid.panes.map(({ x, y }, p) => ({
      type: "scatter",
      mode: "markers",
      name: escapeMarkup(plots[p].title),
      x: rounded(plots[p].plot.lambda),
      y: rounded(plots[p].plot.chi),
      xaxis: x,
      yaxis: y,
      marker: { color: colourAt(0), size: 2.5, opacity: 0.5 },
    })),
    axes: Object.assign({}, ...axes),
    shapes: grid.panes.flatMap(({ x, y }, p) =>
      [plots[p].plot.band, -plots[p].plot.band].map((level) => ({ ...band, xref: x, yref: y, y0: level, y1: level })),
    ),
    annotations: grid.panes.flatMap((pane, p) => pane.heading(plots[p].title)),
    legend: [],
    height: grid.height,
    above: 24,
    below: 60,
    hovermode: "closest",
  });
}
