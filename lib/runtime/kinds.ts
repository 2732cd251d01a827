/** The kinds of copula, margin, pair family and measure, and the tags by which an object says which it is. */

import { checkChoice } from "./checks.js";
import { InputError } from "./errors.js";
import { frozen } from "./freeze.js";

export interface Named {
  /** The name by which options and saved models know it. */
  readonly name: string;
}

/** A name as a registrar returns it. Options take this and not any string, so the compiler still catches a misspelling. */
export type Registered<Role extends string> = string & { readonly registeredAs: Role };

export interface Registry<Entry extends Named> {
  all(): Entry[];
  names(): string[];
  find(name: unknown): Entry | undefined;
  /** Refuses an unknown name, as the value of `option`, and lists those that there are. */
  get(option: string, name: unknown): Entry;
  /** Adds a user's entry. It replaces an earlier one of hers, so that a notebook's cell can run again. */
  register(entry: Entry): Entry;
}

const ownNames = new Set<string>();

/** Refuses what a user gives to the public function `registrar` if it lacks a name, or one of these functions. */
export function checkEntry<E extends Named>(
  registrar: string,
  entry: E,
  functions: readonly (keyof E & string)[],
): void {
  const name: unknown = entry?.name;
  if (typeof name !== "string" || name.trim() === "")
    throw new InputError(`${registrar} takes an object with a name, as in { name: "mine", … }.`);
  const missing = functions.find((field) => typeof entry[field] !== "function");
  if (missing) throw new InputError(`${registrar}: "${name}" needs a function called ${missing}.`);
}

/**
 * The library's own entries, which users add to by the public function named `registrar`.
 * `functions` are the fields that a user's entry must have.
 */
export function registry<Entry extends Named>(
  registrar: string,
  builtIn: readonly Entry[],
  functions: readonly (keyof Entry & string)[],
): Registry<Entry> {
  const entries = new Map<unknown, Entry>(builtIn.map((entry) => [entry.name, entry]));
  const names = (): string[] => [...entries.values()].map(({ name }) => name);
  return {
    all: () => [...entries.values()],
    names,
    find: (name) => entries.get(name),
    get: (option, name) => entries.get(checkChoice(option, name, names())) as Entry,
    register(entry) {
      checkEntry(registrar, entry, functions);
      const { name } = entry;
      if (builtIn.some((known) => known.name === name))
        throw new InputError(`${registrar}: "${name}" is one of the library's own. Choose another name.`);
      entries.set(name, entry);
      ownNames.add(name);
      return entry;
    },
  };
}

function mentions(data: unknown, seen: Set<object>): boolean {
  if (typeof data === "string") return ownNames.has(data);
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data) || seen.has(data)) return false;
  seen.add(data);
  return Object.values(data).some((inner) => mentions(inner, seen));
}

/** Whether plain data name a kind that the user registered. Her functions exist on her own thread alone. */
export function namesOwnKind(data: unknown): boolean {
  return ownNames.size > 0 && mentions(data, new Set());
}

export interface Tags<Kind> {
  /** Marks the object, frozen or not, and gives it back. */
  tag<T extends object>(kind: Kind, object: T): T;
  kindOf(object: unknown): Kind | undefined;
}

/** A tag is no key of its object, so it is never printed, compared or written to a file. A copy does not have it. */
export function tags<Kind>(): Tags<Kind> {
  const kinds = new WeakMap<object, Kind>();
  return {
    tag(kind, object) {
      kinds.set(object, kind);
      return object;
    },
    kindOf: (object) => kinds.get(object as object),
  };
}

/** The tags of results, by which `display` chooses their table. */
export const results: Tags<string> = tags();

/** Freezes a result, and tags it with its kind in exhibits/tables/results.ts. */
export function resultOf<T extends object>(kind: string, result: T): T {
  return results.tag(kind, frozen(result));
}
