import { checkChoice } from "../runtime/checks.js";

/** Where distress lies: "lower" for returns, and "upper" for changes in spreads. */
export type Tail = "lower" | "upper";

export const TAILS: readonly Tail[] = ["lower", "upper"];

export function checkTail(tail: unknown = "lower"): Tail {
  return checkChoice("tail", tail, TAILS);
}
