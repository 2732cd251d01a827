/** Which exhibit shows a value, in a notebook and in a terminal. */
import { isPanel, type Panel } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import { setPrinter } from "../runtime/printing.js";
import { bannerOf, type Exhibit, footnotesOf } from "./exhibit.js";
import { panelRows } from "./tables/panel-rows.js";
import { type Result, resultTable } from "./tables/results.js";
import { extentOf, withLatestNotes } from "./tables/summaries.js";
import { tableToText } from "./tables/text.js";

export type Displayable = Exhibit | Panel | Result;

function isExhibit(value: unknown): value is Exhibit {
  const { kind, sources } = Object(value) as Partial<Exhibit>;
  return (kind === "table" || kind === "figure") && sources !== undefined;
}

/** Undefined for anything but an exhibit, a panel, a fit or a measure. */
function findExhibit(value: unknown): Exhibit | undefined {
  if (isPanel(value)) return panelRows(value);
  if (isExhibit(value)) return value;
  const summary = resultTable(value);
  return summary && withLatestNotes(summary);
}

export function exhibitOf(item: Displayable): Exhibit {
  const exhibit = findExhibit(item);
  if (exhibit) return exhibit;
  const isPromise = typeof Object(item).then === "function";
  const given = isPromise ? "a promise. Put await before the call that made it" : "something else";
  throw new InputError(`A figure, a table, a fit, a measure or a panel is needed, but this is ${given}.`);
}

/** What shows the last value of a cell, or a list of such values. Undefined for an ordinary value. */
export function exhibitsOf(value: unknown): Exhibit[] | undefined {
  const exhibits: Exhibit[] = [];
  for (const item of Array.isArray(value) ? value : [value]) {
    const exhibit = findExhibit(item);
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
