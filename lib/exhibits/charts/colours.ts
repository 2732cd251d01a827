/** The colours, dashes and shapes that tell series apart. */
import { createRequire } from "node:module";
import { entryOf } from "../../runtime/by-name.js";
import { InputError, suggestName } from "../../runtime/errors.js";

const require = createRequire(import.meta.url);

export const INK: string = "#222222";
export const GREY: string = "#666666";
export const FAINT: string = "#c8c8c8";

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];

/** For lines and points, whose dashes and shapes differ when the colours come round again. */
export function colourAt(position: number): string {
  return PALETTE[position % PALETTE.length];
}

const channelsOf = (hex: string): number[] => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
const hexOf = (channels: readonly number[]): string =>
  `#${channels.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;

/** A share of the way from one colour to another. */
export function blend(from: string, to: string, share: number): string {
  return hexOf(channelsOf(from).map((value, c) => value + share * (channelsOf(to)[c] - value)));
}

export const translucent = (colour: string, opacity: number): string =>
  `rgba(${channelsOf(colour).join(",")},${opacity})`;

/** For areas, which have nothing but their colour: each round through the palette is in another tint. */
export function tintAt(position: number, palette: readonly string[] = PALETTE): string {
  const round = Math.floor(position / palette.length);
  // Steps of the golden ratio never return to an earlier tint.
  return blend(palette[position % palette.length], "#ffffff", 0.75 * ((0.618034 * round) % 1));
}

const DASHES = ["solid", "2px,2px", "7px,3px", "7px,2px,2px,2px", "13px,4px"];

/** Each round through the palette has its own dashes. The later ones are a long dash and ever more dots. */
export function dashAt(position: number): string {
  const round = Math.floor(position / PALETTE.length);
  return DASHES[round] ?? `9px,2px${",1px,2px".repeat(round - DASHES.length + 2)}`;
}

/** Eleven shapes against eight colours, so that no two of 88 series look alike. */
const SYMBOLS = "circle diamond square triangle-up triangle-down pentagon star cross x hexagram hourglass".split(" ");

export function symbolAt(position: number): string {
  const outline = ["", "-open", "-open-dot"][Math.floor(position / (SYMBOLS.length * PALETTE.length)) % 3];
  return SYMBOLS[position % SYMBOLS.length] + outline;
}

/** A colour of CSS by name, as "#039", "#003399" or "rgb(0, 51, 153)", in the form "#003399". */
export function checkColour(given: unknown): string {
  const text = String(given).toLowerCase().replaceAll(" ", "");
  if (/^#[\da-f]{6}$/.test(text)) return text;
  if (/^#[\da-f]{3}$/.test(text)) return text.replace(/\w/g, "$&$&");
  const named: Record<string, number[]> = require("color-name");
  const channels = entryOf(named, text) ?? /^rgb\((\d+),(\d+),(\d+)\)$/.exec(text)?.slice(1).map(Number);
  if (channels?.every((value) => value <= 255)) return hexOf(channels);
  throw new InputError(
    `${JSON.stringify(given)} is not a colour. Write "#003399", "rgb(0, 51, 153)" or a name such as "navy". ${suggestName(text, Object.keys(named))}`,
  );
}
