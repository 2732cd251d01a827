import { NO_TAIL_DEPENDENCE, type PairFamily, type Rotation, type TailDependence } from "./family.js";

export type { Rotation };

export const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

/** Whether a rotation reflects its first and its second argument. */
export function reflections(rotation: Rotation): [first: boolean, second: boolean] {
  return [rotation === 90 || rotation === 180, rotation === 180 || rotation === 270];
}

export function rotatedTau(tau: number, rotation: Rotation): number {
  return rotation % 180 === 0 ? tau : 0 - tau;
}

export function rotatedTails(family: PairFamily, parameters: readonly number[], rotation: Rotation): TailDependence {
  if (rotation % 180 !== 0) {
    // A quarter turn of a symmetric family is the same family with the opposite sign.
    return family.rotates ? NO_TAIL_DEPENDENCE : family.tailDependence(parameters.with(0, -parameters[0]));
  }
  const { lower, upper } = family.tailDependence(parameters);
  return rotation === 0 ? { lower, upper } : { lower: upper, upper: lower };
}

/** The rotations that give a family a shape it lacks otherwise. */
export function rotationsOf(family: PairFamily): readonly Rotation[] {
  return family.rotates ? ROTATIONS : [0];
}

/** The least distance from 0 and 1 at which a copula is evaluated. Nearer than this, 1 − u has no correct digit. */
const EDGE = 2 ** -53;

/** The argument that the unrotated copula is asked about. */
export function baseArgument(u: number, reflected: boolean): number {
  return Math.min(1 - EDGE, Math.max(EDGE, reflected ? 1 - u : u));
}

export function rotatedSample(u: Float64Array, v: Float64Array, rotation: Rotation): [Float64Array, Float64Array] {
  const [first, second] = reflections(rotation);
  return [u.map((value) => baseArgument(value, first)), v.map((value) => baseArgument(value, second))];
}
