/** The recursion for the variance. A missing row's squared shock is replaced by its variance. */
import { lagSum } from "../arma/forward.js";
import type { Trace } from "../arma/mean.js";
import type { Sample } from "../arma/sample.js";
import type { Layout } from "./model.js";

/** Writes the variances. Before the first row, every variance and squared shock is `start`. */
export function runVariance(layout: Layout, theta: Float64Array, sample: Sample, trace: Trace, start: number): void {
  const { arch, garch } = layout;
  const { omega, rise, fall, beta } = layout.at;
  const { y, first } = sample;
  const { shocks, variances, rises, falls } = trace;
  variances.fill(start, 0, first);
  rises.fill(start / 2, 0, first);
  falls.fill(start / 2, 0, first);
  // Most models have one lag of each kind, so the first lags are kept out of the arrays.
  const level = theta[omega];
  const onRise = theta[rise];
  const onFall = theta[fall];
  const onVariance = garch > 0 ? theta[beta] : 0;
  const deep = arch > 1 || garch > 1;
  // Read back from the array: a sum that began as the argument would be boxed on every row.
  let variance = variances[first - 1];
  let news = ((onRise + onFall) * start) / 2;
  for (let t = first; t < y.length; t++) {
    variance = level + news + onVariance * variance;
    if (deep) {
      for (let i = 1; i < arch; i++)
        variance += theta[rise + i] * rises[t - 1 - i] + theta[fall + i] * falls[t - 1 - i];
      for (let i = 1; i < garch; i++) variance += theta[beta + i] * variances[t - 1 - i];
    }
    variances[t] = variance;
    // Arithmetic in place of a test of the sign, which the processor could not predict.
    const shock = shocks[t];
    const gain = 0.5 * (shock + Math.abs(shock));
    let up = gain * gain;
    let down = (shock - gain) * (shock - gain);
    if (Number.isNaN(y[t])) {
      up = variance / 2;
      down = up;
    }
    rises[t] = up;
    falls[t] = down;
    news = onRise * up + onFall * down;
  }
}

/** One row's variance, from the rows before it. */
export function varianceAt({ at, arch, garch }: Layout, theta: Float64Array, trace: Trace, t: number): number {
  const news = lagSum(theta, at.rise, arch, trace.rises, t) + lagSum(theta, at.fall, arch, trace.falls, t);
  return theta[at.omega] + news + lagSum(theta, at.beta, garch, trace.variances, t);
}
