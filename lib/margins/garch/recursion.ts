/** The recursions for the mean and the variance. A missing row is replaced by what the model expects of it. */
import type { Layout } from "./model.js";
import type { Sample } from "./sample.js";

export interface Trace {
  /** The series, with its conditional mean in the holes. */
  readonly filled: Float64Array;
  readonly shocks: Float64Array;
  readonly variances: Float64Array;
  /** The squared shock where it is positive, else 0. Half the variance where it is unknown. */
  readonly rises: Float64Array;
  readonly falls: Float64Array;
}

export function emptyTrace({ y }: Sample): Trace {
  const zeros = (): Float64Array => new Float64Array(y.length);
  return { filled: y.map((value) => value || 0), shocks: zeros(), variances: zeros(), rises: zeros(), falls: zeros() };
}

/** Writes the shocks, and returns their mean square. */
export function runMean(layout: Layout, theta: Float64Array, sample: Sample, { filled, shocks }: Trace): number {
  const { ar, ma } = layout;
  const { ar: arAt, ma: maAt, regressors: slopesAt } = layout.at;
  const { y, regressors, first } = sample;
  let squares = 0;
  for (let t = first; t < y.length; t++) {
    let mean = theta[0];
    for (let i = 0; i < ar; i++) mean += theta[arAt + i] * filled[t - 1 - i];
    for (let i = 0; i < ma; i++) mean += theta[maAt + i] * shocks[t - 1 - i];
    for (let k = 0; k < regressors.length; k++) mean += theta[slopesAt + k] * regressors[k][t];
    const shock = y[t] - mean;
    if (Number.isNaN(y[t])) {
      filled[t] = mean;
    } else {
      shocks[t] = shock;
      squares += shock * shock;
    }
  }
  return squares / sample.count;
}

/** Writes the variances. Before the first row, every variance and squared shock is `start`. */
export function runVariance(layout: Layout, theta: Float64Array, sample: Sample, trace: Trace, start: number): void {
  const { arch, garch } = layout;
  const { omega, rise, fall, beta } = layout.at;
  const { y, first } = sample;
  const { shocks, variances, rises, falls } = trace;
  variances.fill(start, 0, first);
  rises.fill(start / 2, 0, first);
  falls.fill(start / 2, 0, first);
  for (let t = first; t < y.length; t++) {
    let variance = theta[omega];
    for (let i = 0; i < arch; i++) variance += theta[rise + i] * rises[t - 1 - i] + theta[fall + i] * falls[t - 1 - i];
    for (let i = 0; i < garch; i++) variance += theta[beta + i] * variances[t - 1 - i];
    variances[t] = variance;
    if (Number.isNaN(y[t])) {
      rises[t] = variance / 2;
      falls[t] = variance / 2;
    } else {
      // Arithmetic in place of a test of the sign, which the processor could not predict.
      const gain = 0.5 * (shocks[t] + Math.abs(shocks[t]));
      const loss = shocks[t] - gain;
      rises[t] = gain * gain;
      falls[t] = loss * loss;
    }
  }
}
