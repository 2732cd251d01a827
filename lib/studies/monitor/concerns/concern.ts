/** What a reader should distrust, and how much. */

import { weightShares } from "../../../measures/weights.js";
import { sum } from "../../../numerics/vectors.js";
import type { Fitted } from "../model.js";
import { weightsOn } from "../own-data.js";

/**
 * The exhibits that a warning bears on: all of them, those of the system, those with SRISK, the backtest's, or those
 * of the one measure that gave it.
 */
export type Reach = "firms" | "system" | "srisk" | "backtest" | "measure";

export interface Concern {
  readonly subject: string;
  /** Whole sentences that are clear without the subject. */
  readonly text: string;
  /** Roughly the share by which it could move the result. It only orders the concerns. */
  readonly effect: number;
  /** Set where it could change a conclusion, which makes it a warning on those exhibits and on the first page. */
  readonly warns?: Reach;
}

/** The part of the result that rests on each firm. It is 0 for one that has left. */
export type Stakes = (...names: readonly string[]) => number;

/** A firm counts in the system by its weight, and in the rankings as one of n. Its stake is both, times its volatility. */
export function stakesOf({ data, model }: Fitted): Stakes {
  const { names, date } = model.forecast();
  const risks = Array.from(
    weightShares(names, weightsOn(data, date, names)),
    (share, j) =>
      (share + 1 / names.length) * (model.margins.fits[names[j]].volatilities.findLast(Number.isFinite) ?? 0),
  );
  const total = sum(risks);
  return (...chosen) => sum([...new Set(chosen)].map((name) => risks[names.indexOf(name)] ?? 0)) / (total || 1);
}

/** The pronoun for some firms, as an object and as a possessive. */
export function pronouns(count: number): { readonly them: string; readonly their: string } {
  return count === 1 ? { them: "it", their: "its" } : { them: "them", their: "their" };
}

const MOST_CASES = 5;

/** The first few cases, and a count of the rest. */
export function someOf(cases: readonly string[]): string {
  const shown =
    cases.length > MOST_CASES + 1 ? [...cases.slice(0, MOST_CASES), `${cases.length - MOST_CASES} more`] : cases;
  return new Intl.ListFormat("en-GB").format(shown);
}

/** Firms in quotes, with those that matter most first. */
export function firmsByStake(names: readonly string[], stakes: Stakes): string {
  return someOf(names.toSorted((a, b) => stakes(b) - stakes(a)).map((name) => `"${name}"`));
}
