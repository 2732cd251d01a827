/** Many series as thin grey lines behind their average. */
import type { Panel } from "../../panel/panel.js";
import { averagePath } from "../../statistics/correlation-paths.js";
import type { Figure } from "../exhibit.js";
import { INK } from "./colours.js";
import { lineOf, type Pane, type TimeChartSpec, timeChart } from "./time-chart.js";

export interface BundleChartSpec extends Omit<TimeChartSpec, "panes" | "shaded"> {
  readonly panes: readonly (Omit<Pane, "lines"> & { readonly panel: Panel })[];
  /** What the legend calls a grey line. */
  readonly member: string;
}

export function bundleChart({ panes, member, ...spec }: BundleChartSpec): Figure {
  return timeChart({
    ...spec,
    panes: panes.map(({ panel, ...pane }) => {
      const values = averagePath(panel.names.map((name) => panel.column(name)));
      return {
        ...pane,
        lines: [
          ...panel.names.map((name) => ({
            ...lineOf(panel, name, member),
            ...{ faint: true, label: name, pen: { colour: "#b0b0b0", width: 0.7 } },
          })),
          { name: "Average", dates: panel.dates, values, pen: { colour: INK, width: 1 } },
        ],
      };
    }),
  });
}
