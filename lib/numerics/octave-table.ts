/** A table for millions of draws of a function that is smooth in asinh x. It finds a cell without a logarithm. */
import { octaveCell, octaveCellStart } from "./elementary.js";

/** Cells are even within each octave of 1 + |x|. */
const BITS = 3;
const CELLS = 12 << BITS;
/** A cell's middle, and the four coefficients of its cubic in the distance from there. */
const STRIDE = 5;

function convert(
  table: Float64Array,
  f: (value: number) => number,
  centre: number,
  rate: number,
  values: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const x = (values[i] - centre) * rate;
    const cell = octaveCell(1 + Math.abs(x), BITS);
    if (cell < CELLS) {
      const k = STRIDE * (2 * cell + Number(x < 0));
      const d = x - table[k];
      values[i] = table[k + 1] + d * (table[k + 2] + d * (table[k + 3] + d * table[k + 4]));
    } else {
      values[i] = f(values[i]);
    }
  }
}

/** Applies f in place, by cubics in x = (value − centre)/width up to |x| of 4,095, and by f itself beyond. */
export function tabulatedOverOctaves(
  f: (value: number) => number,
  centre: number,
  width: number,
): (values: Float64Array) => void {
  const table = new Float64Array(2 * CELLS * STRIDE);
  for (const side of [1, -1]) {
    let inner = f(centre);
    for (let cell = 0; cell < CELLS; cell++) {
      const from = octaveCellStart(cell, BITS) - 1;
      const half = (side * (octaveCellStart(cell + 1, BITS) - 1 - from)) / 2;
      const middle = side * from + half;
      // The cubic through both ends and the points halfway from the middle to them.
      const near = f(centre + width * (middle - half / 2));
      const far = f(centre + width * (middle + half / 2));
      const outer = f(centre + width * (middle + half));
      const k = STRIDE * (2 * cell + Number(side < 0));
      table[k] = middle;
      table[k + 1] = (4 * (far + near) - outer - inner) / 6;
      table[k + 2] = (8 * (far - near) - outer + inner) / (6 * half);
      table[k + 3] = (2 * (outer + inner - far - near)) / (3 * half * half);
      table[k + 4] = (2 * (outer - inner - 2 * (far - near))) / (3 * half * half * half);
      inner = outer;
    }
  }
  return (values) => convert(table, f, centre, 1 / width, values);
}
