/** Chi-plots side by side, on one scale. */
import type { ChiPlot } from "../../statistics/chi-plot.js";
import type { CaptionSpec, Figure } from "../exhibit.js";
import { xyChart } from "./xy-chart.js";

export interface ChiChartSpec extends CaptionSpec {
  /** Up to three. */
  readonly plots: readonly { readonly title: string; readonly plot: ChiPlot }[];
}

const REACH = 1.05;

const rounded = (values: readonly number[]): number[] => values.map((value) => Number(value.toFixed(4)));

export function chiChart({ plots, ...caption }: ChiChartSpec): Figure {
  const all = plots.flatMap(({ plot }) => [plot.band, -plot.band, ...plot.chi]).sort((a, b) => a - b);
  return xyChart({
    ...caption,
    xUnit: "λ, distance from the centre",
    yUnit: "χ, local dependence",
    xRange: [-REACH, REACH],
    columns: plots.length,
    paneHeight: 270,
    panes: plots.map(({ title, plot: { lambda, chi, band } }) => ({
      title,
      range: [all[0] - 0.05, all[all.length - 1] + 0.05],
      series: [
        { name: "Observations", style: "cloud", pointSize: 3, x: rounded(lambda), y: rounded(chi) },
        {
          name: "Band of independence",
          style: "guide",
          x: [-REACH, REACH, NaN, -REACH, REACH],
          y: [band, band, NaN, -band, -band],
        },
      ],
    })),
  });
}
