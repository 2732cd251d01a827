import { isPresent, range } from "../numerics/vectors.js";
import { counted } from "../runtime/text.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, seriesBySeries } from "./panel.js";

/**
 * Returns the panel with every price or spread that repeats the one before it set to missing. Use it for sources that
 * carry a quote forward on days without trading, where the false returns of zero would bias volatility and dependence.
 * Dates on which nothing is then left, such as holidays, are dropped, and notes count both.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const fresh = withoutStaleQuotes(createPanel({ dates, columns: { A: [80, 80, 85] } }));
 * console.log(fresh.dates, fresh.column("A")); // → 2024-01-02, 2024-01-04, 80, 85
 */
export function withoutStaleQuotes(levels: Panel): Panel {
  checkPanel("withoutStaleQuotes", levels);
  const notes: string[] = [];
  const columns = columnsOf(levels).map(([name, values]): Column => {
    let [latest, repeats] = [NaN, 0];
    const fresh = values.map((value) => {
      const stale = value === latest;
      if (stale) repeats++;
      if (isPresent(value)) latest = value;
      return stale ? NaN : value;
    });
    if (repeats > 0) notes.push(`"${name}": ${counted(repeats, "repeated quote")} taken as missing.`);
    return [name, fresh];
  });
  const kept = range(0, levels.dates.length).filter((t) => columns.some(([, values]) => isPresent(values[t])));
  const dropped = levels.dates.length - kept.length;
  if (dropped > 0) notes.push(`Left out ${counted(dropped, "date")} without any new quote.`);
  return seriesBySeries(
    [levels],
    buildPanel(
      kept.map((t) => levels.dates[t]),
      columns.map(([name, values]) => [name, Float64Array.from(kept, (t) => values[t])]),
      levels,
      { notes },
    ),
  );
}
