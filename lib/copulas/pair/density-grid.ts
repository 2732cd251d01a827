import { normalCdf } from "../../distributions/normal.js";
import type { PairFamilyName } from "./family.js";
import { type PairCopulaSpec, pairCopula } from "./pair-copula.js";
import { FAMILIES, FAMILY_NAMES } from "./registry.js";
import { baseArgument, reflections } from "./rotation.js";

/** A pair copula's log-density at every pair of normal scores: that of a[i] and b[k] is at i·b.length + k. */
export function logDensityGrid(spec: PairCopulaSpec, a: Float64Array, b: Float64Array): Float64Array {
  const { family, rotation = 0, parameters = [] } = spec;
  const [rows, columns] = reflections(rotation).map((reflected, side) =>
    (side === 0 ? a : b).map((score) => baseArgument(normalCdf(reflected ? -score : score), false)),
  );
  const [u, v] = [0, 1].map(() => new Float64Array(a.length * b.length));
  rows.forEach((value, i) => {
    u.fill(value, i * b.length, (i + 1) * b.length);
    v.set(columns, i * b.length);
  });
  if (FAMILY_NAMES.some((name) => name === family)) {
    return FAMILIES[family as PairFamilyName].prepare(u, v)(parameters[1])(parameters[0]);
  }
  const { logPdf } = pairCopula({ family, parameters });
  return u.map((value, i) => logPdf(value, v[i]));
}
