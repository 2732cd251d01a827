/** The table that shows a panel: its first and last dates, as pandas shows a frame. */
import { isPresent, range } from "../../numerics/vectors.js";
import type { Panel } from "../../panel/panel.js";
import { counted, quoted } from "../../runtime/text.js";
import type { NumberCell, Table } from "../exhibit.js";
import { extentOf, withLatestNotes } from "./summaries.js";
import { fixed, significant, table } from "./table.js";

const DATES = { most: 30, atEachEnd: 5 };
const SERIES = { most: 12, atEachEnd: 5 };
const GAP = "…";

/** All positions if they are few, and otherwise those at each end with undefined between them. */
function shown(count: number, { most, atEachEnd }: typeof DATES): (number | undefined)[] {
  return count <= most ? range(0, count) : [...range(0, atEachEnd), undefined, ...range(count - atEachEnd, count)];
}

/** One number of decimals for a column, which gives its largest value four significant digits or more. */
function cellsOf(values: readonly number[]): NumberCell[] {
  const present = values.filter(isPresent);
  const size = Math.floor(Math.log10(Math.max(0, ...present.map(Math.abs)) || 1));
  if (size < -5 || size > 14) return values.map(significant);
  const decimals = present.every(Number.isInteger) ? 0 : Math.max(size < 5 ? 2 : 0, 3 - size);
  return values.map((value) => fixed(value, decimals));
}

export function panelRows(panel: Panel): Table {
  const { dates, names } = panel;
  const [rows, series] = [shown(dates.length, DATES), shown(names.length, SERIES)];
  const columns = series.map((j) => {
    const values = j === undefined ? undefined : panel.column(names[j]);
    return values && cellsOf(rows.map((t) => (t === undefined ? NaN : values[t])));
  });
  const hidden = names.filter((_, j) => !series.includes(j));
  const missing = names.reduce((count, name) => count + panel.column(name).filter(Number.isNaN).length, 0);
  return withLatestNotes(
    table({
      title: extentOf(panel),
      columns: ["Date", ...series.map((j) => (j === undefined ? GAP : names[j]))],
      rows: rows.map((t, r) =>
        t === undefined ? [GAP, ...series.map(() => GAP)] : [dates[t], ...columns.map((cells) => cells?.[r] ?? GAP)],
      ),
      notes: [
        ...(hidden.length > 0 ? [`Not shown: ${quoted(hidden, 30)}. Choose series with select.`] : []),
        ...(missing > 0
          ? [`The panel has ${counted(missing, "missing value")}, which describePanel counts by series.`]
          : []),
      ],
      basis: [panel],
    }),
  );
}
