/** A link under estimation, in coordinates that are alike for all families. */
import { findRoot } from "../../../numerics/roots.js";
import type { Coordinate, Estimation } from "../../pair/family.js";
import type { AnyPairSpec } from "../../pair/pair-copula.js";
import { familyNamed } from "../../pair/registry.js";
import { type Rotation, reflections, rotatedTau } from "../../pair/rotation.js";

export interface Link {
  readonly family: string;
  readonly rotation: Rotation;
  /** The strength, which is τ or close to it, and any shape, such as the position of log ν in its range. */
  readonly at: readonly number[];
  /** Of each coordinate: its variational standard deviation on the logit scale, or its standard error. */
  readonly spread: readonly number[];
  /** Of the errors of two coordinates, after maximum likelihood. */
  readonly correlation?: number;
}

export const INDEPENDENT: Link = { family: "independence", rotation: 0, at: [], spread: [] };

/** Undefined for independence, which has nothing to estimate. */
export function estimationOf({ family }: Pick<Link, "family">): Estimation | undefined {
  return familyNamed(family).estimation;
}

export function coordinatesOf(link: Pick<Link, "family">): readonly Coordinate[] {
  return estimationOf(link)?.coordinates ?? [];
}

/** The derivative of the parameter by its coordinate. */
export function slopeOf({ parameter }: Coordinate, at: number): number {
  return (parameter(at + 1e-6) - parameter(at - 1e-6)) / 2e-6;
}

export function copulaOf(link: Pick<Link, "family" | "rotation">, at: ArrayLike<number>): AnyPairSpec {
  const { family, rotation } = link;
  const values = coordinatesOf(link).map(({ parameter }, j) => parameter(at[j]));
  return { family, rotation, parameters: estimationOf(link)?.jointly?.toParameters(values) ?? values };
}

export function tauOf(link: Link, at: readonly number[] = link.at): number {
  return rotatedTau(familyNamed(link.family).tau(copulaOf(link, at).parameters), link.rotation);
}

export function rotates(family: string): boolean {
  return !familyNamed(family).reflect;
}

/** Strictly inside the prior, where the logit is moderate. */
export function insidePrior({ prior: [lower, upper] }: Coordinate, at: number): number {
  const margin = 0.002 * (upper - lower);
  return Math.min(upper - margin, Math.max(lower + margin, at));
}

const STARTING_SPREAD = 0.05;

/** The link with the spreads from which a variational ascent starts. */
export function withStartingSpread(link: Omit<Link, "spread">): Link {
  return { ...link, spread: link.at.map((_, j) => STARTING_SPREAD * (1 + 5 * j)) };
}

/** The link nearest to a pair copula, inside the prior. */
export function linkNear({ family, rotation = 0, parameters }: AnyPairSpec): Link {
  const values = estimationOf({ family })?.jointly?.toCoordinates(parameters) ?? parameters;
  const at = coordinatesOf({ family }).map((coordinate, j) => {
    const [lower, upper] = coordinate.prior;
    const gap = (value: number): number => coordinate.parameter(value) - values[j];
    return insidePrior(coordinate, gap(lower) >= 0 ? lower : gap(upper) <= 0 ? upper : findRoot(gap, lower, upper));
  });
  return reflected(withStartingSpread({ family, rotation: 0, at }), ...reflections(rotation));
}

/** The link after its first or its second argument has changed sign. */
export function reflected(link: Link, first: boolean, second: boolean): Link {
  if (link.family === "independence") return link;
  if (!rotates(link.family))
    return first === second
      ? link
      : { ...link, at: link.at.with(0, -link.at[0]), correlation: -(link.correlation ?? 0) };
  const [a, b] = reflections(link.rotation);
  return { ...link, rotation: a !== first ? (b !== second ? 180 : 90) : b !== second ? 270 : 0 };
}
