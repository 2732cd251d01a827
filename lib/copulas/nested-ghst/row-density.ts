import { normalLogPdf } from "../../distributions/normal.js";
import { UNSET_DOUBLE } from "../../numerics/double-field.js";
import { LatentQuadrature, type LogIntegrand } from "../../numerics/latent-quadrature.js";
import { sum } from "../../numerics/vectors.js";
import { type Evidence, isInformative, type Posterior } from "./evidence.js";
import { Links } from "./links.js";
import type { LinkShape } from "./spec.js";

export interface Precision {
  /** Of the quadrature over the factor. */
  readonly tolerance: number;
  /** A posterior has nodes at most this far apart, so that it resolves its link to the global factor. */
  readonly step: number;
  /** It leaves out nodes of less probability. */
  readonly least: number;
}

const FOR_FITS: Precision = { tolerance: 1e-5, step: 1 / 8, least: 1e-7 };
export const FOR_DENSITIES: Precision = { tolerance: 1e-14, step: 1 / 32, least: 1e-20 };

/**
 * The density of one factor's members on a row, with the factor integrated out (Eq. 14). Where the members are the
 * groups' factors, each is integrated over its posterior. Eq. 17 is then the product of that and the groups' densities.
 */
export class RowDensity {
  /** The rows so far on which the quadrature fell short of its tolerance. */
  unresolved: number = 0;
  private readonly links: Links;
  private readonly rule: LatentQuadrature;
  private readonly precision: Precision;
  private row: Evidence = { members: new Int32Array(0), scores: new Float64Array(0) };
  /** For each score of the factor on this row, each point's share of its member's mean. Rows reuse the arrays. */
  private readonly shares = new Map<number, Float64Array>();
  private readonly arrays: Float64Array[] = [];
  private logDensity = UNSET_DOUBLE;
  private readonly integrand: LogIntegrand = (z, count, out) => {
    const { probabilities } = this.row;
    for (let k = 0; k < count; k++) out[k] = probabilities ? this.mixed(z[k], probabilities) : this.links.total(z[k]);
  };

  constructor(shape: LinkShape, precision: Precision = FOR_FITS) {
    this.links = new Links(shape);
    this.rule = new LatentQuadrature(precision.tolerance);
    this.precision = precision;
  }

  /** Σ log E[c(member, factor)] at the factor's score. */
  private mixed(score: number, probabilities: Float64Array): number {
    const { members } = this.row;
    const used = this.shares.size;
    if (!(this.arrays[used]?.length >= members.length)) this.arrays[used] = new Float64Array(2 * members.length);
    const shares = this.arrays[used];
    this.shares.set(score, shares);
    this.links.each(score, shares);
    let total = 0;
    for (let from = 0, to = 0; from < members.length; from = to) {
      let top = -Infinity;
      for (; to < members.length && members[to] === members[from]; to++) if (shares[to] > top) top = shares[to];
      let mean = 0;
      for (let i = from; i < to; i++) {
        shares[i] = probabilities[i] * Math.exp(shares[i] - top);
        mean += shares[i];
      }
      const scale = 1 / mean;
      for (let i = from; i < to; i++) shares[i] *= scale;
      total += top + Math.log(mean);
    }
    return total;
  }

  /** The log-density. The other methods then speak of this row. */
  evaluate(row: Evidence, loadings: ArrayLike<number>): number {
    const { scores, probabilities, factor } = row;
    this.row = row;
    this.links.load(row, loadings);
    if (scores.length === 0) return 0;
    if (factor !== undefined) return this.links.total(factor);
    if (probabilities) this.shares.clear();
    let reach = 0;
    if (!probabilities) for (let i = 0; i < scores.length; i++) reach = Math.max(reach, Math.abs(scores[i]));
    this.logDensity = this.rule.integrate(this.integrand, reach);
    if (!this.rule.resolved) this.unresolved++;
    return isInformative(row) ? this.logDensity : 0;
  }

  /**
   * Writes the log-density's slope in each loading and, if asked, then in ν, γ₁ and γ₂. By Fisher's identity, that is
   * the posterior mean of the links' own slopes.
   */
  slopes(out: Float64Array, withShape: boolean): void {
    const { links, rule, row } = this;
    out.fill(0);
    if (!isInformative(row)) return;
    if (row.factor !== undefined) links.addSlopes(row.factor, 1, withShape);
    for (let k = 0; row.factor === undefined && k < rule.count; k++) {
      links.addSlopes(rule.nodes[k], rule.weights[k], withShape, row.probabilities && this.shares.get(rule.nodes[k]));
    }
    for (let i = 0; i < links.count; i++) out[row.members[i]] += links.byLoading[i];
    if (withShape) out.set(links.byShape, out.length - 3);
  }

  /** The distribution of a latent factor given its firms. */
  posterior(): Omit<Posterior, "reliability"> {
    const { nodes, weights, count } = this.rule;
    const { step, least } = this.precision;
    const [scores, masses]: number[][] = [[], []];
    const keep = (score: number, mass: number): void => {
      if (mass <= least) return;
      scores.push(score);
      masses.push(mass);
    };
    let spacing = 1;
    for (let k = 1; k < count; k++) spacing = Math.min(spacing, nodes[k] - nodes[k - 1]);
    const parts = Math.max(1, spacing / step);
    for (let k = 0; k < count && this.links.count > 0; k++) {
      keep(nodes[k], weights[k] / parts);
      if (k + 1 === count || nodes[k + 1] - nodes[k] !== spacing || weights[k] + weights[k + 1] <= least) continue;
      for (let part = 1; part < parts; part++) {
        const z = nodes[k] + part * step;
        keep(z, step * Math.exp(this.links.total(z) + normalLogPdf(z) - this.logDensity));
      }
    }
    const total = sum(masses);
    return { scores: Float64Array.from(scores), probabilities: Float64Array.from(masses).map((mass) => mass / total) };
  }
}
