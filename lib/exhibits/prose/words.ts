/** Numbers, dates and lists as they stand in a sentence. */
import { checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import { formatNumber } from "../tables/table.js";

const MISSING = "(not available)";

/** The decimals that show two significant digits. */
function decimalsFor(value: number): number {
  const size = Math.abs(Number(value.toPrecision(2)));
  return size === 0 ? 0 : Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(size))));
}

/**
 * Writes a number with a comma between thousands. It has two significant digits, or all those before the point, unless
 * `decimals` is given. A missing value is "(not available)".
 *
 * @example console.log(words.number(0.04321), words.number(12345.6), words.number(3.14159, 3)); // → 0.043 12,346 3.142
 */
export function number(value: number, decimals?: number): string {
  if (typeof value !== "number") throw new InputError(`A number is needed, but this is ${JSON.stringify(value)}.`);
  if (Number.isNaN(value)) return MISSING;
  if (!Number.isFinite(value)) return value > 0 ? "infinite" : "minus infinity";
  return formatNumber(value, checkInteger("decimals", decimals ?? decimalsFor(value), 0, 12));
}

/**
 * Writes a share as a percentage, rounded as by `words.number`. A share below one is never rounded to 100%, and one
 * below a millionth reads "under 0.0001%".
 *
 * @example console.log(words.percent(0.04321), words.percent(0.5, 1), words.percent(0.999)); // → 4.3% 50.0% 99.9%
 */
export function percent(share: number, decimals?: number): string {
  if (!Number.isFinite(share)) return number(share);
  if (decimals === undefined && share > 0 && share < 1e-6) return "under 0.0001%";
  const isNearlyAll = share >= 0.995 && share < 1;
  return `${number(100 * share, decimals ?? (isNearlyAll ? Math.max(1, decimalsFor(100 - 100 * share) - 1) : undefined))}%`;
}

function inWords(day: string, options: Intl.DateTimeFormatOptions): string {
  const time = new Date(`${day}T00:00:00Z`);
  if (Number.isNaN(time.getTime()) || time.toISOString().slice(0, 10) !== day)
    throw new InputError(`A date such as "2008-09-12" is needed, but this is ${JSON.stringify(day)}.`);
  return time.toLocaleDateString("en-GB", { ...options, month: "long", year: "numeric", timeZone: "UTC" });
}

/**
 * Writes a date with its day, month and year.
 *
 * @example console.log(words.date("2008-09-12")); // → 12 September 2008
 */
export function date(day: string): string {
  return inWords(day, { day: "numeric" });
}

/**
 * Writes the month and year of a date.
 *
 * @example console.log(words.month("2008-09-12")); // → September 2008
 */
export function month(day: string): string {
  return inWords(day, {});
}

/**
 * Writes names joined by commas and "and". It also takes what `ranked` gives. An empty list is "none".
 *
 * @example console.log(words.list(["Alpha", "Beta", "Gamma"])); // → Alpha, Beta and Gamma
 */
export function list(items: readonly (string | number | { readonly name: string })[]): string {
  if (!Array.isArray(items)) throw new InputError("words.list takes a list of names.");
  const names = items.map((item) => String(typeof item === "object" ? item.name : item));
  return names.length < 2 ? (names[0] ?? "none") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/**
 * Writes a count with its noun, in the singular or the plural. The plural adds an s, unless it is given.
 *
 * @example console.log(words.count(1, "bank"), words.count(1200, "crisis", "crises")); // → 1 bank 1,200 crises
 */
export function count(howMany: number, singular: string, plural?: string): string {
  return counted(checkInteger("The count", howMany, 0), singular, plural);
}
