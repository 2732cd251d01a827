/** Log-likelihoods by the optimiser's vector: atanh θ for each variable, then log(ν − 2), then atanh λ. */
import { quickExp } from "../../numerics/elementary.js";
import type { SmoothObjective } from "../../numerics/minimize.js";
import { dot } from "../../numerics/vectors.js";
import { JointDensity } from "./joint-density.js";
import { factorMargin, type Shape } from "./margin.js";
import {
  FACTOR_NODE,
  factorAtScore,
  HALF,
  ROW,
  SPACING,
  shapeAt,
  stencilOf,
  TAPS,
  tableAt,
  writeStencil,
} from "./margin-table.js";

/** Normal scores, with NaN for missing. Where the factor's is missing, it is integrated out. */
export interface Scores {
  readonly variables: readonly Float64Array[];
  readonly factor: Float64Array;
}

/** In closed form, at O(N) a row. Each pass runs down one variable's column. */
export function gaussianLikelihood({ variables, factor }: Scores): SmoothObjective {
  // The factor's mean and variance on each row, given the row.
  const [means, variances] = [new Float64Array(factor.length), new Float64Array(factor.length)];
  return (x, gradient) => {
    let total = 0;
    means.fill(0);
    variances.fill(1);
    for (let j = 0; j < variables.length; j++) {
      const z = variables[j];
      const coefficient = Math.sinh(x[j]) * Math.cosh(x[j]);
      const information = Math.sinh(x[j]) ** 2;
      for (let t = 0; t < z.length; t++) {
        if (Number.isNaN(z[t])) continue;
        variances[t] += information;
        means[t] += coefficient * z[t];
      }
    }
    for (let t = 0; t < factor.length; t++) {
      const latent = Number.isNaN(factor[t]);
      variances[t] = latent ? 1 / variances[t] : 0;
      means[t] = latent ? means[t] * variances[t] : factor[t];
      if (latent) total -= 0.5 * (means[t] * means[t] - Math.log(variances[t]));
    }
    for (let j = 0; j < variables.length; j++) {
      const z = variables[j];
      const theta = Math.tanh(x[j]);
      const precision = Math.cosh(x[j]) ** 2;
      const logPrecision = Math.log(precision);
      let slope = 0;
      for (let t = 0; t < z.length; t++) {
        if (Number.isNaN(z[t])) continue;
        const e = z[t] - theta * means[t];
        total += 0.5 * (logPrecision + z[t] * z[t] - e * e * precision);
        slope += theta * (1 - (e * e + variances[t]) * precision) + e * means[t];
      }
      gradient[j] = slope;
    }
    return total;
  };
}

/** Where each row's score falls among the table's nodes. `starts` is −1 for a missing one. */
interface Lookup {
  readonly starts: Int32Array;
  readonly weights: Float64Array;
  /** The part of `scatter` that never changes: the derivative by each log-density of a table row. */
  readonly byDensities: Float64Array;
}

function lookupOf(scores: Float64Array): Lookup {
  const weights = new Float64Array(TAPS * scores.length);
  const starts = new Int32Array(scores.length).fill(-1);
  const byDensities = new Float64Array(ROW);
  for (let t = 0; t < scores.length; t++) {
    if (Number.isNaN(scores[t])) continue;
    starts[t] = 2 * (writeStencil(scores[t], SPACING.score, weights, TAPS * t) + HALF);
    for (let i = 0; i < TAPS; i++) byDensities[starts[t] + 2 * i + 1] -= weights[TAPS * t + i];
  }
  return { starts, weights, byDensities };
}

/** Reads each row's quantile from a table row, and returns the sum of the log-densities. */
function gather({ starts, weights }: Lookup, row: Float64Array, z: Float64Array): number {
  let logDensity = 0;
  for (let t = 0; t < starts.length; t++) {
    const k = starts[t];
    if (k < 0) {
      z[t] = NaN;
      continue;
    }
    let y = 0;
    let own = 0;
    for (let i = 0; i < TAPS; i++) {
      const weight = weights[TAPS * t + i];
      y += weight * row[k + 2 * i];
      own += weight * row[k + 2 * i + 1];
    }
    logDensity += own;
    const grown = quickExp(y);
    z[t] = (grown - 1 / grown) / 2;
  }
  return logDensity;
}

/** The reverse of `gather`: the log-likelihood's derivative by each entry of the table row. */
function scatter(
  { starts, weights, byDensities }: Lookup,
  z: Float64Array,
  byZ: Float64Array,
  adjoint: Float64Array,
): void {
  adjoint.set(byDensities);
  for (let t = 0; t < starts.length; t++) {
    const k = starts[t];
    const byY = byZ[t] * Math.sqrt(1 + z[t] * z[t]);
    for (let i = 0; i < TAPS && k >= 0; i++) adjoint[k + 2 * i] += weights[TAPS * t + i] * byY;
  }
}

/** With tabulated margins, and the exact gradient of that approximation. */
export function tabulatedLikelihood({ variables, factor }: Scores, skewed: boolean): SmoothObjective {
  const d = variables.length;
  const lookups = [...variables, factor].map(lookupOf);
  const [z, byZ] = [0, 1].map(() => lookups.map(() => new Float64Array(factor.length)));
  const [blend, adjoint, row] = [ROW, ROW, d].map((size) => new Float64Array(size));
  const observed = factor.some((score) => !Number.isNaN(score));
  const itself = { first: FACTOR_NODE, weights: [1], slopes: [0] };
  z[d].fill(NaN);

  return (x, gradient) => {
    const shape = shapeAt(x[d], skewed ? x[d + 1] : 0);
    const table = tableAt(x[d], skewed ? x[d + 1] : undefined);
    const theta = x.subarray(0, d).map(Math.tanh);
    const stencils = [...Array.from(theta, (_, j) => stencilOf(x[j], SPACING.loading)), ...(observed ? [itself] : [])];
    let total = 0;
    stencils.forEach(({ first, weights }, j) => {
      blend.fill(0);
      for (let i = 0; i < weights.length; i++) {
        const { values } = table(first + i);
        const weight = weights[i];
        for (let c = 0; c < ROW; c++) blend[c] += weight * values[c];
      }
      total -= gather(lookups[j], blend, z[j]);
    });

    const joint = new JointDensity(theta, shape);
    for (let t = 0; t < factor.length; t++) {
      for (let j = 0; j < d; j++) row[j] = z[j][t];
      total += joint.row(row, z[d][t]);
      for (let j = 0; j < d; j++) byZ[j][t] = joint.byZ[j];
      byZ[d][t] = joint.byFactor;
    }

    const direct = joint.byShape();
    let byNu = direct.nu * (shape.nu - 2);
    let byLambda = direct.lambda * (1 - shape.lambda ** 2);
    stencils.forEach(({ first, weights, slopes }, j) => {
      scatter(lookups[j], z[j], byZ[j], adjoint);
      let byLoading = 0;
      for (let i = 0; i < weights.length; i++) {
        const node = table(first + i);
        byLoading += slopes[i] * dot(adjoint, node.values);
        byNu += weights[i] * dot(adjoint, node.byNu);
        if (skewed) byLambda += weights[i] * dot(adjoint, node.byLambda);
      }
      if (j < d) gradient[j] = byLoading + joint.byLoading[j] * (1 - theta[j] ** 2);
    });
    gradient[d] = byNu;
    if (skewed) gradient[d + 1] = byLambda;
    return total;
  };
}

/** The log-likelihood of a t model with each margin convolved at its own loading, without the table. */
export function directLikelihood(loadings: readonly number[], shape: Shape): (scores: Scores) => number {
  const margins = loadings.map((theta) => factorMargin(theta, shape));
  const factorAt = factorAtScore(shape);
  return ({ variables, factor }) => {
    const joint = new JointDensity(loadings, shape);
    const z = new Float64Array(loadings.length);
    let total = 0;
    factor.forEach((score, t) => {
      margins.forEach((margin, j) => {
        z[j] = Number.isNaN(variables[j][t]) ? NaN : margin.fromScore(variables[j][t]);
        if (!Number.isNaN(z[j])) total -= margin.logPdf(z[j]);
      });
      total += joint.row(z, Number.isNaN(score) ? NaN : factorAt(score));
    });
    return total;
  };
}
