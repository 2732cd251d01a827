export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** For hot loops and searches. Reports take that of `statistics/summaries.ts`. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The position of the first largest value, passing over NaN. */
export function argMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best] || Number.isNaN(values[best])) best = i;
  return best;
}

export function argMin(values: ArrayLike<number>): number {
  return argMax(Array.from(values, (value) => -value));
}

/** from, from + 1, …, to − 1. */
export function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
}

export function isPresent(value: number): boolean {
  return !Number.isNaN(value);
}

/** The first and last position of every unbroken run of positions that pass the test. */
export function runsOf(length: number, test: (position: number) => boolean): [first: number, last: number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < length; i++) {
    if (!test(i)) continue;
    const latest = runs.at(-1);
    if (latest?.[1] === i - 1) latest[1] = i;
    else runs.push([i, i]);
  }
  return runs;
}

export function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i];
}

/** The parts one after another, in a new array. */
export function concatenated(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((total, part) => total + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    all.set(part, filled);
    filled += part.length;
  }
  return all;
}

/** The values that are not missing. A loop is several times quicker than `filter`. */
export function presentValues(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let t = 0; t < values.length; t++) if (isPresent(values[t])) kept[count++] = values[t];
  return kept.subarray(0, count);
}
