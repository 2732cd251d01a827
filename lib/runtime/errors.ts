import { distance } from "fastest-levenshtein";

/**
 * The error that the library throws for input that it cannot use as given. The message names the cause and, where there
 * is one, the cure.
 *
 * @example
 * try {
 *   toyBanks().returns.column("AA");
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.message); // → There is no column "AA". The nearest is "A".
 * }
 */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A slip in the call itself, which no other data would mend. */
export class OptionError extends InputError {}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** A sentence that offers the known name nearest to a mistaken one. */
export function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none to choose from.";
  const distances = known.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  return `The nearest is "${known[distances.indexOf(Math.min(...distances))]}".`;
}
