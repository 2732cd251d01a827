import { isPresent, presentValues } from "../numerics/vectors.js";

export interface Coverage {
  /** The first and last row with a value; −1 if there is none. */
  readonly first: number;
  readonly last: number;
  readonly present: number;
  /** Missing values between the first and the last. */
  readonly holes: number;
}

export function coverageOf(values: Float64Array): Coverage {
  const [first, last] = [values.findIndex(isPresent), values.findLastIndex(isPresent)];
  const present = presentValues(values).length;
  return { first, last, present, holes: present === 0 ? 0 : last + 1 - first - present };
}
