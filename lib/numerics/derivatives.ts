import type { SmoothObjective } from "./minimize.js";

/** The Hessian among the chosen variables, by central differences of an analytic gradient. */
export function hessianFromGradient(f: SmoothObjective, x: Float64Array, chosen: readonly number[]): number[][] {
  const step = 1e-5;
  const gradientAt = (i: number, shift: number): Float64Array => {
    const gradient = new Float64Array(x.length);
    f(x.with(i, x[i] + shift), gradient);
    return gradient;
  };
  return chosen.map((i) => {
    const [above, below] = [gradientAt(i, step), gradientAt(i, -step)];
    return chosen.map((j) => (above[j] - below[j]) / (2 * step));
  });
}

/** The Hessian of a function of a few variables, by central differences of its values with a step for each. */
export function hessianFromValues(
  f: (x: readonly number[]) => number,
  x: readonly number[],
  steps: readonly number[],
): number[][] {
  const shifted = (i: number, a: number, j: number, b: number): number =>
    f(x.map((value, k) => value + (k === i ? a * steps[i] : 0) + (k === j ? b * steps[j] : 0)));
  return x.map((_, i) =>
    x.map((_, j) => {
      const difference = shifted(i, 1, j, 1) - shifted(i, 1, j, -1) - shifted(i, -1, j, 1) + shifted(i, -1, j, -1);
      return difference / (4 * steps[i] * steps[j]);
    }),
  );
}
