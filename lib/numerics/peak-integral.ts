/** The integral of a peaked positive function of a few variables, on points that are laid around its peak. */

import { finished } from "../runtime/steps.js";
import { hessianFromGradient } from "./derivatives.js";
import { eigenpairs } from "./linear-algebra.js";
import { minimize, type SmoothObjective } from "./minimize.js";
import { logit } from "./special.js";
import { dot, range, sum } from "./vectors.js";

/** The logarithm of the function at many points, which come as one column for each variable. */
export type LogIntegrand = (points: readonly Float64Array[]) => Float64Array;

/** A centre, and principal axes whose lengths are standard deviations. */
interface Frame {
  readonly centre: ArrayLike<number>;
  readonly axes: readonly (readonly number[])[];
}

/** Nodes along one axis in standard deviations, or in a lattice along all of them. */
interface Rule {
  readonly nodes: readonly Float64Array[];
  readonly logWeights: Float64Array;
}

/** Up to this many variables get a product of trapezoid rules. More get a lattice, which is less accurate. */
export const MOST_ON_A_GRID = 2;
const GRID_STEPS = [0.1, 0.25];
const LATTICE_POINTS = 2048;

function framePeak(f: LogIntegrand, size: number, reach: number): Frame {
  const step = 1e-4;
  const loss: SmoothObjective = (x, gradient) => {
    const values = f(
      Array.from(x, (at, j) =>
        new Float64Array(2 * size + 1)
          .fill(at)
          .fill(at + step, 2 * j, 2 * j + 1)
          .fill(at - step, 2 * j + 1, 2 * j + 2),
      ),
    );
    for (let j = 0; j < size; j++) gradient[j] = (values[2 * j + 1] - values[2 * j]) / (2 * step);
    return -values[2 * size];
  };
  const [lower, upper, spreads, start] = [-reach, reach, 0.5, 0].map((value) => new Float64Array(size).fill(value));
  const { x } = finished(minimize(loss, start, { lower, upper, spreads, tolerance: 0.05, iterations: 60 }));
  const hessian = hessianFromGradient(loss, x, range(0, size));
  const pairs = eigenpairs(hessian.map((row, i) => row.map((value, j) => (value + hessian[j][i]) / 2)));
  return {
    centre: x,
    axes: pairs.map(({ value, vector }) => vector.map((part) => part / Math.sqrt(Math.max(value, 1)))),
  };
}

/** Trapezoid rules in s, with x = 2·sinh(s), which are dense at the peak and still reach far tails. */
function grid({ axes }: Frame, reach: number): Rule {
  const step = GRID_STEPS[axes.length - 1];
  let points: number[][] = [[]];
  for (const axis of axes) {
    const half = Math.ceil(Math.asinh(reach / 2 / Math.hypot(...axis)) / step);
    points = points.flatMap((point) => range(-half, half + 1).map((i) => [...point, i * step]));
  }
  return {
    nodes: axes.map((_, k) => Float64Array.from(points, (point) => 2 * Math.sinh(point[k]))),
    logWeights: Float64Array.from(points, (point) => sum(point.map((s) => Math.log(2 * step * Math.cosh(s))))),
  };
}

/** Richtmyer's points, the multiples of the roots of primes, spread like logistic variables and mirrored. */
function lattice(size: number): Rule {
  const scale = 0.65;
  const primes = [2];
  for (let n = 3; primes.length < size; n += 2) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  const logWeights = new Float64Array(LATTICE_POINTS).fill(-Math.log(LATTICE_POINTS));
  const nodes = primes.map((prime) =>
    logWeights.map((_, i) => {
      const p = (((i >> 1) + 0.5) * Math.sqrt(prime)) % 1;
      logWeights[i] += Math.log(scale / (p * (1 - p)));
      return (i % 2 === 0 ? scale : -scale) * logit(p);
    }),
  );
  return { nodes, logWeights };
}

const lattices: Rule[] = [];

function applyRule(
  f: LogIntegrand,
  { centre, axes }: Frame,
  { nodes, logWeights }: Rule,
): { points: Float64Array[]; shares: Float64Array; value: number } {
  const points = axes.map((_, j) => {
    const column = new Float64Array(logWeights.length).fill(centre[j]);
    axes.forEach((axis, k) => {
      for (let i = 0; i < column.length; i++) column[i] += axis[j] * nodes[k][i];
    });
    return column;
  });
  const terms = f(points).map((value, i) => value + logWeights[i]);
  const top = terms.reduce((a, b) => Math.max(a, b));
  const masses = terms.map((term) => Math.exp(term - top));
  const total = sum(masses);
  const logVolume = sum(axes.map((axis) => Math.log(Math.hypot(...axis))));
  return { points, shares: masses.map((mass) => mass / total), value: top + Math.log(total) + logVolume };
}

/** The frame of the mean and covariance that a first pass found, shrunk to the old one if few points carried them. */
function frameMoments(old: Frame, points: readonly Float64Array[], shares: Float64Array): Frame {
  const centre = points.map((column) => dot(column, shares));
  const deviations = points.map((column, j) => column.map((x, i) => (x - centre[j]) * Math.sqrt(shares[i])));
  const trust = 1 / (1 + points.length * dot(shares, shares));
  const covariance = deviations.map((a, i) =>
    deviations.map((b, j) => trust * dot(a, b) + (1 - trust) * sum(old.axes.map((axis) => axis[i] * axis[j]))),
  );
  return { centre, axes: eigenpairs(covariance).map(({ value, vector }) => vector.map((v) => v * Math.sqrt(value))) };
}

/** log ∫ exp f, for a function whose mass lies within `reach` of zero, and is no wider than a standard normal. */
export function logIntegral(f: LogIntegrand, size: number, reach: number): number {
  const frame = framePeak(f, size, reach);
  if (size <= MOST_ON_A_GRID) return applyRule(f, frame, grid(frame, reach)).value;
  lattices[size] ??= lattice(size);
  const { points, shares } = applyRule(f, frame, lattices[size]);
  return applyRule(f, frameMoments(frame, points, shares), lattices[size]).value;
}
