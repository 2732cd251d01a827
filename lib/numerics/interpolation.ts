/** How many neighbouring nodes of an even grid carry one interpolating polynomial. */
export const STENCIL = 8;

/** Barycentric weights of eight evenly spaced nodes: binomial coefficients of alternating sign. */
const BARYCENTRIC = Float64Array.of(1, -7, 21, -35, 35, -21, 7, -1);

/**
 * Writes the weights that interpolate at a fractional position on a grid of `count` nodes, and returns
 * the first node that they apply to.
 */
export function stencilAt(position: number, count: number, weights: Float64Array): number {
  const first = Math.min(count - STENCIL, Math.max(0, Math.floor(position) - STENCIL / 2 + 1));
  const offset = position - first;
  if (Number.isInteger(offset)) {
    weights.fill(0)[offset] = 1;
    return first;
  }
  let total = 0;
  for (let i = 0; i < STENCIL; i++) {
    weights[i] = BARYCENTRIC[i] / (offset - i);
    total += weights[i];
  }
  const scale = 1 / total;
  for (let i = 0; i < STENCIL; i++) weights[i] *= scale;
  return first;
}

const scratch = new Float64Array(STENCIL);

/** The value at a fractional position between evenly spaced values of a smooth function. */
export function interpolate(values: Float64Array, position: number): number {
  const first = stencilAt(position, values.length, scratch);
  let total = 0;
  for (let i = 0; i < STENCIL; i++) total += scratch[i] * values[first + i];
  return total;
}

/** A function's value, slope and second derivative at a node. */
export type Jet = readonly [value: number, slope: number, curvature: number];

/** Six coefficients for each cell of the quintic Hermite spline, in rising powers of the position inside the cell. */
export function hermiteCoefficients(jets: readonly Jet[], step: number): Float64Array {
  const c = new Float64Array(6 * (jets.length - 1));
  for (let i = 0; i + 1 < jets.length; i++) {
    const [left, right] = [jets[i], jets[i + 1]];
    const slope = left[1] * step;
    const quadratic = (left[2] * step * step) / 2;
    const d0 = right[0] - left[0] - slope - quadratic;
    const d1 = right[1] * step - slope - 2 * quadratic;
    const d2 = right[2] * step * step - 2 * quadratic;
    c.set(
      [left[0], slope, quadratic, 10 * d0 - 4 * d1 + d2 / 2, 7 * d1 - 15 * d0 - d2, 6 * d0 - 3 * d1 + d2 / 2],
      6 * i,
    );
  }
  return c;
}

/** The quintic Hermite spline through nodes at 0, step, 2·step, …, for arguments from 0 to below the last node. */
export function hermiteSpline(jets: readonly Jet[], step: number): (x: number) => number {
  const c = hermiteCoefficients(jets, step);
  return (x) => {
    const cell = Math.floor(x / step);
    const t = x / step - cell;
    const k = 6 * cell;
    return c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * (c[k + 4] + t * c[k + 5]))));
  };
}

/** A spline with `hermiteCoefficients` at each position scale·x + shift, which is counted in cells from 0. */
export function evaluateSpline(
  c: Float64Array,
  scale: number,
  shift: number,
  x: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < x.length; i++) {
    const position = scale * x[i] + shift;
    const cell = position | 0;
    const t = position - cell;
    const k = 6 * cell;
    out[i] = c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * (c[k + 4] + t * c[k + 5]))));
  }
  return out;
}

const UPSAMPLING = 32;

/** The values on the finer grid, with the last one twice. */
function upsampled(values: Float64Array): Float64Array {
  const last = (values.length - 1) * UPSAMPLING;
  return new Float64Array(last + 2).map((_, k) => interpolate(values, Math.min(k, last) / UPSAMPLING));
}

/**
 * A quicker and coarser `interpolate` for millions of draws: straight lines on a grid 32 times finer.
 * A position beyond an end takes the value there.
 */
export function lookupTable(values: Float64Array): (position: number) => number {
  const fine = upsampled(values);
  const last = fine.length - 2;
  return (position) => {
    const at = Math.min(last, Math.max(0, position * UPSAMPLING));
    const cell = at | 0;
    return fine[cell] + (at - cell) * (fine[cell + 1] - fine[cell]);
  };
}

function lookUpAll(fine: Float64Array, shift: number, scale: number, x: Float64Array): void {
  const last = fine.length - 2;
  for (let i = 0; i < x.length; i++) {
    let at = (x[i] + shift) * scale * UPSAMPLING;
    if (at < 0) at = 0;
    if (at > last) at = last;
    const cell = at | 0;
    x[i] = fine[cell] + (at - cell) * (fine[cell + 1] - fine[cell]);
  }
}

/** `lookupTable` for a whole column, in place, at the positions (x + shift)·scale. */
export function columnLookup(values: Float64Array, shift: number, scale: number): (x: Float64Array) => void {
  const fine = upsampled(values);
  return (x) => lookUpAll(fine, shift, scale, x);
}
