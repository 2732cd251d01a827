import { slopeAt, valueAt, valueIn } from "../../kernels/cubic-table.js";
import { emptySlopes, type Kernel, REACH, type Slopes } from "../../kernels/kernel.js";
import { logAboveOne } from "./log-above-one.js";
import {
  RADIUS_CELLS,
  SCORE_CELLS,
  type ScoreTables,
  scoreTables,
  type VariableTables,
  variableTables,
} from "./tables.js";

const CELLS = SCORE_CELLS;
const LAST = REACH * CELLS;
const NO_SLOPES = emptySlopes(0);

const positionOf = (score: number): number => {
  const position = Math.abs(score) * CELLS;
  if (position < LAST) return position;
  return LAST;
};

function variableAt(table: Float64Array, score: number): number {
  return Math.sign(score) * valueAt(table, positionOf(score));
}

/**
 * The Student t link. With t variables x and y, m(x) = log(1 + x²/ν) and Q = (x − ρy)²/((1 − ρ²)(ν + y²)),
 * log c = constant + ((ν + 1)·m(x) − m(y) − (ν + 2)·log(1 + Q))/2. Given y, x is a t variable with ν + 1 degrees
 * of freedom whose radius is √((ν + 1)·log(1 + Q)), so one logarithm serves both. The tables are read in place, because
 * the compiler inlines only so many calls.
 */
export class StudentKernel implements Kernel {
  private readonly rho: number;
  private readonly nu: number;
  private readonly constant: number;
  private readonly tables: VariableTables;
  private conditionalScores: ScoreTables | undefined = undefined;
  private forSimulation: readonly [Float64Array, Float64Array] | undefined = undefined;

  constructor(rho: number, nu: number) {
    this.rho = rho;
    this.nu = nu;
    this.tables = variableTables(nu);
    this.constant = -2 * this.tables.logPeak - Math.log(2 * Math.PI * Math.sqrt((1 - rho) * (1 + rho)));
  }

  evaluate(
    first: Float64Array,
    second: Float64Array,
    count: number,
    total: Float64Array,
    conditional?: Float64Array,
    slopes?: Slopes,
    conditionalSlopes?: Slopes,
  ): void {
    if (!conditional && !slopes) {
      this.addDensities(first, second, count, total);
      return;
    }
    const { rho, nu, constant } = this;
    const { variable, margin, byShape, logPeakByShape } = this.tables;
    if (conditional) this.conditionalScores ??= scoreTables(nu + 1);
    const scores = this.conditionalScores;
    const { first: byFirst, second: bySecond, strength: byRho, shape: byNu } = slopes ?? NO_SLOPES;
    const rest = (1 - rho) * (1 + rho);
    for (let k = 0; k < count; k++) {
      const a = first[k];
      const b = second[k];
      if (Number.isNaN(a + b)) {
        if (conditional) conditional[k] = NaN;
        continue;
      }
      const positionX = positionOf(a);
      const positionY = positionOf(b);
      const i = (positionX | 0) << 2;
      const j = (positionY | 0) << 2;
      const s = positionX - (positionX | 0);
      const t = positionY - (positionY | 0);
      const x =
        (2 * +(a > 0) - 1) * (variable[i] + s * (variable[i + 1] + s * (variable[i + 2] + s * variable[i + 3])));
      const y =
        (2 * +(b > 0) - 1) * (variable[j] + t * (variable[j + 1] + t * (variable[j + 2] + t * variable[j + 3])));
      const marginX = margin[i] + s * (margin[i + 1] + s * (margin[i + 2] + s * margin[i + 3]));
      const marginY = margin[j] + t * (margin[j + 1] + t * (margin[j + 2] + t * margin[j + 3]));
      const residual = x - rho * y;
      const scale = 1 / (rest * (nu + y * y));
      const q = residual * residual * scale;
      const logQ = logAboveOne(1 + q);
      total[k] += constant + 0.5 * ((nu + 1) * marginX - marginY - (nu + 2) * logQ);

      let radius = 0;
      if (conditional && scores) {
        radius = Math.sqrt((nu + 1) * (q < 1e-8 ? q : logQ));
        conditional[k] = (2 * +(residual > 0) - 1) * valueAt(scores.score, radius * RADIUS_CELLS);
      }
      if (!slopes) continue;

      const xByScore =
        positionX === LAST ? 0 : CELLS * (variable[i + 1] + s * (2 * variable[i + 2] + 3 * s * variable[i + 3]));
      const yByScore =
        positionY === LAST ? 0 : CELLS * (variable[j + 1] + t * (2 * variable[j + 2] + 3 * t * variable[j + 3]));
      const xByShape = x * (byShape[i] + s * (byShape[i + 1] + s * (byShape[i + 2] + s * byShape[i + 3])));
      const yByShape = y * (byShape[j] + t * (byShape[j + 1] + t * (byShape[j + 2] + t * byShape[j + 3])));
      // The derivatives of the residual that would change Q as much as y, ρ and ν do.
      const precisionY = scale * rest;
      const viaY = -rho - y * residual * precisionY;
      const viaRho = -y + (rho * residual) / rest;
      const viaNu = -0.5 * residual * precisionY;
      const damping = scale / (1 + q);
      const byResidual = -(nu + 2) * residual * damping;
      const ownX = ((nu + 1) * x) / (nu + x * x);
      const byX = ownX + byResidual;
      const byY = byResidual * viaY - y * precisionY;
      byFirst[k] = byX * xByScore;
      bySecond[k] = byY * yByScore;
      byRho[k] = rho / rest + byResidual * viaRho;
      byNu[k] =
        0.5 * (marginX - logQ + (y * y * precisionY - x * ownX) / nu) -
        2 * logPeakByShape +
        (byResidual * viaNu + byX * xByShape + byY * yByShape);
      if (!(conditionalSlopes && scores)) continue;

      const byRadius = RADIUS_CELLS * slopeAt(scores.score, radius * RADIUS_CELLS);
      const perRadius = radius > 0 ? Math.abs(residual) / radius : 1 / Math.sqrt((nu + 1) * scale);
      const gain = byRadius * (nu + 1) * damping * perRadius;
      const direct = (0.5 * byRadius * radius) / (nu + 1) + valueAt(scores.byShape, radius * RADIUS_CELLS);
      conditionalSlopes.first[k] = gain * xByScore;
      conditionalSlopes.second[k] = gain * viaY * yByScore;
      conditionalSlopes.strength[k] = gain * viaRho;
      conditionalSlopes.shape[k] = gain * (viaNu + xByShape + viaY * yByShape) + (2 * +(residual > 0) - 1) * direct;
    }
  }

  /** The density alone, for the inner nodes of integrals. There x is the same at every point, and is looked up once. */
  private addDensities(first: Float64Array, second: Float64Array, count: number, total: Float64Array): void {
    const { rho, nu, constant } = this;
    const { variable, margin } = this.tables;
    const rest = (1 - rho) * (1 + rho);
    let score = NaN;
    let x = 0;
    let own = 0;
    for (let k = 0; k < count; k++) {
      const b = second[k];
      if (Number.isNaN(first[k] + b)) continue;
      if (first[k] !== score) {
        score = first[k];
        const position = positionOf(score);
        x = Math.sign(score) * valueIn(variable, position | 0, position - (position | 0));
        own = constant + 0.5 * (nu + 1) * valueIn(margin, position | 0, position - (position | 0));
      }
      const position = positionOf(b);
      const cell = position | 0;
      const y = (2 * +(b > 0) - 1) * valueIn(variable, cell, position - cell);
      const residual = x - rho * y;
      const logQ = logAboveOne(1 + (residual * residual) / (rest * (nu + y * y)));
      total[k] += own - 0.5 * (valueIn(margin, cell, position - cell) + (nu + 2) * logQ);
    }
  }

  invert(conditional: Float64Array, z: Float64Array): Float64Array {
    const { rho, nu } = this;
    this.forSimulation ??= [variableTables(nu + 1).variable, scoreTables(nu).score];
    const [shocks, score] = this.forSimulation;
    const { variable } = this.tables;
    const share = ((1 - rho) * (1 + rho)) / (nu + 1);
    const out = new Float64Array(z.length);
    for (let k = 0; k < out.length; k++) {
      const y = variableAt(variable, z[k]);
      const x = rho * y + Math.sqrt(share * (nu + y * y)) * variableAt(shocks, conditional[k]);
      out[k] = Math.sign(x) * valueAt(score, RADIUS_CELLS * Math.sqrt(nu * Math.log1p((x * x) / nu)));
    }
    return out;
  }
}
