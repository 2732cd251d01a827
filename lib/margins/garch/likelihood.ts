/** The likelihood, and its gradient by one backward pass, whose cost hardly grows with the number of parameters. */
import { normalDensity, type Slopes, skewTDensity } from "./density.js";
import { isStable, type Layout, shapeOf } from "./model.js";
import { emptyTrace, runMean, runVariance, type Trace } from "./recursion.js";
import { longestLag, type Sample } from "./sample.js";

export interface Likelihood {
  readonly layout: Layout;
  readonly sample: Sample;
  /** As of the latest call. */
  readonly trace: Trace;
  /** Minus the log-likelihood. Writes its gradient, and each row's log-density if `terms` is given. */
  loss(theta: Float64Array, gradient: Float64Array, terms?: Float64Array): number;
}

/** Σ weights[t]·values[t − lag] over the modelled rows. */
function laggedSum(weights: Float64Array, values: Float64Array, lag: number, first: number): number {
  let even = 0;
  let odd = 0;
  let t = first;
  for (; t + 1 < values.length; t += 2) {
    even += weights[t] * values[t - lag];
    odd += weights[t + 1] * values[t + 1 - lag];
  }
  return even + odd + (t < values.length ? weights[t] * values[t - lag] : 0);
}

/** Adds to each slope what reaches it through later variances. Returns the derivative by the starting variance. */
function backThroughVariance(
  layout: Layout,
  theta: Float64Array,
  sample: Sample,
  trace: Trace,
  slopes: Slopes,
): number {
  const { arch, garch } = layout;
  const { rise, fall, beta } = layout.at;
  const { y, first } = sample;
  const { shocks } = trace;
  const { byShock, byVariance } = slopes;
  let byStart = 0;
  for (let t = y.length - 1; t >= 0; t--) {
    let byRise = 0;
    let byFall = 0;
    let carried = 0;
    for (let i = 0; i < arch; i++) {
      byRise += theta[rise + i] * byVariance[t + 1 + i];
      byFall += theta[fall + i] * byVariance[t + 1 + i];
    }
    for (let i = 0; i < garch; i++) carried += theta[beta + i] * byVariance[t + 1 + i];
    if (t < first) {
      byStart += carried + (byRise + byFall) / 2;
    } else if (Number.isNaN(y[t])) {
      byVariance[t] = carried + (byRise + byFall) / 2;
    } else {
      byVariance[t] += carried;
      byShock[t] += (byRise + byFall) * shocks[t] + (byRise - byFall) * Math.abs(shocks[t]);
    }
  }
  return byStart;
}

/** Writes the derivative by each conditional mean. `byOwnSize` is the slope that a unit shock has through the start. */
function backThroughMean(
  { layout, sample, trace }: Omit<Likelihood, "loss">,
  theta: Float64Array,
  byShock: Float64Array,
  byOwnSize: number,
  byMean: Float64Array,
): void {
  const { ar, ma, at } = layout;
  const { y, first } = sample;
  const { shocks } = trace;
  for (let t = y.length - 1; t >= first; t--) {
    let slope = 0;
    if (Number.isNaN(y[t])) {
      for (let i = 0; i < ar; i++) slope += theta[at.ar + i] * byMean[t + 1 + i];
    } else {
      slope = -byShock[t] - byOwnSize * shocks[t];
      for (let i = 0; i < ma; i++) slope -= theta[at.ma + i] * byMean[t + 1 + i];
    }
    byMean[t] = slope;
  }
}

/** Without `start`, the recursion starts from the mean squared shock, which moves with the mean's parameters. */
export function likelihoodOf(layout: Layout, sample: Sample, start?: number): Likelihood {
  const { at } = layout;
  const trace = emptyTrace(sample);
  const parts = { layout, sample, trace };
  const padded = (): Float64Array => new Float64Array(sample.y.length + longestLag(layout));
  const [byShock, byVariance, byMean] = [padded(), padded(), padded()];
  const slopes = { byShock, byVariance };
  const ones = new Float64Array(sample.y.length).fill(1);

  const loss: Likelihood["loss"] = (theta, gradient, terms) => {
    if (layout.ma > 1 && !isStable(theta.subarray(at.ma, at.ma + layout.ma))) return Infinity;
    const shape = shapeOf(layout, theta);
    if (!(shape.nu > 2 && Math.abs(shape.lambda) < 1)) return Infinity;
    const meanSquare = runMean(layout, theta, sample, trace);
    runVariance(layout, theta, sample, trace, start ?? meanSquare);
    const { total, byNu, byLambda } =
      layout.innovations === "normal"
        ? normalDensity(sample, trace, slopes, terms)
        : skewTDensity(shape, sample, trace, slopes, terms);
    const byStart = backThroughVariance(layout, theta, sample, trace, slopes);
    backThroughMean(parts, theta, byShock, start === undefined ? (2 * byStart) / sample.count : 0, byMean);

    gradient.fill(0);
    const add = (place: number, weights: Float64Array, values: Float64Array, lag: number): void => {
      gradient[place] -= laggedSum(weights, values, lag, sample.first);
    };
    add(0, byMean, ones, 0);
    for (let i = 0; i < layout.ar; i++) add(at.ar + i, byMean, trace.filled, i + 1);
    for (let i = 0; i < layout.ma; i++) add(at.ma + i, byMean, trace.shocks, i + 1);
    for (const [k, regressor] of sample.regressors.entries()) add(at.regressors + k, byMean, regressor, 0);
    add(at.omega, byVariance, ones, 0);
    for (let i = 0; i < layout.arch; i++) {
      add(at.rise + i, byVariance, trace.rises, i + 1);
      add(at.fall + i, byVariance, trace.falls, i + 1);
    }
    for (let i = 0; i < layout.garch; i++) add(at.beta + i, byVariance, trace.variances, i + 1);
    if (layout.innovations !== "normal") gradient[at.inverseNu] = byNu * shape.nu ** 2;
    if (layout.innovations === "skew-t") gradient[at.lambda] = -byLambda;
    return Number.isFinite(total) ? -total : Infinity;
  };
  return { ...parts, loss };
}
