import type { PairCopulaSpec } from "./pair/pair-copula.js";

/** What a forecast needs of a copula, whatever its kind. */
export interface Copula {
  readonly names: readonly string[];
  /** How many independent standard normals make one draw. */
  readonly shocks: number;
  /**
   * Turns columns of independent standard normals into draws, one column for each name, as normal scores
   * Φ⁻¹(u), which keep their precision in both tails. Feeding two copulas the same normals gives common
   * random numbers. With `factorAt`, the common factor is held at that probability.
   */
  scoresFrom(normals: readonly Float64Array[], factorAt?: number): Float64Array[];
  /** Offered by copulas with a one-factor or nested structure, whose measures then need no simulation. */
  readonly factorLinks?: FactorLinks;
}

/**
 * The links of a one-factor or nested factor copula, as plain data. Variables are independent given the factor of
 * their group, and the groups' factors are independent given a global one. Measures integrate over that.
 */
export interface FactorLinks {
  /** For each name, the copula of (variable, its group's factor). */
  readonly links: readonly PairCopulaSpec[];
  /** For each name, the position of its group in `groupLinks`. With one factor, all are 0. */
  readonly groupOf: readonly number[];
  /** For each group, the copula of (its factor, the global factor). With one factor, there are none. */
  readonly groupLinks: readonly PairCopulaSpec[];
}
