import { sampleCorrelation } from "simple-statistics";
import { dot, mean } from "../numerics/vectors.js";

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const deviations = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) deviations[t] = values[t] - centre;
  return deviations;
}

/** The average of the given power of the deviations from the mean. */
function centralMoment(values: Float64Array, power: number): number {
  const deviations = centred(values);
  return power === 2 ? dot(deviations, deviations) / values.length : mean(deviations.map((one) => one ** power));
}

/** With divisor n − 1. */
export function standardDeviation(values: Float64Array): number {
  return Math.sqrt((centralMoment(values, 2) * values.length) / (values.length - 1));
}

/** Without a small-sample correction. */
export function skewness(values: Float64Array): number {
  return centralMoment(values, 3) / centralMoment(values, 2) ** 1.5;
}

/** Without a small-sample correction, and not in excess: 3 for a normal variable. */
export function kurtosis(values: Float64Array): number {
  return centralMoment(values, 4) / centralMoment(values, 2) ** 2;
}

/** Means and covariances of several variables, updated row by row (Welford's recursion). */
export class RunningMoments {
  count = 0;
  readonly means: number[];
  private readonly products: number[][];

  constructor(variables: number) {
    this.means = new Array<number>(variables).fill(0);
    this.products = this.means.map(() => [...this.means]);
  }

  add(row: readonly number[]): void {
    this.count++;
    const before = row.map((value, i) => value - this.means[i]);
    for (let i = 0; i < row.length; i++) {
      this.means[i] += before[i] / this.count;
      for (let j = 0; j < row.length; j++) this.products[i][j] += before[i] * before[j] * (1 - 1 / this.count);
    }
  }

  standardDeviation(i: number): number {
    return Math.sqrt(this.products[i][i] / (this.count - 1));
  }

  correlations(): number[][] {
    const scale = this.products.map((row, i) => Math.sqrt(row[i]));
    return this.products.map((row, i) => row.map((product, j) => product / (scale[i] * scale[j])));
  }
}

/** Pearson's correlation. NaN if either series is constant, or has fewer than two values. */
export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const [a, b] = [Array.from(x), Array.from(y)];
  return [a, b].some((values) => values.every((value) => value === values[0])) ? NaN : sampleCorrelation(a, b);
}

/** The slope of y on x over the `window` rows that end at each row. NaN where one of them is missing. */
export function rollingBeta(y: Float64Array, x: Float64Array, window: number): Float64Array {
  return y.map((_, t) => {
    if (t < window - 1) return NaN;
    const xs = x.subarray(t + 1 - window, t + 1);
    const centre = mean(xs);
    let [cross, squares] = [0, 0];
    for (let i = 0; i < window; i++) {
      cross += (xs[i] - centre) * y[t + 1 - window + i];
      squares += (xs[i] - centre) ** 2;
    }
    return cross / squares;
  });
}
