import { slopeAt, slopeIn, valueAt, valueIn } from "./cubic-table.js";
import { type Kernel, REACH, type Slopes } from "./kernel.js";
import {
  RADIUS_CELLS,
  SCORE_CELLS,
  type ScoreTables,
  scoreTables,
  type VariableTables,
  variableTables,
} from "./t-tables.js";

const LAST = REACH * SCORE_CELLS;

function variableAt(table: Float64Array, score: number): number {
  return Math.sign(score) * valueAt(table, Math.min(LAST, Math.abs(score) * SCORE_CELLS));
}

/**
 * The Student t link. With t variables x and y, m(x) = log(1 + x²/ν) and Q = (x − ρy)²/((1 − ρ²)(ν + y²)),
 * log c = constant + ((ν + 1)·m(x) − m(y) − (ν + 2)·log(1 + Q))/2. Given y, x is a t variable with ν + 1 degrees
 * of freedom whose radius is √((ν + 1)·log(1 + Q)), so one logarithm serves both.
 */
export class StudentKernel implements Kernel {
  private readonly rho: number;
  private readonly nu: number;
  private readonly tables: VariableTables;
  private conditionalScores: ScoreTables | undefined = undefined;
  private forSimulation: readonly [Float64Array, Float64Array] | undefined = undefined;

  constructor(rho: number, nu: number) {
    this.rho = rho;
    this.nu = nu;
    this.tables = variableTables(nu);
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
    const { rho, nu } = this;
    const { variable, margin, byShape, logPeak, logPeakByShape } = this.tables;
    if (conditional) this.conditionalScores ??= scoreTables(nu + 1);
    const scores = this.conditionalScores;
    const rest = (1 - rho) * (1 + rho);
    const constant = -2 * logPeak - 0.5 * Math.log(4 * Math.PI * Math.PI * rest);
    for (let k = 0; k < count; k++) {
      const a = first[k];
      const b = second[k];
      if (Number.isNaN(a + b)) {
        if (conditional) conditional[k] = NaN;
        continue;
      }
      const positionX = Math.min(LAST, Math.abs(a) * SCORE_CELLS);
      const positionY = Math.min(LAST, Math.abs(b) * SCORE_CELLS);
      const cellX = positionX | 0;
      const cellY = positionY | 0;
      const tX = positionX - cellX;
      const tY = positionY - cellY;
      const x = (2 * Number(a > 0) - 1) * valueIn(variable, cellX, tX);
      const y = (2 * Number(b > 0) - 1) * valueIn(variable, cellY, tY);
      const marginX = valueIn(margin, cellX, tX);
      const residual = x - rho * y;
      const scale = 1 / (rest * (nu + y * y));
      const q = residual * residual * scale;
      const logQ = Math.log(1 + q);
      total[k] += constant + 0.5 * ((nu + 1) * marginX - valueIn(margin, cellY, tY) - (nu + 2) * logQ);

      let radius = 0;
      if (conditional && scores) {
        radius = Math.sqrt((nu + 1) * (q < 1e-8 ? q : logQ));
        conditional[k] = (2 * Number(residual > 0) - 1) * valueAt(scores.score, radius * RADIUS_CELLS);
      }
      if (!slopes) continue;

      const xByScore = cellX === LAST ? 0 : SCORE_CELLS * slopeIn(variable, cellX, tX);
      const yByScore = cellY === LAST ? 0 : SCORE_CELLS * slopeIn(variable, cellY, tY);
      const xByShape = x * valueIn(byShape, cellX, tX);
      const yByShape = y * valueIn(byShape, cellY, tY);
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
      slopes.first[k] = byX * xByScore;
      slopes.second[k] = byY * yByScore;
      slopes.strength[k] = rho / rest + byResidual * viaRho;
      slopes.shape[k] =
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
      conditionalSlopes.shape[k] =
        gain * (viaNu + xByShape + viaY * yByShape) + (2 * Number(residual > 0) - 1) * direct;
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
