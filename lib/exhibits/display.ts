import { svgToPng } from "./charts/png.js";
import { figureToSvg, PLOTLY_CONFIG } from "./charts/render.js";
import type { Exhibit } from "./exhibit.js";
import { type CellOutput, cellWriter } from "./notebook.js";
import { type Displayable, exhibitsToShow, exhibitToText } from "./shown.js";
import { tableToHtml } from "./tables/html.js";

export { type Displayable, exhibitOf, exhibitsOf } from "./shown.js";

/** Pictures of figures taller than this are not enlarged, which keeps stored notebooks small. */
const TALL = 800;

/** A figure has no HTML part, because nbconvert would prefer that to the picture. */
function outputOf(exhibit: Exhibit): CellOutput {
  if (exhibit.kind === "table")
    return { data: { "text/html": tableToHtml(exhibit), "text/plain": exhibitToText(exhibit) }, metadata: {} };
  const { data, layout } = exhibit;
  // Given a picture, JupyterLab's Plotly extension shows that until the pointer is on it. Given none, it draws
  // the chart at once and stores a picture itself. `npm run lab`, which installs the extension, says so here.
  const picture = process.env.SYSRISK_LIVE_CHARTS
    ? {}
    : {
        "image/png": Buffer.from(svgToPng(figureToSvg(exhibit), layout.height > TALL ? 1 : 1.25).png).toString(
          "base64",
        ),
      };
  return {
    data: {
      "application/vnd.plotly.v1+json": { data, layout, config: PLOTLY_CONFIG },
      ...picture,
      "text/plain": exhibitToText(exhibit),
    },
    metadata: { "image/png": { width: layout.width } },
  };
}

/**
 * Shows figures, tables, fits, measures, panels, danfojs frames and lists of records in a notebook. In a terminal it
 * prints tables, and a figure's caption.
 *
 * @example display(returns, [{ bank: "Alpha", share: 0.4 }, { bank: "Beta", share: 0.6 }]);
 */
export function display(...items: readonly (Displayable | readonly object[])[]): void {
  const write = cellWriter();
  for (const exhibit of items.flatMap(exhibitsToShow)) {
    if (write) write(outputOf(exhibit), false);
    else console.log(`${exhibitToText(exhibit)}\n`);
  }
}
