/** Which exhibit shows a value, in a notebook and in a terminal. */
import { isPanel, type Panel } from "../panel/panel.js";
import { type DataFrameLike, isDataFrame } from "../panel/read/data-frames.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { setPrinter } from "../runtime/printing.js";
import { counted } from "../runtime/text.js";
import { bannerOf, type Exhibit, footnotesOf, type Table } from "./exhibit.js";
import { figureOf, isPlotlyFigure, type PlotlyFigure } from "./plotly-figure.js";
import { createTable } from "./tables/create-table.js";
import { panelRows } from "./tables/panel-rows.js";
import { type Result, resultTable } from "./tables/results.js";
import { extentOf, withLatestNotes } from "./tables/summaries.js";
import { tableToText } from "./tables/text.js";

export type Displayable = Exhibit | Panel | Result | DataFrameLike | PlotlyFigure;

const ROWS = { most: 60, atEachEnd: 10 };

/** Records or a data frame, of which a long one shows its ends. */
function ownRows(rows: readonly object[] | DataFrameLike): Table {
  const whole = createTable(rows);
  if (whole.rows.length <= ROWS.most) return whole;
  const gap = whole.columns.map(() => "…");
  return frozen({
    ...whole,
    rows: [...whole.rows.slice(0, ROWS.atEachEnd), gap, ...whole.rows.slice(-ROWS.atEachEnd)],
    notes: [...whole.notes, `There are ${counted(whole.rows.length, "row")}, and createTable shows them all.`],
  });
}

const isPromise = (value: unknown): boolean => typeof Object(value).then === "function";

function isExhibit(value: unknown): value is Exhibit {
  const { kind, sources } = Object(value) as Partial<Exhibit>;
  return (kind === "table" || kind === "figure") && sources !== undefined;
}

/** Undefined for anything but an exhibit, a panel, a fit or a measure. */
function findExhibit(value: unknown): Exhibit | undefined {
  if (isPanel(value)) return panelRows(value);
  if (isExhibit(value)) return value;
  if (isPlotlyFigure(value)) return figureOf(value);
  const summary = resultTable(value);
  return summary && withLatestNotes(summary);
}

/** A data frame gives all its rows, since the exhibit may be saved. */
export function exhibitOf(item: Displayable): Exhibit {
  const exhibit = isDataFrame(item) ? createTable(item) : findExhibit(item);
  if (exhibit) return exhibit;
  const given = isPromise(item) ? "a promise. Put await before the call that made it" : "something else";
  throw new InputError(`A figure, a table, a fit, a measure or a panel is needed, but this is ${given}.`);
}

/** What `display` shows for one of its arguments. A list of plain records is one table. */
export function exhibitsToShow(given: Displayable | readonly object[]): Exhibit[] {
  if (isDataFrame(given)) return [ownRows(given)];
  const items: readonly Displayable[] = Array.isArray(given) ? given : [given];
  const isRecord = (item: unknown): boolean =>
    typeof item === "object" && item !== null && !isPromise(item) && !isDataFrame(item) && !findExhibit(item);
  const areRecords = Array.isArray(given) && items.length > 0 && items.every(isRecord) && !items.some(Array.isArray);
  return areRecords ? [ownRows(items)] : items.map(exhibitOf);
}

/** What shows the last value of a cell, or a list of such values. Undefined for an ordinary value. */
export function exhibitsOf(value: unknown): Exhibit[] | undefined {
  const exhibits: Exhibit[] = [];
  for (const item of Array.isArray(value) ? value : [value]) {
    const exhibit = isDataFrame(item) ? ownRows(item) : findExhibit(item);
    if (!exhibit) return undefined;
    exhibits.push(exhibit);
  }
  return exhibits.length > 0 ? exhibits : undefined;
}

/** A table, or a figure's caption. */
export function exhibitToText(exhibit: Exhibit): string {
  if (exhibit.kind === "table") return tableToText(exhibit);
  return [bannerOf(exhibit) ?? [], exhibit.title, footnotesOf(exhibit).map(({ text }) => text)].flat().join("\n");
}

setPrinter((value, isNested) => {
  if (isNested && isPanel(value)) return `[Panel: ${extentOf(value)}]`;
  const exhibit = findExhibit(value);
  return exhibit && (isNested ? `[${exhibit.title}]` : exhibitToText(exhibit));
});
