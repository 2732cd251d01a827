import { withCurrentCaption } from "./charts/caption.js";
import { announceMissingFonts, svgToPng } from "./charts/png.js";
import { figureToSvg, PLOTLY_CONFIG } from "./charts/render.js";
import { type Exhibit, escapeMarkup, type Figure, notesBeside } from "./exhibit.js";
import { type CellOutput, cellWriter } from "./notebook.js";
import { type Displayable, exhibitsToShow, exhibitToText } from "./shown.js";
import { tableToHtml } from "./tables/html.js";

export { type Displayable, exhibitOf, exhibitsOf } from "./shown.js";

/** Pictures of figures taller than this are not enlarged, which keeps stored notebooks small. */
const TALL = 800;

/** A figure has no HTML part, because nbconvert would prefer that to the picture. */
function figureOutput(figure: Figure): CellOutput {
  const { data, layout } = withCurrentCaption(figure);
  // Given a picture, JupyterLab's Plotly extension shows that until the pointer is on it. Given none, it draws
  // the chart at once and stores a picture itself. `npm run lab`, which installs the extension, says so here.
  const picture = process.env.SYSRISK_LIVE_CHARTS
    ? undefined
    : svgToPng(figureToSvg(figure), layout.height > TALL ? 1 : 1.25);
  if (picture) announceMissingFonts([picture]);
  return {
    data: {
      "application/vnd.plotly.v1+json": { data, layout, config: PLOTLY_CONFIG },
      ...(picture && { "image/png": Buffer.from(picture.png).toString("base64") }),
      "text/plain": exhibitToText(figure),
    },
    metadata: { "image/png": { width: layout.width } },
  };
}

function outputsOf(exhibit: Exhibit): CellOutput[] {
  const page = (html: string, text: string): CellOutput => ({
    data: { "text/html": html, "text/plain": text },
    metadata: {},
  });
  if (exhibit.kind === "table") return [page(tableToHtml(exhibit), exhibitToText(exhibit))];
  const notes = notesBeside(exhibit);
  const html = notes.map(
    (note) => `<div style="font-size:11.5px;max-width:900px;opacity:.75">${escapeMarkup(note)}</div>`,
  );
  return [figureOutput(exhibit), ...(notes.length > 0 ? [page(html.join(""), notes.join("\n"))] : [])];
}

/**
 * Shows one or more results in a notebook: figures, tables, panels, fits, measures, danfojs frames and lists of
 * records. In a terminal it prints a table as text, and of a figure it prints the title and the notes.
 *
 * @example
 * display([{ bank: "Northern", share: 0.4 }, { bank: "Southern", share: 0.6 }]); // → Northern 0.40 Southern 0.60
 */
export function display(...items: readonly (Displayable | readonly object[])[]): void {
  const write = cellWriter();
  for (const exhibit of items.flatMap(exhibitsToShow)) {
    if (write) for (const output of outputsOf(exhibit)) write(output, false);
    else console.log(`${exhibitToText(exhibit)}\n`);
  }
}
