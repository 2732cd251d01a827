/** Raises the likelihood under given families: BFGS, started afresh at each step from the scores' outer product (BHHH). */
import { choleskyRoot } from "../../../numerics/linear-algebra.js";
import { addMultiple, dot, range, sum } from "../../../numerics/vectors.js";
import { coordinatesOf, insidePrior, type Link } from "../estimation/link.js";
import type { Point, Surface } from "./surface.js";

/** Added to the information of every coordinate, which keeps steps finite where the likelihood is flat. */
const RIDGE = [20, 2];
/** The longest move of a strength, and of a shape. */
const LONGEST = [0.15, 0.4];
const MEMORY = 6;

/** The information among some coordinates, as its Cholesky root L. */
export class Information {
  private readonly root: readonly Float64Array[];

  constructor({ links, scores }: Point, free: readonly number[], damping = 0) {
    const ridges = links.flatMap((link) =>
      link.at.map((_, j) => RIDGE[j] + (j === 0 ? damping * scores[0].length : 0)),
    );
    const lower = free.map((p, row) =>
      free.map((q, column) => (column > row ? 0 : dot(scores[p], scores[q]) + (p === q ? ridges[p] : 0))),
    );
    const root = free.length > 0 ? choleskyRoot(lower) : [];
    if (!root) throw new Error("The scores of the likelihood are not finite.");
    this.root = root;
  }

  /** L⁻¹·b. */
  whitened(b: ArrayLike<number>): Float64Array {
    const y = Float64Array.from(b);
    for (const [i, row] of this.root.entries()) {
      for (let j = 0; j < i; j++) y[i] -= row[j] * y[j];
      y[i] /= row[i];
    }
    return y;
  }

  /** L′⁻¹·y, which after `whitened` completes a solution. */
  coloured(y: Float64Array): Float64Array {
    const x = y.slice();
    for (let i = x.length - 1; i >= 0; i--) {
      const row = this.root[i];
      x[i] /= row[i];
      for (let j = 0; j < i; j++) x[j] -= row[j] * x[i];
    }
    return x;
  }
}

/** For each link, a bound on the size of its strength, beside that of the prior. */
export type Ceilings = readonly number[];

/** The links with each coordinate moved by its own amount, as far as the bounds allow. */
export function shifted(links: readonly Link[], ceilings: Ceilings, shift: (p: number) => number = () => 0): Link[] {
  let p = 0;
  return links.map((link, k) => ({
    ...link,
    at: coordinatesOf(link).map((coordinate, j) => {
      const value = insidePrior(coordinate, link.at[j] + shift(p++));
      return j > 0 ? value : Math.min(ceilings[k], Math.max(-ceilings[k], value));
    }),
  }));
}

/** The coordinates that do not press on a bound. */
export function freeCoordinates({ links, scores }: Point, ceilings: Ceilings): number[] {
  const pushed = shifted(links, ceilings, (p) => Math.sign(sum(scores[p])));
  const [before, after] = [links, pushed].map((own) => own.flatMap((link) => link.at));
  return range(0, before.length).filter((p) => Math.abs(after[p] - before[p]) > 1e-9);
}

/** The links after a move of the free coordinates, shortened to the longest that is trusted. */
export function moved(
  links: readonly Link[],
  free: readonly number[],
  move: Float64Array,
  length: number,
  ceilings: Ceilings,
): Link[] {
  const limits = links.flatMap((link) => link.at.map((_, j) => LONGEST[j]));
  const scale = length / free.reduce((most, p, f) => Math.max(most, Math.abs(move[f]) / limits[p]), 1);
  const moves = new Map(free.map((p, f) => [p, scale * move[f]]));
  return shifted(links, ceilings, (p) => moves.get(p) ?? 0);
}

interface Secant {
  readonly move: readonly number[];
  readonly gradientDrop: readonly number[];
}

function direction(point: Point, free: readonly number[], history: readonly Secant[], damping: number): Float64Array {
  const among = (values: readonly number[]): Float64Array => Float64Array.from(free, (p) => values[p]);
  const secants = history
    .map(({ move, gradientDrop }) => [among(move), among(gradientDrop)])
    .filter(([move, gradientDrop]) => dot(move, gradientDrop) > 1e-3);
  const gradient = among(point.scores.map(sum));
  const shares = secants.map(() => 0);
  for (let k = secants.length - 1; k >= 0; k--) {
    const [move, gradientDrop] = secants[k];
    shares[k] = dot(move, gradient) / dot(move, gradientDrop);
    addMultiple(gradient, -shares[k], gradientDrop);
  }
  const information = new Information(point, free, damping);
  const step = information.coloured(information.whitened(gradient));
  for (const [k, [move, gradientDrop]] of secants.entries())
    addMultiple(step, shares[k] - dot(gradientDrop, step) / dot(move, gradientDrop), move);
  return step;
}

/** The rise in the log-likelihood that a step of BHHH promises. */
export function predictedGainAt(point: Point, ceilings: Ceilings): number {
  const free = freeCoordinates(point, ceilings);
  const gradient = new Information(point, free).whitened(free.map((p) => sum(point.scores[p])));
  return 0.5 * dot(gradient, gradient);
}

export interface NewtonOptions {
  readonly ceilings: Ceilings;
  /** Information for each row that is added to every strength, which holds it near where it is. */
  readonly damping: number;
  readonly steps: number;
  /** It ends when a step promises less. */
  readonly tolerance: number;
  /** It gives up when this log-likelihood is out of reach. */
  readonly goal?: number;
}

/** Yields after each evaluation. */
export function* ascend(
  surface: Surface,
  start: Point,
  { ceilings, damping, steps, tolerance, goal }: NewtonOptions,
): Generator<void, Point> {
  let point = start;
  let history: Secant[] = [];
  let length = 1;
  for (let step = 0; step < steps && length > 0.05; step++) {
    const free = freeCoordinates(point, ceilings);
    const move = direction(point, free, history, damping);
    const gradient = point.scores.map(sum);
    const predictedGain = 0.5 * sum(free.map((p, f) => gradient[p] * move[f]));
    if (length * predictedGain < tolerance || point.logLikelihood + 3 * predictedGain + 0.5 < (goal ?? -Infinity))
      break;
    const next = surface.at(moved(point.links, free, move, length, ceilings), point);
    const [before, after] = [point, next].map(({ links }) => links.flatMap((link) => link.at));
    const secant = {
      move: after.map((value, p) => value - before[p]),
      gradientDrop: next.scores.map((scores, p) => gradient[p] - sum(scores)),
    };
    history = [...history.slice(1 - MEMORY), secant];
    if (next.logLikelihood > point.logLikelihood) [point, length] = [next, 1];
    else length /= 2;
    yield;
  }
  return point;
}
