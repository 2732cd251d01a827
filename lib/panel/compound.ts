import { isPresent } from "../numerics/vectors.js";
import { InputError } from "../runtime/errors.js";
import { buildPanel, type Column, columnsOf, type Panel, seriesBySeries } from "./panel.js";

/** What 1 grows to under the returns, so that they can change calendar as prices do. Missing stays missing. */
export function compounded(returns: Panel, kind: "simple" | "log" = "simple"): Panel {
  const columns = columnsOf(returns).map(([name, values]): Column => {
    let level = 1;
    const levels = (kind === "log" ? values.map(Math.expm1) : values).map((change, t) => {
      if (change < -1) throw new InputError(`"${name}": ${change} on ${returns.dates[t]} is not a simple return.`);
      if (!isPresent(change)) return NaN;
      level *= 1 + change;
      return level;
    });
    return [name, levels];
  });
  return seriesBySeries([returns], buildPanel(returns.dates, columns, returns));
}
