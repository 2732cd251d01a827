/** Names as Plotly's keys, and as labels that fit their room. */
import { escapeMarkup } from "../exhibit.js";
import { textWidth } from "./font.js";

/**
 * A name as a category or a legend's group. Plotly keeps those in plain objects, where "constructor" is taken, and
 * reads the position 2 as the category "2". Such a name begins with a character reference, which shows the same.
 */
export function plotlyKey(name: string): string {
  const isTaken = name in Object.prototype || (name !== "" && !Number.isNaN(Number(name)));
  return isTaken ? `&#${name.charCodeAt(0)};${name.slice(1)}` : escapeMarkup(name);
}

/** Text cut to a width, with an ellipsis where something was left out. */
export function shortened(text: string, width: number, size: number, bold: boolean = false): string {
  if (textWidth(text, size, bold) <= width) return text;
  const signs = [...text];
  while (signs.length > 1 && textWidth(`${signs.join("")}…`, size, bold) > width) signs.pop();
  return `${signs.join("").trimEnd()}…`;
}

/** The signs at some positions, with an ellipsis for each gap. */
function excerpt(signs: readonly string[], kept: ReadonlySet<number>): string {
  return signs
    .map((sign, k) => (kept.has(k) ? sign : "…"))
    .join("")
    .replace(/ ?…[… ]*/g, "…");
}

/** The signs at which a name parts from its twins, then the words around those, then as much of its start as fits. */
function tellingParts(name: string, twins: readonly string[], fits: (text: string) => boolean): string {
  const signs = [...name];
  const sharedWith = (twin: string): number => [...twin, ""].findIndex((sign, k) => sign !== signs[k]);
  const partings = [...new Set(twins.map((twin) => Math.min(signs.length - 1, sharedWith(twin))))].sort(
    (a, b) => a - b,
  );
  const words = partings.map((at) => {
    const [start, end] = [signs.lastIndexOf(" ", at) + 1, [...signs, " "].indexOf(" ", at + 1)];
    const positions = [...signs.keys()];
    return [at, ...positions.slice(start, at).reverse(), ...positions.slice(at + 1, end)];
  });
  const inTurns = [...signs.keys()].flatMap((turn) => words.flatMap((word) => word[turn] ?? []));
  const kept = new Set<number>();
  for (const position of [...partings, 0, ...inTurns, ...signs.keys()]) {
    if (!fits(excerpt(signs, new Set(kept).add(position)))) break;
    kept.add(position);
  }
  return excerpt(signs, kept);
}

/**
 * Labels of a width for all the names of a chart, no two of them alike. A name whose start could be another's loses
 * the words that they share instead of its end. Each firm of a pair, "A–B", keeps half the room. Where even that
 * fails, the labels are numbered.
 */
export function shortNames(
  all: readonly string[],
  width: number,
  size: number,
  bold: boolean = false,
): (name: string) => string {
  const names = [...new Set(all)];
  const fits = (text: string): boolean => textWidth(text, size, bold) <= width;
  const sides = names.map((name) => name.split("–"));
  const arePairs = sides.every(({ length }) => length === 2) && !names.every(fits);
  const side = arePairs && shortNames(sides.flat(), (width - textWidth("–", size, bold)) / 2, size, bold);
  const labels = names.map((name, k) => {
    if (side && !fits(name)) return sides[k].map(side).join("–");
    const cut = shortened(name, width, size, bold);
    // A letter or two after a long shared start would tell the names apart, but not say which they are.
    const stem = cut.slice(0, cut.length > 10 ? -4 : -1);
    const twins = cut === name ? [] : names.filter((other) => other !== name && other.startsWith(stem));
    return twins.length === 0 ? cut : tellingParts(name, twins, fits);
  });
  const distinct = labels.map((text, k) => {
    if (text === names[k] || labels.indexOf(text) === labels.lastIndexOf(text)) return text;
    const number = `#${k + 1}`;
    return shortened(text, width - textWidth(number, size, bold), size, bold) + number;
  });
  const byName = new Map(names.map((name, k) => [name, distinct[k]]));
  return (name) => byName.get(name) ?? name;
}
