/**
 * The margins' quantiles and log-densities for the optimiser, interpolated in the score, the loading, ν and λ.
 * Rows are computed when first needed and kept, so hundreds of fits share the convolutions.
 */
import { normalCdf } from "../../distributions/normal.js";
import { skewT } from "../../distributions/skewed-t.js";
import { factorMargin, LARGEST_SCORE, type Shape } from "./margin.js";

export const TAPS: number = 6;

/** Six nodes from `first`, with the weights that interpolate, and the weights' derivatives. */
export interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
  readonly slopes: Float64Array;
}

/** Keys' (1981) fourth-order kernel: a cubic in the distance for each of three cells. Its slope is continuous. */
const KERNEL = [
  [1, 0, -7 / 3, 4 / 3],
  [15 / 6, -59 / 12, 3, -7 / 12],
  [-3 / 2, 21 / 12, -2 / 3, 1 / 12],
];

/** For nodes at whole multiples of `spacing`: writes the weights from place `at` on, and returns the first node. */
export function writeStencil(
  value: number,
  spacing: number,
  weights: Float64Array,
  at: number,
  slopes?: Float64Array,
): number {
  const first = Math.floor(value / spacing) - 2;
  for (let i = 0; i < TAPS; i++) {
    const offset = value / spacing - first - i;
    const d = Math.abs(offset);
    const c = KERNEL[Math.min(2, d | 0)];
    weights[at + i] = c[0] + d * (c[1] + d * (c[2] + d * c[3]));
    if (slopes) slopes[i] = (Math.sign(offset) * (c[1] + d * (2 * c[2] + 3 * d * c[3]))) / spacing;
  }
  return first;
}

export function stencilOf(value: number, spacing: number): Stencil {
  const [weights, slopes] = [new Float64Array(TAPS), new Float64Array(TAPS)];
  return { first: writeStencil(value, spacing, weights, 0, slopes), weights, slopes };
}

/** The spacings of the score, atanh θ, log(ν − 2) and atanh λ. */
export const SPACING = { score: 0.2, loading: 0.15, nu: 0.3, lambda: 0.15 } as const;

/** A row has asinh of the quantile and then the log-density, for each score from −HALF to HALF nodes. */
export const HALF: number = Math.round(LARGEST_SCORE / SPACING.score);
export const ROW: number = 2 * (2 * HALF + 1);

/** Stands for a loading's node where the factor's own margin is meant. */
export const FACTOR_NODE: number = 99;

export function shapeAt(logNu: number, atanhLambda: number): Shape {
  return { nu: 2 + Math.exp(logNu), lambda: Math.tanh(atanhLambda) };
}

/** The quantile of a skewed t at a normal score, precise in both tails. */
export function factorAtScore({ nu, lambda }: Shape): (score: number) => number {
  const [lower, mirrored] = [lambda, -lambda].map((skew) => skewT({ nu, lambda: skew }).quantile);
  return (score) => (score < 0 ? lower(normalCdf(score)) : -mirrored(normalCdf(-score)));
}

const rows = new Map<number, Float64Array>();

function rowAt(loading: number, nu: number, lambda: number): Float64Array {
  const key = (loading * 200 + nu) * 200 + lambda;
  let row = rows.get(key);
  if (!row) {
    const shape = shapeAt(nu * SPACING.nu, lambda * SPACING.lambda);
    const margin =
      loading === FACTOR_NODE
        ? { fromScore: factorAtScore(shape), logPdf: () => 0 }
        : factorMargin(Math.tanh(loading * SPACING.loading), shape);
    row = new Float64Array(ROW);
    for (let k = -HALF; k <= HALF; k++) {
      const z = margin.fromScore(k * SPACING.score);
      row.set([Math.asinh(z), margin.logPdf(z)], 2 * (k + HALF));
    }
    rows.set(key, row);
  }
  return row;
}

/** A loading's row at one shape, with its derivatives by log(ν − 2) and atanh λ. */
export interface BlendedRow {
  readonly values: Float64Array;
  readonly byNu: Float64Array;
  readonly byLambda: Float64Array;
}

const SYMMETRIC: Stencil = { first: 0, weights: Float64Array.of(1), slopes: Float64Array.of(0) };

/** The table at one shape, by the loading's node. Leave `atanhLambda` out for a symmetric factor. */
export function tableAt(logNu: number, atanhLambda?: number): (loading: number) => BlendedRow {
  const nu = stencilOf(logNu, SPACING.nu);
  const lambda = atanhLambda === undefined ? SYMMETRIC : stencilOf(atanhLambda, SPACING.lambda);
  const blended = new Map<number, BlendedRow>();
  return (loading) => {
    const known = blended.get(loading);
    if (known) return known;
    const [values, byNu, byLambda] = [new Float64Array(ROW), new Float64Array(ROW), new Float64Array(ROW)];
    for (let i = 0; i < TAPS; i++) {
      for (let k = 0; k < lambda.weights.length; k++) {
        const row = rowAt(loading, nu.first + i, lambda.first + k);
        const weight = nu.weights[i] * lambda.weights[k];
        const nuSlope = nu.slopes[i] * lambda.weights[k];
        const lambdaSlope = nu.weights[i] * lambda.slopes[k];
        for (let c = 0; c < ROW; c++) {
          values[c] += weight * row[c];
          byNu[c] += nuSlope * row[c];
          byLambda[c] += lambdaSlope * row[c];
        }
      }
    }
    blended.set(loading, { values, byNu, byLambda });
    return { values, byNu, byLambda };
  };
}
