/** Pair copulas on normal scores Φ⁻¹(u), where both tails keep their precision and the elliptical families are quick. */
import { normalCdf, normalQuantile } from "../../distributions/normal.js";
import { normalScoreToT, tToNormalScore } from "../../distributions/student-t.js";
import { logGamma } from "../../numerics/special.js";
import type { BaseCopula } from "./family.js";
import type { PairCopulaSpec } from "./pair-copula.js";
import { LINK_FAMILIES } from "./registry.js";
import { baseArgument, reflections } from "./rotation.js";

/** Arguments must be present, and results lie within the scores of 2⁻⁵³ and 1 − 2⁻⁵³. */
export interface ScoreCopula {
  logPdf(a: number, b: number): number;
  /** The score of P(U ≤ u | V = v). */
  conditional(a: number, b: number): number;
  /** The a at which `conditional(a, b)` is p. */
  inverse(p: number, b: number): number;
}

export const EDGE_SCORE: number = -normalQuantile(baseArgument(0, false));

const inside = (z: number): number => Math.min(EDGE_SCORE, Math.max(-EDGE_SCORE, z));

function gaussian([rho]: readonly number[]): ScoreCopula {
  const spread = Math.sqrt((1 - rho) * (1 + rho));
  const logSpread = Math.log(spread);
  return {
    logPdf: (a, b) => 0.5 * (a * a - ((a - rho * b) / spread) ** 2) - logSpread,
    conditional: (a, b) => (a - rho * b) / spread,
    inverse: (p, b) => spread * p + rho * b,
  };
}

/** A function that is built at its first use. */
function deferred(build: () => (x: number) => number): (x: number) => number {
  let built: ((x: number) => number) | undefined;
  return (x) => {
    built ??= build();
    return built(x);
  };
}

function student([rho, nu]: readonly number[]): ScoreCopula {
  const rest = (1 - rho) * (1 + rho);
  const constant = Math.log(nu / 2) + 2 * (logGamma(nu / 2) - logGamma((nu + 1) / 2)) - 0.5 * Math.log(rest);
  const [toT, toConditional] = [nu, nu + 1].map((degrees) => deferred(() => normalScoreToT(degrees, EDGE_SCORE)));
  const [fromT, fromConditional] = [nu, nu + 1].map((degrees) => deferred(() => tToNormalScore(degrees)));
  const spread = (y: number): number => Math.sqrt(((nu + y * y) * rest) / (nu + 1));
  return {
    logPdf(a, b) {
      const x = toT(a);
      const y = toT(b);
      const margins = Math.log((1 + (x * x) / nu) * (1 + (y * y) / nu));
      return (
        constant + ((nu + 1) / 2) * margins - ((nu + 2) / 2) * Math.log(1 + ((x - rho * y) ** 2 / rest + y * y) / nu)
      );
    },
    conditional(a, b) {
      const y = toT(b);
      return fromConditional((toT(a) - rho * y) / spread(y));
    },
    inverse(p, b) {
      const y = toT(b);
      return fromT(rho * y + spread(y) * toConditional(p));
    },
  };
}

function throughUniforms(base: BaseCopula): ScoreCopula {
  const uniform = (z: number): number => baseArgument(normalCdf(z), false);
  const score = (u: number): number => normalQuantile(baseArgument(u, false));
  return {
    logPdf: (a, b) => base.logPdf(uniform(a), uniform(b)),
    conditional: (a, b) => score(base.conditionalCdf(uniform(a), uniform(b))),
    inverse: (p, b) => score(base.conditionalQuantile(uniform(p), uniform(b))),
  };
}

const INDEPENDENT: ScoreCopula = { logPdf: () => 0, conditional: (a) => a, inverse: (p) => p };

function unrotated({ family, parameters }: PairCopulaSpec): ScoreCopula {
  if (family === "independence") return INDEPENDENT;
  if (family === "gaussian") return gaussian(parameters);
  return family === "t" ? student(parameters) : throughUniforms(LINK_FAMILIES[family].create(parameters));
}

/** The specification must be valid. `pairCopula` is the plain twin. */
export function onScores(spec: PairCopulaSpec): ScoreCopula {
  const base = unrotated(spec);
  const [first, second] = reflections(spec.rotation ?? 0).map((reflected) => (reflected ? -1 : 1));
  return {
    logPdf: (a, b) => base.logPdf(inside(first * a), inside(second * b)),
    conditional: (a, b) => first * inside(base.conditional(inside(first * a), inside(second * b))),
    inverse: (p, b) => first * inside(base.inverse(inside(first * p), inside(second * b))),
  };
}

/** The copula of (V, U). */
export function transposed({ family, rotation = 0, parameters }: PairCopulaSpec): PairCopulaSpec {
  return {
    family,
    rotation: rotation === 90 ? 270 : rotation === 270 ? 90 : rotation,
    // Only the GH skewed t has a parameter for each variable: its last two.
    parameters: family === "ghst" ? [0, 1, 3, 2].map((i) => parameters[i]) : parameters,
  };
}
