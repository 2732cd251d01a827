/** What the dynamic GH skewed t copulas share: what their filters offer, and the search for their shape. */

import { checkKnown } from "../../runtime/checks.js";
import type { Provenance } from "../../runtime/provenance.js";
import { LOG_SCALE, type Searched } from "../../statistics/maximum-likelihood.js";
import type { DatedScores } from "../dated-scores.js";

/** A copula that moves from row to row, under fixed parameters. */
export interface DynamicCopula<C> extends Provenance, Pick<DatedScores, "names" | "dates"> {
  readonly rows: number;
  /** The copula of the period after the last. */
  readonly copula: C;
  /** Returns the copula of a date, given the dates before it. It also takes the date's position, counted from 0. */
  copulaAt(row: string | number): C;
  /** Returns each date's log density of the copula, given the dates before it. */
  logDensities(): number[];
  /** Returns the correlation of two firms' normal parts on each date, given the dates before it. */
  correlation(first: string, second: string): number[];
}

/** Of each variable in a fit. */
export const LEAST_VALUES: number = 20;

export const NU: Searched = { name: "nu", least: 2.5, most: 200, spread: 2.5, scale: LOG_SCALE };
export const GAMMA: Searched = { name: "gamma", least: -3, most: 3, spread: 2 };

export function pairOf(names: readonly string[], first: string, second: string): [number, number] {
  checkKnown("correlation", [first, second], names);
  return [names.indexOf(first), names.indexOf(second)];
}
