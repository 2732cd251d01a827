/** The typeface of all charts. It ships with the package, so pictures in its scripts are the same on every machine. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Font } from "opentype.js";

const require = createRequire(import.meta.url);

/** The fallbacks are no wider, so text that was wrapped for DejaVu also fits in a browser without it. */
export const FONT_FAMILY: string = "DejaVu Sans, Verdana, Arial, sans-serif";

export function fontFile(bold: boolean): string {
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${bold ? "-Bold" : ""}.ttf`);
}

const fonts = new Map<boolean, Font>();

function fontOf(bold: boolean): Font {
  let font = fonts.get(bold);
  if (!font) {
    const opentype: typeof import("opentype.js") = require("opentype.js");
    font = opentype.parse(Uint8Array.from(readFileSync(fontFile(bold))).buffer, { lowMemory: true });
    fonts.set(bold, font);
  }
  return font;
}

/** Whether a visible character needs another font. */
export function isLacking(sign: string): boolean {
  if (sign < "\u0180" || /\p{Default_Ignorable_Code_Point}/u.test(sign)) return false;
  return [false, true].some((bold) => fontOf(bold).charToGlyphIndex(sign) <= 0);
}

/** In ems, a guess that does not depend on the computer's fonts. Chinese, Japanese and Korean characters are square. */
function fallbackWidth(sign: string): number {
  return /\p{Mn}/u.test(sign) ? 0 : sign >= "\u2e80" ? 1 : 0.7;
}

/** In pixels, without kerning. */
export function textWidth(text: string, size: number, bold: boolean = false): number {
  const font = fontOf(bold);
  const unitsOf = (sign: string): number =>
    isLacking(sign) ? fallbackWidth(sign) * font.unitsPerEm : (font.charToGlyph(sign).advanceWidth ?? 0);
  return ([...text].reduce((width, sign) => width + unitsOf(sign), 0) * size) / font.unitsPerEm;
}

/** A word that is wider than a line, as a sentence in Chinese is, in pieces that fit. */
function piecesOf(word: string, fits: (text: string) => boolean): string[] {
  if (fits(word)) return [word];
  const pieces: string[] = [];
  for (const { segment } of new Intl.Segmenter().segment(word)) {
    if (pieces.length > 0 && fits(pieces.at(-1) + segment)) pieces[pieces.length - 1] += segment;
    else pieces.push(segment);
  }
  return pieces;
}

/** Breaks text into lines that fit a width, at spaces where it can, and always at its own line breaks. */
export function wrapText(text: string, width: number, size: number, bold: boolean = false): string[] {
  const fits = (line: string): boolean => textWidth(line, size, bold) <= width;
  return text.split(/\r?\n/).flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
      else lines.push(...piecesOf(word, fits));
    }
    return lines;
  });
}
