/**
 * The log-density and the log of the h-function h = P(U ≤ u | v) of an Archimedean family, with their
 * derivatives. Each family writes them in its own coordinates a(u) and b(v), around one term K = log(1 + n·eˢ).
 */
import type { NormalTables } from "./normal-tables.js";

/** One evaluation: its arguments, and the results, which are overwritten. */
export class Point {
  theta: number = 0.5;
  /** The part of the log-density that depends on θ alone, and its derivative. */
  constant: number = 0.5;
  constantByTheta: number = 0.5;
  a: number = 0.5;
  b: number = 0.5;
  /** For Frank: 1 − u, at full precision. */
  complement: number = 0.5;
  logPdf: number = 0.5;
  byA: number = 0.5;
  byB: number = 0.5;
  byTheta: number = 0.5;
  logH: number = 0.5;
  hByA: number = 0.5;
  hByB: number = 0.5;
  hByTheta: number = 0.5;
  /** K, and n·eˢ/(1 + n·eˢ). */
  k: number = 0.5;
  share: number = 0.5;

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
