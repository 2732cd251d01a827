import { normalCdf } from "../../distributions/normal.js";
import type { RowDensities } from "./family.js";
import type { AnyPairSpec } from "./pair-copula.js";
import { familyNamed } from "./registry.js";
import { baseArgument, reflections } from "./rotation.js";

/**
 * A pair copula's log-density at every pair of normal scores, as a function of its first parameter. That of a[i] and
 * b[k] is at i·b.length + k, in an array that the next call overwrites.
 */
export function logDensityGrid(spec: AnyPairSpec, a: Float64Array, b: Float64Array): RowDensities {
  const { family, rotation = 0, parameters = [] } = spec;
  const [rows, columns] = reflections(rotation).map((reflected, side) =>
    (side === 0 ? a : b).map((score) => baseArgument(normalCdf(reflected ? -score : score), false)),
  );
  const [u, v] = [0, 1].map(() => new Float64Array(a.length * b.length));
  rows.forEach((value, i) => {
    u.fill(value, i * b.length, (i + 1) * b.length);
    v.set(columns, i * b.length);
  });
  return familyNamed(family).prepare(u, v)(...parameters.slice(1));
}
