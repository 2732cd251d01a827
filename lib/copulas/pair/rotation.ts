import type { PairFamily } from "./family.js";

/** 90 has density c(1 − u, v), 180 has c(1 − u, 1 − v) and 270 has c(u, 1 − v). */
export type Rotation = 0 | 90 | 180 | 270;
export const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

/** Whether a rotation reflects its first and its second argument. */
export function reflections(rotation: Rotation): [first: boolean, second: boolean] {
  return [rotation === 90 || rotation === 180, rotation === 180 || rotation === 270];
}

export function rotatedTau(tau: number, rotation: Rotation): number {
  return rotation % 180 === 0 ? tau : 0 - tau;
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
