import { InputError, OptionError, suggestName } from "./errors.js";
import { quoted } from "./text.js";

/** Refuses a promise where its result is needed. `subject` is what the reader calls the value. */
export function checkAwaited(subject: string, value: unknown): void {
  if (value instanceof Promise)
    throw new OptionError(`${subject} is a promise. Put await before the call that made it.`);
}

export function unknownOption(caller: string, name: string, known: readonly string[]): string {
  const all = known.length > 1 ? ` Its options are ${known.join(", ")}.` : "";
  return `${caller} has no option "${name}". ${suggestName(name, known)}${all}`;
}

/** Refuses options that a function does not know, so that a misspelt one is not ignored. */
export function checkOptions(caller: string, options: object, known: readonly string[]): void {
  checkAwaited(`What ${caller} was given as its options`, options);
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`${caller} takes its options as an object with any of ${quoted(known)}.`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key)) throw new OptionError(unknownOption(caller, key, known));
    checkAwaited(`The option ${key} of ${caller}`, value);
  }
}

export function checkChoice<T extends string | number>(name: string, value: unknown, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === value);
  if (found === undefined) {
    const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
    throw new OptionError(`${name} must be one of ${listed}, not ${JSON.stringify(value)}.`);
  }
  return found;
}

/** A list of one or more of the choices, without repeats. */
export function checkChoices<T extends string | number>(name: string, values: unknown, choices: readonly T[]): T[] {
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError(`${name} must be a list with one or more of ${choices.join(", ")}.`);
  }
  return [...new Set(values.map((value) => checkChoice(`Each of ${name}`, value, choices)))];
}

/** Refuses a name in an option that the data do not have, and offers the nearest. */
export function checkKnown(option: string, given: readonly string[], known: readonly string[]): void {
  const stranger = given.find((name) => !known.includes(name));
  if (stranger === undefined) return;
  throw new InputError(`${option} names "${stranger}", which is not in the data. ${suggestName(stranger, known)}`);
}

export function checkInteger(name: string, value: number, least: number, most: number = Infinity): number {
  if (!Number.isInteger(value) || value < least || value > most) {
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InputError(`${name} must be a whole number ${range}, not ${String(value)}.`);
  }
  return value;
}

/** Numbers as callers hold them: an array or a typed array, with NaN or null for missing. */
export type Numbers = ArrayLike<number | null>;

/** A private copy of the numbers, with NaN for missing. Text and infinities are refused. */
export function checkNumbers(name: string, values: Numbers): Float64Array {
  checkAwaited(name, values);
  if (typeof values !== "object" || values === null || typeof values.length !== "number") {
    throw new InputError(`${name} must be an array of numbers.`);
  }
  const copy = new Float64Array(values.length);
  for (let i = 0; i < copy.length; i++) {
    const value: unknown = values[i] ?? NaN;
    if (typeof value !== "number" || Math.abs(value) === Infinity) {
      const shown = typeof value === "string" ? `the text "${value}"` : String(value);
      throw new InputError(`${name}, row ${i + 1}: ${shown} is not a finite number. Use NaN for a missing value.`);
    }
    copy[i] = value;
  }
  return copy;
}

export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new InputError(`${name} must be true or false, not ${JSON.stringify(value)}.`);
}
