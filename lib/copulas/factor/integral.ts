/** The density of one row with the factors integrated out (Eqs. 7, 9 and 13), and its gradient. */
import { LatentQuadrature, type LogIntegrand, MOST_NODES } from "../../numerics/latent-quadrature.js";
import { range } from "../../numerics/vectors.js";
import { type Kernel, REACH } from "../pair/kernels/kernel.js";
import { type Edge, type Network, NONE } from "./network.js";
import { type LinkSums, Pass } from "./pass.js";

/** The edges of one group's factor, and the other slots that they read. */
interface Group {
  readonly factor: number;
  readonly edges: readonly Edge[];
  readonly inputs: readonly number[];
}

/** Replaces the edges after the first links: gives their log-density from the variables' scores given the factor. */
export type ResidualDensity = (residuals: Float64Array) => number;

/** A node of the common factor with less posterior weight adds nothing to a gradient. */
const SLIGHT = 1e-7;

function copy(from: Float64Array, to: Float64Array, count: number): void {
  for (let k = 0; k < count; k++) to[k] = from[k];
}

function fill(to: Float64Array, value: number, count: number): void {
  for (let k = 0; k < count; k++) to[k] = value;
}

/**
 * Given the common factor the groups are independent, so each node of its rule takes one inner rule for each group,
 * and the integral is two-dimensional for any number of groups.
 */
export class RowIntegral {
  /** False if an integral of the last row did not reach its tolerance. */
  resolved: boolean = true;
  /** After `differentiate`, the posterior mean of each factor's score, and of its square. */
  readonly means: Float64Array;
  readonly meanSquares: Float64Array;

  private kernels: readonly Kernel[] = [];
  private row: Float64Array = new Float64Array(0);
  private residualDensity: ResidualDensity | undefined = undefined;
  private readonly common: number;
  private readonly edges: readonly Edge[];
  private readonly groups: readonly Group[];
  private readonly outer: Pass;
  private readonly inner: Pass;
  private readonly outerRule: LatentQuadrature;
  private readonly innerRule: LatentQuadrature;
  private readonly scratch = new Float64Array(MOST_NODES);
  /** The group and the outer node that the inner integrand is about, and how many points of its inputs are set. */
  private group = 0;
  private node = 0;
  private filled = 0;

  constructor(network: Network, tolerance: number) {
    this.common = network.variables;
    this.edges = network.edges.filter(({ group }) => group === NONE);
    this.groups = range(1, network.factors).map((k) => {
      const edges = network.edges.filter(({ group }) => group === k - 1);
      const factor = this.common + k;
      return { factor, edges, inputs: edges.map(({ first, second }) => (first === factor ? second : first)) };
    });
    this.outer = new Pass(network, MOST_NODES);
    this.inner = network.factors > 1 ? new Pass(network, MOST_NODES) : this.outer;
    this.outerRule = new LatentQuadrature(tolerance);
    this.innerRule = new LatentQuadrature(tolerance);
    this.means = new Float64Array(network.factors);
    this.meanSquares = new Float64Array(network.factors);
  }

  /** The row holds normal scores, with NaN for absent variables. */
  logDensity(kernels: readonly Kernel[], row: Float64Array, residualDensity?: ResidualDensity): number {
    this.kernels = kernels;
    this.row = row;
    this.residualDensity = residualDensity;
    this.resolved = true;
    const reach = row.reduce((most, score) => Math.max(most, Math.abs(score) || 0), 0);
    const value = this.outerRule.integrate(this.outerIntegrand, reach);
    this.resolved &&= this.outerRule.resolved;
    return value;
  }

  /** The same, and adds the gradient to the sums: by Fisher's identity, the posterior mean of that with known factors. */
  differentiate(kernels: readonly Kernel[], row: Float64Array, sums: LinkSums): number {
    const value = this.logDensity(kernels, row);
    const { outer, edges, scratch } = this;
    const { nodes, weights, count } = this.outerRule;
    this.means.fill(0);
    this.meanSquares.fill(0);
    this.addMoments(0, this.outerRule);
    this.load(nodes, count);
    outer.clearAdjoints(count);
    outer.forward(edges, kernels, count, scratch);
    for (let node = 0; node < count; node++) {
      if (weights[node] < SLIGHT) continue;
      for (let group = 0; group < this.groups.length; group++) this.differentiateGroup(group, node, sums);
    }
    outer.backward(edges, kernels, count, scratch, weights, sums);
    return value;
  }

  private differentiateGroup(group: number, node: number, sums: LinkSums): void {
    const { inner, innerRule: rule, common } = this;
    const { edges, inputs } = this.groups[group];
    this.integrateGroup(group, node);
    const { nodes, weights, count } = rule;
    for (let k = 0; k < count; k++) weights[k] *= this.outerRule.weights[node];
    this.addMoments(1 + group, rule);
    this.loadGroup(nodes, count);
    for (const slot of inputs) fill(inner.adjoints[slot], 0, count);
    inner.backward(edges, this.kernels, count, this.scratch, weights, sums);
    for (const slot of inputs) {
      if (slot > common) for (let k = 0; k < count; k++) this.outer.adjoints[slot][node] += inner.adjoints[slot][k];
    }
  }

  private addMoments(factor: number, { nodes, weights, count }: LatentQuadrature): void {
    for (let k = 0; k < count; k++) {
      this.means[factor] += weights[k] * nodes[k];
      this.meanSquares[factor] += weights[k] * nodes[k] * nodes[k];
    }
  }

  private load(z: Float64Array, count: number): void {
    const { values } = this.outer;
    for (let i = 0; i < this.common; i++) fill(values[i], this.row[i], count);
    copy(z, values[this.common], count);
  }

  private loadGroup(z: Float64Array, count: number): void {
    const { factor, inputs } = this.groups[this.group];
    const { values } = this.inner;
    copy(z, values[factor], count);
    if (count <= this.filled) return;
    for (const slot of inputs) fill(values[slot], this.outer.values[slot][this.node], count);
    this.filled = count;
  }

  private integrateGroup(group: number, node: number): number {
    this.group = group;
    this.node = node;
    this.filled = 0;
    let reach = 0;
    for (const slot of this.groups[group].inputs) {
      const size = Math.abs(this.outer.values[slot][node]);
      if (size > reach) reach = size;
    }
    const value = this.innerRule.integrate(this.innerIntegrand, Math.min(REACH, reach));
    this.resolved &&= this.innerRule.resolved;
    return value;
  }

  private readonly innerIntegrand: LogIntegrand = (z, count, out) => {
    this.loadGroup(z, count);
    fill(out, 0, count);
    this.inner.evaluate(this.groups[this.group].edges, this.kernels, count, out);
  };

  private readonly outerIntegrand: LogIntegrand = (z, count, out) => {
    const { outer, residualDensity } = this;
    const edges = residualDensity ? this.edges.slice(0, this.common) : this.edges;
    this.load(z, count);
    fill(out, 0, count);
    outer.evaluate(edges, this.kernels, count, out);
    for (let node = 0; node < count; node++) {
      for (let group = 0; group < this.groups.length; group++) out[node] += this.integrateGroup(group, node);
      if (!residualDensity) continue;
      out[node] += residualDensity(Float64Array.from(edges, ({ conditional }) => outer.values[conditional][node]));
    }
  };
}
