/** The joint log-density of the Z of a t factor model, with its derivatives. */
import { skewT } from "../../distributions/skewed-t.js";
import { quickExp, quickLog } from "../../numerics/elementary.js";
import { digamma } from "../../numerics/special.js";
import type { Shape } from "./margin.js";

/** Nodes more than this many log units below the highest are dropped. */
const CUT = 17;
/** The spacing of nodes, as a share of the narrowest peak that the integrand can have. */
const FINENESS = 0.8;
const CENTRAL = 256;

/**
 * How many nodes on the integrand can first have risen by `deficit`, after a `rise` over the last `stride` nodes.
 * The second derivative of −log(1 + e²) is at most 1/4, so that of the log integrand is at most FINENESS²/8 a node.
 */
function safeStride(deficit: number, rise: number, stride: number): number {
  const curvature = (FINENESS * FINENESS) / 8;
  const slope = rise / stride + (curvature * stride) / 2;
  return Math.max(1, Math.floor((Math.sqrt(slope * slope + 2 * curvature * deficit) - slope) / curvature));
}

interface GridNode {
  readonly at: number;
  /** Of the factor. */
  readonly logPdf: number;
  /** The posterior weight, summed over the rows so far. */
  weight: number;
  /** The log of the errors' kernel on the current row, and the integrand as a share of its highest value. */
  kernel: number;
  mass: number;
}

/**
 * A latent factor is integrated out by the trapezoid rule, on a grid fine enough for the narrowest possible
 * peak. The walk along it starts near the mode and ends only where no further peak can matter, since heavy
 * tails allow several. Derivatives are posterior means of those of the integrand.
 */
export class JointDensity {
  /** Summed over the rows so far. */
  readonly byLoading: Float64Array;
  private byErrorNu = 0;
  /** Of the last row: by each z, and by an observed factor. */
  readonly byZ: Float64Array;
  byFactor = 0;

  private readonly rest: Float64Array;
  private readonly slope: Float64Array;
  private readonly logScale: Float64Array;
  private readonly spacing: number;
  /** The factor's mode, where its density has a kink, is a node. That keeps the rule's error smooth. */
  private readonly origin: number;

  private terms = 0;
  private byOrigin = 0;
  private readonly power: number;
  private readonly factorLogPdf: (w: number) => number;
  private readonly grid = new Map<number, GridNode>();
  /** The nodes nearest the origin again, where they are quicker to find. */
  private readonly central = new Array<GridNode | undefined>(2 * CENTRAL).fill(undefined);
  /** The nodes that matter on the current row. */
  private readonly kept: GridNode[] = [];

  /** The present variables of the row, whose errors are (level − slope·w)·√(ν − 2). */
  private readonly present: Int32Array;
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  /** The posterior means of e/(1 + e²), which is half the gradient of log(1 + e²), and of that times w. */
  private readonly gradients: Float64Array;
  private readonly moments: Float64Array;
  private count = 0;

  constructor(
    private readonly loadings: ArrayLike<number>,
    private readonly shape: Shape,
  ) {
    const { nu, lambda } = shape;
    const d = loadings.length;
    const logPeak = skewT({ nu, lambda: 0 }).logPdf(0);
    this.power = (nu + 1) / 2;
    this.rest = Float64Array.from(loadings, (theta) => Math.sqrt(1 - theta * theta));
    this.slope = this.rest.map((rest, j) => loadings[j] / (rest * Math.sqrt(nu - 2)));
    this.logScale = this.rest.map((rest) => logPeak - Math.log(rest));
    // The factor's own density counts as one more term, and more so where its two halves meet in a kink.
    const own = (lambda === 0 ? 1.5 : 3) / ((1 - Math.abs(lambda)) * Math.sqrt(nu - 2));
    this.spacing = FINENESS / Math.sqrt((nu + 1) * this.slope.reduce((total, b) => total + b * b, own * own));

    const factor = skewT(shape);
    this.factorLogPdf = factor.logPdf;
    this.origin = factor.quantile((1 - lambda) / 2);
    this.present = new Int32Array(d);
    [this.byLoading, this.byZ, this.levels, this.slopes, this.gradients, this.moments] = Array.from(
      { length: 6 },
      () => new Float64Array(d),
    );
  }

  /** The log of the errors' kernel. With a `side`, only of the terms that fall from w on in that direction. */
  private logKernel(w: number, side: number): number {
    const { levels, slopes, count } = this;
    let product = 1;
    let log = 0;
    for (let i = 0; i < count; i++) {
      const e = levels[i] - slopes[i] * w;
      if (side * slopes[i] * e > 0) continue;
      product *= 1 + e * e;
      if (product > 1e200) {
        log += Math.log(product);
        product = 1;
      }
    }
    return -this.power * (log + Math.log(product));
  }

  /** `logKernel` of all terms, in two products that do not wait for each other. */
  private wholeKernel(w: number): number {
    const { levels, slopes, count } = this;
    let even = 1;
    let odd = 1;
    for (let i = 1; i < count; i += 2) {
      const first = levels[i - 1] - slopes[i - 1] * w;
      const second = levels[i] - slopes[i] * w;
      even *= 1 + first * first;
      odd *= 1 + second * second;
    }
    const last = count & 1 ? levels[count - 1] - slopes[count - 1] * w : 0;
    const product = even * odd * (1 + last * last);
    return product < 1e300 ? -this.power * quickLog(product) : this.logKernel(w, 0);
  }

  private node(k: number): GridNode {
    return (Math.abs(k) < CENTRAL ? this.central[k + CENTRAL] : this.grid.get(k)) ?? this.newNode(k);
  }

  private newNode(k: number): GridNode {
    const at = this.origin + k * this.spacing;
    const node = { at, logPdf: this.factorLogPdf(at), weight: 0, kernel: NaN, mass: NaN };
    this.grid.set(k, node);
    if (Math.abs(k) < CENTRAL) this.central[k + CENTRAL] = node;
    return node;
  }

  private addGradients(w: number, weight: number): void {
    const { levels, slopes, gradients, moments, count } = this;
    for (let i = 0; i < count; i++) {
      const e = levels[i] - slopes[i] * w;
      const gradient = (weight * e) / (1 + e * e);
      gradients[i] += gradient;
      moments[i] += gradient * w;
    }
  }

  /** Returns the log of the integral, and the posterior mean of the kernel's log. */
  private integrate(): [logIntegral: number, meanKernel: number] {
    const { levels, slopes, spacing, kept } = this;
    let cross = 0;
    let squares = 1 / (this.shape.nu - 2);
    for (let i = 0; i < this.count; i++) {
      cross += slopes[i] * levels[i];
      squares += slopes[i] * slopes[i];
    }
    const start = Math.round((cross / squares - this.origin) / spacing);
    let size = 0;
    let top = -Infinity;
    for (let side = 1; side >= -1; side -= 2) {
      let stride = 0;
      let before = NaN;
      for (let k = side > 0 ? start : start - 1; ; k += side * stride) {
        const node = this.node(k);
        node.kernel = this.wholeKernel(node.at);
        const log = node.logPdf + node.kernel;
        top = Math.max(top, log);
        const deficit = top - CUT - log;
        if (deficit < 0) {
          kept[size++] = node;
        } else if (this.node(side * k > 0 ? k : 0).logPdf + this.logKernel(node.at, side) < top - CUT) {
          break;
        }
        stride = deficit > 0 && stride > 0 ? safeStride(deficit, log - before, stride) : 1;
        before = log;
      }
    }

    let total = 0;
    for (let i = 0; i < size; i++) {
      kept[i].mass = quickExp(kept[i].logPdf + kept[i].kernel - top);
      total += kept[i].mass;
    }
    let meanKernel = 0;
    for (let i = 0; i < size; i++) {
      const node = kept[i];
      const weight = node.mass / total;
      if (weight < 1e-8) continue;
      node.weight += weight;
      meanKernel += weight * node.kernel;
      this.addGradients(node.at, weight);
    }
    return [top + Math.log(total * spacing), meanKernel];
  }

  /** The log-density of one row, given the factor's value, or with it integrated out if that is NaN. A NaN in z drops out. */
  row(z: Float64Array, factor: number): number {
    const { present, levels, slopes, gradients, moments, rest, loadings, power } = this;
    const { nu } = this.shape;
    const root = Math.sqrt(nu - 2);
    let count = 0;
    let constant = 0;
    for (let j = 0; j < z.length; j++) {
      if (Number.isNaN(z[j])) continue;
      present[count] = j;
      levels[count] = z[j] / (rest[j] * root);
      slopes[count] = this.slope[j];
      gradients[count] = 0;
      moments[count++] = 0;
      constant += this.logScale[j];
    }
    this.count = count;
    if (!Number.isNaN(factor)) this.addGradients(factor, 1);
    const given = Number.isNaN(factor) ? NaN : this.wholeKernel(factor);
    const [log, meanKernel] = Number.isNaN(factor) ? this.integrate() : [given, given];

    this.byFactor = 0;
    let allSquares = 0;
    for (let i = 0; i < count; i++) {
      const j = present[i];
      const squares = 2 * power * (levels[i] * gradients[i] - slopes[i] * moments[i]);
      this.byZ[j] = (-2 * power * gradients[i]) / (rest[j] * root);
      this.byFactor += 2 * power * gradients[i] * slopes[i];
      this.byLoading[j] +=
        (loadings[j] * (1 - squares)) / (rest[j] * rest[j]) + (2 * power * moments[i]) / (rest[j] * root);
      allSquares += squares;
    }
    this.byErrorNu += meanKernel / (nu + 1) + (allSquares - count) / (2 * (nu - 2));
    this.terms += count;
    if (Number.isNaN(factor)) this.byOrigin += this.byFactor;
    return constant + log;
  }

  /** The derivatives by ν and λ, summed over the rows so far. */
  byShape(): Shape {
    const { nu, lambda } = this.shape;
    const byPrior = (dNu: number, dLambda: number): number => {
      // The nodes move with the mode.
      const [above, below] = [1, -1].map((sign) => skewT({ nu: nu + sign * dNu, lambda: lambda + sign * dLambda }));
      const [high, low] = [above, below].map((factor) => factor.quantile((1 - factor.lambda) / 2));
      let total = this.byOrigin * (high - low);
      for (const [k, { weight }] of this.grid) {
        if (weight > 0)
          total += weight * (above.logPdf(high + k * this.spacing) - below.logPdf(low + k * this.spacing));
      }
      return total / (2 * (dNu + dLambda));
    };
    const byConstant = (this.terms * (digamma((nu + 1) / 2) - digamma(nu / 2))) / 2;
    return { nu: this.byErrorNu + byConstant + byPrior(1e-5 * (nu - 2), 0), lambda: byPrior(0, 1e-5) };
  }
}
