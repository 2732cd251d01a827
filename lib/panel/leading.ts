import { isPresent } from "../numerics/vectors.js";
import { columnsOf, type Panel } from "./panel.js";

/** Without the first rows on which every series is missing, such as those that margins use only as lags. */
export function fromFirstValue(panel: Panel): Panel {
  const columns = columnsOf(panel);
  return panel.between(panel.dates.find((_, t) => columns.some(([, values]) => isPresent(values[t]))));
}
