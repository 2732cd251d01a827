/**
 * The likelihood of the usual model, with the recursions and the density fused into one pass forward and one back.
 * The wait for each variance then overlaps with the previous row's root and divisions. `likelihood.ts` is the plain twin.
 */
import { hansenConstants } from "../../distributions/skewed-t.js";
import { quickLog } from "../../numerics/elementary.js";
import { addMultiple, dot, range } from "../../numerics/vectors.js";
import { LARGE, type SkewTSums, type Slopes, SMALL, skewTTotals } from "../arma/density.js";
import { shapeOf } from "../arma/layout.js";
import type { Trace } from "../arma/mean.js";
import type { Sample } from "../arma/sample.js";
import { type Likelihood, likelihoodOf } from "./likelihood.js";
import type { Layout } from "./model.js";

const LAGS = 4;
/** The usual model's vector: the intercept, four lags, and then these. */
const [OMEGA, RISE, FALL, BETA, INVERSE_NU, LAMBDA, SIZE] = [5, 6, 7, 8, 9, 10, 11];

interface Workspace extends Slopes, Pick<Trace, "shocks" | "variances"> {
  /** The modelled rows, behind the four before them. Zeros stand for those that the series lacks. */
  readonly series: Float64Array;
  /** The derivative of each row's log-density by b·z + a. */
  readonly slopes: Float64Array;
}

type Shape = ReturnType<typeof shapeOf>;

function writeShocks(p: Float64Array, { shocks, series }: Workspace): void {
  const level = p[0];
  const phi1 = p[1];
  const phi2 = p[2];
  const phi3 = p[3];
  const phi4 = p[4];
  let lag1 = series[3];
  let lag2 = series[2];
  let lag3 = series[1];
  let lag4 = series[0];
  for (let t = 0; t < shocks.length; t++) {
    const value = series[t + LAGS];
    shocks[t] = value - (level + phi1 * lag1 + phi2 * lag2 + phi3 * lag3 + phi4 * lag4);
    lag4 = lag3;
    lag3 = lag2;
    lag2 = lag1;
    lag1 = value;
  }
}

function forward(p: Float64Array, start: number, { nu, lambda }: Shape, space: Workspace): SkewTSums {
  const { shocks, variances, byShock, byVariance, slopes } = space;
  const { a, b } = hansenConstants(nu, lambda);
  const spread = 1 / (nu - 2);
  const even = 1 / (1 - lambda * lambda);
  const odd = lambda * even;
  const scoreFactor = -(nu + 1) * spread;
  const omega = p[OMEGA];
  const beta = p[BETA];
  const onSquare = (p[RISE] + p[FALL]) / 2;
  const onSigned = (p[RISE] - p[FALL]) / 2;
  let variance = omega + (onSquare + beta) * start;
  let byA = 0;
  let byB = 0;
  let bySide = 0;
  let logKernels = 0;
  let logVariances = 0;
  for (let t = 0; t < shocks.length; ) {
    let kernelProduct = 1;
    let varianceProduct = 1;
    for (; t < shocks.length && kernelProduct < LARGE && varianceProduct > SMALL && varianceProduct < LARGE; t++) {
      const shock = shocks[t];
      const inverseSigma = 1 / Math.sqrt(variance);
      const z = shock * inverseSigma;
      const w = even * (b * z + a) - odd * Math.abs(b * z + a);
      const kernel = 1 + w * w * spread;
      const slope = (scoreFactor * (even * w - odd * Math.abs(w))) / kernel;
      variances[t] = variance;
      slopes[t] = slope;
      byShock[t] = slope * b * inverseSigma;
      byVariance[t] = -0.5 * (1 + slope * b * z) * inverseSigma * inverseSigma;
      byA += slope;
      byB += slope * z;
      bySide -= slope * Math.abs(w);
      kernelProduct *= kernel;
      varianceProduct *= variance;
      variance = omega + shock * (onSquare * shock + onSigned * Math.abs(shock)) + beta * variance;
    }
    logKernels += Math.log(kernelProduct);
    logVariances += Math.log(varianceProduct);
  }
  return { count: shocks.length, byA, byB, bySide, logKernels, logVariances };
}

/** Writes the derivatives by the parameters of the mean and variance at a fixed start, and returns that by the start. */
function backward(p: Float64Array, start: number, space: Workspace, out: Float64Array): number {
  const { shocks, variances, byShock, byVariance, series } = space;
  const both = p[RISE] + p[FALL];
  const skew = p[RISE] - p[FALL];
  const beta = p[BETA];
  let next = 0;
  let byLevel = 0;
  let by1 = 0;
  let by2 = 0;
  let by3 = 0;
  let by4 = 0;
  let byOmega = 0;
  let bySquare = 0;
  let bySigned = 0;
  let byBeta = 0;
  for (let t = shocks.length - 1; t >= 0; t--) {
    const shock = shocks[t] * next;
    const size = Math.abs(shocks[t]) * next;
    const slope = byShock[t] + both * shock + skew * size;
    bySquare += shock * shocks[t];
    bySigned += size * shocks[t];
    byBeta += next * variances[t];
    next = byVariance[t] + beta * next;
    byOmega += next;
    byLevel -= slope;
    by1 -= slope * series[t + 3];
    by2 -= slope * series[t + 2];
    by3 -= slope * series[t + 1];
    by4 -= slope * series[t];
  }
  const first = next * start;
  const [byRise, byFall] = [(bySquare + first + bySigned) / 2, (bySquare + first - bySigned) / 2];
  out.set([byLevel, by1, by2, by3, by4, byOmega, byRise, byFall, byBeta + first]);
  return next * (both / 2 + beta);
}

/** Each row's score by a parameter of the mean, which multiplies `term`. `change` is its effect on the first variance. */
function meanScores(p: Float64Array, term: Float64Array, change: number, space: Workspace, out: Float64Array): void {
  const { shocks, byShock, byVariance } = space;
  const both = p[RISE] + p[FALL];
  const skew = p[RISE] - p[FALL];
  const beta = p[BETA];
  out[0] = change;
  let effect = out[0];
  for (let t = 0; t < out.length; t++) {
    out[t] = byVariance[t] * effect - byShock[t] * term[t];
    effect = beta * effect - term[t] * (both * shocks[t] + skew * Math.abs(shocks[t]));
  }
}

function varianceScores(beta: number, start: number, space: Workspace, out: readonly Float64Array[]): void {
  const { shocks, variances, byVariance } = space;
  const [omegas, rises, falls, betas] = out.slice(OMEGA);
  let byOmega = 1;
  let byRise = start / 2;
  let byFall = start / 2;
  let byBeta = 2 * byRise;
  for (let t = 0; t < shocks.length; t++) {
    omegas[t] = byVariance[t] * byOmega;
    rises[t] = byVariance[t] * byRise;
    falls[t] = byVariance[t] * byFall;
    betas[t] = byVariance[t] * byBeta;
    const gain = 0.5 * (shocks[t] + Math.abs(shocks[t]));
    byOmega = beta * byOmega + 1;
    byRise = beta * byRise + gain * gain;
    byFall = beta * byFall + (shocks[t] - gain) * (shocks[t] - gain);
    byBeta = beta * byBeta + variances[t];
  }
}

/** The totals are linear in their sums, so a row's score weighs its own terms by the totals of unit sums. */
function shapeScores(shape: Shape, { shocks, variances, slopes }: Workspace, out: readonly Float64Array[]): void {
  const { nu, lambda } = shape;
  const { a, b } = hansenConstants(nu, lambda);
  const none = { count: 0, byA: 0, byB: 0, bySide: 0, logKernels: 0, logVariances: 0 };
  const units = Object.keys(none).map((key) => skewTTotals(shape, { ...none, [key]: 1 }));
  const n = Float64Array.from(units, ({ byNu }) => -byNu * nu * nu);
  const l = Float64Array.from(units, ({ byLambda }) => byLambda);
  const [inverseNus, lambdas] = out.slice(INVERSE_NU);
  const even = 1 / (1 - lambda * lambda);
  const spread = 1 / (nu - 2);
  for (let t = 0; t < shocks.length; t++) {
    const z = shocks[t] / Math.sqrt(variances[t]);
    const w = even * (b * z + a - lambda * Math.abs(b * z + a));
    inverseNus[t] = n[0] + slopes[t] * (n[1] + n[2] * z) + n[4] * quickLog(1 + w * w * spread);
    lambdas[t] = l[0] + slopes[t] * (l[1] + l[2] * z - l[3] * Math.abs(w));
  }
}

/** The usual model has at most four lags, no other terms in its mean, GARCH(1,1), heavy tails and no holes. */
function isUsual({ ar, ma, arch, garch, regressors, innovations }: Layout, { y, first, count }: Sample): boolean {
  const whole = count === y.length - first && !y.subarray(0, first).includes(NaN);
  return whole && ar <= LAGS && ma + regressors.length === 0 && arch === 1 && garch === 1 && innovations !== "normal";
}

/** `likelihoodOf`, fused where the model is the usual one. */
export function quickLikelihood(layout: Layout, sample: Sample, start?: number): Likelihood {
  if (!isUsual(layout, sample)) return likelihoodOf(layout, sample, start);
  const { at, ar } = layout;
  const { y, first, count } = sample;
  const zeros = (): Float64Array => new Float64Array(count);
  const [shocks, variances] = [new Float64Array(y.length), new Float64Array(y.length)];
  const trace = { filled: y, shocks, variances };
  const series = new Float64Array(LAGS + count);
  series.set(y.subarray(first - ar), LAGS - ar);
  const terms = [zeros().fill(1), ...range(1, LAGS + 1).map((lag) => series.subarray(LAGS - lag, -lag))];
  const space: Workspace = {
    series,
    shocks: shocks.subarray(first),
    variances: variances.subarray(first),
    byShock: zeros(),
    byVariance: zeros(),
    slopes: zeros(),
  };
  // Where each of the usual model's parameters stands in this one's vector, or −1.
  const places = [
    ...range(0, LAGS + 1).map((lag) => (lag <= ar ? lag : -1)),
    ...[at.omega, at.rise, at.fall, at.beta, at.inverseNu, layout.innovations === "skew-t" ? at.lambda : -1],
  ];
  const [p, slopes] = [new Float64Array(SIZE), new Float64Array(SIZE)];
  const run = (theta: Float64Array, shape: Shape): { from: number; sums: SkewTSums } => {
    for (let i = 0; i < SIZE; i++) p[i] = places[i] < 0 ? 0 : theta[places[i]];
    writeShocks(p, space);
    const from = start ?? dot(space.shocks, space.shocks) / count;
    return { from, sums: forward(p, from, shape, space) };
  };
  const startBy = (i: number): number => (start === undefined ? (-2 * dot(space.shocks, terms[i])) / count : 0);
  const [own, changes] = [SIZE, layout.names.length].map((size) => range(0, size).map(zeros));

  return {
    layout,
    sample,
    trace,
    loss(theta, gradient) {
      const shape = shapeOf(layout, theta);
      if (!(shape.nu > 2 && Math.abs(shape.lambda) < 1)) return Infinity;
      const { from, sums } = run(theta, shape);
      const { total, byNu, byLambda } = skewTTotals(shape, sums);
      const byStart = backward(p, from, space, slopes);
      for (let i = 0; i <= ar; i++) slopes[i] += byStart * startBy(i);
      slopes[INVERSE_NU] = -byNu * shape.nu ** 2;
      slopes[LAMBDA] = byLambda;
      gradient.fill(0);
      for (let i = 0; i < SIZE; i++) if (places[i] >= 0) gradient[places[i]] -= slopes[i];
      return Number.isFinite(total) ? -total : Infinity;
    },
    scores(theta, steps) {
      const shape = shapeOf(layout, theta);
      const { from } = run(theta, shape);
      const persistence = (p[RISE] + p[FALL]) / 2 + p[BETA];
      for (let i = 0; i <= ar; i++) meanScores(p, terms[i], persistence * startBy(i), space, own[i]);
      varianceScores(p[BETA], from, space, own);
      shapeScores(shape, space, own);
      return steps.map((step, k) => {
        changes[k].fill(0);
        for (let i = 0; i < SIZE; i++) if (step[places[i]]) addMultiple(changes[k], step[places[i]], own[i]);
        return changes[k];
      });
    },
  };
}
