/** The recursion for the mean. A missing row is replaced by what the model expects of it. */
import type { ArmaLayout } from "./layout.js";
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

export type MeanTrace = Pick<Trace, "filled" | "shocks">;

export function emptyTrace({ y }: Sample): Trace {
  const zeros = (): Float64Array => new Float64Array(y.length);
  const filled = y.slice();
  for (let t = 0; t < y.length; t++) if (Number.isNaN(y[t])) filled[t] = 0;
  return { filled, shocks: zeros(), variances: zeros(), rises: zeros(), falls: zeros() };
}

/** Writes the shocks, and returns their mean square. */
export function runMean(
  layout: ArmaLayout,
  theta: Float64Array,
  sample: Sample,
  { filled, shocks }: MeanTrace,
): number {
  const { ar, ma } = layout;
  const { ar: arAt, ma: maAt, regressors: slopesAt } = layout.at;
  const { y, regressors, first, count } = sample;
  // Up to four lags are taken without a loop, which would cost more than its arithmetic.
  const level = theta[0];
  const phi1 = ar > 0 ? theta[arAt] : 0;
  const phi2 = ar > 1 ? theta[arAt + 1] : 0;
  const phi3 = ar > 2 ? theta[arAt + 2] : 0;
  const phi4 = ar > 3 ? theta[arAt + 3] : 0;
  const deep = ar > 4 || ma > 0 || regressors.length > 0;
  let lag1 = ar > 0 ? filled[first - 1] : 0;
  let lag2 = ar > 1 ? filled[first - 2] : 0;
  let lag3 = ar > 2 ? filled[first - 3] : 0;
  let lag4 = ar > 3 ? filled[first - 4] : 0;
  const weight = 1 / count;
  let meanSquare = 0;
  for (let t = first; t < y.length; t++) {
    let mean = level + phi1 * lag1 + phi2 * lag2 + phi3 * lag3 + phi4 * lag4;
    if (deep) {
      for (let i = 4; i < ar; i++) mean += theta[arAt + i] * filled[t - 1 - i];
      for (let i = 0; i < ma; i++) mean += theta[maAt + i] * shocks[t - 1 - i];
      for (let k = 0; k < regressors.length; k++) mean += theta[slopesAt + k] * regressors[k][t];
    }
    const shock = y[t] - mean;
    if (Number.isNaN(y[t])) {
      filled[t] = mean;
    } else {
      shocks[t] = shock;
      meanSquare += weight * shock * shock;
    }
    lag4 = lag3;
    lag3 = lag2;
    lag2 = lag1;
    lag1 = filled[t];
  }
  return meanSquare;
}
