/** Many series as thin grey lines behind their average. */
import type { Panel } from "../../panel/panel.js";
import { frozen } from "../../runtime/freeze.js";
import { averagePath } from "../../statistics/correlation-paths.js";
import { escapeMarkup, type Figure } from "../exhibit.js";
import { INK } from "./frame.js";
import { lineOf, type Pane, type TimeChartSpec, timeChart } from "./time-chart.js";

export interface BundleChartSpec extends Omit<TimeChartSpec, "panes" | "shaded"> {
  readonly panes: readonly (Omit<Pane, "lines"> & { readonly panel: Panel })[];
  /** What the legend calls a grey line. */
  readonly member: string;
}

export function bundleChart({ panes, member, ...spec }: BundleChartSpec): Figure {
  const figure = timeChart({
    ...spec,
    panes: panes.map(({ panel, ...pane }) => ({
      ...pane,
      lines: [
        ...panel.names.map((name) => ({ ...lineOf(panel, name, member), faint: true })),
        { name: "Average", dates: panel.dates, values: averagePath(panel.names.map((name) => panel.column(name))) },
      ],
    })),
  });
  const names = panes.flatMap(({ panel }) => [...panel.names, undefined]);
  const data = figure.data.map((trace, k) => {
    const name = names[k];
    if (name === undefined) return { ...trace, line: { color: INK, width: 1 } };
    return {
      ...trace,
      line: { color: "#b0b0b0", width: 0.7 },
      hovertemplate: `%{y}<extra>${escapeMarkup(name).replaceAll("%", "&#37;")}</extra>`,
    };
  });
  return frozen({ ...figure, data });
}
