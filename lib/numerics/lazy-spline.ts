import { hermiteCoefficients, type Jet } from "./interpolation.js";

/**
 * The quintic Hermite spline from `lower` to `upper`, whose nodes are computed when they are first needed.
 * The nodes do not move, so the spline is smooth in whatever parameters the function has.
 */
export function lazySpline(
  jetAt: (x: number) => Jet,
  lower: number,
  upper: number,
  step: number,
): (x: number) => number {
  const cells = Math.ceil((upper - lower) / step) + 1;
  const c = new Float64Array(6 * cells);
  const filled = new Uint8Array(cells);
  const jets = new Map<number, Jet>();
  const node = (i: number): Jet => {
    const jet = jets.get(i) ?? jetAt(lower + i * step);
    jets.set(i, jet);
    return jet;
  };
  const fill = (cell: number): void => {
    c.set(hermiteCoefficients([node(cell), node(cell + 1)], step), 6 * cell);
    filled[cell] = 1;
  };
  const perUnit = 1 / step;
  return (x) => {
    const position = (x - lower) * perUnit;
    const cell = position | 0;
    if (filled[cell] === 0) fill(cell);
    const t = position - cell;
    const k = 6 * cell;
    return c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * (c[k + 4] + t * c[k + 5]))));
  };
}
