/** Cubic Hermite tables on even grids, the quickest smooth stand-in for a special function. */
import { smallArray } from "../../../numerics/small-arrays.js";

/** Four coefficients for each node, in rising powers of the position in its cell. The last node continues as a line. */
export function cubicTable(values: Float64Array, slopes: Float64Array, step: number): Float64Array {
  const table = smallArray(4 * values.length);
  for (let i = 0; i < values.length; i++) {
    const left = slopes[i] * step;
    table[4 * i] = values[i];
    table[4 * i + 1] = left;
    if (i + 1 === values.length) break;
    const rise = values[i + 1] - values[i];
    const right = slopes[i + 1] * step;
    table[4 * i + 2] = 3 * rise - 2 * left - right;
    table[4 * i + 3] = left + right - 2 * rise;
  }
  return table;
}

/** The same from values alone, for a function that is even (parity 1) or odd (−1) about the first node. */
export function cubicTableOfValues(values: Float64Array, parity: 1 | -1): Float64Array {
  const last = values.length - 1;
  const slopes = smallArray(values.length);
  slopes[0] = ((1 - parity) * values[1]) / 2;
  for (let i = 1; i < last; i++) slopes[i] = (values[i + 1] - values[i - 1]) / 2;
  slopes[last] = values[last] - values[last - 1];
  return cubicTable(values, slopes, 1);
}

export function valueIn(table: Float64Array, cell: number, t: number): number {
  const k = 4 * cell;
  return table[k] + t * (table[k + 1] + t * (table[k + 2] + t * table[k + 3]));
}

/** The derivative by the position, which is that by the argument times the step. */
function slopeIn(table: Float64Array, cell: number, t: number): number {
  const k = 4 * cell;
  return table[k + 1] + t * (2 * table[k + 2] + 3 * t * table[k + 3]);
}

/** The value at a position of at least 0, in steps. */
export function valueAt(table: Float64Array, position: number): number {
  const cell = Math.min(position | 0, (table.length >> 2) - 1);
  return valueIn(table, cell, position - cell);
}

export function slopeAt(table: Float64Array, position: number): number {
  const cell = Math.min(position | 0, (table.length >> 2) - 1);
  return slopeIn(table, cell, position - cell);
}
