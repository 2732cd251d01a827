import { emptySlopes, type Kernel, type Slopes } from "../pair/kernels/kernel.js";
import { type Edge, type Network, NONE } from "./network.js";

/** Sums over points, with two places for each link: its first and its second parameter. */
export interface LinkSums {
  readonly gradient: Float64Array;
  /** Of each point's squared derivative. */
  readonly squares: Float64Array;
}

export function emptySums(links: number): LinkSums {
  return { gradient: new Float64Array(2 * links), squares: new Float64Array(2 * links) };
}

/**
 * Evaluates a network's log-density at a batch of points, and its gradient by the chain rule run backwards.
 * The caller sets `values` of the variables and factors.
 */
export class Pass {
  readonly values: Float64Array[];
  /** The derivative of the weighted log-density by each slot. Those of the variables are not kept. */
  readonly adjoints: Float64Array[];
  private readonly variables: number;
  private readonly width: number;
  private readonly kept: (readonly [density: Slopes, conditional: Slopes])[] = [];
  private readonly passing: Slopes;
  private readonly unused: Float64Array;

  constructor({ slots, variables }: Network, width: number) {
    this.variables = variables;
    this.width = width;
    this.passing = emptySlopes(width);
    this.unused = new Float64Array(width);
    this.values = Array.from({ length: slots }, () => new Float64Array(width));
    this.adjoints = this.values.map((_, slot) => (slot < variables ? this.unused : new Float64Array(width)));
  }

  /** Adds the edges' log-densities to `total`. */
  evaluate(edges: readonly Edge[], kernels: readonly Kernel[], count: number, total: Float64Array): void {
    const { values } = this;
    for (let e = 0; e < edges.length; e++) {
      const { index, first, second, conditional, mirror } = edges[e];
      const out = conditional === NONE ? undefined : values[conditional];
      kernels[index].evaluate(values[first], values[second], count, mirror ? this.unused : total, out);
    }
  }

  clearAdjoints(count: number): void {
    for (let slot = this.variables; slot < this.adjoints.length; slot++) this.adjoints[slot].fill(0, 0, count);
  }

  /** The first half of a gradient: evaluates the edges that others read. */
  forward(edges: readonly Edge[], kernels: readonly Kernel[], count: number, total: Float64Array): void {
    const { values, kept, width } = this;
    for (const { index, first, second, conditional, mirror } of edges) {
      if (conditional === NONE) continue;
      kept[index] ??= [emptySlopes(width), emptySlopes(width)];
      const sum = mirror ? this.unused : total;
      kernels[index].evaluate(values[first], values[second], count, sum, values[conditional], ...kept[index]);
    }
  }

  /** The second half: evaluates the other edges, and adds to the adjoints and the sums. */
  backward(
    edges: readonly Edge[],
    kernels: readonly Kernel[],
    count: number,
    total: Float64Array,
    weights: Float64Array,
    sums: LinkSums,
  ): void {
    const { values, passing } = this;
    for (let e = edges.length - 1; e >= 0; e--) {
      const edge = edges[e];
      if (edge.conditional === NONE) {
        kernels[edge.index].evaluate(values[edge.first], values[edge.second], count, total, undefined, passing);
        this.chain(edge, passing, weights, count, sums);
      } else {
        const [density, conditional] = this.kept[edge.index];
        const reach = this.adjoints[edge.conditional];
        if (edge.mirror) this.chain(edge, conditional, reach, count, sums);
        else this.chain(edge, density, weights, count, sums, conditional, reach);
      }
    }
  }

  /** Hands the weighted slopes of an edge's one or two outputs on to its inputs and parameters. */
  private chain(
    edge: Edge,
    slopes: Slopes,
    weights: Float64Array,
    count: number,
    { gradient, squares }: LinkSums,
    more?: Slopes,
    moreWeights?: Float64Array,
  ): void {
    const x = this.values[edge.first];
    const z = this.values[edge.second];
    const byX = this.adjoints[edge.first];
    const byZ = this.adjoints[edge.second];
    const { first, second, strength, shape } = slopes;
    let strengthSum = 0;
    let shapeSum = 0;
    let strengthSquares = 0;
    let shapeSquares = 0;
    for (let k = 0; k < count; k++) {
      if (Number.isNaN(x[k] + z[k])) continue;
      const weight = weights[k];
      let byStrength = weight * strength[k];
      let byShape = weight * shape[k];
      byX[k] += weight * first[k];
      byZ[k] += weight * second[k];
      if (more && moreWeights) {
        byStrength += moreWeights[k] * more.strength[k];
        byShape += moreWeights[k] * more.shape[k];
        byX[k] += moreWeights[k] * more.first[k];
        byZ[k] += moreWeights[k] * more.second[k];
      }
      strengthSum += byStrength;
      shapeSum += byShape;
      strengthSquares += byStrength * byStrength;
      shapeSquares += byShape * byShape;
    }
    const place = 2 * edge.link;
    gradient[place] += strengthSum;
    gradient[place + 1] += shapeSum;
    squares[place] += strengthSquares;
    squares[place + 1] += shapeSquares;
  }
}
