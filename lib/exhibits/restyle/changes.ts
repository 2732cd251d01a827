/** The options of `restyle`, checked, and the names that they change in any text. */
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError, OptionError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { checkColour } from "../charts/colours.js";
import { checkLocale } from "../locale.js";
import { checkLines, checkText, entriesOf } from "../options.js";

type ByName = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

export interface RestyleOptions {
  /** A new title. */
  readonly title?: string;
  /** A new stem for its file names. By default, files that were named after the title follow the new one. */
  readonly id?: string;
  /**
   * New names, as `{ old: "new" }`, for series, firms, panes, axes and events, or for a table's headings and cells of
   * text.
   */
  readonly names?: ByName;
  /**
   * New colours, in the order of the series or by name. A heat map takes them from low to high, and a table takes the
   * first.
   */
  readonly colours?: string | readonly string[] | ByName;
  /** A new width of the whole picture, from 320 to 4,000 pixels. The text keeps its size, and is laid out again. */
  readonly width?: number;
  /** A new height of the whole picture, from 100 to 8,000 pixels. */
  readonly height?: number;
  /**
   * "beside" or false moves the notes out of the picture, and "inside" or true moves them back. A list replaces them.
   */
  readonly notes?: "beside" | "inside" | boolean | readonly string[];
  /** The country whose way of writing numbers and dates is used, such as "fr" or "de-CH". It translates no words. */
  readonly locale?: string;
}

export interface Changes extends Pick<RestyleOptions, "title" | "id" | "width" | "height" | "locale"> {
  readonly names: ReadonlyMap<string, string>;
  readonly palette?: readonly string[];
  readonly colours: ReadonlyMap<string, string>;
  readonly notes?: readonly string[];
  readonly hasNotesBeside?: boolean;
}

function byName(option: string, given: unknown, check: (value: unknown) => string): Map<string, string> {
  const entries = entriesOf(given ?? {});
  if (!entries) throw new InputError(`${option} must be a record by name, such as { JPM: "…" }.`);
  return new Map(entries.map(([name, value]) => [name, check(value)]));
}

function checkName(name: unknown): string {
  if (checkText("Each of names", name).trim() === "") throw new InputError("A new name cannot be empty.");
  return name as string;
}

export function checkChanges(options: RestyleOptions): Changes {
  checkOptions("restyle", options, ["title", "names", "colours", "width", "height", "notes", "locale", "id"]);
  const { title, id, names, colours, width, height, notes, locale } = options;
  const ifGiven = <T, U>(value: T | undefined, check: (value: T) => U): U | undefined =>
    value === undefined ? undefined : check(value);
  const isList = typeof colours === "string" || Array.isArray(colours);
  if (isList && colours.length === 0) throw new InputError("colours needs at least one colour.");
  const place = typeof notes === "boolean" ? (notes ? "inside" : "beside") : Array.isArray(notes) ? undefined : notes;
  return {
    title: ifGiven(title, (text) => checkText("title", text)),
    id: ifGiven(id, (text) => checkText("id", text)),
    names: byName("names", names, checkName),
    palette: isList ? [colours].flat().map(checkColour) : undefined,
    colours: byName("colours", isList ? {} : colours, checkColour),
    width: ifGiven(width, (pixels) => checkInteger("width", pixels, 320, 4000)),
    height: ifGiven(height, (pixels) => checkInteger("height", pixels, 100, 8000)),
    notes: Array.isArray(notes) ? checkLines("notes", notes) : undefined,
    hasNotesBeside: ifGiven(
      place,
      (own) => checkChoice("notes, unless it is a list,", own, ["beside", "inside"]) === "beside",
    ),
    locale: ifGiven(locale, checkLocale),
  };
}

/** Refuses a name that matches nothing, and lists those that would. */
export function checkMatches(option: string, given: Iterable<string>, valid: readonly string[]): void {
  const stranger = [...given].find((name) => !valid.includes(name));
  if (stranger === undefined) return;
  const choice =
    valid.length > 0 ? `${suggestName(stranger, valid)} It can take ${quoted(valid, 100)}.` : "Give a list instead.";
  throw new OptionError(`${option} has "${stranger}", which matches nothing here. ${choice}`);
}

/** Refuses names under which two different things could no longer be told apart. */
export function checkDistinct(shown: readonly string[], names: Changes["names"]): void {
  const taken = new Map<string, string>();
  for (const old of new Set(shown)) {
    const name = names.get(old) ?? old;
    if (taken.has(name)) throw new InputError(`"${taken.get(name)}" and "${old}" would both be called "${name}".`);
    taken.set(name, old);
  }
}

const SEPARATOR = /(, |: | against | and )/;

/** The names in a list such as "JPM, BAC and 3 more". */
export const namesListedIn = (text: string): string[] => text.split(SEPARATOR).filter((_, k) => k % 2 === 0);

/** A name changes where it is the whole text, an item of a list, or in double quotes, and never inside a phrase. */
export function renamedText(text: string, names: Changes["names"]): string {
  if (names.size === 0) return text;
  const renamed = (name: string): string => names.get(name) ?? name;
  if (names.has(text)) return renamed(text);
  return text
    .split(/("[^"]*")/)
    .map((part, k) => (k % 2 === 1 ? `"${renamed(part.slice(1, -1))}"` : part.split(SEPARATOR).map(renamed).join("")))
    .join("");
}
