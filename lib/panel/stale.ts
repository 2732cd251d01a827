import { isPresent, range } from "../numerics/vectors.js";
import { counted } from "../runtime/text.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, seriesBySeries } from "./panel.js";

/**
 * Takes a level that repeats the last one as missing, for sources that carry a quote forward on days without any.
 * Rows on which nothing is then left, such as holidays, are dropped.
 *
 * @example
 * const fresh = withoutStaleQuotes(spreads);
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
