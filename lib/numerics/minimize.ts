import { addMultiple, dot } from "./vectors.js";

/** Returns the function's value at x, and writes its gradient. */
export type SmoothObjective = (x: Float64Array, gradient: Float64Array) => number;

export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

export interface MinimizeOptions extends Bounds {
  /** Converged when no free component of the gradient is larger. Scale the objective to order one. */
  readonly tolerance: number;
  readonly iterations: number;
  /** A guess at each variable's relative spread, 1/√curvature. It changes only the speed. */
  readonly spreads: ArrayLike<number>;
}

export interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
  readonly converged: boolean;
}

interface Point {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

interface Secant {
  readonly move: Float64Array;
  readonly change: Float64Array;
}

const MEMORY = 30;
const LONGEST_MOVE = 4;

/** The quasi-Newton direction among the free variables, by the two-loop recursion. */
function descentDirection(
  slope: Float64Array,
  free: readonly boolean[],
  history: readonly Secant[],
  spreads: ArrayLike<number>,
): Float64Array {
  const masked = (vector: Float64Array): Float64Array => vector.map((value, i) => (free[i] ? value : 0));
  const usable = (
    free.includes(false) ? history.map((s) => ({ move: masked(s.move), change: masked(s.change) })) : history
  )
    .map((secant) => ({ ...secant, curvature: dot(secant.move, secant.change) }))
    .filter(({ move, change, curvature }) => curvature > 1e-10 * Math.sqrt(dot(move, move) * dot(change, change)));
  const direction = slope.map((value) => -value);
  const shares = new Float64Array(usable.length);
  for (let k = usable.length - 1; k >= 0; k--) {
    shares[k] = dot(usable[k].move, direction) / usable[k].curvature;
    addMultiple(direction, -shares[k], usable[k].change);
  }
  const latest = usable.at(-1);
  const scale = latest ? latest.curvature / latest.change.reduce((total, c, i) => total + (c * spreads[i]) ** 2, 0) : 1;
  for (let i = 0; i < direction.length; i++) direction[i] *= scale * spreads[i] ** 2;
  usable.forEach(({ move, change, curvature }, k) => {
    addMultiple(direction, shares[k] - dot(change, direction) / curvature, move);
  });
  return direction;
}

/** A lower point on the projected ray that meets the weak Wolfe conditions if one is found, else any lower point. */
function lineSearch(evaluate: (x: Float64Array) => Point, from: Point, direction: Float64Array): Point | undefined {
  const longest = LONGEST_MOVE / direction.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let [short, long, step] = [0, Infinity, Math.min(1, longest)];
  let accepted: Point | undefined;
  for (let trial = 0; trial < 30; trial++) {
    const point = evaluate(from.x.map((value, i) => value + step * direction[i]));
    const move = point.x.map((value, i) => value - from.x[i]);
    const promised = dot(from.gradient, move);
    if (point.value < from.value && point.value <= from.value + 1e-4 * promised) {
      if (accepted && point.value >= accepted.value) break;
      accepted = point;
      if (dot(point.gradient, move) >= 0.9 * promised || step >= longest) break;
      short = step;
    } else {
      long = step;
    }
    step = long === Infinity ? Math.min(4 * step, longest) : short + (long - short) * (short === 0 ? 0.25 : 0.5);
  }
  return accepted;
}

/**
 * Limited-memory BFGS inside a box: variables that press on a bound are held there, and steps are
 * projected. It never ends above its start. Yields after each iteration, so that callers can report
 * progress and be cancelled.
 */
export function* minimize(
  f: SmoothObjective,
  start: ArrayLike<number>,
  options: MinimizeOptions,
): Generator<void, Minimum> {
  const { lower, upper, tolerance } = options;
  const evaluate = (unbounded: Float64Array): Point => {
    const x = unbounded.map((value, i) => Math.min(upper[i], Math.max(lower[i], value)));
    const gradient = new Float64Array(x.length);
    return { x, value: f(x, gradient), gradient };
  };
  let point = evaluate(Float64Array.from(start));
  let history: Secant[] = [];

  for (let iteration = 0; ; iteration++) {
    const { x, value, gradient } = point;
    const free = Array.from(gradient, (g, i) => !((x[i] <= lower[i] && g > 0) || (x[i] >= upper[i] && g < 0)));
    const slope = gradient.map((g, i) => (free[i] ? g : 0));
    const steepest = slope.reduce((most, g) => Math.max(most, Math.abs(g)), 0);
    if (steepest <= tolerance) return { x, value, converged: true };
    if (iteration === options.iterations || !Number.isFinite(value)) return { x, value, converged: false };

    const next = lineSearch(evaluate, point, descentDirection(slope, free, history, options.spreads));
    if (next) {
      const secant = { move: next.x.map((v, i) => v - x[i]), change: next.gradient.map((g, i) => g - gradient[i]) };
      history = [...history.slice(1 - MEMORY), secant];
      point = next;
    } else if (history.length > 0) {
      history = [];
    } else {
      // Not even the steepest descent gains anything: rounding in f hides what slope is left.
      return { x, value, converged: steepest <= 1000 * tolerance };
    }
    yield;
  }
}
