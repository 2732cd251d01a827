import { isPresent } from "../../../numerics/vectors.js";
import { guess, type Reason } from "../../findings.js";
import type { Measures } from "../measures.js";
import { DRAWS_IN_SCENARIO } from "../published.js";

export interface Span {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

export const CRISIS: Span = { name: "September 2008 to June 2009", from: "2008-09-01", to: "2009-06-30" };
export const PANDEMIC: Span = { name: "February to June 2020", from: "2020-02-15", to: "2020-06-30" };
/** Where a search for the second peak begins. */
export const AFTER_CRISIS = "2010-01-01";

export const OTHER_FIRMS: Reason = guess("our regions hold other and fewer firms");

/** The largest standard error that the paper's draws leave in a share of firms. */
export const FSI_ERROR: number = 0.5 / Math.sqrt(DRAWS_IN_SCENARIO);

export const points = (share: number, digits: number = 0): string => `${(100 * share).toFixed(digits)} points`;

export function isIn(date: string | undefined, { from, to }: Omit<Span, "name">): boolean {
  return date !== undefined && date >= from && date <= to;
}

export function within({ history }: Measures, values: readonly number[], span: Omit<Span, "name">): number[] {
  return values.filter((value, t) => isIn(history.dates[t], span) && isPresent(value));
}

/** The values with NaN before a date. */
export function since({ history }: Measures, values: readonly number[], date: string): number[] {
  return values.map((value, t) => (history.dates[t] >= date ? value : NaN));
}
