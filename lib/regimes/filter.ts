import { LOG_SQRT_TWO_PI } from "../distributions/normal.js";
import { quickExp } from "../numerics/elementary.js";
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
/** Nor does a history with this smoothed probability. */
const NEGLIGIBLE_HISTORY = 1e-16;

/** A spline of log(1 + e^−gap), good to 1e-12. */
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

function residualAt(y: Float64Array, t: number, ar: Float64Array): number {
  let residual = y[t];
  for (let i = 0; i < ar.length; i++) residual -= ar[i] * y[t - 1 - i];
  return residual;
}

function secondRegimeShare(weights: Float64Array): number {
  return sum(weights.filter((_, h) => h & 1)) / sum(weights);
}

/**
 * Moves the log-weights of the histories on by a row, and returns the largest. `row` has each regime's residual,
 * then half its precision, then its constant. The odds of the two ways into each history go to `odds` from `at` on.
 */
function stepForward(
  row: Float64Array,
  logMove: Float64Array,
  shifts: Float64Array,
  current: Float64Array,
  next: Float64Array,
  odds: Float64Array,
  at: number,
): number {
  const histories = next.length | 0;
  const c = LOG_SUM;
  let top = -Infinity;
  // Histories that end in the same move share everything but their shifts.
  for (let move = 0; move < 4 && move < histories; move++) {
    const residual = row[move & 1];
    const precision = row[2 + (move & 1)];
    const constant = row[4 + (move & 1)] + logMove[move];
    const otherMove = logMove[(move + histories) & 3] - logMove[move];
    for (let h = move; h < histories; h = (h + 4) | 0) {
      const j = (h + histories) | 0;
      const e0 = residual - shifts[h];
      const e1 = residual - shifts[j];
      const via0 = current[h >> 1] - precision * e0 * e0;
      const via1 = current[j >> 1] + otherMove - precision * e1 * e1;
      const gap = Math.abs(via1 - via0) * CELLS_PER_UNIT;
      let total = constant + Math.max(via0, via1);
      if (gap < NEGLIGIBLE * CELLS_PER_UNIT) {
        const x = gap - (gap | 0);
        const k = Math.imul(6, gap);
        total += c[k] + x * (c[k + 1] + x * (c[k + 2] + x * (c[k + 3] + x * (c[k + 4] + x * c[k + 5]))));
      }
      odds[(at + h) | 0] = via1 - via0;
      next[h] = total;
      if (total > top) top = total;
    }
  }
  return top;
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
  /** For each row and history: the log odds that it came through a forgotten regime of 1. */
  private readonly odds: Float64Array;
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
    this.odds = new Float64Array(sample.y.length * this.histories);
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
    const ar = regimes.map((regime) => Float64Array.from(regime.ar));
    const common = ar[0].every((phi, i) => phi === ar[1][i]);
    for (let t = first; t < y.length; t++) {
      raw[2 * t] = residualAt(y, t, ar[0]);
      raw[2 * t + 1] = common ? raw[2 * t] : residualAt(y, t, ar[1]);
    }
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
    const { histories, odds, raw, shifts } = this;
    // Indexed by a history's last two bits: twice the regime before, plus the regime now.
    const logMove = Float64Array.from(transitionMatrix(regimes).flat(), Math.log);
    let current = this.stationary(regimes, logMove);
    let next: Float64Array = new Float64Array(histories);
    const constants = Float64Array.from(regimes, ({ sigma }) => -LOG_SQRT_TWO_PI - Math.log(sigma));
    const precisions = Float64Array.from(regimes, ({ sigma }) => 0.5 / (sigma * sigma));
    const row = new Float64Array(6);
    let logLikelihood = 0;
    let top = 0;

    for (let t = first; t < y.length; t++) {
      for (let s = 0; s < 2; s++) {
        row[s] = usable[t] ? raw[2 * t + s] : 0;
        row[2 + s] = usable[t] ? precisions[s] : 0;
        row[4 + s] = (usable[t] ? constants[s] : 0) - top;
      }
      logLikelihood += top;
      top = stepForward(row, logMove, shifts, current, next, odds, t * histories);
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
    const { histories, odds, raw, shifts } = this;
    const { slots, lags } = this.layout;
    // Sums over rows, for each history one regime longer than the memory.
    const visits = new Float64Array(2 * histories);
    const byMean = new Float64Array(2 * histories);
    let later = this.lastHistories;
    let earlier: Float64Array = new Float64Array(histories);
    // Few histories are likely given all rows, so only those are listed and visited.
    let listed = Int32Array.from(later.keys());
    let count = histories;
    let toList = new Int32Array(histories);
    const precisions = Float64Array.from(regimes, ({ sigma }) => 1 / (sigma * sigma));
    const bySigma = new Float64Array(2);
    const byAr = new Float64Array(2 * lags);
    const byRowMean = new Float64Array(2);

    for (let t = y.length - 1; t >= first; t--) {
      let found = 0;
      let second = 0;
      byRowMean[0] = 0;
      byRowMean[1] = 0;
      for (let i = 0; i < count; i++) {
        const h = listed[i];
        const j = h + histories;
        const s = h & 1;
        const weight = later[h];
        later[h] = 0;
        const p1 = weight / (1 + quickExp(-odds[t * histories + h]));
        const p0 = weight - p1;
        if (p0 > NEGLIGIBLE_HISTORY) {
          if (earlier[h >> 1] === 0) toList[found++] = h >> 1;
          earlier[h >> 1] += p0;
        }
        if (p1 > NEGLIGIBLE_HISTORY) {
          if (earlier[j >> 1] === 0) toList[found++] = j >> 1;
          earlier[j >> 1] += p1;
        }
        visits[h] += p0;
        visits[j] += p1;
        second += s * weight;
        if (!usable[t]) continue;
        const e0 = raw[2 * t + s] - shifts[h];
        const e1 = raw[2 * t + s] - shifts[j];
        const gradient0 = p0 * e0 * precisions[s];
        const gradient1 = p1 * e1 * precisions[s];
        byMean[h] += gradient0;
        byMean[j] += gradient1;
        byRowMean[s] += gradient0 + gradient1;
        bySigma[s] += gradient0 * e0 + gradient1 * e1 - weight;
      }
      if (smoothed) smoothed[t] = Math.min(1, second);
      for (let i = 0; i < lags && usable[t]; i++) {
        byAr[2 * i] += byRowMean[0] * y[t - 1 - i];
        byAr[2 * i + 1] += byRowMean[1] * y[t - 1 - i];
      }
      const spare = later;
      later = earlier;
      earlier = spare;
      const spareList = listed;
      listed = toList;
      toList = spareList;
      count = found;
    }
    gradient.fill(0);
    for (let s = 0; s < 2; s++) {
      gradient[slots[s].sigma] += bySigma[s];
      for (let i = 0; i < lags; i++) gradient[slots[s].ar[i]] += byAr[2 * i + s];
    }
    this.addLevelGradient(regimes, byMean, gradient);
    this.addChainGradient(regimes, visits, later, gradient);
  }

  private addLevelGradient(regimes: Regimes, byMean: Float64Array, gradient: Float64Array): void {
    const { slots, meanForm, lags } = this.layout;
    byMean.forEach((slope, j) => {
      const s = j & 1;
      gradient[slots[s].level] += slope;
      for (let i = 0; meanForm && i < lags; i++) {
        const then = (j >> (i + 1)) & 1;
        gradient[slots[then].level] -= slope * regimes[s].ar[i];
        gradient[slots[s].ar[i]] -= slope * regimes[then].level;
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
