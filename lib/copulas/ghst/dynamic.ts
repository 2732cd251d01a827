/** What the dynamic GH skewed t copulas share: what their filters offer, and the search for their shape. */

import { checkKnown } from "../../runtime/checks.js";
import type { Provenance } from "../../runtime/provenance.js";
import { LOG_SCALE, type Searched } from "../../statistics/maximum-likelihood.js";
import type { DatedScores } from "../dated-scores.js";

/** A copula that moves from row to row, under fixed parameters. */
export interface DynamicCopula<C> extends Provenance, Pick<DatedScores, "names" | "dates"> {
  readonly rows: number;
  /** Of the row after the last. */
  readonly copula: C;
  /** The copula of a row, given the rows before it. Takes its date, or its position from 0 to `rows`. */
  copulaAt(row: string | number): C;
  /** Each row's log copula density, given the rows before it. */
  logDensities(): number[];
  /** The correlation of two variables' normal parts on each row, given the rows before it. */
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
