import { upperIncompleteGamma } from "../numerics/special.js";

/** P(X > x) for a χ² variable. */
export function chiSquaredTail(x: number, degrees: number): number {
  return upperIncompleteGamma(degrees / 2, x / 2);
}
