/**
 * Text that DejaVu cannot write, such as Chinese or Thai, in the computer's own fonts. resvg falls back to those, but
 * not within a line of mixed scripts, and it draws boxes silently. So each run is set apart, and tried out first.
 */
import { createRequire } from "node:module";
import type { ResvgRenderOptions } from "@resvg/resvg-js";
import { escapeMarkup, plainText } from "../exhibit.js";
import { fontFile, isLacking, textWidth } from "./font.js";

const require = createRequire(import.meta.url);

/** Loading the computer's fonts is slow, and makes a picture depend on it, so it is done only where needed. */
export function fontOptions(loadSystemFonts: boolean): ResvgRenderOptions["font"] {
  return { fontFiles: [fontFile(false), fontFile(true)], loadSystemFonts, defaultFontFamily: "DejaVu Sans" };
}

const needsFallback = (text: string): boolean => [...text].some(isLacking);

/** Text in runs that each need one font. Arabic letters join and run leftwards, so they stay together. */
function runsOf(text: string): string[] {
  const signs = [...text];
  const kinds = signs.map((sign) => (isLacking(sign) || /\p{sc=Arabic}/u.test(sign) ? "x" : sign === " " ? " " : "-"));
  return [...kinds.join("").matchAll(/x( *x)*|[ -]+/g)].map(({ 0: run, index }) =>
    signs.slice(index, index + run.length).join(""),
  );
}

/** resvg leaves no room for the vowel signs of Indian scripts, so those are set a syllable at a time. */
function piecesOf(run: string): string[] {
  return /\p{Mc}/u.test(run) ? Array.from(new Intl.Segmenter().segment(run), ({ segment }) => segment) : [run];
}

interface Trial {
  readonly isLegible: boolean;
  /** In ems. */
  readonly width: number;
}

const TRIAL_SIZE = 100;
/** A code that is no character, and so is always drawn as the box of a missing one. */
const NO_CHARACTER = "\u{10fffe}";

/** Draws each text as outlines, and looks among those for the box. */
function tryOut(texts: readonly string[]): Map<string, Trial> {
  const { Resvg }: typeof import("@resvg/resvg-js") = require("@resvg/resvg-js");
  const all = [NO_CHARACTER, ...texts];
  const lines = all.map((text, k) => `<text id="t${k}" font-size="${TRIAL_SIZE}">${escapeMarkup(text)}</text>`);
  const page = `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1">${lines.join("")}</svg>`;
  const drawn = new Resvg(page, { font: fontOptions(true) }).toString();
  const [[box], ...outlines] = all.map((_, k) => {
    const path = new RegExp(`id="t${k}"(?:(?! id=")[^])*? d="([^"]*)"`).exec(drawn)?.[1] ?? "";
    return path
      .split("M")
      .slice(1)
      .map((contour) => (contour.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number));
  });
  const isBox = (points: readonly number[]): boolean =>
    points.length === box.length &&
    points.every((value, i) => Math.abs(value - points[i % 2] - (box[i] - box[i % 2])) < 0.01);
  return new Map(
    outlines.map((contours, k) => {
      const right = Math.max(0, ...contours.flatMap((points) => points.filter((_, i) => i % 2 === 0)));
      return [texts[k], { isLegible: contours.length > 0 && !contours.some(isBox), width: right / TRIAL_SIZE }];
    }),
  );
}

const TEXT = /<text\b([^>]*)>(.*?)<\/text>/gs;

/** A line of the library's charts has one style. Anything else is left whole. */
const isOneLine = (markup: string): boolean => /^(<tspan style="font-weight:bold">)?[^<]*(<\/tspan>)?$/.test(markup);

function setApart(attributes: string, markup: string, trials: ReadonlyMap<string, Trial>): string {
  const numberAfter = (pattern: RegExp): number => Number(pattern.exec(attributes)?.[1] ?? 0);
  const [size, isBold] = [numberAfter(/font-size: *([\d.]+)/) || 12, markup.startsWith("<")];
  const runs = runsOf(plainText(markup)).flatMap(piecesOf);
  const widths = runs.map((run) => size * (trials.get(run)?.width ?? textWidth(run, 1, isBold)));
  const before = (k: number): number => widths.slice(0, k).reduce((total, width) => total + width, 0);
  const anchor = attributes.includes('text-anchor="end"') ? 1 : attributes.includes('text-anchor="middle"') ? 0.5 : 0;
  const left = numberAfter(/ x="([^"]*)"/) - anchor * before(runs.length);
  const style = `text-anchor:start${isBold ? ";font-weight:bold" : ""}`;
  const spans = runs.map((run, k) => `<tspan x="${left + before(k)}" style="${style}">${escapeMarkup(run)}</tspan>`);
  return `<text${attributes}>${spans.join("")}</text>`;
}

export interface Typeset {
  readonly svg: string;
  readonly usesSystemFonts: boolean;
  /** The runs of text that no font of this computer can write. */
  readonly illegible: readonly string[];
}

/** The picture as resvg should be given it. */
export function withFallbackFonts(svg: string): Typeset {
  const lines = Array.from(svg.matchAll(TEXT), ([, , markup]) => markup).filter(needsFallback);
  if (lines.length === 0) return { svg, usesSystemFonts: false, illegible: [] };
  const runs = lines.flatMap((markup) => (isOneLine(markup) ? runsOf(plainText(markup)) : plainText(markup)));
  const trials = tryOut([...new Set(runs.flatMap(piecesOf).filter(needsFallback))]);
  const isIllegible = (run: string): boolean => piecesOf(run).some((piece) => trials.get(piece)?.isLegible === false);
  return {
    svg: svg.replace(TEXT, (whole, attributes: string, markup: string) =>
      needsFallback(markup) && isOneLine(markup) ? setApart(attributes, markup, trials) : whole,
    ),
    usesSystemFonts: true,
    illegible: [...new Set(runs.filter(isIllegible))],
  };
}
