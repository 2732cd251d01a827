/** The region in which parameters are sought. */
import type { Constraint } from "../../numerics/polytope.js";
import { dot, range } from "../../numerics/vectors.js";
import { HEAVY_TAILS } from "../../statistics/bounds.js";
import { LIMITS } from "../arma/layout.js";
import type { Layout } from "./model.js";

export interface Bound extends Constraint {
  /** The one parameter that it limits. The bound on persistence has none. */
  readonly place?: number;
  /** What it means to be on it. */
  readonly statement: string;
  /** How it distorts the result. Undefined for a routine bound, which leaves a simpler model that is sound. */
  readonly harm?: string;
}

/** The weights of Σα + Σγ/2 + Σβ. */
export function persistenceWeights({ at, names, asymmetric }: Layout): Float64Array {
  return new Float64Array(names.length).fill(asymmetric ? 0.5 : 1, at.rise, at.beta).fill(1, at.beta, at.inverseNu);
}

export function boundsOf(layout: Layout, leastOmega: number): Bound[] {
  const { at, names } = layout;
  const limit = (place: number, sign: number, value: number, statement: string, harm?: string): Bound => ({
    normal: new Float64Array(names.length).fill(sign, place, place + 1),
    least: sign * value,
    place,
    statement,
    harm,
  });
  const within = (place: number, most: number, harm: string): Bound[] => [
    limit(place, 1, -most, `${names[place]} is −${most}`, harm),
    limit(place, -1, most, `${names[place]} is ${most}`, harm),
  ];
  const bounds = [
    limit(at.omega, 1, leastOmega, `omega is ${leastOmega} of the sample variance`),
    ...range(at.rise, at.inverseNu).map((place) =>
      limit(place, 1, 0, `${names[place].replace(/^gamma(\d*)/, "alpha$1 + gamma$1")} is 0`),
    ),
    { normal: persistenceWeights(layout).map((weight) => -weight), least: -1, statement: "the persistence is 1" },
  ];
  if (layout.ma === 1)
    bounds.push(
      ...within(at.ma, LIMITS.ma, "its moving average cancels a difference, and the mean may be misspecified"),
    );
  if (layout.innovations !== "normal") {
    bounds.push(limit(at.inverseNu, 1, 1 / LIMITS.mostNu, `nu is ${LIMITS.mostNu}`));
    bounds.push(
      limit(
        at.inverseNu,
        -1,
        1 / LIMITS.leastNu,
        `nu is ${LIMITS.leastNu}`,
        `the ${HEAVY_TAILS}, and volatility is poorly measured`,
      ),
    );
  }
  if (layout.innovations === "skew-t")
    bounds.push(...within(at.lambda, LIMITS.lambda, "the model gives it almost no tail on one side"));
  return bounds;
}

export function bindingAt(theta: Float64Array, bounds: readonly Bound[]): Bound[] {
  return bounds.filter(({ normal, least }) => dot(normal, theta) - least < 1e-10);
}
