/** Short vectors over the nodes of a factor. Many are rows of one long array, and are named by where they start. */

export function dotAt(x: Float64Array, rows: Float64Array, start: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < x.length; k += 2) {
    even += x[k] * rows[start + k];
    odd += x[k + 1] * rows[start + k + 1];
  }
  return even + odd + (k < x.length ? x[k] * rows[start + k] : 0);
}

/** out[at + r] = x · (row r), for `count` rows from `start`. Taking four rows at once halves the time. */
export function rowsTimes(
  rows: Float64Array,
  start: number,
  count: number,
  x: Float64Array,
  out: Float64Array,
  at: number,
): void {
  const size = x.length;
  let r = 0;
  for (; r + 3 < count; r += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let k = 0, i = start + r * size; k < size; k++, i++) {
      const value = x[k];
      a += value * rows[i];
      b += value * rows[i + size];
      c += value * rows[i + 2 * size];
      d += value * rows[i + 3 * size];
    }
    out[at + r] = a;
    out[at + r + 1] = b;
    out[at + r + 2] = c;
    out[at + r + 3] = d;
  }
  for (; r < count; r++) out[at + r] = dotAt(x, rows, start + r * size);
}

/** A square matrix times a vector. */
export function times(
  matrix: Float64Array,
  x: Float64Array,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  rowsTimes(matrix, 0, x.length, x, out, 0);
  return out;
}

/** Entry by entry. */
export function product(
  x: Float64Array,
  rows: Float64Array,
  start = 0,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let k = 0; k < x.length; k++) out[k] = x[k] * rows[start + k];
  return out;
}

/** x·(1 − row), entry by entry. */
export function productWithout(
  x: Float64Array,
  rows: Float64Array,
  start: number,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let k = 0; k < x.length; k++) out[k] = x[k] * (1 - rows[start + k]);
  return out;
}

/** Adds a multiple of a row to `out`. */
export function addRow(out: Float64Array, multiple: number, rows: Float64Array, start = 0): void {
  for (let k = 0; k < out.length; k++) out[k] += multiple * rows[start + k];
}
