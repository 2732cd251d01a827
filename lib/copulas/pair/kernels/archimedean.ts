import { normalLogPdf } from "../../../distributions/normal.js";
import { type Formulas, Point } from "./archimedean-formulas.js";
import { slopeAt, valueAt } from "./cubic-table.js";
import { type Kernel, REACH, type Slopes } from "./kernel.js";
import { CELLS, normalTables, positionOf, scoreOfLog } from "./normal-tables.js";

/** Beyond this the conditional score is out of every table, and is given no slope. */
const FLAT = 30;

/** An Archimedean link. A rotation changes the signs of the scores. */
export class ArchimedeanKernel implements Kernel {
  private readonly formulas: Formulas;
  private readonly point = new Point();
  private readonly table: Float64Array;
  private readonly tail: Float64Array;
  private readonly signX: number;
  private readonly signZ: number;
  private readonly signTheta: number;

  /** A negative θ, which only Frank has, is a reflection of the first argument. */
  constructor(formulas: Formulas, theta: number, [reflectX, reflectZ]: readonly [boolean, boolean]) {
    this.formulas = formulas;
    this.point.byShape = 0;
    this.point.hByShape = 0;
    this.table = normalTables()[formulas.coordinate];
    this.tail = normalTables().tail;
    this.signTheta = theta < 0 ? -1 : 1;
    this.signX = reflectX ? -this.signTheta : this.signTheta;
    this.signZ = reflectZ ? -1 : 1;
    // The formulas divide by θ, and this near independence nothing tells the two apart.
    this.point.theta = Math.max(1e-7, Math.abs(theta));
    [this.point.constant, this.point.constantByTheta] = formulas.constant(this.point.theta);
  }

  evaluate(
    x: Float64Array,
    z: Float64Array,
    count: number,
    total: Float64Array,
    conditional?: Float64Array,
    slopes?: Slopes,
    conditionalSlopes?: Slopes,
  ): void {
    const { formulas, point, table, tail, signX, signTheta } = this;
    const sideX = formulas.side * signX;
    const sideZ = formulas.side * this.signZ;
    const needsComplement = formulas.coordinate === "uniform";
    for (let k = 0; k < count; k++) {
      if (Number.isNaN(x[k] + z[k])) {
        if (conditional) conditional[k] = NaN;
        continue;
      }
      const positionX = positionOf(sideX * x[k]);
      const positionZ = positionOf(sideZ * z[k]);
      point.a = valueAt(table, positionX);
      point.b = valueAt(table, positionZ);
      if (needsComplement) point.complement = valueAt(table, 2 * REACH * CELLS - positionX);
      formulas.at(point, conditional !== undefined);
      total[k] += point.logPdf;
      if (conditional) conditional[k] = signX * scoreOfLog(tail, point.logH);
      if (!slopes) continue;

      const aByX = Math.abs(x[k]) < REACH ? sideX * CELLS * slopeAt(table, positionX) : 0;
      const bByZ = Math.abs(z[k]) < REACH ? sideZ * CELLS * slopeAt(table, positionZ) : 0;
      slopes.first[k] = point.byA * aByX;
      slopes.second[k] = point.byB * bByZ;
      slopes.strength[k] = point.byTheta * signTheta;
      slopes.shape[k] = point.byShape;
      if (!(conditional && conditionalSlopes)) continue;
      const gain = Math.abs(conditional[k]) < FLAT ? signX * Math.exp(point.logH - normalLogPdf(conditional[k])) : 0;
      conditionalSlopes.first[k] = gain * point.hByA * aByX;
      conditionalSlopes.second[k] = gain * point.hByB * bByZ;
      conditionalSlopes.strength[k] = gain * point.hByTheta * signTheta;
      conditionalSlopes.shape[k] = gain * point.hByShape;
    }
  }

  invert(conditional: Float64Array, z: Float64Array): Float64Array {
    const { signX, signZ } = this;
    const out = new Float64Array(z.length);
    for (let k = 0; k < out.length; k++) out[k] = signX * this.solve(signX * conditional[k], signZ * z[k]);
    return out;
  }

  /** Newton's method on the unrotated conditional score, which is nearly straight, inside a shrinking bracket. */
  private solve(target: number, z: number): number {
    const { formulas, point, table, tail } = this;
    const { side } = formulas;
    point.b = valueAt(table, positionOf(side * z));
    let low = -REACH;
    let high = REACH;
    let x = Math.min(high, Math.max(low, 0.7 * (z + target)));
    while (high - low > 1e-9) {
      const position = positionOf(side * x);
      point.a = valueAt(table, position);
      point.complement = valueAt(table, 2 * REACH * CELLS - position);
      formulas.at(point, true);
      const score = scoreOfLog(tail, point.logH);
      const slope = Math.exp(point.logH - normalLogPdf(score)) * point.hByA * side * CELLS * slopeAt(table, position);
      const next = x + (target - score) / slope;
      if (Math.abs(target - score) < 1e-4) return next;
      if (score < target) low = x;
      else high = x;
      const margin = 0.01 * (high - low);
      const leaps = score < target ? next > high - margin : next < low + margin;
      x = next > low && next < high && !leaps && Math.abs(score) < FLAT ? next : (low + high) / 2;
    }
    return x;
  }
}
