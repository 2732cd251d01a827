/** The distribution of Z = θ·W + √(1 − θ²)·ε, with W a skewed t and ε a t, both of unit variance. It has no closed form. */
import { normalQuantile } from "../../distributions/normal.js";
import { skewT } from "../../distributions/skewed-t.js";
import { interpolate, lookupTable } from "../../numerics/interpolation.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { findRoot } from "../../numerics/roots.js";

export interface Shape {
  readonly nu: number;
  readonly lambda: number;
}

export interface FactorMargin {
  logPdf(z: number): number;
  /** Φ⁻¹(F(z)). */
  score(z: number): number;
  fromScore(score: number): number;
  /** `score` from a lookup table, good to about 1e-5, for simulation. */
  quickScore(): (z: number) => number;
}

/** Scores are exact up to this size, which covers every probability that a double can tell from 0 and 1. */
export const LARGEST_SCORE: number = 9;

/** A t density around its mode, with a spread for each side: peak·(1 + (x/spread)²)^(−(ν + 1)/2). */
interface TwoPiece {
  readonly mode: number;
  readonly peak: number;
  readonly left: number;
  readonly right: number;
}

function twoPiece({ nu, lambda }: Shape, scale: number): TwoPiece {
  const skew = scale < 0 ? -lambda : lambda;
  const { quantile, logPdf } = skewT({ nu, lambda: skew });
  const mode = quantile((1 - skew) / 2);
  const spread = (side: number): number =>
    Math.abs(scale) / Math.sqrt(Math.expm1((2 * (logPdf(mode) - logPdf(mode + side))) / (nu + 1)));
  return {
    mode: Math.abs(scale) * mode,
    peak: Math.exp(logPdf(mode)) / Math.abs(scale),
    left: spread(-1),
    right: spread(1),
  };
}

const RULE = gaussLegendre(8);
const [NODES, WEIGHTS] = [Float64Array.from(RULE.nodes), Float64Array.from(RULE.weights)];
const PANEL = 1.25;
/** Panels shrink by e^(−ν·PANEL) or faster, so those after one this small add less than 1e-7. */
const NEGLIGIBLE_SHARE = 1e-6;

/**
 * The part of the convolution at z in which `own` is near its mode: from z/2 through the mode to infinity.
 * Nodes spread out from the mode as unit·sinh t.
 */
function nearMode(own: TwoPiece, other: TwoPiece, z: number, unit: number, power: number): number {
  const otherSpread = z < 0 ? other.left : other.right;
  const inward = z < 0 ? -1 : 1;
  const piece = (side: number, from: number, to: number): number => {
    const ownSpread = side < 0 ? own.left : own.right;
    let total = 0;
    for (let i = 0; i < NODES.length; i++) {
      const grown = Math.exp(from + ((to - from) * (1 + NODES[i])) / 2);
      const x = (side * unit * (grown - 1 / grown)) / 2;
      const a = x / ownSpread;
      const b = (z - x) / otherSpread;
      total += WEIGHTS[i] * (grown + 1 / grown) * Math.exp(-power * Math.log((1 + a * a) * (1 + b * b)));
    }
    return (total * unit * (to - from)) / 4;
  };
  const end = Math.asinh(Math.abs(z) / 2 / unit);
  let total = 0;
  // On the way to z/2 the other density rises by a factor of at most 4^power.
  const negligible = NEGLIGIBLE_SHARE / 4 ** power;
  for (let from = 0, added = Infinity; from < end && added > negligible * total; from += PANEL) {
    added = piece(inward, from, Math.min(end, from + PANEL));
    total += added;
  }
  for (let from = 0, added = Infinity; added > NEGLIGIBLE_SHARE * total; from += PANEL) {
    added = piece(-inward, from, from + PANEL);
    total += added;
  }
  return total * own.peak * other.peak;
}

/** The spacing of the grid in asinh z, and the log of the tail probability at which it ends. */
const STEP = 0.25;
const LOG_LAST_TAIL = -52;
const NEGLIGIBLE_LOADING = 1e-5;

/** Integrates the convolution on a grid in asinh z, sums it in from both tails, and interpolates. */
export function factorMargin(theta: number, shape: Shape): FactorMargin {
  const { nu } = shape;
  const rest = Math.sqrt(1 - theta * theta);
  const common = twoPiece(shape, Math.abs(theta) < NEGLIGIBLE_LOADING ? NEGLIGIBLE_LOADING : theta);
  const own = twoPiece({ nu, lambda: 0 }, rest);
  const narrowest = ({ left, right }: TwoPiece): number => Math.min(left, right) / Math.sqrt(nu);
  const unit = Math.min(narrowest(common), narrowest(own));
  const width = Math.hypot(narrowest(common), narrowest(own)) / 2;

  const logDensityAt = (y: number): number => {
    const z = width * Math.sinh(y);
    const power = (nu + 1) / 2;
    return Math.log(nearMode(common, own, z, unit, power) + nearMode(own, common, z, unit, power));
  };
  /** Densities in y, outward from the centre. */
  const outward = (side: number): number[] => {
    const logs: number[] = [];
    for (let k = side < 0 ? 1 : 0; !(logs[logs.length - 1] < LOG_LAST_TAIL); k++) {
      logs.push(logDensityAt(side * k * STEP) + Math.log(width * Math.cosh(k * STEP)));
    }
    return logs;
  };
  const above = outward(1);
  const below = (shape.lambda === 0 ? above.slice(1) : outward(-1)).reverse();
  const logs = Float64Array.from([...below, ...above]);
  const last = logs.length - 1;

  const cells = logs.subarray(1).map((_, k) => {
    const inside = NODES.reduce(
      (total, node, i) => total + WEIGHTS[i] * Math.exp(interpolate(logs, k + (1 + node) / 2)),
      0,
    );
    return (inside * STEP) / 2;
  });
  const [lower, upper] = [logs.map(Math.exp), logs.map(Math.exp)];
  // Beyond the grid the density falls at the rate of its last cell.
  lower[0] *= STEP / (logs[1] - logs[0]);
  upper[last] *= STEP / (logs[last - 1] - logs[last]);
  for (let k = 1; k <= last; k++) {
    lower[k] = lower[k - 1] + cells[k - 1];
    upper[last - k] = upper[last - k + 1] + cells[last - k];
  }
  const scores = lower.map((p, k) =>
    p < upper[k] ? normalQuantile(p / (p + upper[k])) : -normalQuantile(upper[k] / (p + upper[k])),
  );

  const yOf = (z: number): number => Math.asinh((z - common.mode) / width);
  const positionOf = (y: number): number => Math.min(last, Math.max(0, below.length + y / STEP));
  return {
    logPdf(z) {
      const y = yOf(z);
      return interpolate(logs, positionOf(y)) - Math.log(width * Math.cosh(y));
    },
    score: (z) => interpolate(scores, positionOf(yOf(z))),
    quickScore() {
      const lookup = lookupTable(scores);
      const [centre, mode] = [below.length, common.mode];
      return (z) => {
        const x = (z - mode) / width;
        const size = Math.log(Math.abs(x) + Math.sqrt(1 + x * x)) / STEP;
        return lookup(centre + Math.sign(x) * size);
      };
    },
    fromScore(score) {
      const cell = scores.findIndex((node) => node >= score);
      const position = findRoot((at) => interpolate(scores, at) - score, cell - 1, cell);
      return common.mode + width * Math.sinh((position - below.length) * STEP);
    },
  };
}
