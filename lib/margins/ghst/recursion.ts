/**
 * Generalised autoregressive score (GAS) volatility under the GH skewed t, with leverage.
 * Lucas, Schwaab and Zhang (2017), Appendix A.
 */
import { ghstVariance } from "../../distributions/ghst.js";
import { type GhstKernel, ghstKernel } from "../../distributions/ghst-kernel.js";
import { integrateAll } from "../../numerics/integrate-all.js";
import { rememberRecent } from "../../runtime/recent.js";

/** A fitted model as plain JSON, in the units of its series. */
export interface GhstMarginModel {
  readonly kind: "ghst";
  readonly mu: number;
  /** The level to which the log variance reverts, and at which it starts. */
  readonly omega: number;
  readonly A: number;
  readonly B: number;
  readonly C: number;
  readonly nu: number;
  readonly gamma: number;
  /** The least log variance, which keeps stale quotes from driving the variance to zero. */
  readonly floor: number;
}

const kernelOf = rememberRecent(8, (nu: number) => ghstKernel(nu, 1));

/** An innovation z of mean 0 and variance 1 is the GH skewed t variable x = stretch·z + shift, standardised. */
export class GhstRecursion {
  readonly stretch: number;
  readonly shift: number;
  private readonly kernel: GhstKernel;
  private readonly logStretch: number;
  /** The inverse information of Student's t about its log variance. */
  private readonly scaling: number;

  constructor(private readonly model: GhstMarginModel) {
    const { nu, gamma } = model;
    this.kernel = kernelOf(nu);
    this.stretch = Math.sqrt(ghstVariance(nu, gamma));
    this.logStretch = Math.log(this.stretch);
    this.shift = (gamma * nu) / (nu - 2);
    this.scaling = (2 * (nu + 3)) / nu;
  }

  logPdf(z: number): number {
    const { gamma } = this.model;
    const x = this.stretch * z + this.shift;
    return this.logStretch + this.kernel.logPdf(x * x, x * gamma, gamma * gamma);
  }

  /** The slope of a row's log density in its log variance. */
  score(z: number): number {
    const { gamma } = this.model;
    const x = this.stretch * z + this.shift;
    return 0.5 * (this.stretch * z * (x * this.kernel.meanPrecision(x * x, gamma * gamma) - gamma) - 1);
  }

  /**
   * f′ = (1 − B)ω + B·f + A·s + C·((s − s₀)·1{x < 0} − k), with s the scaled score and s₀ its value at x = 0.
   * k is the mean of the leverage term under symmetry. A missing z brings no news.
   */
  next(f: number, z: number): number {
    const { omega, A, B, C, gamma, floor } = this.model;
    if (Number.isNaN(z)) return Math.max(floor, omega + B * (f - omega));
    const score = this.score(z);
    const fall = this.stretch * z + this.shift < 0 ? score - 0.5 * (this.shift * gamma - 1) : 0;
    return Math.max(floor, omega + B * (f - omega) + this.scaling * (A * score + C * (fall - 0.25)));
  }

  /** The mean of the terms in A and C. It is zero without skewness or without leverage. */
  meanNews(): number {
    const { C, gamma } = this.model;
    const atZero = 0.5 * (this.shift * gamma - 1);
    const fall = (v: number): number => {
      const z = (-Math.sinh(v) - this.shift) / this.stretch;
      return ((this.score(z) - atZero) * Math.exp(this.logPdf(z)) * Math.cosh(v)) / this.stretch;
    };
    return this.scaling * C * (integrateAll((v) => [fall(v)], [0, 1, 3, 12])[0] - 0.25);
  }
}

export function ghstMarginLikelihood(model: GhstMarginModel, values: Float64Array): number {
  const recursion = new GhstRecursion(model);
  let f = model.omega;
  let total = 0;
  for (let t = 0; t < values.length; t++) {
    const z = (values[t] - model.mu) * Math.exp(-0.5 * f);
    if (!Number.isNaN(values[t])) total += recursion.logPdf(z) - 0.5 * f;
    f = recursion.next(f, z);
  }
  return total;
}
