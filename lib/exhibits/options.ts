/** The options that every general chart and table takes. */
import { checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { originOf } from "../runtime/origins.js";
import type { Provenance } from "../runtime/provenance.js";
import type { CaptionSpec } from "./exhibit.js";

export interface CaptionOptions {
  /** The title. By default it is made from the names in the data. */
  readonly title?: string;
  /** The stem of its file names. By default it is made from the title. */
  readonly id?: string;
  /** Lines of your own to print under it. By default there are none. */
  readonly notes?: readonly string[];
  /**
   * The panels or results that plain numbers were computed from, whose sources and warnings are then printed. By
   * default only those of the data are.
   */
  readonly basis?: Partial<Provenance> | readonly Partial<Provenance>[];
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new InputError(`${name} must be text in quotes, not ${JSON.stringify(value)}.`);
}

export function checkLines(name: string, lines: unknown): string[] {
  return [lines].flat().map((line) => checkText(`Each of ${name}`, line));
}

/** Refuses a promise as the data, and any option beyond those of the caption and the caller's `own`. */
export function checkCall(caller: string, data: unknown, options: object, own: readonly string[]): void {
  if (typeof (data as PromiseLike<unknown> | undefined)?.then === "function")
    throw new InputError(`${caller} was given a promise. Put await before the call that made it.`);
  checkOptions(caller, options, ["title", ...own, "notes", "id", "basis"]);
}

/** The caption that the options ask for. `made` has the default title, the exhibit's own notes and what it shows. */
export function captionFrom(
  { title, id, notes = [], basis = [] }: CaptionOptions,
  made: { readonly title: string; readonly notes?: readonly string[]; readonly shown: readonly unknown[] },
): CaptionSpec {
  return {
    id: id === undefined ? undefined : checkText("id", id),
    title: checkText("title", title ?? made.title),
    isOwnTitle: true,
    notes: [...checkLines("notes", notes), ...(made.notes ?? [])],
    basis: [...made.shown, ...[basis].flat()].map(originOf),
  };
}

/** The entries of a Map or of a plain object, or undefined for anything else. A notebook's Map is another realm's. */
export function entriesOf(value: unknown): [string, unknown][] | undefined {
  const type = Object.prototype.toString.call(value);
  if (type === "[object Map]") return Array.from(value as Map<unknown, unknown>, ([key, one]) => [String(key), one]);
  return type === "[object Object]" ? Object.entries(value as object) : undefined;
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** A number with or without a standard error. Null and undefined are missing. Anything else gives undefined. */
export function estimateOf(given: unknown): { value: number; standardError: number } | undefined {
  if (given === null || given === undefined) return { value: NaN, standardError: 0 };
  if (typeof given === "number") return { value: given, standardError: 0 };
  const { value, standardError } = given as { value?: unknown; standardError?: unknown };
  return typeof value === "number" && typeof standardError === "number" ? { value, standardError } : undefined;
}

/** What a list, record or Map holds, since each may be a result or a part of one. */
export function partsOf(data: unknown): unknown[] {
  const parts = Array.isArray(data) ? data : (entriesOf(data) ?? []).map(([, part]) => part);
  return parts.filter((part) => typeof part === "object");
}

/** "A, B, C, D, E, F and 3 more" */
export function titleOfNames(names: readonly string[]): string {
  return names.slice(0, 6).join(", ") + (names.length > 6 ? ` and ${names.length - 6} more` : "");
}
