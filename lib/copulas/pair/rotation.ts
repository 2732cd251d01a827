import { normalQuantile } from "../../distributions/normal.js";
import {
  type BaseCopula,
  NO_TAIL_DEPENDENCE,
  type PairFamily,
  type Reflections,
  type Rotation,
  type TailDependence,
} from "./family.js";

export type { Rotation };

export const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

export function reflections(rotation: Rotation): Reflections {
  return [rotation === 90 || rotation === 180, rotation === 180 || rotation === 270];
}

export function rotatedTau(tau: number, rotation: Rotation): number {
  return rotation % 180 === 0 ? tau : 0 - tau;
}

/** Kendall's τ and the tail dependence after a rotation. */
export function dependenceOf(
  family: PairFamily,
  parameters: readonly number[],
  rotation: Rotation,
): { tau: number; tailDependence: TailDependence } {
  const own = family.reflect?.(parameters, reflections(rotation));
  if (own) return { tau: family.tau(own), tailDependence: family.tailDependence(own) };
  const { lower, upper } = rotation % 180 === 0 ? family.tailDependence(parameters) : NO_TAIL_DEPENDENCE;
  const tailDependence = rotation === 0 ? { lower, upper } : { lower: upper, upper: lower };
  return { tau: rotatedTau(family.tau(parameters), rotation), tailDependence };
}

/** The rotations that give a family a shape it lacks otherwise. */
export function rotationsOf(family: PairFamily): readonly Rotation[] {
  return family.reflect ? [0] : ROTATIONS;
}

/** The least distance from 0 and 1 at which a copula is evaluated. Nearer than this, 1 − u has no correct digit. */
const EDGE = 2 ** -53;

/** The argument that the unrotated copula is asked about. */
export function baseArgument(u: number, reflected: boolean): number {
  return Math.min(1 - EDGE, Math.max(EDGE, reflected ? 1 - u : u));
}

export function scoreOf(u: number): number {
  return Number.isNaN(u) ? NaN : normalQuantile(baseArgument(u, false));
}

export const EDGE_SCORE: number = -scoreOf(0);

/** The copula after a rotation, for any arguments from 0 to 1. */
export function rotated(base: BaseCopula, rotation: Rotation): BaseCopula {
  const [flipU, flipV] = reflections(rotation);
  const conditional = (method: "hfunc" | "hinv") => (first: number, v: number) => {
    if (first === 0 || first === 1) return first;
    const value = Math.min(1, base[method](baseArgument(first, flipU), baseArgument(v, flipV)));
    return flipU ? 1 - value : value;
  };
  return {
    hfunc: conditional("hfunc"),
    hinv: conditional("hinv"),
    logPdf: (u, v) => base.logPdf(baseArgument(u, flipU), baseArgument(v, flipV)),
    cdf(u, v) {
      const c = base.cdf(baseArgument(u, flipU), baseArgument(v, flipV));
      const value = { 0: c, 90: v - c, 180: u + v - 1 + c, 270: u - c }[rotation];
      // The Fréchet bounds are exact on the edges of the square, and elsewhere only undo rounding.
      return Math.min(u, v, Math.max(value, 0, Math.max(u, v) - 1 + Math.min(u, v)));
    },
  };
}

export function rotatedSample(u: Float64Array, v: Float64Array, rotation: Rotation): [Float64Array, Float64Array] {
  const [first, second] = reflections(rotation);
  return [u.map((value) => baseArgument(value, first)), v.map((value) => baseArgument(value, second))];
}
