/**
 * Estimates for every window at once, where a row's uniforms do not depend on the window. Each row's
 * log-density is tabulated on a grid of parameters and summed over sliding windows. A window's maximum
 * is then found by interpolation, at a cost that does not depend on its length.
 */
import { interpolate, STENCIL, stencilAt } from "../../numerics/interpolation.js";
import { maximizeFromGrid, type Peak } from "../../numerics/scalar-search.js";
import { range } from "../../numerics/vectors.js";
import type { Estimate } from "./estimate.js";
import type { RowDensities } from "./family.js";
import type { EstimableFamily } from "./registry.js";

export interface Windows {
  readonly length: number;
  /** Window k covers the rows from k·step up to, but not including, k·step + length. */
  readonly step: number;
  readonly count: number;
}

/** Grid nodes are taken this many at a time, so that each window's values are written to one cache line. */
const TOGETHER = 8;

function writeRunningSums(rows: Float64Array, sums: Float64Array, from: number): void {
  let total = 0;
  for (let t = 0; t < rows.length; t++) {
    total += rows[t];
    sums[from + t + 1] = total;
  }
}

/** The log-likelihood of window k at grid node g stands at k·nodes + g. */
function tabulate(family: EstimableFamily, densities: RowDensities, { length, step, count }: Windows): Float64Array {
  const { at, cells } = family.estimation.ranges[0];
  const nodes = cells + 1;
  const table = new Float64Array(count * nodes);
  const rows = (count - 1) * step + length;
  const sums = new Float64Array(TOGETHER * (rows + 1));
  for (let first = 0; first < nodes; first += TOGETHER) {
    const size = Math.min(TOGETHER, nodes - first);
    for (let g = 0; g < size; g++) {
      writeRunningSums(densities(at((first + g) / cells)).subarray(0, rows), sums, g * (rows + 1));
    }
    for (let k = 0; k < count; k++) {
      for (let g = 0, from = k * step; g < size; g++, from += rows + 1) {
        table[k * nodes + first + g] = sums[from + length] - sums[from];
      }
    }
  }
  return table;
}

function peakOf(values: Float64Array): Peak {
  return maximizeFromGrid((position) => interpolate(values, position), values, 1e-5);
}

/** Returns the estimator of the k-th window. */
export function tabulatedEstimator(
  family: EstimableFamily,
  sample: (shape: number) => RowDensities,
  windows: Windows,
): (k: number) => Estimate {
  const [strength, shape] = family.estimation.ranges;
  const nodes = strength.cells + 1;
  const rowOf = (table: Float64Array, k: number): Float64Array => table.subarray(k * nodes, (k + 1) * nodes);
  if (!shape) {
    const table = tabulate(family, sample(NaN), windows);
    return (k) => {
      const { at, value } = peakOf(rowOf(table, k));
      return { positions: [at / strength.cells], logLikelihood: value };
    };
  }

  const tables = range(0, shape.cells + 1).map((j) => tabulate(family, sample(shape.at(j / shape.cells)), windows));
  const [weights, blend, profile] = [STENCIL, nodes, tables.length].map((size) => new Float64Array(size));
  return (k) => {
    const peakAtShape = (position: number): Peak => {
      const first = stencilAt(position, tables.length, weights);
      blend.fill(0);
      for (let j = 0; j < STENCIL; j++) {
        const table = tables[first + j];
        const weight = weights[j];
        for (let g = 0; g < nodes; g++) blend[g] += weight * table[k * nodes + g];
      }
      return peakOf(blend);
    };
    for (let j = 0; j < tables.length; j++) profile[j] = peakOf(rowOf(tables[j], k)).value;
    const { at, value } = maximizeFromGrid((position) => peakAtShape(position).value, profile, 1e-3);
    return { positions: [peakAtShape(at).at / strength.cells, at / shape.cells], logLikelihood: value };
  };
}
