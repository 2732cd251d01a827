/**
 * The links of one factor on one row: their log-densities and slopes, at any value of the factor.
 *
 * With quantiles x of a member and y of the factor, s = 1/(1 − ρ²), e = x − ρy, d = γ₁ − ργ₂, a = ν/2 + 1,
 * Q = ν + y² + s·e² and B = γ₂² + s·d², the joint density of Eq. 13 is
 * log f(x, y) = ½·log s − log 2π + γ₂y + s·e·d − a·log(Q/ν) + k(√(QB)), with k from `BesselTable`.
 * The link's log-density is that less log f(x) and log f(y).
 */
import { UNSET_DOUBLE } from "../../numerics/double-field.js";
import { BesselTable } from "./bessel-table.js";
import {
  LOG_PDF,
  LOG_PDF_BY_GAMMA,
  LOG_PDF_BY_NU,
  type MarginTable,
  marginTable,
  RECORD,
  X,
  X_BY_GAMMA,
  X_BY_NU,
} from "./margin-table.js";
import type { LinkShape } from "./spec.js";

/** Scores of members on one row. A member may appear several times in succession, or not at all. */
export interface Points {
  readonly members: Int32Array;
  readonly scores: Float64Array;
}

/** The factor's records are kept at the multiples of 1/64 within ±9, which quadrature asks for again and again. */
const [KEPT_PER_UNIT, KEPT_REACH] = [64, 9];
const KEPT = 2 * KEPT_REACH * KEPT_PER_UNIT + 1;
/** A point of less weight adds nothing to a slope. */
const NEGLIGIBLE = 1e-7;

export class Links {
  count: number = 0;
  /** For each point, the weighted slope in its loading. */
  byLoading: Float64Array = new Float64Array(0);

  private readonly nu: number;
  private readonly gamma: number;
  private readonly factorGamma: number;
  private readonly bessel: BesselTable;
  private readonly memberMargin: MarginTable;
  private readonly factorMargin: MarginTable;
  private readonly constant: number;
  /** One record more than are kept, for any other score. */
  private readonly factorRecords = new Float64Array((KEPT + 1) * RECORD).fill(NaN);
  private records: Float64Array = new Float64Array(0);
  /** For each point: x, ρ, s, s·d, B, and the terms of the log-density that do not depend on the factor. */
  private terms: Float64Array = new Float64Array(0);
  private fixedTotal = UNSET_DOUBLE;
  /** The weighted slopes in ν, γ₁ and γ₂. */
  readonly byShape: Float64Array = new Float64Array(3);

  constructor({ nu, gamma, factorGamma }: LinkShape) {
    this.nu = nu;
    this.gamma = gamma;
    this.factorGamma = factorGamma;
    this.bessel = new BesselTable(nu / 2 + 1);
    this.memberMargin = marginTable(nu, gamma);
    this.factorMargin = marginTable(nu, factorGamma);
    this.constant = -Math.log(2 * Math.PI);
  }

  /** Takes up a row, and sets the slopes to zero. */
  load({ members, scores }: Points, loadings: ArrayLike<number>): void {
    const count = members.length;
    if (count > this.byLoading.length) {
      this.byLoading = new Float64Array(2 * count);
      this.records = new Float64Array(2 * count * RECORD);
      this.terms = new Float64Array(2 * count * 6);
    }
    const { records, terms, factorGamma } = this;
    let fixedTotal = 0;
    for (let i = 0, k = 0; i < count; i++, k += 6) {
      this.memberMargin(scores[i], records, i * RECORD);
      const rho = loadings[members[i]];
      const s = 1 / ((1 - rho) * (1 + rho));
      const d = this.gamma - rho * factorGamma;
      terms[k] = records[i * RECORD + X];
      terms[k + 1] = rho;
      terms[k + 2] = s;
      terms[k + 3] = s * d;
      terms[k + 4] = factorGamma * factorGamma + s * d * d + 1e-100;
      terms[k + 5] = this.constant + 0.5 * Math.log(s) - records[i * RECORD + LOG_PDF];
      fixedTotal += terms[k + 5];
      this.byLoading[i] = 0;
    }
    this.count = count;
    this.fixedTotal = fixedTotal;
    this.byShape.fill(0);
  }

  /** The position in `factorRecords` of the record of a score. */
  private factorAt(score: number): number {
    const position = (score + KEPT_REACH) * KEPT_PER_UNIT;
    const isKept = position >= 0 && position < KEPT && Number.isInteger(position);
    const at = RECORD * (isKept ? position | 0 : KEPT);
    if (!isKept || Number.isNaN(this.factorRecords[at])) this.factorMargin(score, this.factorRecords, at);
    return at;
  }

  /** The sum of the log-densities at the factor's normal score. It takes one logarithm for many links. */
  total(score: number): number {
    const at = this.factorAt(score);
    const { terms, bessel, nu, count } = this;
    const y = this.factorRecords[at + X];
    const chi = nu + y * y;
    const perNu = 1 / nu;
    let sum = 0;
    let logs = 0;
    let product = 1;
    for (let k = 0, end = 6 * count; k < end; k += 6) {
      const e = terms[k] - terms[k + 1] * y;
      const q = chi + terms[k + 2] * e * e;
      sum += terms[k + 3] * e + bessel.value(Math.sqrt(q * terms[k + 4]));
      product *= q * perNu;
      if (product > 1e250) {
        logs += Math.log(product);
        product = 1;
      }
    }
    const common = this.factorGamma * y - this.factorRecords[at + LOG_PDF];
    return this.fixedTotal + count * common + sum - (nu / 2 + 1) * (logs + Math.log(product));
  }

  /** Writes the log-density of each point. */
  each(score: number, out: Float64Array): void {
    const at = this.factorAt(score);
    const { terms, bessel, nu, count } = this;
    const y = this.factorRecords[at + X];
    const chi = nu + y * y;
    const order = nu / 2 + 1;
    const common = this.factorGamma * y - this.factorRecords[at + LOG_PDF] + order * Math.log(nu);
    for (let i = 0, k = 0; i < count; i++, k += 6) {
      const e = terms[k] - terms[k + 1] * y;
      const q = chi + terms[k + 2] * e * e;
      out[i] =
        terms[k + 5] + common + terms[k + 3] * e + bessel.value(Math.sqrt(q * terms[k + 4])) - order * Math.log(q);
    }
  }

  /** Adds each point's slopes at the factor's score, weighted by `weight` and by the point's share if there are shares. */
  addSlopes(score: number, weight: number, withShape: boolean, shares?: Float64Array): void {
    if (weight < NEGLIGIBLE) return;
    const at = this.factorAt(score);
    const { terms, records, factorRecords, bessel, nu, factorGamma, count, byLoading, byShape } = this;
    const y = factorRecords[at + X];
    const chi = nu + y * y;
    const order = nu / 2 + 1;
    let mass = 0;
    let byY = 0;
    let byNu = 0;
    let byGamma = 0;
    let byFactorGamma = 0;
    for (let i = 0, k = 0, r = 0; i < count; i++, k += 6, r += RECORD) {
      const w = shares ? weight * shares[i] : weight;
      if (w < NEGLIGIBLE) continue;
      const rho = terms[k + 1];
      const s = terms[k + 2];
      const sd = terms[k + 3];
      const e = terms[k] - rho * y;
      const se = s * e;
      const q = chi + se * e;
      const z = Math.sqrt(q * terms[k + 4]);
      const slope = bessel.bySquare(z);
      const dQ = slope * terms[k + 4] - order / q;
      const dB = slope * q;
      const dX = sd + 2 * se * dQ;
      const dGamma = se + 2 * sd * dB;
      byLoading[i] += w * (rho * (s + 2 * (se * sd + se * se * dQ + sd * sd * dB)) - y * dX - factorGamma * dGamma);
      if (!withShape) continue;
      const dNu = dQ + order / nu + 0.5 * (bessel.byOrder(z) - Math.log(q / nu));
      mass += w;
      byY += w * (factorGamma + 2 * y * dQ - rho * dX);
      byNu += w * (dNu + dX * records[r + X_BY_NU] - records[r + LOG_PDF_BY_NU]);
      byGamma += w * (dGamma + dX * records[r + X_BY_GAMMA] - records[r + LOG_PDF_BY_GAMMA]);
      byFactorGamma += w * (y + 2 * factorGamma * dB - rho * dGamma);
    }
    byShape[0] += byNu + byY * factorRecords[at + X_BY_NU] - mass * factorRecords[at + LOG_PDF_BY_NU];
    byShape[1] += byGamma;
    byShape[2] += byFactorGamma + byY * factorRecords[at + X_BY_GAMMA] - mass * factorRecords[at + LOG_PDF_BY_GAMMA];
  }
}
