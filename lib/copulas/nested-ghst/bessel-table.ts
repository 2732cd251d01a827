/** k(z) = log(zᵃKₐ(z)) less its value at zero, for loops that cannot afford even one logarithm a value. */
import { besselK, besselValues } from "../../numerics/bessel.js";
import { range } from "../../numerics/vectors.js";

const PER_UNIT = 8;
const CELLS = 48 * PER_UNIT;

/** Cubics on an even grid in z, good to 1e-7. The rare z beyond the grid is left to `besselK`. */
export class BesselTable {
  /** For each cell, four coefficients of k and then four of its slope in the order. */
  private readonly cubics = new Float64Array(8 * CELLS);
  private readonly order: number;
  private readonly atZero: ReturnType<typeof besselValues>;
  private readonly beyond: ReturnType<typeof besselK>;

  constructor(order: number) {
    this.order = order;
    this.atZero = besselValues(order, 0);
    this.beyond = besselK(order);
    const nodes = range(-1, CELLS + 2).map((k) => {
      const z = Math.abs(k) / PER_UNIT;
      const { logScaled, ratio, orderSlope } = besselValues(order, z);
      return {
        value: logScaled - z - this.atZero.logScaled,
        slope: (-z * ratio) / PER_UNIT,
        byOrder: orderSlope - this.atZero.orderSlope,
      };
    });
    for (let cell = 0; cell < CELLS; cell++) {
      const [left, right] = [nodes[cell + 1], nodes[cell + 2]];
      const rise = right.value - left.value;
      const [a, b, c, d] = [nodes[cell].byOrder, left.byOrder, right.byOrder, nodes[cell + 3].byOrder];
      const hermite = [
        left.value,
        left.slope,
        3 * rise - 2 * left.slope - right.slope,
        left.slope + right.slope - 2 * rise,
      ];
      const lagrange = [b, c - a / 3 - b / 2 - d / 6, (a + c) / 2 - b, (d - a) / 6 + (b - c) / 2];
      this.cubics.set(hermite, 8 * cell);
      this.cubics.set(lagrange, 8 * cell + 4);
    }
  }

  value(z: number): number {
    const position = z * PER_UNIT;
    if (!(position < CELLS)) return this.beyond.logPower(z) - this.atZero.logScaled;
    const cell = position | 0;
    const t = position - cell;
    const c = this.cubics;
    const k = 8 * cell;
    return c[k] + t * (c[k + 1] + t * (c[k + 2] + t * c[k + 3]));
  }

  /** The slope of k in z², for z above 0. */
  bySquare(z: number): number {
    const position = z * PER_UNIT;
    if (!(position < CELLS)) return -0.5 * this.beyond.ratio(z);
    const cell = position | 0;
    const t = position - cell;
    const c = this.cubics;
    const k = 8 * cell;
    return ((0.5 * PER_UNIT) / z) * (c[k + 1] + t * (2 * c[k + 2] + 3 * t * c[k + 3]));
  }

  /** The slope of k in a. */
  byOrder(z: number): number {
    const position = z * PER_UNIT;
    if (!(position < CELLS)) return besselValues(this.order, z).orderSlope - this.atZero.orderSlope;
    const cell = position | 0;
    const t = position - cell;
    const c = this.cubics;
    const k = 8 * cell + 4;
    return c[k] + t * (c[k + 1] + t * (c[k + 2] + t * c[k + 3]));
  }
}
