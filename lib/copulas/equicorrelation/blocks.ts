/**
 * The GH skewed t density under Σ = diag(1 − ρ²) + ρρ′, with one ρ and one γ for each block. By Sherman and
 * Morrison's formula a row enters only through each block's count, sum and sum of squares.
 */
import { type GhstKernel, ghstKernel } from "../../distributions/ghst-kernel.js";
import { rememberRecent } from "../../runtime/recent.js";

const kernelsOf = rememberRecent(8, (_nu: number): GhstKernel[] => []);

/**
 * The matrix whose inverse scales the score. "information" is that of Student's t. "trace" is tr(Σ⁻¹ΣₐΣ⁻¹Σ_b),
 * Eq. B.2 of Lucas, Schwaab and Zhang (2017).
 */
export type ScoreScaling = "information" | "trace";
export const SCORE_SCALINGS: readonly ScoreScaling[] = ["information", "trace"];

/** One row. Fill `counts`, `sums`, `squares` and `loadings`, then call `logPdf`, and after that the others. */
export class BlockRow {
  readonly counts: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  readonly loadings: Float64Array;
  /** The slope of the log density in each block's ρ. */
  readonly score: Float64Array;
  /** The slope of log |Σ| in each ρ. */
  private readonly traces: Float64Array;
  private readonly kernels: GhstKernel[];
  private firms = 0;
  /** With v = ρ/(1 − ρ²): 1 + v′ρ, v′x and v′γ. Σ⁻¹ = diag(1/(1 − ρ²)) − vv′/c. */
  private c = 1;
  private vx = 0;
  private vg = 0;
  private xx = 0;
  private gg = 0;

  constructor(
    private readonly nu: number,
    private readonly gamma: readonly number[],
    private readonly scaling: ScoreScaling = "information",
  ) {
    [this.counts, this.sums, this.squares, this.loadings, this.score, this.traces] = Array.from(
      { length: 6 },
      () => new Float64Array(gamma.length),
    );
    this.kernels = kernelsOf(nu);
  }

  /** The joint log density of the firms that are present. */
  logPdf(): number {
    let firms = 0;
    let c = 1;
    let vx = 0;
    let vg = 0;
    let xx = 0;
    let xg = 0;
    let gg = 0;
    let logDeterminant = 0;
    for (let b = 0; b < this.gamma.length; b++) {
      const n = this.counts[b];
      const rho = this.loadings[b];
      const gamma = this.gamma[b];
      const precision = 1 / (1 - rho * rho);
      firms += n;
      c += n * rho * rho * precision;
      vx += rho * precision * this.sums[b];
      vg += rho * precision * n * gamma;
      xx += precision * this.squares[b];
      xg += precision * gamma * this.sums[b];
      gg += precision * n * gamma * gamma;
      logDeterminant -= n * Math.log(precision);
    }
    this.firms = firms;
    this.c = c;
    this.vx = vx;
    this.vg = vg;
    this.xx = Math.max(0, xx - (vx * vx) / c);
    this.gg = Math.max(0, gg - (vg * vg) / c);
    if (firms === 0) return 0;
    this.kernels[firms] ??= ghstKernel(this.nu, firms);
    return this.kernels[firms].logPdf(this.xx, xg - (vx * vg) / c, this.gg) - 0.5 * (logDeterminant + Math.log(c));
  }

  /** Writes `score`: Eq. 9 of Lucas, Schwaab and Zhang (2017), without its Kronecker products. */
  differentiate(): void {
    const weight = this.kernels[this.firms].meanPrecision(this.xx, this.gg);
    const mixing = this.kernels[this.firms].meanMixing(this.xx, this.gg);
    const x = this.vx / this.c;
    const g = this.vg / this.c;
    for (let b = 0; b < this.gamma.length; b++) {
      const n = this.counts[b];
      const rho = this.loadings[b];
      const gamma = this.gamma[b];
      const sum = this.sums[b];
      const precision = 1 / (1 - rho * rho);
      const dPrecision = 2 * rho * precision * precision;
      const dv = (1 + rho * rho) * precision * precision;
      const dxx = dPrecision * (this.squares[b] + n * x * x) - 2 * dv * x * sum;
      const dxg = dPrecision * (gamma * sum + n * x * g) - dv * (sum * g + x * n * gamma);
      const dgg = n * (dPrecision * (gamma * gamma + g * g) - 2 * dv * g * gamma);
      this.traces[b] = n * (dPrecision / this.c - 2 * rho * precision);
      this.score[b] = dxg - 0.5 * (weight * dxx + mixing * dgg + this.traces[b]);
    }
  }

  /** tr(Σ⁻¹ΣₐΣ⁻¹Σ_b), where Σₐ is the slope of Σ in a block's ρ. */
  trace(a: number, b: number): number {
    const { c, counts, loadings } = this;
    const first = 1 / (1 - loadings[a] * loadings[a]);
    const second = 1 / (1 - loadings[b] * loadings[b]);
    const cross = (counts[a] * loadings[a] * first * counts[b] * loadings[b] * second) / c;
    let trace = cross * ((4 * first * second) / c - 2);
    if (a === b) {
      const r = loadings[a] * loadings[a];
      trace += 2 * counts[a] * first * first * (1 + r + (r - (1 + 3 * r) * first) / c);
    }
    return trace;
  }

  /**
   * Student's t information about two blocks' ρ, after `differentiate`:
   * (g/2)·tr(Σ⁻¹ΣₐΣ⁻¹Σ_b) + ((g − 1)/4)·tr(Σ⁻¹Σₐ)·tr(Σ⁻¹Σ_b), with g = (ν + N)/(ν + N + 2).
   */
  information(a: number, b: number): number {
    const g = (this.nu + this.firms) / (this.nu + this.firms + 2);
    return (g / 2) * this.trace(a, b) + ((g - 1) / 4) * this.traces[a] * this.traces[b];
  }

  private scalingEntry(a: number, b: number): number {
    return this.scaling === "trace" ? this.trace(a, b) : this.information(a, b);
  }

  /**
   * Multiplies `score` by the inverse of the scaling matrix, by elimination in `work`. A block about which the row
   * says nothing of its own, because its firms are absent or too few, gets 0.
   */
  scale(work: Float64Array): void {
    const { score } = this;
    const m = score.length;
    for (let a = 0; a < m; a++) for (let b = a; b < m; b++) work[a * m + b] = this.scalingEntry(a, b);
    for (let a = 0; a < m; a++) {
      if (!(work[a * m + a] > 1e-12 + 1e-8 * this.scalingEntry(a, a))) work[a * m + a] = Infinity;
      for (let b = a + 1; b < m; b++) {
        const factor = work[a * m + b] / work[a * m + a];
        for (let k = b; k < m; k++) work[b * m + k] -= factor * work[a * m + k];
        score[b] -= factor * score[a];
      }
    }
    for (let a = m - 1; a >= 0; a--) {
      for (let b = a + 1; b < m; b++) score[a] -= work[a * m + b] * score[b];
      score[a] /= work[a * m + a];
    }
  }
}
