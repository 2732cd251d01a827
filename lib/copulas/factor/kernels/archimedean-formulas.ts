/**
 * The log-density and the log conditional distribution h = P(U ≤ u | v) of the Archimedean families, with their
 * derivatives. Each is written in its own coordinates a(u) and b(v), around one term K = log(1 + n·eˢ).
 */
import type { NormalTables } from "./normal-tables.js";

/** One evaluation: its arguments, and the results, which are overwritten. */
export class Point {
  theta: number = 0.5;
  /** The part of the log-density that depends on θ alone, and its derivative. */
  constant: number = 0.5;
  constantByTheta: number = 0.5;
  a: number = 0.5;
  b: number = 0.5;
  /** For Frank: 1 − u, at full precision. */
  complement: number = 0.5;
  logPdf: number = 0.5;
  byA: number = 0.5;
  byB: number = 0.5;
  byTheta: number = 0.5;
  logH: number = 0.5;
  hByA: number = 0.5;
  hByB: number = 0.5;
  hByTheta: number = 0.5;
  /** K, and n·eˢ/(1 + n·eˢ). */
  k: number = 0.5;
  share: number = 0.5;

  mix(n: number, s: number): void {
    const q = n * Math.exp(Math.min(s, 500));
    this.k = (q < 1e-4 ? q * (1 - q * (0.5 - q / 3)) : Math.log(1 + q)) + Math.max(0, s - 500);
    this.share = q / (1 + q);
  }
}

export interface Formulas {
  readonly coordinate: Exclude<keyof NormalTables, "tail">;
  /** −1 if the coordinate is that of 1 − u. */
  readonly side: 1 | -1;
  constant(theta: number): [value: number, byTheta: number];
  /** The conditional is computed only where it is asked for. */
  at(point: Point, conditional: boolean): void;
}

/** a = −log u, and u^−θ + v^−θ − 1 = e^(θb + K). */
export const CLAYTON: Formulas = {
  coordinate: "surprise",
  side: 1,
  constant: (theta) => [Math.log1p(theta), 1 / (1 + theta)],
  at(p) {
    const { theta, a, b } = p;
    const n = -Math.expm1(-theta * a);
    p.mix(n, theta * (a - b));
    const { k, share } = p;
    const inverse = 1 / theta;
    const shareOfA = share / n;
    const kByTheta = a * shareOfA - b * share;
    p.logPdf = p.constant + (1 + theta) * a - theta * b - (2 + inverse) * k;
    p.byA = 1 + theta - (2 * theta + 1) * shareOfA;
    p.byB = (2 * theta + 1) * share - theta;
    p.byTheta = p.constantByTheta + a - b + k * inverse * inverse - (2 + inverse) * kByTheta;
    p.logH = -(1 + inverse) * k;
    p.hByA = -(1 + theta) * shareOfA;
    p.hByB = (1 + theta) * share;
    p.hByTheta = k * inverse * inverse - (1 + inverse) * kByTheta;
  },
};

/** a = log(−log u), and −log C = e^(b + K/θ). */
export const GUMBEL: Formulas = {
  coordinate: "logSurprise",
  side: 1,
  constant: () => [0, 0],
  at(p) {
    const { theta, a, b } = p;
    p.mix(1, theta * (a - b));
    const { share } = p;
    const lift = p.k / theta;
    const liftByTheta = (share * (a - b) - lift) / theta;
    const x = Math.exp(a);
    const y = Math.exp(b);
    const excess = y * Math.expm1(lift);
    const sum = y + excess + (theta - 1);
    const byLog = -sum - (theta - 1) * (1 + 1 / sum);
    p.logPdf = x - excess + (theta - 1) * (a - b - 2 * lift) + Math.log(sum) - b - lift;
    p.byA = x + theta - 1 + byLog * share;
    p.byB = y + theta - 1 + byLog * (1 - share);
    p.byTheta = a - b - 2 * lift + 1 / sum + byLog * liftByTheta;
    p.logH = -excess - (theta - 1) * lift;
    p.hByA = -sum * share;
    p.hByB = sum * share - excess;
    p.hByTheta = -lift - sum * liftByTheta;
  },
};

/** a = −log(1 − u), and (1 − C)^θ = e^(K − θb). */
export const JOE: Formulas = {
  coordinate: "surprise",
  side: -1,
  constant: () => [0, 0],
  at(p, conditional) {
    const { theta, a, b } = p;
    const n = -Math.expm1(-theta * b);
    p.mix(n, theta * (b - a));
    const { k, share } = p;
    const inverse = 1 / theta;
    const kByA = -theta * share;
    const kByB = (theta * share) / n;
    const kByTheta = share * (b / n - a);
    const logS = k - theta * b;
    const s = Math.exp(logS);
    const byLog = inverse - 2 + s / (theta - 1 + s);
    p.logPdf = (inverse - 2) * logS - (theta - 1) * (a + b) + Math.log(theta - 1 + s);
    p.byA = byLog * kByA - (theta - 1);
    p.byB = byLog * (kByB - theta) - (theta - 1);
    p.byTheta = byLog * (kByTheta - b) - logS * inverse * inverse - a - b + 1 / (theta - 1 + s);
    if (!conditional) return;
    const odds = 1 / Math.expm1(theta * a);
    p.logH = (inverse - 1) * k - Math.log1p(odds);
    p.hByA = (inverse - 1) * kByA + theta * odds;
    p.hByB = (inverse - 1) * kByB;
    p.hByTheta = (inverse - 1) * kByTheta - k * inverse * inverse + a * odds;
  },
};

/** For θ > 0: a = u, and the odds of h are n·eˢ, with s = θ(u − v) and n = (1 − e^−θu)/(1 − e^−θ(1 − u)). */
export const FRANK: Formulas = {
  coordinate: "uniform",
  side: 1,
  constant: (theta) => [Math.log(-theta * Math.expm1(-theta)), 1 / theta + 1 / Math.expm1(theta)],
  at(p, conditional) {
    const { theta, a, b, complement } = p;
    const below = -Math.expm1(-theta * a);
    const above = -Math.expm1(-theta * complement);
    const odds = (below / above) * Math.exp(theta * (a - b));
    const rest = 1 / (1 + odds);
    const share = odds * rest;
    const aboveSlope = 1 / above - 1;
    const oddsByA = theta * (1 / below + aboveSlope);
    const oddsByTheta = a / below - b - complement * aboveSlope;
    p.logPdf = p.constant + theta * (a - b) + 2 * Math.log(rest / above);
    p.byA = theta + 2 * (theta * aboveSlope - share * oddsByA);
    p.byB = theta * (2 * share - 1);
    p.byTheta = p.constantByTheta + a - b - 2 * (complement * aboveSlope + share * oddsByTheta);
    if (!conditional) return;
    p.logH = -Math.log1p(1 / odds);
    p.hByA = rest * oddsByA;
    p.hByB = -rest * theta;
    p.hByTheta = rest * oddsByTheta;
  },
};
