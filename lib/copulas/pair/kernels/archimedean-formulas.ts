/**
 * The log-density and the log of the h-function h = P(U ≤ u | v) of an Archimedean family, with their
 * derivatives. Each family writes them in its own coordinates a(u) and b(v), around one term K = log(1 + n·eˢ).
 */
import { UNSET_DOUBLE } from "../../../numerics/double-field.js";
import type { NormalTables } from "./normal-tables.js";

/** One evaluation: its arguments, and the results, which are overwritten. */
export class Point {
  theta: number = UNSET_DOUBLE;
  /** The part of the log-density that depends on θ alone, and its derivative. */
  constant: number = UNSET_DOUBLE;
  constantByTheta: number = UNSET_DOUBLE;
  a: number = UNSET_DOUBLE;
  b: number = UNSET_DOUBLE;
  /** For Frank: 1 − u, at full precision. */
  complement: number = UNSET_DOUBLE;
  logPdf: number = UNSET_DOUBLE;
  byA: number = UNSET_DOUBLE;
  byB: number = UNSET_DOUBLE;
  byTheta: number = UNSET_DOUBLE;
  logH: number = UNSET_DOUBLE;
  hByA: number = UNSET_DOUBLE;
  hByB: number = UNSET_DOUBLE;
  hByTheta: number = UNSET_DOUBLE;
  /** By a second coordinate. They stay 0 in a family that has none. */
  byShape: number = UNSET_DOUBLE;
  hByShape: number = UNSET_DOUBLE;
  /** K, and n·eˢ/(1 + n·eˢ). */
  k: number = UNSET_DOUBLE;
  share: number = UNSET_DOUBLE;

  mix(n: number, s: number): void {
    const q = n * Math.exp(Math.min(s, 500));
    this.k = (q < 1e-4 ? q * (1 - q * (0.5 - q / 3)) : Math.log(1 + q)) + Math.max(0, s - 500);
    this.share = q / (1 + q);
  }
}

export interface Formulas {
  readonly coordinate: Exclude<keyof NormalTables, "tail">;
  /** −1 if the coordinate is that of 1 − u. */
  readonly side: 1 | -1;
  constant(theta: number): [value: number, byTheta: number];
  /** The h-function is computed only where it is asked for. */
  at(point: Point, conditional: boolean): void;
}
