import { LOG_SQRT_TWO_PI } from "../distributions/normal.js";
import { hermiteCoefficients } from "../numerics/interpolation.js";
import { logistic, softplus } from "../numerics/special.js";
import { range, sum } from "../numerics/vectors.js";
import { type Layout, type Regimes, transitionMatrix } from "./model.js";

/** A series, and which of its rows the likelihood covers. */
export interface Sample {
  readonly y: Float64Array;
  /** The first row of the likelihood. Earlier rows only serve as lags. */
  readonly first: number;
  /** 0 on a row that is missing or has a missing lag. The chain moves on there, but learns nothing. */
  readonly usable: Uint8Array;
}

/** A path that is this many log units less likely than its rival adds nothing in double precision. */
const NEGLIGIBLE = 37;

/** A spline of log(1 + e^−gap), good to 1e-12. Its slope is minus the lesser path's share, so no row needs exp or log. */
const CELLS_PER_UNIT = 16;
const LOG_SUM = hermiteCoefficients(
  range(0, NEGLIGIBLE * CELLS_PER_UNIT + 1).map((node) => {
    const gap = node / CELLS_PER_UNIT;
    return [softplus(-gap), -logistic(-gap), logistic(gap) * logistic(-gap)];
  }),
  1 / CELLS_PER_UNIT,
);

function weightsOf(logWeights: Float64Array, largest: number): Float64Array {
  return logWeights.map((value) => Math.exp(value - largest));
}

function secondRegimeShare(weights: Float64Array): number {
  return sum(weights.filter((_, h) => h & 1)) / sum(weights);
}

/**
 * Hamilton's filter and Kim's smoother over histories of regimes. Bit i of a history is the regime i rows ago.
 * The filter works in logs: after an outlier a history can be e⁻¹⁰⁰⁰ as likely as another, and still win a
 * few rows later. The smoother is the filter's reverse pass, and gives the exact gradient on its way.
 */
export class RegimeFilter {
  /** The regimes remembered from row to row. A row's density looks one further back. */
  private readonly memory: number;
  private readonly histories: number;
  /** For each row and history: the share of its probability that came through a forgotten regime of 1. */
  private readonly shares: Float64Array;
  /** Each row's residual in each regime, before the means are taken out. */
  private readonly raw: Float64Array;
  /** What the means of a history take out of that residual. */
  private readonly shifts: Float64Array;
  private latest: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly sample: Sample,
  ) {
    this.memory = layout.meanForm ? Math.max(1, layout.lags) : 1;
    this.histories = 1 << this.memory;
    this.shares = new Float64Array(sample.y.length * this.histories);
    this.raw = new Float64Array(2 * sample.y.length);
    this.shifts = new Float64Array(2 * this.histories);
    this.latest = new Float64Array(this.histories);
  }

  /** The probability of each history on the last row filtered. */
  get lastHistories(): Float64Array {
    const total = sum(this.latest);
    return this.latest.map((weight) => weight / total);
  }

  private prepare(regimes: Regimes): void {
    const { y, first } = this.sample;
    const { raw, shifts } = this;
    regimes.forEach((regime, s) => {
      const ar = Float64Array.from(regime.ar);
      for (let t = first; t < y.length; t++) {
        let residual = y[t];
        for (let i = 0; i < ar.length; i++) residual -= ar[i] * y[t - 1 - i];
        raw[2 * t + s] = residual;
      }
    });
    for (let j = 0; j < shifts.length; j++) {
      const { level, ar } = regimes[j & 1];
      const lagged = this.layout.meanForm
        ? ar.reduce((total, phi, i) => total + phi * regimes[(j >> (i + 1)) & 1].level, 0)
        : 0;
      shifts[j] = level - lagged;
    }
  }

  /** The log-probability of each history in the stationary chain. */
  private stationary(regimes: Regimes, logMove: Float64Array): Float64Array {
    const leave = regimes.map(({ stay }) => 1 - stay);
    return new Float64Array(this.histories).map((_, h) => {
      let total = Math.log(leave[1 - (h >> (this.memory - 1))] / (leave[0] + leave[1]));
      for (let i = 0; i < this.memory - 1; i++) total += logMove[(h >> i) & 3];
      return total;
    });
  }

  /** The log-likelihood. Writes each row's filtered probability of regime 1 if asked. */
  forward(regimes: Regimes, filtered?: Float64Array): number {
    this.prepare(regimes);
    const { y, first, usable } = this.sample;
    const { histories, shares, raw, shifts } = this;
    // Indexed by a history's last two bits: twice the regime before, plus the regime now.
    const logMove = Float64Array.from(transitionMatrix(regimes).flat(), Math.log);
    let current = this.stationary(regimes, logMove);
    let next: Float64Array = new Float64Array(histories);
    const constants = Float64Array.from(regimes, ({ sigma }) => -LOG_SQRT_TWO_PI - Math.log(sigma));
    const precisions = Float64Array.from(regimes, ({ sigma }) => 0.5 / (sigma * sigma));
    const c = LOG_SUM;
    let logLikelihood = 0;
    let top = 0;

    for (let t = first; t < y.length; t++) {
      const removed = top;
      top = -Infinity;
      for (let s = 0; s < 2; s++) {
        const residual = usable[t] ? raw[2 * t + s] : 0;
        const precision = usable[t] ? precisions[s] : 0;
        const constant = (usable[t] ? constants[s] : 0) - removed;
        for (let h = s; h < histories; h += 2) {
          const j = h + histories;
          const e0 = residual - shifts[h];
          const e1 = residual - shifts[j];
          const via0 = current[h >> 1] + logMove[h & 3] - precision * e0 * e0;
          const via1 = current[j >> 1] + logMove[j & 3] - precision * e1 * e1;
          const gap = Math.abs(via1 - via0);
          let total = constant + Math.max(via0, via1);
          let minor = 0;
          if (gap < NEGLIGIBLE) {
            const cell = (gap * CELLS_PER_UNIT) | 0;
            const x = gap * CELLS_PER_UNIT - cell;
            const k = 6 * cell;
            total += c[k] + x * (c[k + 1] + x * (c[k + 2] + x * (c[k + 3] + x * (c[k + 4] + x * c[k + 5]))));
            minor =
              -CELLS_PER_UNIT *
              (c[k + 1] + x * (2 * c[k + 2] + x * (3 * c[k + 3] + x * (4 * c[k + 4] + x * 5 * c[k + 5]))));
          }
          shares[t * histories + h] = via1 > via0 ? 1 - minor : minor;
          next[h] = total;
          if (total > top) top = total;
        }
      }
      logLikelihood += removed;
      const spare = current;
      current = next;
      next = spare;
      if (filtered) filtered[t] = secondRegimeShare(weightsOf(current, top));
    }
    this.latest = weightsOf(current, top);
    return logLikelihood + top + Math.log(sum(this.latest));
  }

  /**
   * After `forward` with the same regimes: writes the log-likelihood's gradient by the layout's vector,
   * and each row's smoothed probability of regime 1 if asked.
   */
  backward(regimes: Regimes, gradient: Float64Array, smoothed?: Float64Array): void {
    const { y, first, usable } = this.sample;
    const { histories, shares, raw, shifts } = this;
    const { slots, lags } = this.layout;
    // Sums over rows, for each history one regime longer than the memory.
    const visits = new Float64Array(2 * histories);
    const pulls = new Float64Array(2 * histories);
    let later = this.lastHistories;
    let earlier: Float64Array = new Float64Array(histories);
    const precisions = Float64Array.from(regimes, ({ sigma }) => 1 / (sigma * sigma));
    const bySigma = new Float64Array(2);
    const byAr = new Float64Array(2 * lags);

    for (let t = y.length - 1; t >= first; t--) {
      for (let h = 0; h < histories; h++) earlier[h] = 0;
      for (let s = 0; s < 2; s++) {
        const residual = usable[t] ? raw[2 * t + s] : 0;
        const precision = usable[t] ? precisions[s] : 0;
        let weight = 0;
        let pull = 0;
        let squares = 0;
        for (let h = s; h < histories; h += 2) {
          if (later[h] < 1e-30) continue;
          const j = h + histories;
          const p1 = later[h] * shares[t * histories + h];
          const p0 = later[h] - p1;
          const e0 = residual - shifts[h];
          const e1 = residual - shifts[j];
          earlier[h >> 1] += p0;
          earlier[j >> 1] += p1;
          visits[h] += p0;
          visits[j] += p1;
          pulls[h] += p0 * e0 * precision;
          pulls[j] += p1 * e1 * precision;
          weight += later[h];
          pull += p0 * e0 + p1 * e1;
          squares += p0 * e0 * e0 + p1 * e1 * e1;
        }
        if (smoothed && s === 1) smoothed[t] = Math.min(1, weight);
        if (!usable[t]) continue;
        bySigma[s] += squares * precision - weight;
        for (let i = 0; i < lags; i++) byAr[2 * i + s] += pull * precision * y[t - 1 - i];
      }
      const spare = later;
      later = earlier;
      earlier = spare;
    }
    gradient.fill(0);
    for (let s = 0; s < 2; s++) {
      gradient[slots[s].sigma] += bySigma[s];
      for (let i = 0; i < lags; i++) gradient[slots[s].ar[i]] += byAr[2 * i + s];
    }
    this.addLevelGradient(regimes, pulls, gradient);
    this.addChainGradient(regimes, visits, later, gradient);
  }

  private addLevelGradient(regimes: Regimes, pulls: Float64Array, gradient: Float64Array): void {
    const { slots, meanForm, lags } = this.layout;
    pulls.forEach((pull, j) => {
      const s = j & 1;
      gradient[slots[s].level] += pull;
      for (let i = 0; meanForm && i < lags; i++) {
        const then = (j >> (i + 1)) & 1;
        gradient[slots[then].level] -= pull * regimes[s].ar[i];
        gradient[slots[s].ar[i]] -= pull * regimes[then].level;
      }
    });
  }

  private addChainGradient(
    regimes: Regimes,
    visits: Float64Array,
    initial: Float64Array,
    gradient: Float64Array,
  ): void {
    const { slots } = this.layout;
    const addMove = (move: number, weight: number): void => {
      const from = move >> 1;
      gradient[slots[from].stay] += weight * ((from === (move & 1) ? 1 : 0) - regimes[from].stay);
    };
    for (let j = 0; j < visits.length; j++) addMove(j & 3, visits[j]);
    initial.forEach((weight, h) => {
      for (let i = 0; i < this.memory - 1; i++) addMove((h >> i) & 3, weight);
      const other = 1 - (h >> (this.memory - 1));
      gradient[slots[other].stay] -= weight * regimes[other].stay;
    });
    const leaving = 2 - regimes[0].stay - regimes[1].stay;
    for (let s = 0; s < 2; s++) gradient[slots[s].stay] += (regimes[s].stay * (1 - regimes[s].stay)) / leaving;
  }
}

/** Covers every row that has itself and `holdBack` rows before it, counted from the first value present. */
export function sampleOf(y: Float64Array, holdBack: number): Sample {
  const usable = new Uint8Array(y.length);
  for (let t = 0, run = 0; t < y.length; t++) {
    run = Number.isNaN(y[t]) ? 0 : run + 1;
    usable[t] = run > holdBack ? 1 : 0;
  }
  return { y, first: usable.includes(1) ? usable.indexOf(1) : y.length, usable };
}

/** The rows in the likelihood. */
export function usableRows({ usable }: Sample): number[] {
  return Array.from(usable.keys()).filter((t) => usable[t] === 1);
}
