import { countsAtOrBelow } from "./ranks.js";

/** A sample without missing values, ranked once for many comparisons. */
export interface Ranked {
  /** For each row, how many values are at or below its own. */
  readonly ranks: Int32Array;
  /** The rows from the lowest value to the highest. */
  readonly order: Int32Array;
  /** The pairs of rows that are not tied. */
  readonly untied: number;
}

export function ranked(values: Float64Array): Ranked {
  const ranks = countsAtOrBelow(values);
  const order = new Int32Array(ranks.length);
  const ties = new Int32Array(ranks.length + 1);
  let untied = (ranks.length * (ranks.length - 1)) / 2;
  for (let t = 0; t < ranks.length; t++) {
    const earlier = ties[ranks[t]]++;
    order[ranks[t] - 1 - earlier] = t;
    untied -= earlier;
  }
  return { ranks, order, untied };
}

/** Kendall's τ-b, which allows for ties, in n·log n steps with a Fenwick tree. NaN if either sample is constant. */
export function tauOfRanked(x: Ranked, y: Ranked): number {
  const { order } = x;
  const size = order.length;
  const tree = new Int32Array(size + 1);
  const equal = new Int32Array(size + 1);
  let excess = 0;
  for (let first = 0, end = 0; first < size; first = end) {
    end = x.ranks[order[first]];
    for (let i = first; i < end; i++) {
      const rank = y.ranks[order[i]];
      let below = 0;
      for (let k = rank - 1; k > 0; k &= k - 1) below += tree[k];
      excess += 2 * below + equal[rank] - first;
    }
    for (let i = first; i < end; i++) {
      const rank = y.ranks[order[i]];
      equal[rank]++;
      for (let k = rank; k <= size; k += k & -k) tree[k]++;
    }
  }
  return excess / Math.sqrt(x.untied * y.untied);
}
