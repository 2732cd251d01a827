/** One HTML page that needs no network. */
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { PLOTLY_CONFIG, plotlyScript } from "./charts/render.js";
import { bannerOf, type Exhibit, escapeMarkup, type Figure, WARNING_COLOUR } from "./exhibit.js";
import { tableToHtml } from "./tables/html.js";

export interface Section {
  readonly heading: string;
  readonly text: string;
  readonly exhibits: readonly Exhibit[];
}

export interface Report extends Provenance {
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
.warning { color: ${WARNING_COLOUR}; }
.banner { color: white; background: ${WARNING_COLOUR}; font-weight: bold; padding: 10px 14px; print-color-adjust: exact; }`;

const DRAW = `
for (const source of document.querySelectorAll("figure > script")) {
  Plotly.newPlot(source.previousElementSibling, JSON.parse(source.textContent));
}`;

function figureToHtml({ title, data, layout }: Figure): string {
  const json = JSON.stringify({ data, layout, config: PLOTLY_CONFIG }).replaceAll("<", "\\u003c");
  return `<figure aria-label="${escapeMarkup(title)}"><div style="height:${layout.height}px"></div><script type="application/json">${json}</script></figure>`;
}

/** The rest are folded away. */
export const WARNINGS_SHOWN: number = 6;

function warningToHtml(text: string): string {
  return `<p class="warning">Warning: ${escapeMarkup(text)}</p>`;
}

function article({ title, summary, warnings, sections }: Report, position: number): string {
  const shown = sections.filter(({ exhibits }) => exhibits.length > 0);
  const anchor = (s: number): string => `part-${position + 1}-${s + 1}`;
  return [
    `<article><h1>${escapeMarkup(title)}</h1>`,
    ...summary.map((text) => `<p>${escapeMarkup(text)}</p>`),
    ...warnings.slice(0, WARNINGS_SHOWN).map(warningToHtml),
    warnings.length > WARNINGS_SHOWN
      ? `<details><summary class="warning">${warnings.length - WARNINGS_SHOWN} more warnings</summary>${warnings.slice(WARNINGS_SHOWN).map(warningToHtml).join("")}</details>`
      : "",
    `<nav><ol>${shown.map(({ heading }, s) => `<li><a href="#${anchor(s)}">${escapeMarkup(heading)}</a></li>`).join("")}</ol></nav>`,
    ...shown.flatMap(({ heading, text, exhibits }, s) => [
      `<h2 id="${anchor(s)}">${escapeMarkup(heading)}</h2><p>${escapeMarkup(text)}</p>`,
      ...exhibits.map((exhibit) => (exhibit.kind === "table" ? tableToHtml(exhibit) : figureToHtml(exhibit))),
    ]),
    "</article>",
  ].join("\n");
}

export function reportToHtml(reports: readonly Report[]): string {
  const banner = bannerOf(provenanceOf(...reports));
  const title = reports.length === 1 ? reports[0].title : "Systemic risk";
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=940">',
    `<title>${escapeMarkup(banner ? `${title} (simulated data)` : title)}</title><link rel="icon" href="data:,"><style>${STYLE}</style></head><body>`,
    banner ? `<p class="banner">${banner}</p>` : "",
    ...reports.map(article),
    `<script>${plotlyScript().replaceAll("</script", "<\\/script")}</script><script>${DRAW}</script></body></html>\n`,
  ].join("\n");
}
