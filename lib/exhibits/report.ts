/** One HTML page that needs no network. */

import { type GivenProvenance, provenanceOf } from "../runtime/provenance.js";
import { merged } from "../runtime/remarks.js";
import { withCurrentCaption } from "./charts/caption.js";
import { PLOTLY_CONFIG, plotlyScript } from "./charts/render.js";
import { bannerOf, type Exhibit, escapeMarkup, type Figure, notesBeside, WARNING_COLOUR } from "./exhibit.js";
import { PRINT_STYLE, printableTable, printedScale, printScript } from "./print.js";

export interface Section {
  readonly heading: string;
  readonly text: string;
  readonly exhibits: readonly Exhibit[];
}

export interface Report extends GivenProvenance {
  readonly title: string;
  /** Paragraphs under the title: the answer, then how it was reached. */
  readonly summary: readonly string[];
  readonly sections: readonly Section[];
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: white; max-width: 900px; margin: 32px auto; padding: 0 16px; }
h1 { font-size: 26px; line-height: 1.25; }
h2 { font-size: 19px; margin-top: 40px; border-bottom: 1px solid #ccc; break-after: avoid; }
nav ol { columns: 2; }
a { color: #0072b2; }
figure { margin: 12px 0 24px; break-inside: avoid; }
.notes { font-size: 13px; color: #555; }
.warning { color: ${WARNING_COLOUR}; }
.banner { color: white; background: ${WARNING_COLOUR}; font-weight: bold; padding: 10px 14px; print-color-adjust: exact; }`;

const DRAW = `
for (const source of document.querySelectorAll("figure > script")) {
  Plotly.newPlot(source.previousElementSibling, JSON.parse(source.textContent));
}`;

function figureToHtml(given: Figure): string {
  const figure = withCurrentCaption(given);
  const { title, data, layout } = figure;
  const json = JSON.stringify({ data, layout, config: PLOTLY_CONFIG }).replaceAll("<", "\\u003c");
  const notes = notesBeside(figure).map((note) => `<div class="notes">${escapeMarkup(note)}</div>`);
  return `<figure aria-label="${escapeMarkup(title)}"><div style="height:${layout.height}px;--fit:${printedScale(figure)}"></div><script type="application/json">${json}</script>${notes.join("")}</figure>`;
}

export const APPENDIX = {
  heading: "Appendix: notes",
  text: "What was read and assumed, and what is routine in the estimates.",
} as const;

/** The rest are folded away. */
export const WARNINGS_SHOWN: number = 6;

function warningToHtml(text: string): string {
  return `<p class="warning">Warning: ${escapeMarkup(text)}</p>`;
}

/** The report's own notes, and those of every result that it shows. */
export function notesOf(report: Report): readonly string[] {
  const shown = report.sections.flatMap(({ exhibits }) => exhibits.map(({ basisNotes }) => ({ notes: basisNotes })));
  return merged(provenanceOf(report, ...shown).notes);
}

function appendix(notes: readonly string[], anchor: string): string {
  if (notes.length === 0) return "";
  const items = notes.map((note) => `<li>${escapeMarkup(note)}</li>`).join("");
  return `<h2 id="${anchor}">${APPENDIX.heading}</h2><p>${APPENDIX.text}</p><ul class="notes">${items}</ul>`;
}

function article(report: Report, position: number): string {
  const { title, summary, warnings, sections } = report;
  const notes = notesOf(report);
  const shown = sections.filter(({ exhibits }) => exhibits.length > 0);
  const anchor = (s: number): string => `part-${position + 1}-${s + 1}`;
  const headings = [...shown.map(({ heading }) => heading), ...(notes.length > 0 ? [APPENDIX.heading] : [])];
  return [
    `<article><h1>${escapeMarkup(title)}</h1>`,
    ...summary.map((text) => `<p>${escapeMarkup(text)}</p>`),
    ...warnings.slice(0, WARNINGS_SHOWN).map(warningToHtml),
    warnings.length > WARNINGS_SHOWN
      ? `<details><summary class="warning">${warnings.length - WARNINGS_SHOWN} more warnings</summary>${warnings.slice(WARNINGS_SHOWN).map(warningToHtml).join("")}</details>`
      : "",
    `<nav><ol>${headings.map((heading, s) => `<li><a href="#${anchor(s)}">${escapeMarkup(heading)}</a></li>`).join("")}</ol></nav>`,
    ...shown.flatMap(({ heading, text, exhibits }, s) => [
      `<h2 id="${anchor(s)}">${escapeMarkup(heading)}</h2><p>${escapeMarkup(text)}</p>`,
      ...exhibits.map((exhibit) => (exhibit.kind === "table" ? printableTable(exhibit) : figureToHtml(exhibit))),
    ]),
    appendix(notes, anchor(shown.length)),
    "</article>",
  ].join("\n");
}

export function reportToHtml(reports: readonly Report[]): string {
  const banner = bannerOf(provenanceOf(...reports));
  const title = reports.length === 1 ? reports[0].title : "Systemic risk";
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=940">',
    `<title>${escapeMarkup(banner ? `${title} (simulated data)` : title)}</title><link rel="icon" href="data:,"><style>${STYLE}${PRINT_STYLE}</style></head><body>`,
    banner ? `<p class="banner">${banner}</p>` : "",
    ...reports.map(article),
    `<script>${plotlyScript().replaceAll("</script", "<\\/script")}</script><script>${printScript(banner)}${DRAW}</script></body></html>\n`,
  ].join("\n");
}
