/** A chart's SVG as PNG, by resvg, which loads on first use. */
import { createRequire } from "node:module";
import { announce } from "../../runtime/notices.js";
import { quoted } from "../../runtime/text.js";
import { WARNING_COLOUR } from "../exhibit.js";
import { fontOptions, withFallbackFonts } from "./fallback-fonts.js";
import { wrapText } from "./font.js";

const require = createRequire(import.meta.url);

export interface Png {
  readonly png: Uint8Array;
  /** The text that shows as boxes, because this computer has no font for it. */
  readonly illegible: readonly string[];
}

const CURE = "Install a font for that script, such as one of the Noto family, or use the SVG file or the report.";
const WARNING = [
  "Warning: A font is missing on the computer that drew this picture, so some names show as boxes.",
  CURE,
];

function withFontWarning(svg: string): string {
  const [width, height] = ["width", "height"].map((side) =>
    Number(new RegExp(`^<svg[^>]* ${side}="([\\d.]+)"`).exec(svg)?.[1]),
  );
  const lines = WARNING.flatMap((text) => wrapText(text, width - 28, 10.5)).map(
    (text, k) => `<text x="14" y="${height + 4 + 15 * k}" font-size="10.5" fill="${WARNING_COLOUR}">${text}</text>`,
  );
  return svg
    .replace(/ height="[\d.]+"/, ` height="${height + 2 + 15 * lines.length}"`)
    .replace(/<\/svg>\s*$/, `${lines.join("")}</svg>`);
}

/** `scale` is in picture pixels per chart pixel. A picture with illegible text says so at its foot. */
export function svgToPng(given: string, scale: number): Png {
  const { Resvg }: typeof import("@resvg/resvg-js") = require("@resvg/resvg-js");
  const { svg, usesSystemFonts, illegible } = withFallbackFonts(given);
  const picture = new Resvg(illegible.length > 0 ? withFontWarning(svg) : svg, {
    font: fontOptions(usesSystemFonts),
    background: "white",
    fitTo: { mode: "zoom", value: scale },
  });
  return { png: picture.render().asPng(), illegible };
}

/** Once for all the pictures that were saved together. */
export function announceMissingFonts(pictures: readonly Pick<Png, "illegible">[]): void {
  const texts = [...new Set(pictures.flatMap(({ illegible }) => illegible))];
  if (texts.length > 0)
    announce(`Warning: A font is missing for ${quoted(texts, 5)}, so the PNG files show boxes there. ${CURE}`);
}
