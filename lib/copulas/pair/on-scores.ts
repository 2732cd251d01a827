/** Pair copulas on normal scores Φ⁻¹(u), where both tails keep their precision and the elliptical families are quick. */
import { normalCdf } from "../../distributions/normal.js";
import type { BaseCopula, ScoreCopula } from "./family.js";
import type { AnyPairSpec } from "./pair-copula.js";
import { familyNamed } from "./registry.js";
import { baseArgument, EDGE_SCORE, reflections, scoreOf } from "./rotation.js";

const inside = (z: number): number => Math.min(EDGE_SCORE, Math.max(-EDGE_SCORE, z));

function throughUniforms(base: BaseCopula): ScoreCopula {
  const uniform = (z: number): number => baseArgument(normalCdf(z), false);
  return {
    logPdf: (a, b) => base.logPdf(uniform(a), uniform(b)),
    hfunc: (a, b) => scoreOf(base.hfunc(uniform(a), uniform(b))),
    hinv: (p, b) => scoreOf(base.hinv(uniform(p), uniform(b))),
  };
}

/**
 * The specification must be valid, and the arguments present. Results lie within ±EDGE_SCORE. `pairCopula` is the
 * plain twin.
 */
export function onScores({ family: name, rotation = 0, parameters }: AnyPairSpec): ScoreCopula {
  const family = familyNamed(name);
  const base = family.onScores?.(parameters) ?? throughUniforms(family.create(parameters));
  const [first, second] = reflections(rotation).map((reflected) => (reflected ? -1 : 1));
  return {
    logPdf: (a, b) => base.logPdf(inside(first * a), inside(second * b)),
    hfunc: (a, b) => first * inside(base.hfunc(inside(first * a), inside(second * b))),
    hinv: (p, b) => first * inside(base.hinv(inside(first * p), inside(second * b))),
  };
}

/** The copula of (V, U). */
export function transposed({ family, rotation = 0, parameters }: AnyPairSpec): AnyPairSpec {
  return {
    family,
    rotation: rotation === 90 ? 270 : rotation === 270 ? 90 : rotation,
    parameters: familyNamed(family).transpose?.(parameters) ?? parameters,
  };
}
