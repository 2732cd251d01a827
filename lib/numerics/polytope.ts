/** Minimisation of a few variables under linear inequalities, by sequential quadratic programming. */
import type { SmoothObjective } from "./minimize.js";
import { argMin, dot } from "./vectors.js";

/** normal·x ≥ least. */
export interface Constraint {
  readonly normal: Float64Array;
  readonly least: number;
}

export interface PolytopeOptions {
  readonly constraints: readonly Constraint[];
  /** A positive definite guess at the Hessian. It is updated in place. */
  readonly curvature: Float64Array[];
  /** Converged when the next step promises to gain less than this. */
  readonly tolerance: number;
  readonly iterations: number;
}

export interface PolytopeMinimum {
  readonly x: Float64Array;
  readonly value: number;
  readonly converged: boolean;
}

/** Where rounding stops the line search, a promised gain below this still counts as convergence. */
const NEGLIGIBLE_GAIN = 1e-6;

/** Gaussian elimination with row pivoting, in place, on rows whose last entry is the right-hand side. */
function solve(rows: number[][]): number[] {
  const n = rows.length;
  for (let c = 0; c < n; c++) {
    let pivot = c;
    for (let r = c + 1; r < n; r++) if (Math.abs(rows[r][c]) > Math.abs(rows[pivot][c])) pivot = r;
    const top = rows[pivot];
    rows[pivot] = rows[c];
    rows[c] = top;
    for (let r = c + 1; r < n; r++) {
      const row = rows[r];
      const factor = row[c] / top[c];
      for (let k = c; k <= n; k++) row[k] -= factor * top[k];
    }
  }
  const x = rows.map((row) => row[n]);
  for (let r = n - 1; r >= 0; r--) {
    for (let k = r + 1; k < n; k++) x[r] -= rows[r][k] * x[k];
    x[r] /= rows[r][r];
  }
  return x;
}

/** The feasible step that minimises the quadratic model, by the primal active-set method. */
function quadraticStep(x: Float64Array, gradient: Float64Array, options: PolytopeOptions): Float64Array {
  const { constraints, curvature } = options;
  const n = x.length;
  const step = new Float64Array(n);
  const held: Constraint[] = [];
  for (let round = 0; round < 4 * constraints.length + 1; round++) {
    const system: number[][] = [];
    for (let i = 0; i < n + held.length; i++) {
      const source = i < n ? curvature[i] : held[i - n].normal;
      const row: number[] = [];
      for (let j = 0; j < n; j++) row.push(source[j]);
      for (const { normal } of held) row.push(i < n ? -normal[i] : 0);
      row.push(i < n ? -gradient[i] - dot(source, step) : 0);
      system.push(row);
    }
    const solution = solve(system);
    const move = Float64Array.from(solution.slice(0, n));
    let share = 1;
    let blocking: Constraint | undefined;
    for (const constraint of constraints) {
      const rate = dot(constraint.normal, move);
      if (rate > -1e-15 || held.includes(constraint)) continue;
      const room = Math.max(0, dot(constraint.normal, x) + dot(constraint.normal, step) - constraint.least) / -rate;
      if (room < share) [share, blocking] = [room, constraint];
    }
    for (let i = 0; i < n; i++) step[i] += share * move[i];
    if (blocking) {
      held.push(blocking);
      continue;
    }
    const weakest = argMin(solution.slice(n));
    if (!(solution[n + weakest] < 0)) break;
    held.splice(weakest, 1);
  }
  return step;
}

/** The BFGS update with Powell's damping, which keeps the matrix positive definite. */
function updateCurvature(curvature: Float64Array[], move: Float64Array, change: Float64Array): void {
  const expected = move.map((_, i) => dot(curvature[i], move));
  const [modelled, found] = [dot(move, expected), dot(move, change)];
  if (!(modelled > 0)) return;
  const weight = found >= 0.2 * modelled ? 1 : (0.8 * modelled) / (modelled - found);
  const damped = change.map((value, i) => weight * value + (1 - weight) * expected[i]);
  const along = dot(move, damped);
  for (let i = 0; i < move.length; i++) {
    const row = curvature[i];
    for (let j = 0; j < move.length; j++)
      row[j] += (damped[i] * damped[j]) / along - (expected[i] * expected[j]) / modelled;
  }
}

/** The start must be feasible. Every trial point then is too, and the end is no higher than the start but for rounding. */
export function minimizeInPolytope(f: SmoothObjective, start: Float64Array, options: PolytopeOptions): PolytopeMinimum {
  let x: Float64Array = start;
  let gradient = new Float64Array(x.length);
  let value = f(x, gradient);
  for (let iteration = 0; iteration < options.iterations && Number.isFinite(value); iteration++) {
    const step = quadraticStep(x, gradient, options);
    const gain = -dot(gradient, step);
    if (Math.abs(gain) <= options.tolerance) return { x, value, converged: true };
    const nextGradient = new Float64Array(x.length);
    const rounding = 1e-14 * Math.abs(value);
    for (let share = 1; ; ) {
      if (!(gain > 0) || share < 1e-10) return { x, value, converged: Math.abs(gain) < NEGLIGIBLE_GAIN };
      const move = step.map((length) => share * length);
      const next = x.map((from, i) => from + move[i]);
      const nextValue = f(next, nextGradient);
      if (nextValue <= value - 1e-4 * share * gain + rounding) {
        if (nextValue >= value && share < 1 && gain < NEGLIGIBLE_GAIN) return { x, value, converged: true };
        updateCurvature(
          options.curvature,
          move,
          gradient.map((g, i) => nextGradient[i] - g),
        );
        [x, value, gradient] = [next, nextValue, nextGradient];
        break;
      }
      const parabola = (share * gain) / (2 * (nextValue - value + share * gain));
      share *= parabola > 0.1 ? Math.min(parabola, 0.5) : 0.1;
    }
  }
  return { x, value, converged: false };
}
