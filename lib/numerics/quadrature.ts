import { integrateAll } from "./integrate-all.js";

export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The n-point Gauss–Legendre rule on [−1, 1], by Newton's method on the Legendre recurrence. */
export function gaussLegendre(n: number): QuadratureRule {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= n; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (n * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * slope * slope));
  }
  return { nodes, weights };
}

/** The integral of a smooth function of one sign, to about 13 digits, starting from equal pieces. */
export function integrate(f: (x: number) => number, lower: number, upper: number, pieces: number): number {
  const edges = Array.from({ length: pieces + 1 }, (_, i) => lower + ((upper - lower) * i) / pieces);
  const out = new Float64Array(1);
  const write = (x: number): Float64Array => {
    out[0] = f(x);
    return out;
  };
  const [total] = integrateAll(write, edges, 1e-9);
  if (Number.isNaN(total)) throw new Error(`The function is not a number somewhere from ${lower} to ${upper}.`);
  return total;
}
