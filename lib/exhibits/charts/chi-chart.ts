import type { ChiPlot } from "../../statistics/chi-plot.js";
import { type CaptionSpec, escapeMarkup, type Figure } from "../exhibit.js";
import { axis, axisSuffix, colourAt, framed, label, PLOT_WIDTH } from "./frame.js";

export interface ChiChartSpec extends CaptionSpec {
  /** Up to three, side by side. */
  readonly plots: readonly { readonly title: string; readonly plot: ChiPlot }[];
}

const GAP = 44 / PLOT_WIDTH;

const rounded = (values: readonly number[]): number[] => values.map((value) => Number(value.toFixed(4)));

export function chiChart(spec: ChiChartSpec): Figure {
  const width = (1 + GAP) / spec.plots.length - GAP;
  const all = spec.plots.flatMap(({ plot }) => [plot.band, -plot.band, ...plot.chi]).sort((a, b) => a - b);
  const range = [all[0] - 0.05, all[all.length - 1] + 0.05];
  const panes = spec.plots.map(({ title, plot }, p) => {
    const [x, y] = [`x${axisSuffix(p)}`, `y${axisSuffix(p)}`];
    const left = p * (width + GAP);
    const line = { color: colourAt(1), width: 1.2, dash: "5px,3px" };
    return {
      trace: {
        type: "scatter",
        mode: "markers",
        name: escapeMarkup(title),
        x: rounded(plot.lambda),
        y: rounded(plot.chi),
        xaxis: x,
        yaxis: y,
        marker: { color: colourAt(0), size: 2.5, opacity: 0.5 },
      },
      axes: [
        [
          `xaxis${axisSuffix(p)}`,
          axis("λ, distance from the centre", {
            domain: [left, Math.min(1, left + width)],
            range: [-1.05, 1.05],
            anchor: y,
          }),
        ],
        [`yaxis${axisSuffix(p)}`, axis(p === 0 ? "χ, local dependence" : undefined, { range, anchor: x })],
      ],
      bands: [plot.band, -plot.band].map((level) => ({
        type: "line",
        xref: x,
        yref: y,
        x0: -1.05,
        x1: 1.05,
        y0: level,
        y1: level,
        line,
      })),
      title: label(`<b>${escapeMarkup(title)}</b>`, 12, {
        x: left,
        xanchor: "left",
        y: 1,
        yanchor: "bottom",
        yshift: 3,
      }),
    };
  });
  return framed(spec, {
    data: panes.map(({ trace }) => trace),
    axes: Object.fromEntries(panes.flatMap(({ axes }) => axes)),
    shapes: panes.flatMap(({ bands }) => bands),
    annotations: panes.map(({ title }) => title),
    legend: [],
    height: 270,
    above: 24,
    below: 60,
    hovermode: "closest",
  });
}
