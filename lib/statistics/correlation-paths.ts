import { dot, isPresent, mean, range, sum } from "../numerics/vectors.js";

export type Paths = readonly ArrayLike<number>[];

/** The running sums behind Pearson's correlation, which pass over a missing value. */
class PairSums {
  count = 0;
  private x = 0;
  private y = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;
  private mostXx = 0;
  private mostYy = 0;

  /** A weight of −1 takes a pair out again. */
  add(x: number, y: number, weight: number): void {
    if (Number.isNaN(x + y)) return;
    this.count += weight;
    this.x += weight * x;
    this.y += weight * y;
    this.xx += weight * x * x;
    this.xy += weight * x * y;
    this.yy += weight * y * y;
    if (this.xx > this.mostXx) this.mostXx = this.xx;
    if (this.yy > this.mostYy) this.mostYy = this.yy;
  }

  /** Whether so much has been taken out that what is left could be rounding. */
  hasCancelled(): boolean {
    return this.xx < 1e-4 * this.mostXx || this.yy < 1e-4 * this.mostYy;
  }

  /** NaN where either variable is constant. */
  correlation(): number {
    const [first, second] = [this.xx - this.x ** 2 / this.count, this.yy - this.y ** 2 / this.count];
    if (!(first > 1e-11 * this.xx && second > 1e-11 * this.yy)) return NaN;
    return (this.xy - (this.x * this.y) / this.count) / Math.sqrt(first * second);
  }
}

/** Pearson's correlation over the `window` rows that end at each row, where both series have `least` of them. */
export function rollingCorrelation(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  window: number,
  least: number,
): Float64Array {
  let sums = new PairSums();
  return new Float64Array(x.length).map((_, t) => {
    sums.add(x[t], y[t], 1);
    if (t >= window) sums.add(x[t - window], y[t - window], -1);
    if (sums.hasCancelled()) {
      sums = new PairSums();
      for (let k = t - window + 1; k <= t; k++) sums.add(x[k], y[k], 1);
    }
    return t >= window - 1 && sums.count >= least ? Math.max(-1, Math.min(1, sums.correlation())) : NaN;
  });
}

/** The R² of y on a constant and x, over the places that both have. It is 0 where x is constant. */
export function rSquared(y: ArrayLike<number>, x: ArrayLike<number>): number {
  const sums = new PairSums();
  for (let k = 0; k < y.length; k++) sums.add(x[k], y[k], 1);
  return sums.count < 3 ? NaN : sums.correlation() ** 2 || 0;
}

/** On each row, the R² across the pairs. */
export function crossSectionalRSquared(explained: Paths, model: Paths): number[] {
  const across = (paths: Paths, t: number): number[] => paths.map((path) => path[t]);
  return range(0, explained[0].length).map((t) => rSquared(across(explained, t), across(model, t)));
}

/** On each row, the mean of the paths that have a value. */
export function averagePath(paths: Paths): number[] {
  return range(0, paths[0].length).map((t) => mean(paths.map((path) => path[t]).filter(isPresent)));
}

/**
 * The shares of the paths' total variance that their first principal components explain, by power iteration.
 * A missing value counts as its path's mean.
 */
export function principalShares(paths: Paths, count: number): number[] {
  const deviations = paths.map((path) => {
    const values = Float64Array.from(path);
    const centre = mean(values.filter(isPresent));
    return values.map((value) => value - centre || 0);
  });
  const total = sum(deviations.map((path) => dot(path, path)));
  return range(0, Math.min(count, paths.length)).map(() => {
    let direction = deviations[0].map((_, t) => Math.sin(1 + t * t));
    let variance = 0;
    for (let step = 0, gain = Infinity; step < 1000 && gain > 1e-8 * total; step++) {
      const next = new Float64Array(direction.length);
      for (const path of deviations) {
        const loading = dot(path, direction);
        for (let t = 0; t < next.length; t++) next[t] += loading * path[t];
      }
      const length = Math.sqrt(dot(next, next));
      [gain, variance, direction] = [Math.abs(length - variance), length, next.map((value) => value / length || 0)];
    }
    for (const path of deviations) {
      const loading = dot(path, direction);
      for (let t = 0; t < path.length; t++) path[t] -= loading * direction[t];
    }
    return variance / total;
  });
}
