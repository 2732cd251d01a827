/** The distribution of Z = θ·W + √(1 − θ²)·ε, with W a skewed t and ε a t, both of unit variance. It has no closed form. */
import { normalQuantile } from "../../distributions/normal.js";
import { skewT } from "../../distributions/skewed-t.js";
import { quickExp, quickLog } from "../../numerics/elementary.js";
import { interpolate, STENCIL, stencilAt } from "../../numerics/interpolation.js";
import { tabulatedOverOctaves } from "../../numerics/octave-table.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { range } from "../../numerics/vectors.js";

export interface Shape {
  readonly nu: number;
  readonly lambda: number;
}

export interface FactorMargin {
  logPdf(z: number): number;
  /** Φ⁻¹(F(z)). */
  score(z: number): number;
  fromScore(score: number): number;
  /** Builds a table of `score` for simulation, good to about 1e-5, which converts a column in place. */
  toScores(): (values: Float64Array) => void;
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

/** Writes sinh t and the weight times cosh t, for each node between two values of t. */
function panelBetween(from: number, to: number, out: Float64Array = new Float64Array(2 * NODES.length)): Float64Array {
  for (let i = 0; i < NODES.length; i++) {
    const grown = quickExp(from + ((to - from) * (1 + NODES[i])) / 2);
    out[2 * i] = (grown - 1 / grown) / 2;
    out[2 * i + 1] = (WEIGHTS[i] * (grown + 1 / grown) * (to - from)) / 4;
  }
  return out;
}

const wholePanels: Float64Array[] = [];
const lastPanel = panelBetween(0, PANEL);

function wholePanel(k: number): Float64Array {
  wholePanels[k] ??= panelBetween(k * PANEL, (k + 1) * PANEL);
  return wholePanels[k];
}

/** The integral over a panel of ((1 + a²)(1 + b²))^−power, with a = own·sinh t and b = level − other·sinh t. */
function overPanel(panel: Float64Array, own: number, level: number, other: number, power: number): number {
  let total = 0;
  for (let i = 0; i < panel.length; i += 2) {
    const a = own * panel[i];
    const b = level - other * panel[i];
    total += panel[i + 1] * quickExp(-power * quickLog((1 + a * a) * (1 + b * b)));
  }
  return total;
}

/**
 * The part of the convolution at z in which `own` is near its mode: from z/2 through the mode to infinity.
 * Nodes spread out from the mode as unit·sinh t.
 */
function nearMode(own: TwoPiece, other: TwoPiece, z: number, unit: number, power: number): number {
  const otherRate = unit / (z < 0 ? other.left : other.right);
  const level = (Math.abs(z) * otherRate) / unit;
  const inward = unit / (z < 0 ? own.left : own.right);
  const outward = unit / (z < 0 ? own.right : own.left);
  const end = Math.asinh(Math.abs(z) / 2 / unit);
  let total = 0;
  // On the way to z/2 the other density rises by a factor of at most 4^power.
  const negligible = NEGLIGIBLE_SHARE * quickExp(-2 * Math.LN2 * power);
  for (let k = 0, added = Infinity; k * PANEL < end && added > negligible * total; k++) {
    const panel = (k + 1) * PANEL <= end ? wholePanel(k) : panelBetween(k * PANEL, end, lastPanel);
    added = overPanel(panel, inward, level, otherRate, power);
    total += added;
  }
  for (let k = 0, added = Infinity; added > NEGLIGIBLE_SHARE * total; k++) {
    added = overPanel(wholePanel(k), outward, level, -otherRate, power);
    total += added;
  }
  return total * unit * own.peak * other.peak;
}

/** The position at which rising, smooth values take a value, by the secant method from the ends of its cell. */
function positionOfValue(values: Float64Array, value: number): number {
  let cell = 0;
  for (let stride = 256; stride > 0; stride >>= 1) {
    while (cell + stride < values.length - 1 && values[cell + stride] < value) cell += stride;
  }
  let slope = values[cell + 1] - values[cell];
  let at = cell + (value - values[cell]) / slope;
  let gap = interpolate(values, at) - value;
  for (let step = 0; step < 20 && Math.abs(gap) > 1e-11; step++) {
    const move = -gap / slope;
    const next = interpolate(values, at + move) - value;
    slope = (next - gap) / move;
    at += move;
    gap = next;
  }
  return at - gap / slope;
}

/** The spacing of the grid in asinh z, and the log of the tail probability at which it ends. */
const STEP = 0.25;
const LOG_LAST_TAIL = -52;
const NEGLIGIBLE_LOADING = 1e-5;

/** For a cell at each place in a stencil: the weights that interpolate at each node of the rule. */
const CELL_WEIGHTS = range(0, STENCIL - 1).map((place) =>
  Array.from(NODES, (node) => {
    const weights = new Float64Array(STENCIL);
    stencilAt(place + (1 + node) / 2, STENCIL, weights);
    return weights;
  }),
);

function massOfCell(logs: Float64Array, cell: number): number {
  const first = Math.min(logs.length - STENCIL, Math.max(0, cell - STENCIL / 2 + 1));
  let mass = 0;
  for (let i = 0; i < NODES.length; i++) {
    const weights = CELL_WEIGHTS[cell - first][i];
    let log = 0;
    for (let j = 0; j < weights.length; j++) log += weights[j] * logs[first + j];
    mass += WEIGHTS[i] * quickExp(log);
  }
  return (mass * STEP) / 2;
}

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

  const cells = new Float64Array(last).map((_, k) => massOfCell(logs, k));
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
  const score = (z: number): number => interpolate(scores, positionOf(yOf(z)));
  return {
    logPdf(z) {
      const y = yOf(z);
      return interpolate(logs, positionOf(y)) - Math.log(width * Math.cosh(y));
    },
    score,
    toScores: () => tabulatedOverOctaves(score, common.mode, width),
    fromScore: (score) => common.mode + width * Math.sinh((positionOfValue(scores, score) - below.length) * STEP),
  };
}
