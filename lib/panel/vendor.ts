/** What vendors do to prices: they fill in holidays, and repeat a delisted firm's last price for ever. */
import { isPresent, range } from "../numerics/vectors.js";
import { counted } from "../runtime/text.js";
import { coverageOf } from "./coverage.js";
import { buildPanel, type Column, columnsOf, type Panel, seriesBySeries } from "./panel.js";

/** A price that stands still for this many last rows has stopped. */
const STOPPED_ROWS = 20;

/** Without the rows on which no price is new, such as holidays that a vendor filled in. */
export function tradingRows(prices: Panel): Panel {
  const columns = columnsOf(prices);
  const latest = columns.map(() => NaN);
  const rows = range(0, prices.dates.length).filter((t) =>
    columns.reduce((moved, [, values], j) => {
      const isNew = isPresent(values[t]) && values[t] !== latest[j];
      if (isNew) latest[j] = values[t];
      return moved || isNew;
    }, false),
  );
  const dropped = prices.dates.length - rows.length;
  return seriesBySeries(
    [prices],
    buildPanel(
      rows.map((t) => prices.dates[t]),
      columns.map(([name, values]) => [name, Float64Array.from(rows, (t) => values[t])]),
      prices,
      { notes: dropped > 0 ? [`Left out ${counted(dropped, "date")} on which no price moves.`] : [] },
    ),
  );
}

/** Ends the returns, in place, where the price stopped, and says so. */
export function endWhereStopped([name, values]: Column, dates: readonly string[]): string[] {
  const lastMove = values.findLastIndex((value) => value !== 0 && isPresent(value));
  if (lastMove < 0 || coverageOf(values).last - lastMove < STOPPED_ROWS) return [];
  values.fill(NaN, lastMove + 1);
  return [`"${name}" does not move after ${dates[lastMove]}, and is taken to have left the panel then.`];
}
