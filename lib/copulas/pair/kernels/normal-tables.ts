/** Tables between a normal score and the coordinates in which Archimedean copulas are written. */
import { normalCdf, normalLogPdf, normalQuantile } from "../../../distributions/normal.js";
import { cubicTable, valueAt } from "./cubic-table.js";
import { REACH } from "./kernel.js";

export const CELLS: number = 64;
const MEDIAN_DEPTH = Math.sqrt(2 * Math.LN2);
const DEEPEST = 37;

/** Functions of `positionOf` the score of u. */
export interface NormalTables {
  readonly uniform: Float64Array;
  /** −log u. */
  readonly minusLog: Float64Array;
  readonly logMinusLog: Float64Array;
  /** −Φ⁻¹(p) for p up to a half, as a function of √(−2·log p). */
  readonly tail: Float64Array;
}

function build(): NormalTables {
  const z = Float64Array.from({ length: 2 * REACH * CELLS + 1 }, (_, i) => i / CELLS - REACH);
  const u = z.map(normalCdf);
  const density = z.map((score) => Math.exp(normalLogPdf(score)));
  const minusLog = z.map((score, i) => (score < 0 ? -Math.log(u[i]) : -Math.log1p(-normalCdf(-score))));
  const slope = density.map((value, i) => -value / u[i]);
  const logSlope = slope.map((value, i) => value / minusLog[i]);
  const depth = Float64Array.from({ length: (DEEPEST - 1) * CELLS }, (_, i) => MEDIAN_DEPTH + i / CELLS);
  const tail = depth.map((s) => -normalQuantile(Math.exp(-0.5 * s * s)));
  const tailSlope = depth.map((s, i) => s * Math.exp(-0.5 * s * s - normalLogPdf(tail[i])));
  return {
    uniform: cubicTable(u, density, 1 / CELLS),
    minusLog: cubicTable(minusLog, slope, 1 / CELLS),
    logMinusLog: cubicTable(minusLog.map(Math.log), logSlope, 1 / CELLS),
    tail: cubicTable(tail, tailSlope, 1 / CELLS),
  };
}

let tables: NormalTables | undefined;

export function normalTables(): NormalTables {
  tables ??= build();
  return tables;
}

export function positionOf(score: number): number {
  return (Math.min(REACH, Math.max(-REACH, score)) + REACH) * CELLS;
}

/** Φ⁻¹(p) from log p. The upper tail ends where log p underflows, at a score of 37. */
export function scoreOfLog(tail: Float64Array, logP: number): number {
  const lower = logP < -Math.LN2;
  const depth = Math.sqrt(-2 * (lower ? logP : Math.log(Math.max(1e-300, -Math.expm1(logP)))));
  const size = valueAt(tail, Math.max(0, depth - MEDIAN_DEPTH) * CELLS);
  return lower ? -size : size;
}
