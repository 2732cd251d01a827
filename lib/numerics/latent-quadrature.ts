/** Integrates a latent standard normal out of a likelihood, with nodes that gather on the modes. */
import { UNSET_DOUBLE } from "./double-field.js";

/** Writes log g at the first `count` of the scores `z`. */
export type LogIntegrand = (z: Float64Array, count: number, out: Float64Array) => void;

/** The most nodes that a rule holds, and so the most that an integrand is asked about at once. */
export const MOST_NODES: number = 512;

const LOG_SQRT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const FARTHEST = 40;
const FINEST_STEP = 2 ** -20;
/** A normal bell whose log has second difference κ is summed with error 2·exp(−2π²/κ). This smaller constant allows for other shapes. */
const ALIASING = 12;

/**
 * The trapezoidal rule for log ∫ g(z)·φ(z) dz, summed in logs. It converges geometrically once the step is
 * about the width of the integrand, which narrows as 1/√N with N firms and can have several modes. So the rule
 * scans the whole numbers, and then halves its step, only in the cells around modes that matter, until their
 * curvature is resolved. Every node is a multiple of a power of two. One object serves any number of integrals.
 */
export class LatentQuadrature {
  /** After `integrate`, the first `count` nodes and weights are the posterior of z. The weights sum to 1. */
  count: number = 0;
  nodes: Float64Array = new Float64Array(MOST_NODES);
  readonly weights: Float64Array = new Float64Array(MOST_NODES);
  /** False if the last integrand was too rough to reach the tolerance. */
  resolved: boolean = true;

  private logs: Float64Array = new Float64Array(MOST_NODES);
  private nextNodes: Float64Array = new Float64Array(MOST_NODES);
  private nextLogs: Float64Array = new Float64Array(MOST_NODES);
  private readonly curvatures = new Float64Array(MOST_NODES);
  private readonly asked = new Float64Array(MOST_NODES);
  private readonly answers = new Float64Array(MOST_NODES);
  private readonly places = new Int32Array(MOST_NODES);
  private readonly tolerance: number;
  /** How far below its top the log integrand is negligible. */
  private readonly depth: number;
  private readonly halvingGap: number;
  private step = UNSET_DOUBLE;
  private top = UNSET_DOUBLE;
  private mass = UNSET_DOUBLE;

  /** The tolerance is a cautious bound on the error of the log integral. */
  constructor(tolerance: number = 1e-4) {
    this.tolerance = tolerance;
    this.depth = 2 - Math.log(tolerance);
    this.halvingGap = 2 * Math.sqrt(tolerance);
  }

  /** Modes are sought from −reach to reach, and beyond for as long as the integrand has not died out. */
  integrate(logG: LogIntegrand, reach: number = 4): number {
    this.scan(logG, Math.min(FARTHEST, Math.max(4, Math.ceil(reach))));
    this.resolved = true;
    if (!Number.isFinite(this.top)) {
      this.count = 0;
      return this.top;
    }
    while (!this.weigh()) {
      this.resolved = this.step > FINEST_STEP && this.halve(logG);
      if (!this.resolved) break;
    }
    const scale = 1 / this.mass;
    for (let k = 0; k < this.count; k++) this.weights[k] *= scale;
    return this.top + Math.log(this.mass * this.step) - LOG_SQRT_TWO_PI;
  }

  /** Evaluates the nodes that were asked for, and files each in its place. */
  private fill(logG: LogIntegrand, count: number): void {
    const { asked, answers, places, nodes, logs } = this;
    logG(asked, count, answers);
    let top = this.top;
    for (let k = 0; k < count; k++) {
      const value = answers[k] - 0.5 * asked[k] * asked[k];
      nodes[places[k]] = asked[k];
      logs[places[k]] = value;
      if (value > top || Number.isNaN(value)) top = value;
    }
    this.top = top;
  }

  private scan(logG: LogIntegrand, reach: number): void {
    const { asked, places, nodes, logs } = this;
    this.step = 1;
    this.top = -Infinity;
    this.count = 2 * reach + 1;
    for (let k = 0; k < this.count; k++) {
      asked[k] = k - reach;
      places[k] = k;
    }
    this.fill(logG, this.count);
    while (this.isOpen(0, 1)) {
      asked[0] = nodes[0] - 1;
      places[0] = 0;
      for (let k = this.count++; k > 0; k--) {
        nodes[k] = nodes[k - 1];
        logs[k] = logs[k - 1];
      }
      this.fill(logG, 1);
    }
    while (this.isOpen(this.count - 1, this.count - 2)) {
      asked[0] = nodes[this.count - 1] + 1;
      places[0] = this.count++;
      this.fill(logG, 1);
    }
  }

  /** Whether the integrand still matters, or still rises, at an end of the scan. */
  private isOpen(end: number, neighbour: number): boolean {
    const { nodes, logs } = this;
    return Math.abs(nodes[end]) < FARTHEST && (logs[end] > this.top - this.depth || logs[end] > logs[neighbour]);
  }

  /** The height that the log integrand may reach beside a node: a local maximum can hide a narrow peak. */
  private ceiling(k: number): number {
    const { logs, curvatures } = this;
    return curvatures[k] > 0 && logs[k] >= logs[k - 1] && logs[k] >= logs[k + 1] ? logs[k] + curvatures[k] : logs[k];
  }

  /** Sets the weights, and says whether the step is fine enough, by the curvature and by leaving out every other node. */
  private weigh(): boolean {
    const { nodes, logs, curvatures, weights, count, step, top } = this;
    const floor = top - this.depth;
    let mass = 0;
    let alternating = 0;
    let error = 0;
    for (let k = 0; k < count; k++) {
      const inside = k > 0 && k + 1 < count && nodes[k + 1] - nodes[k - 1] === 2 * step;
      const curvature = inside ? 2 * logs[k] - logs[k - 1] - logs[k + 1] : 0;
      const weight = logs[k] > floor - 4 ? Math.exp(logs[k] - top) : 0;
      curvatures[k] = curvature;
      weights[k] = weight;
      mass += weight;
      alternating += (nodes[k] / step) & 1 ? weight : -weight;
      if (curvature > 0.5) {
        const height = (curvature > 4 ? this.ceiling(k) : logs[k]) - top;
        if (height > -this.depth) error += Math.exp(Math.min(0, height) - ALIASING / curvature);
      }
    }
    this.mass = mass;
    return error <= this.tolerance * mass && Math.abs(alternating) <= this.halvingGap * mass;
  }

  /** Splits the cells that matter and forgets the others. False if there is no room for that. */
  private halve(logG: LogIntegrand): boolean {
    const { nodes, logs, nextNodes, nextLogs, asked, places, step } = this;
    const floor = this.top - this.depth;
    let size = 0;
    let fresh = 0;
    for (let k = 0; k + 1 < this.count; k++) {
      if (nodes[k + 1] - nodes[k] !== step || !(this.ceiling(k) > floor || this.ceiling(k + 1) > floor)) continue;
      if (size + 3 > MOST_NODES) return false;
      if (size === 0 || nextNodes[size - 1] !== nodes[k]) {
        nextNodes[size] = nodes[k];
        nextLogs[size++] = logs[k];
      }
      asked[fresh] = nodes[k] + step / 2;
      places[fresh++] = size++;
      nextNodes[size] = nodes[k + 1];
      nextLogs[size++] = logs[k + 1];
    }
    this.nodes = nextNodes;
    this.logs = nextLogs;
    this.nextNodes = nodes;
    this.nextLogs = logs;
    this.count = size;
    this.step = step / 2;
    this.fill(logG, fresh);
    return true;
  }
}
