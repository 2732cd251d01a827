/** Inner products of long columns, four to a pass, because a single running sum leaves the processor waiting. */

function fourSums(weights: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): number[] {
  let sumA = 0;
  let sumB = 0;
  let sumC = 0;
  let sumD = 0;
  for (let t = 0; t < weights.length; t++) {
    const weight = weights[t];
    sumA += weight * a[t];
    sumB += weight * b[t];
    sumC += weight * c[t];
    sumD += weight * d[t];
  }
  return [sumA, sumB, sumC, sumD];
}

/** Σ weights[t]·column[t] for each column. */
export function weightedSums(weights: Float64Array, columns: readonly Float64Array[]): number[] {
  const sums: number[] = [];
  for (let k = 0; k < columns.length; k += 4) {
    const [a, b = a, c = a, d = a] = columns.slice(k, k + 4);
    sums.push(...fourSums(weights, a, b, c, d));
  }
  return sums.slice(0, columns.length);
}

/** The inner product of every pair of columns. */
export function crossProducts(columns: readonly Float64Array[]): Float64Array[] {
  const lower = columns.map((column, i) => weightedSums(column, columns.slice(0, i + 1)));
  return lower.map((row, i) => new Float64Array(columns.length).map((_, j) => (j <= i ? row[j] : lower[j][i])));
}
