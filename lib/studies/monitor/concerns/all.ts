import type { Fitted } from "../model.js";
import { backtestConcerns, type Tested } from "./backtest.js";
import { type Concern, stakesOf } from "./concern.js";
import { fitConcerns } from "./fits.js";
import { measureConcerns } from "./measures.js";
import { priceConcerns } from "./prices.js";
import { sizeConcerns } from "./sizes.js";

const ALWAYS: Concern = {
  subject: "Always",
  text: "Share prices show what investors expect. They miss what investors do not know, and a firm that is expected to be rescued looks safer than it is. Calm markets give low figures, also just before a crisis.",
  effect: -1,
};

/** Every concern about the steps taken, with those that could move the result most first. */
export function concernsOf(steps: Fitted | Tested): Concern[] {
  const stakes = stakesOf(steps);
  return [
    ...priceConcerns(steps, stakes),
    ...sizeConcerns(steps, stakes),
    ...fitConcerns(steps, stakes),
    ...measureConcerns(steps, stakes),
    ...("backtest" in steps ? backtestConcerns(steps) : []),
    ALWAYS,
  ].sort((a, b) => b.effect - a.effect);
}
