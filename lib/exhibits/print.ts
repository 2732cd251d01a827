/** How the HTML report goes onto paper. Its page, 900 pixels wide, is shrunk to the 180 mm between A4's margins. */
import { type Figure, type Table, WARNING_COLOUR } from "./exhibit.js";
import { tableToHtml } from "./tables/html.js";
import { columnSizes, columnWidths, lineCount, partsOf } from "./tables/layout.js";

/** In the report's pixels. The height leaves room for a heading on the shorter Letter paper. */
const PAGE = { width: 900, height: 1100 };
/** In ems: a table's room, and what it may be shrunk from. */
const ROOM = { usual: 62, most: 72 };
/** A table of no more lines than this is kept on one page. */
const SHORT = 24;

/** A table's own styles are inline, so those that must give way are overruled. */
export const PRINT_STYLE: string = `
.on-paper { display: none; }
.measured { display: block; width: ${PAGE.width}px; }
.measured th { white-space: normal !important; }
@page { margin: 16mm 15mm; }
@media print {
  body { width: ${PAGE.width}px; margin: 0; padding: 0; zoom: 0.755; font-size: 17px; line-height: 1.4; }
  article + article { break-before: page; }
  h1, h2, h2 + p, thead, .table > div > div:has(~ table), tbody tr:first-child { break-after: avoid; }
  h2 + p, tr, nav, li, .short, .table table ~ div { break-inside: avoid; }
  tbody tr:last-child, .table table ~ div { break-before: avoid; }
  a { color: inherit; text-decoration: none; }
  figure > div:first-child, .table table { zoom: var(--fit, 1); }
  .table div { overflow: visible !important; max-height: none !important; }
  .table th { white-space: normal !important; }
  .modebar-container, summary, .on-screen { display: none !important; }
  details::details-content { content-visibility: visible; }
  .on-paper { display: block; }
}`;

/**
 * Opens the folded warnings for printing, and measures how far each table must shrink. It also adds the pages' numbers
 * and their mark of simulated data, because some readers of HTML refuse a whole style sheet that has such rules.
 */
export function printScript(banner: string | undefined): string {
  const margins = [
    banner ? `@top-center { content: "${banner}"; font: bold 9pt sans-serif; color: ${WARNING_COLOUR}; }` : "",
    "@bottom-center { content: counter(page); font: 9pt sans-serif; color: #555; }",
  ];
  return `
document.head.appendChild(document.createElement("style")).textContent = '@page { ${margins.join(" ")} }';
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("details")) folded.open = true;
});
for (const box of document.querySelectorAll(".table")) {
  box.classList.add("measured");
  for (const table of box.querySelectorAll("table")) {
    table.style.setProperty("--fit", Math.min(1, ${0.98 * PAGE.width} / table.offsetWidth));
  }
  box.classList.remove("measured");
}`;
}

/** How far a figure must shrink to fit a page. */
export function printedScale({ layout }: Figure): number {
  return Math.floor(1000 * Math.min(1, PAGE.width / layout.width, PAGE.height / layout.height)) / 1000;
}

/** A table that scrolls sideways on a screen is printed in parts. */
export function printableTable(table: Table): string {
  const boxed = (part: Table, medium: string = ""): string => {
    const isShort = lineCount(part, columnWidths(columnSizes(part), ROOM.usual)) <= SHORT;
    return `<div class="table${isShort ? " short" : ""}${medium}">${tableToHtml(part)}</div>`;
  };
  const parts = partsOf(table, ROOM.most);
  if (parts.length === 1) return boxed(table);
  const printed = parts.map((part, k) => ({
    ...part,
    title: k === 0 ? table.title : `${table.title} (continued)`,
    ...(k < parts.length - 1 && { notes: [], warnings: [] }),
  }));
  return boxed(table, " on-screen") + printed.map((part) => boxed(part, " on-paper")).join("");
}
