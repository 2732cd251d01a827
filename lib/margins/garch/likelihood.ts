/** The likelihood, and its gradient by one backward pass, whose cost hardly grows with the number of parameters. */
import { range } from "../../numerics/vectors.js";
import { type Density, normalDensity, type Slopes, skewTDensity, skewTTerms } from "../arma/density.js";
import { isStable, shapeOf } from "../arma/layout.js";
import { emptyTrace, type MeanTrace, runMean, type Trace } from "../arma/mean.js";
import { longestLag, type Sample } from "../arma/sample.js";
import type { Layout } from "./model.js";
import { runVariance } from "./recursion.js";
import { weightedSums } from "./sums.js";

export interface Likelihood {
  readonly layout: Layout;
  readonly sample: Sample;
  /** As of the latest call. */
  readonly trace: MeanTrace & Pick<Trace, "variances">;
  /** Minus the log-likelihood. Writes its gradient. */
  loss(theta: Float64Array, gradient: Float64Array): number;
  /**
   * For each short step, the change in each row's log-density: from `theta` on, or, if `central`, half that from a
   * step before to a step after. A step moves either the law's shape or the rest. The next call overwrites the result.
   */
  scores(theta: Float64Array, steps: readonly Float64Array[], central?: boolean): Float64Array[];
}

/** A parameter's place, and the values that it multiplies, from the first modelled row on. */
type Term = readonly [place: number, values: Float64Array];

function subtractSums(gradient: Float64Array, weights: Float64Array, terms: readonly Term[]): void {
  const sums = weightedSums(
    weights,
    terms.map(([, values]) => values),
  );
  for (let i = 0; i < terms.length; i++) gradient[terms[i][0]] -= sums[i];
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
  const onRise = theta[rise];
  const onFall = theta[fall];
  const onVariance = garch > 0 ? theta[beta] : 0;
  const deep = arch > 1 || garch > 1;
  let byStart = 0;
  let next = 0;
  for (let t = y.length - 1; t >= 0; t--) {
    let byRise = onRise * next;
    let byFall = onFall * next;
    let carried = onVariance * next;
    if (deep) {
      for (let i = 1; i < arch; i++) {
        byRise += theta[rise + i] * byVariance[t + 1 + i];
        byFall += theta[fall + i] * byVariance[t + 1 + i];
      }
      for (let i = 1; i < garch; i++) carried += theta[beta + i] * byVariance[t + 1 + i];
    }
    if (t < first) {
      byStart += carried + (byRise + byFall) / 2;
      next = 0;
    } else if (Number.isNaN(y[t])) {
      next = carried + (byRise + byFall) / 2;
    } else {
      next = byVariance[t] + carried;
      byShock[t] += (byRise + byFall) * shocks[t] + (byRise - byFall) * Math.abs(shocks[t]);
    }
    byVariance[t] = next;
  }
  return byStart;
}

/**
 * Writes the derivative by each conditional mean, and returns their sum. `byOwnSize` is the slope that a unit shock
 * has through the start.
 */
function backThroughMean(
  { layout, sample, trace }: Pick<Likelihood, "layout" | "sample" | "trace">,
  theta: Float64Array,
  byShock: Float64Array,
  byOwnSize: number,
  byMean: Float64Array,
): number {
  const { ar, ma, at } = layout;
  const { y, first } = sample;
  const { shocks } = trace;
  let total = 0;
  for (let t = y.length - 1; t >= first; t--) {
    let slope = 0;
    if (Number.isNaN(y[t])) {
      for (let i = 0; i < ar; i++) slope += theta[at.ar + i] * byMean[t + 1 + i];
    } else {
      slope = -byShock[t] - byOwnSize * shocks[t];
      for (let i = 0; i < ma; i++) slope -= theta[at.ma + i] * byMean[t + 1 + i];
    }
    byMean[t] = slope;
    total += slope;
  }
  return total;
}

/** The chain rule through each row's shock and variance, which needs no logarithm. */
function chainedChange(
  { byShock, byVariance }: Slopes,
  from: Trace,
  to: Trace,
  share: number,
  out: Float64Array,
): void {
  const { shocks, variances } = from;
  const { shocks: laterShocks, variances: laterVariances } = to;
  for (let t = 0; t < out.length; t++) {
    out[t] = share * (byShock[t] * (laterShocks[t] - shocks[t]) + byVariance[t] * (laterVariances[t] - variances[t]));
  }
}

function scaleChange(from: Float64Array, to: Float64Array, share: number): void {
  for (let t = 0; t < to.length; t++) to[t] = share * (to[t] - from[t]);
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
  const modelled = (values: Float64Array, lag = 0): Float64Array =>
    values.subarray(sample.first - lag, sample.y.length - lag);
  const lagsOf = (values: Float64Array, from: number, count: number): Term[] =>
    range(0, count).map((i) => [from + i, modelled(values, i + 1)]);
  const inMean = [
    ...lagsOf(trace.filled, at.ar, layout.ar),
    ...lagsOf(trace.shocks, at.ma, layout.ma),
    ...sample.regressors.map((values, k): Term => [at.regressors + k, modelled(values)]),
  ];
  const inVariance: Term[] = [
    [at.omega, modelled(ones)],
    ...lagsOf(trace.rises, at.rise, layout.arch),
    ...lagsOf(trace.falls, at.fall, layout.arch),
    ...lagsOf(trace.variances, at.beta, layout.garch),
  ];

  const density = (theta: Float64Array): Density =>
    layout.innovations === "normal"
      ? normalDensity(sample, trace, slopes)
      : skewTDensity(shapeOf(layout, theta), sample, trace, slopes);
  const writeTerms = (theta: Float64Array, terms: Float64Array): void =>
    skewTTerms(shapeOf(layout, theta), sample, trace, terms);
  const recurse = (theta: Float64Array, into: Trace): void => {
    const meanSquare = runMean(layout, theta, sample, into);
    runVariance(layout, theta, sample, into, start ?? meanSquare);
  };

  const [before, after] = [emptyTrace(sample), emptyTrace(sample)];
  const [baseTerms, ...columns] = range(0, layout.names.length + 1).map(() => new Float64Array(sample.y.length));
  const scores: Likelihood["scores"] = (theta, steps, central = false) => {
    recurse(theta, trace);
    const share = central ? 0.5 : 1;
    const moved = (step: Float64Array, sign: number): Float64Array => theta.map((value, i) => value + sign * step[i]);
    // The density writes no slopes on rows that are missing or not modelled.
    byVariance.fill(0);
    density(theta);
    if (!central && layout.innovations !== "normal") writeTerms(theta, baseTerms);
    for (const [k, step] of steps.entries()) {
      if (step.subarray(at.inverseNu).some((length) => length !== 0)) {
        if (central) writeTerms(moved(step, -1), baseTerms);
        writeTerms(moved(step, 1), columns[k].fill(0));
        scaleChange(baseTerms, columns[k], share);
      } else {
        if (central) recurse(moved(step, -1), before);
        recurse(moved(step, 1), after);
        chainedChange(slopes, central ? before : trace, after, share, columns[k]);
      }
    }
    return columns.slice(0, steps.length);
  };

  const loss: Likelihood["loss"] = (theta, gradient) => {
    if (layout.ma > 1 && !isStable(theta.subarray(at.ma, at.ma + layout.ma))) return Infinity;
    const shape = shapeOf(layout, theta);
    if (!(shape.nu > 2 && Math.abs(shape.lambda) < 1)) return Infinity;
    recurse(theta, trace);
    const { total, byNu, byLambda } = density(theta);
    const byStart = backThroughVariance(layout, theta, sample, trace, slopes);
    const byOwnSize = start === undefined ? (2 * byStart) / sample.count : 0;
    gradient.fill(0);
    gradient[0] = -backThroughMean(parts, theta, byShock, byOwnSize, byMean);
    subtractSums(gradient, modelled(byMean), inMean);
    subtractSums(gradient, modelled(byVariance), inVariance);
    if (layout.innovations !== "normal") gradient[at.inverseNu] = byNu * shape.nu ** 2;
    if (layout.innovations === "skew-t") gradient[at.lambda] = -byLambda;
    return Number.isFinite(total) ? -total : Infinity;
  };
  return { ...parts, loss, scores };
}
