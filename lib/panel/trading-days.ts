import { isPresent } from "../numerics/vectors.js";
import { counted } from "../runtime/text.js";
import { buildPanel, type Column, columnsOf, type Panel, seriesBySeries } from "./panel.js";

/** Blanks the days on which another series of the same exchange has no value, for a source that invents holiday prices. */
export function onTradingDaysOf(panel: Panel, reference: Panel): Panel {
  const quotes = reference.column(reference.names[0]);
  const open = new Set(reference.dates.filter((_, t) => isPresent(quotes[t])));
  const closed = panel.dates.filter((date) => !open.has(date)).length;
  const columns = columnsOf(panel).map(
    ([name, values]): Column => [name, values.map((value, t) => (open.has(panel.dates[t]) ? value : NaN))],
  );
  const notes = panel.names.map(
    (name) => `"${name}": left out ${counted(closed, "day")} on which "${reference.names[0]}" did not trade.`,
  );
  return seriesBySeries([panel], buildPanel(panel.dates, columns, panel, { notes }));
}
